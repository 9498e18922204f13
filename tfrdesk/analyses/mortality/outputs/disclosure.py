"""The observed figures that may be shown. Every table and figure of deaths takes them from here."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tfrdesk.analyses.mortality.model.direct import by_table_sex
from tfrdesk.analyses.mortality.run.spec import MortalityResult, MortalityRun
from tfrdesk.core.arrays import Floats
from tfrdesk.results.outputs import Options

SMALLEST_SHOWN = 10
HIDDEN = "Counts under 10 are left out, with any total that would give them away."
RATES_HIDDEN = "Direct death rates are left out, since they would give small counts away."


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


def is_telling(run: MortalityRun, options: Options) -> NDArray[np.bool_]:
    """Of (area, year): where a direct figure would give hidden counts away."""
    deaths = run.spec.observations.deaths
    is_small = (deaths < SMALLEST_SHOWN) & options.view.hide_counts
    cells, remainder = (by_table_sex(each).sum(axis=-1) for each in (is_small, deaths * is_small))
    return np.asarray(((cells > 0) & (remainder < SMALLEST_SHOWN)).any(axis=-1))


def hides_rates(run: MortalityRun, options: Options) -> bool:
    return bool(run.spec.is_direct and options.view.hide_counts)


def life_tables_shown(run: MortalityRun, hide_counts: bool) -> MortalityResult:
    """A direct rate is a count over a known population. So of direct tables, only e0 can stay."""
    result = run.require_result()
    if not (run.spec.is_direct and hide_counts):
        return result
    medians, uncertainties, q5 = (
        np.full_like(each, np.nan)
        for each in (result.medians, result.uncertainties, result.under_five_mortality)
    )
    medians[-1, ..., 0] = result.medians[-1, ..., 0]
    uncertainties[-1, ..., 0] = result.uncertainties[-1, ..., 0]
    return replace(result, medians=medians, uncertainties=uncertainties, under_five_mortality=q5)
