"""Directly standardised death rates, and standardised mortality ratios."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from tfrdesk.analyses.mortality.model.direct import Counts, by_table_sex, poisson_limits
from tfrdesk.analyses.mortality.model.observations import Observations
from tfrdesk.core.arrays import Floats

PER = 100_000
FEWEST_DEATHS = 10
"""With fewer, Dobson's interval of a standardised rate can't be trusted."""
_MOST_HIDDEN = 0.1
"""The share of a figure that suppressed counts may leave in doubt."""


class Standard(NamedTuple):
    title: str
    ages: tuple[int, ...]
    people: tuple[float, ...]


# fmt: off
STANDARDS = {
    # Eurostat (2013), Revision of the European Standard Population.
    "european": Standard("European 2013", (0, 1, *range(5, 96, 5)), (
        1000, 4000, 5500, 5500, 5500, 6000, 6000, 6500, 7000, 7000, 7000,
        7000, 6500, 6000, 5500, 5000, 4000, 2500, 1500, 800, 200,
    )),
    # Ahmad et al. (2001), Age standardization of rates: a new WHO standard.
    "who": Standard("WHO 2000-2025", tuple(range(0, 101, 5)), (
        8860, 8690, 8600, 8470, 8220, 7930, 7610, 7150, 6590, 6040, 5370,
        4550, 3720, 2960, 2210, 1520, 910, 440, 150, 40, 5,
    )),
    # The US National Center for Health Statistics' standard million.
    "us": Standard("US 2000", (0, 1, *range(5, 86, 5)), (
        13818, 55317, 72533, 73032, 72169, 66478, 64529, 71044, 80762, 81851,
        72118, 62716, 48454, 38793, 34264, 31773, 26999, 17842, 15508,
    )),
}
# fmt: on


def standardised_rates(counts: Counts, ages: Sequence[int], standard: Standard) -> Floats:
    """The lower limit, the rate and the upper limit (Dobson et al. 1991). NaN is blank."""
    starts = [age for age in ages if age <= standard.ages[-1]]
    counts = Counts(*(np.add.reduceat(each, range(len(starts)), axis=-1) for each in counts))
    younger = np.cumsum([0, *standard.people]) / sum(standard.people)
    shares = np.diff(np.interp(starts, standard.ages, younger[:-1]), append=1)
    weights = counts.rates(PER * shares)
    lowest, rate, highest = (
        (weights * each).sum(axis=-1) for each in (counts.fewest, counts.deaths, counts.most)
    )
    dead = counts.deaths.sum(axis=-1)
    per_death = np.sqrt((weights**2 * counts.deaths).sum(axis=-1) / np.maximum(dead, 1))
    lower, upper = (per_death * (limit - dead) for limit in poisson_limits(dead, dead))
    is_shown = (dead >= FEWEST_DEATHS) & (highest - lowest <= _MOST_HIDDEN * rate)
    return np.where(is_shown, [np.maximum(lowest + lower, 0), rate, highest + upper], np.nan)


def expected_deaths(seen: Observations) -> Floats:
    """At the region's rates for that year, sex and age: (area, year, table sex)."""
    region = Counts(seen.deaths, seen.most_deaths, seen.exposure).of_region()
    expected = np.nan_to_num(region.rates(region.deaths)) * seen.exposure
    return np.asarray(by_table_sex(expected).sum(axis=-1))


def mortality_ratios(counts: Counts, expected: Floats) -> Floats:
    """The exact lower limit, the SMR and the upper limit, with the region at 100. NaN is blank."""
    fewest, dead, most = (each.sum(axis=-1) for each in (counts.fewest, counts.deaths, counts.most))
    lower, upper = poisson_limits(fewest, most)
    is_shown = (expected > 0) & (most - fewest <= _MOST_HIDDEN * dead)
    return np.asarray(100 * np.array([lower, dead, upper]) / np.where(is_shown, expected, np.nan))


def funnel_limits(expected: Floats, width: float) -> Floats:
    """The ratios between which this share of areas would lie by chance alone."""
    tails = np.array([[1 - width], [1 + width]]) / 2
    # Poisson's quantiles, as a smooth curve through the middle of each step.
    return np.asarray(100 * (special.pdtrik(tails, expected) + 0.5) / expected)
