"""What goes into a run's workbook."""

from dataclasses import dataclass

import numpy as np

from tfrdesk.exporting.fertility import posterior_tables, record_tables
from tfrdesk.exporting.fertility.comparison_tables import RESULT_TABLES
from tfrdesk.exporting.options import Options
from tfrdesk.exporting.table import Column, Table
from tfrdesk.progress import Progress, Report, ignore
from tfrdesk.project.document import Project
from tfrdesk.sampling.fertility import summaries
from tfrdesk.sampling.fertility.run import FertilityRun


@dataclass(frozen=True)
class WorkbookContents:
    title: str
    estimates: Table
    chart: Table
    others: tuple[Table, ...]


def workbook_contents(
    project: Project, run: FertilityRun, report: Report = ignore
) -> WorkbookContents:
    builders = RESULT_TABLES.values()
    tables = []
    for number, build in enumerate(builders):
        report(Progress("Summarising the draws", number / len(builders)))
        tables.append(build(run, Options.of(project, run)))
    others = (
        record_tables.summary(run, project.title, project.description),
        tables[1],
        *(table for table in tables[2:] if not table.is_note),
        record_tables.inputs(run),
        record_tables.priors_and_settings(run),
        posterior_tables.convergence(run),
    )
    chart = _ranking(run) if len(run.spec.populations) > 1 else _density(run)
    method = record_tables.method([tables[0], chart, *others])
    return WorkbookContents(project.title, tables[0], chart, (*others, method))


def _ranking(run: FertilityRun) -> Table:
    table = posterior_tables.estimates(run, (10, 50, 90))
    order = np.argsort(table["q50"].values)
    low, median, high, itfr = (
        np.asarray(table[key].values)[order] for key in ("q10", "q50", "q90", "itfr")
    )
    columns = (
        Column("rank", "Rank", np.arange(1, len(table) + 1), 0),
        Column("name", "Name", [run.spec.populations.labels[place] for place in order]),
        Column("q50", "TFR (median)", median, 3),
        Column("itfr", "iTFR", itfr, 3),
        Column("below", "Down to 10%", median - low, 3),
        Column("above", "Up to 90%", high - median, 3),
    )
    return Table("Chart", "Medians with their 80% intervals, from lowest to highest.", columns)


def _density(run: FertilityRun) -> Table:
    tfr, height, _ = summaries.density_of(run, "tfr", 0, [50])
    columns = (Column("tfr", "TFR", tfr, 3), Column("density", "Density", height, 4))
    return Table("Chart", "The posterior density of TFR: higher is more likely.", columns)
