"""A fertility run's main figure."""

import numpy as np

from tfrdesk.analyses.fertility.outputs import adjustments
from tfrdesk.analyses.fertility.run import summaries
from tfrdesk.analyses.fertility.run.spec import FertilityRun
from tfrdesk.analyses.fertility.run.verdict import judge
from tfrdesk.results.headline import Headline, Whole


def headline(run: FertilityRun) -> Headline:
    populations, points = run.spec.populations, summaries.tfr_summary(run, (2.5, 10, 50, 90, 97.5))
    weights, year = run.spec.assumed.weights_in_whole, populations.year_index
    with np.errstate(invalid="ignore"):  # A year may have only sums.
        means = np.bincount(year, weights * points[4]) / np.bincount(year, weights)
    whole = Whole.compared("all the areas together", means[year], points[2], points[6])
    flags, notes = judge(run).flags, tuple(adjustments.notes(run.spec.assumed))
    return Headline(
        "total fertility",
        "children per woman",
        populations,
        points[3:6],
        80,
        2,
        flags,
        whole,
        notes,
    )
