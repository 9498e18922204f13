"""What goes into a run's workbook."""

from dataclasses import dataclass

from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.project.document import Project
from tfrdesk.results import records
from tfrdesk.results.catalogue import OUTPUTS
from tfrdesk.results.options import Options
from tfrdesk.results.table import Table
from tfrdesk.running.run import AnyRun

_ALWAYS_THERE = "Hyperparameters"
"""Programs that read the workbook count on this sheet, even when it is only a note."""


@dataclass(frozen=True)
class WorkbookContents:
    title: str
    tables: tuple[Table, ...]


def workbook_contents(project: Project, run: AnyRun, report: Report = ignore) -> WorkbookContents:
    outputs, options = OUTPUTS[run.spec.analysis], Options.of(project, run)
    results = []
    for number, build in enumerate(outputs.tables.values()):
        report(Progress("Building the tables", number / len(outputs.tables)))
        results.append(build(run, options))
    tables = (
        results[0],
        outputs.chart(run, options),
        records.summary(run, outputs, project.title, project.description),
        *(table for table in results[1:] if not table.is_note or table.title == _ALWAYS_THERE),
        outputs.inputs(run, options),
        records.priors_and_settings(run, outputs),
        outputs.diagnostics(run, options),
    )
    return WorkbookContents(project.title, (*tables, records.method(outputs, tables)))
