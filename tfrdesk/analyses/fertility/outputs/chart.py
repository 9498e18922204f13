"""The cells behind the workbook's chart."""

import numpy as np

from tfrdesk.analyses.fertility.outputs import posterior_tables
from tfrdesk.analyses.fertility.run import summaries
from tfrdesk.analyses.fertility.run.spec import FertilityRun
from tfrdesk.results.options import Options
from tfrdesk.results.table import Chart, Column, Table, ranking_table


def chart(run: FertilityRun, options: Options) -> Table:
    return _ranking(run) if len(run.spec.populations) > 1 else _density(run)


def _ranking(run: FertilityRun) -> Table:
    table = posterior_tables.estimates(run, (10, 50, 90))
    return ranking_table(
        Chart("ranking", "Total fertility, with 80% intervals", "Children per woman"),
        run.spec.populations.labels,
        np.array([table[key].values for key in ("q10", "q50", "q90")]),
        80,
        "TFR (median)",
        table["itfr"],
    )


def _density(run: FertilityRun) -> Table:
    tfr, height, _ = summaries.density_of(run, "tfr", 0, [50])
    columns = (Column("tfr", "TFR", tfr, 3), Column("density", "Density", height, 4))
    return Table(
        "Chart",
        "The posterior density of TFR: higher is more likely.",
        columns,
        chart=Chart("curves", "Posterior density of total fertility", "Density"),
    )
