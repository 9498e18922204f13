"""The observed figures that may be shown. Every table and figure of deaths takes them from here."""

from typing import NamedTuple

import numpy as np

from tfrdesk.analyses.mortality.run.spec import MortalityRun
from tfrdesk.core.arrays import Floats
from tfrdesk.results.outputs import Options

SMALLEST_SHOWN = 10
HIDDEN = "Counts under 10 are left out, with any total that would give them away."


class Shown(NamedTuple):
    """NaN stands for a figure that is hidden, or that rests on a suppressed count."""

    deaths: Floats
    """Of (area, year, sex, age)."""
    exposure: Floats
    totals: Floats
    """The region's deaths, of (year, sex)."""
    direct_e0: Floats
    """The region's, of (lowest or highest, year, table sex)."""


def shown(run: MortalityRun, options: Options) -> Shown:
    seen = run.spec.observations
    deaths = np.where(seen.is_censored, np.nan, seen.deaths)
    direct = run.require_result().direct_e0
    direct, totals = np.where(np.isfinite(direct), direct, np.nan), deaths.sum(axis=(0, 3))
    if not options.view.hide_counts:
        return Shown(deaths, seen.exposure, totals, direct)
    is_small = seen.deaths < SMALLEST_SHOWN
    # A total less the cells that are shown is the sum of those that aren't.
    remainder = np.where(is_small, seen.deaths, 0).sum(axis=(0, 3))
    is_telling = is_small.any(axis=(0, 3)) & (remainder < SMALLEST_SHOWN)
    return Shown(
        np.where(is_small, np.nan, deaths),
        np.where(seen.exposure < SMALLEST_SHOWN, np.nan, seen.exposure),
        np.where(is_telling, np.nan, totals),
        np.where(is_telling.any(axis=1, keepdims=True), np.nan, direct),
    )
