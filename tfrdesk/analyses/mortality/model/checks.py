"""The protocol's checks of the estimates against the deaths that they came from."""

import numpy as np
from numpy.typing import NDArray

from tfrdesk.analyses.mortality.model.observations import Observations
from tfrdesk.core.arrays import Floats
from tfrdesk.core.identities import name_some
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


def gaps_from_direct(estimate: Floats, direct: Floats) -> Floats:
    """How far an estimate lies above the direct figure's range, or below it if negative."""
    lowest, highest = direct
    return np.where(np.isfinite(lowest), estimate - np.clip(estimate, lowest, highest), np.nan)


def jumps(median: Floats, lower: Floats, upper: Floats) -> Flags:
    """Of (area, year, ...): the years whose estimate is far from that of the year before.

    The earlier median must be outside the later interval. That is common in a large area, so the
    change must also exceed the SD of the area's medians over all years.
    """
    flags = np.zeros(median.shape, bool)
    if median.shape[1] > 1:
        before = median[:, :-1]
        is_outside = (before < lower[:, 1:]) | (before > upper[:, 1:])
        is_large = abs(median[:, 1:] - before) > median.std(axis=1, ddof=1, keepdims=True)
        flags[:, 1:] = is_outside & is_large
    return flags


def cautions_of_jumps(observations: Observations, flags: Flags) -> tuple[str, ...]:
    """``flags`` are of (area, year, sex)."""
    places = np.flatnonzero(flags.any(axis=-1))
    if not len(places):
        return ()
    where = name_some([observations.populations.labels[place] for place in places])
    return (
        f"Life expectancy jumps from the year before in {where}. That may be real, or chance, "
        "or a sign that deaths or people were miscounted.",
    )
