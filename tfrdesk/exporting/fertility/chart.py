"""The cells behind the workbook's chart."""

import numpy as np

from tfrdesk.exporting.fertility import posterior_tables
from tfrdesk.exporting.options import Options
from tfrdesk.exporting.table import Chart, Column, Table, ranking_table
from tfrdesk.sampling.fertility import summaries
from tfrdesk.sampling.fertility.run import FertilityRun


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
