"""The protocol's checks of the estimates against the deaths that they came from."""

import numpy as np
from numpy.typing import NDArray

from tfrdesk.analyses.mortality.model import direct
from tfrdesk.analyses.mortality.model.observations import Observations
from tfrdesk.core.arrays import Floats
from tfrdesk.demography.life_table import life_table, with_both_sexes

Flags = NDArray[np.bool_]


def cells_within(observations: Observations, predicted: Floats) -> Flags:
    """Whether each cell's deaths lie in its interval. ``predicted`` is (lower, median, upper)."""
    return _overlap(observations.deaths, observations.most_deaths, predicted)


def totals_within(observations: Observations, predicted: Floats) -> Flags:
    """The same for the region's deaths, of (year, sex)."""
    return _overlap(*total_deaths(observations), predicted)


def total_deaths(observations: Observations) -> tuple[Floats, Floats]:
    """The fewest and the most there can be, of (year, sex). Only suppression sets them apart."""
    return observations.deaths.sum(axis=(0, 3)), observations.most_deaths.sum(axis=(0, 3))


def _overlap(fewest: Floats, most: Floats, predicted: Floats) -> Flags:
    # Predicted deaths are whole, and the protocol rounds those observed.
    lower, _, upper = predicted
    return np.asarray((most.round() >= lower) & (fewest.round() <= upper))


def direct_life_expectancy(observations: Observations) -> Floats:
    """The region's e0 from deaths over exposure: (lowest or highest, year, table's sex).

    The two differ only where counts are suppressed. An age with nobody at risk makes them NaN, and
    no deaths in the open age group make them infinite.
    """
    exposure = observations.exposure.sum(axis=0)
    deaths = np.array([observations.most_deaths, observations.deaths]).sum(axis=1)
    with np.errstate(invalid="ignore"):
        rates = with_both_sexes(deaths / exposure, exposure)
    return life_table(rates, observations.ages).ex[..., 0]


def direct_margin(observations: Observations) -> Floats:
    """Half the width of that figure's 95% interval: (year, table sex)."""
    counts = direct.Counts(observations.deaths, observations.most_deaths, observations.exposure)
    counts = direct.Counts(*map(direct.by_table_sex, counts.of_region()))
    table = life_table(counts.rates(counts.deaths), observations.ages)
    return np.asarray(direct.Z_95 * np.sqrt(direct.variances(table, counts.exposure)[1][..., 0]))


def gaps_from_direct(estimate: Floats, direct_e0: Floats) -> Floats:
    """How far an estimate lies above the direct figure's range, or below it if negative."""
    lowest, highest = direct_e0
    return np.where(np.isfinite(lowest), estimate - np.clip(estimate, lowest, highest), np.nan)
