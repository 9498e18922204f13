"""The checks that flag a population, whichever model gave its estimates.

Most allow twice over: for a difference that real places show, and then for chance. No reason gives
a count, since flags are exported even where small counts must not be.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from tfrdesk.analyses.mortality.model import direct
from tfrdesk.analyses.mortality.model.observations import Observations
from tfrdesk.core.arrays import Floats
from tfrdesk.core.identities import middle_of
from tfrdesk.demography.life_table import life_table
from tfrdesk.demography.schedules import model_rates

Mask = NDArray[np.bool_]

_FALSE_ALARMS = 0.003
"""The share of areas that one check may flag by chance, however many years each has."""
_RECORD_YEARS = (1980, 2000, 2020, 2050)
_RECORD_E0 = {"f": (80, 85, 88, 91), "m": (74.5, 78, 82.5, 86), "b": (77.5, 81.5, 85.5, 88.5)}
"""About the highest of any country, and its likely course."""
_REGION_ABOVE_RECORD, _AREA_ABOVE_RECORD = 2.5, 5.5
_LOWEST_E0 = 30
_INFANT_RATES = (0.0008, 0.4)
_LOWEST_Q5, _HIGHEST_Q5 = 0.003, 0.15
_OLD_AGE_RATIOS = {"f": (0.53, 3), "m": (0.6, 3), "b": (0.55, 3)}
"""Of the open group's rate to that of the model life tables with those levels."""
_BESIDE_REGION = (0.62, 2.0)
_BESIDE_PREDICTION = (0.92, 1.08)
_BESIDE_OTHER_YEARS, _REGION_BESIDE_OTHER_YEARS = (0.8, 1.25), (0.78, 1.6)
_YEARS_AROUND = 3
_STEADY_DEATHS, _ENOUGH_AREAS = 20, 3
_STAGES_OF_LIFE = (0, 15, 45, 65)
_LEAST_GAP = 1.0
_ZEROS_THAT_TELL = 20


class Doubt(NamedTuple):
    where: ArrayLike
    """Of (area, year), or what broadcasts to that."""
    finding: str
    """A sentence that "in Avon" could be added to, and so without its full stop."""
    advice: str


class Estimates(NamedTuple):
    rates: Floats
    """Of (area, year, table sex, age)."""
    rate_limits: Floats
    e0: Floats
    """The lower limit, the estimate and the upper limit, of (area, year, table sex)."""
    region_e0: Floats


_CHECK_COUNTS = "Check for missing deaths, and that the population matches them."


def of_levels(seen: Observations, found: Estimates) -> Iterator[Doubt]:
    """The whole interval, of the area or its region, must lie beyond what is ever seen."""
    times = np.array([middle_of(year) for year in seen.years])
    times = np.where(times >= 1800, times, _RECORD_YEARS[-1])
    record = np.array(
        [np.interp(times, _RECORD_YEARS, _RECORD_E0[it]) for it in seen.table_sexes]
    ).T
    is_high = (found.e0[0] > record + _AREA_ABOVE_RECORD) | (
        found.region_e0[0] > record + _REGION_ABOVE_RECORD
    )
    yield Doubt(is_high.any(axis=-1), "Life expectancy is implausibly high", _CHECK_COUNTS)
    too_many = "Check for deaths counted twice, and that the population is whole."
    is_low = (found.e0[2] < _LOWEST_E0).any(axis=-1)
    yield Doubt(is_low, "Life expectancy is implausibly low", too_many)

    limits = {}
    if seen.ages[1] <= 5:
        limits[0, "Infant" if seen.ages[1] == 1 else "Child"] = np.divide(
            _INFANT_RATES, seen.ages[1]
        )
    if seen.ages[-1] >= 65:
        levels = _LOWEST_Q5, _HIGHEST_Q5
        usual = np.array(
            [model_rates(sex, levels, 0, seen.ages)[:, -1] for sex in seen.table_sexes]
        )
        limits[-1, "Old-age"] = (usual * [_OLD_AGE_RATIOS[it] for it in seen.table_sexes]).T
    region = direct.Counts.of(seen).of_region()
    in_all = direct.Counts(*(each.sum(axis=0) for each in region))
    yearly, overall = (
        [counts.rates(it) for it in direct.poisson_limits(*counts[:2])]
        for counts in (region, in_all)
    )
    of_region = np.array([np.fmax(yearly[0], overall[0]), np.fmin(yearly[1], overall[1])])
    for (age, name), (lowest, highest) in limits.items():
        (lower, upper), (least, most) = found.rate_limits[..., age], of_region[..., age]
        is_low, is_high = np.fmin(upper, most) < lowest, np.fmax(lower, least) > highest
        finding = f"{name} mortality is implausibly"
        yield Doubt(is_low.any(axis=-1), f"{finding} low", _CHECK_COUNTS)
        yield Doubt(is_high.any(axis=-1), f"{finding} high", too_many)


def of_counts(seen: Observations, likely: Floats) -> Iterator[Doubt]:
    """``likely`` are the deaths by cell, with a best guess for each suppressed count."""
    hidden = (likely * seen.is_censored).sum(axis=(2, 3))
    yield Doubt(
        hidden > likely.sum(axis=(2, 3)) / 2,
        "The estimate rests mostly on suppressed or absent counts",
        "It says more of the region, and of the range that is assumed, than of the area.",
    )
    known = seen.deaths[~seen.is_censored]
    if min((known == 0).sum(), (abs(known - 15) <= 5).sum()) >= _ZEROS_THAT_TELL and not (
        seen.is_censored.any() or ((known > 0) & (known < 5)).any()
    ):
        yield Doubt(
            ((seen.deaths == 0) & (seen.exposure > 0)).any(axis=(2, 3)),
            "Zeros seem to stand for suppressed counts, since no small count is shown",
            "If so, life expectancy is too high: import the zeros as suppressed.",
        )
    if len(likely) > 1:
        yield from _beside_region(seen, likely)


def _beside_region(seen: Observations, likely: Floats) -> Iterator[Doubt]:
    rates = likely.sum(axis=0) / np.maximum(seen.exposure.sum(axis=0), 1e-9)
    fewest, most, dead, own = (
        each.sum(axis=(2, 3))
        for each in (seen.deaths, seen.most_deaths, likely, rates * seen.exposure)
    )
    others = np.maximum(own.sum(axis=0) - own, 1e-9)
    expected = own * (dead.sum(axis=0) - dead) / others
    yearly = np.array([fewest, most, expected, expected * (1 + own / others)])
    in_all = yearly.sum(axis=-1, keepdims=True)
    sides = [
        _side(least, utmost, mean, _BESIDE_REGION, z, variance / np.maximum(mean, 1e-9))
        for (least, utmost, mean, variance), z in ((yearly, _z(len(seen.years))), (in_all, 2.0))
    ]
    for side, word in ((-1, "fewer"), (1, "more")):
        yield Doubt(
            (sides[0] == side) | (sides[1] == side),
            f"There are far {word} deaths than at the rates of the rest of the region",
            "That may be real, but check the counts of deaths and people.",
        )


def of_fit(seen: Observations, found: Estimates, observed: direct.Expectancy) -> Iterator[Doubt]:
    """Where a model has drawn an area further from its own deaths than chance explains."""
    predicted = found.rates[:, :, : len(seen.sexes)] * seen.exposure
    starts = np.unique(np.searchsorted(seen.ages, _STAGES_OF_LIFE).clip(max=len(seen.ages) - 1))
    by_age = np.array([seen.deaths, seen.most_deaths, predicted]).sum(axis=(2, 3))
    sums = np.dstack([np.add.reduceat(by_age, starts, axis=-1), by_age.sum(axis=-1)])
    sides = _side(sums[0], sums[1], sums[2], _BESIDE_PREDICTION, _z(1))
    for side, word, result in ((1, "more", "high"), (-1, "fewer", "low")):
        yield Doubt(
            (sides == side).any(axis=-1, keepdims=True),
            f"Over all years, some ages have far {word} deaths than the model predicts",
            f"Life expectancy may be too {result}: compare the direct figure.",
        )

    exposure = direct.by_table_sex(seen.exposure)
    _, variance = direct.variances(life_table(found.rates, seen.ages), exposure)
    lower, e0, upper = observed.points
    # Few deaths by chance make the direct interval too narrow, so the model's rates give another.
    sd = np.maximum(np.sqrt(variance[..., 0]), (upper - lower) / (2 * direct.Z_95))
    yield Doubt(
        (abs(found.e0[1] - e0) > np.maximum(_z(e0[0].size) * sd, _LEAST_GAP)).any(axis=-1),
        "The estimate lies far outside the interval of the direct figure",
        "Either something struck this area alone, or its counts are wrong.",
    )


def jumps(seen: Observations, likely: Floats) -> Mask:
    """Of (area, year, table sex): where deaths are far from what the years around would give.

    What all the areas share, such as an epidemic, is no jump unless it is very large.
    """
    rates = likely.sum(axis=(0, 1)) / np.maximum(seen.exposure.sum(axis=(0, 1)), 1e-9)
    fewest, most, dead, usual = (
        direct.by_table_sex(each).sum(axis=-1)
        for each in (seen.deaths, seen.most_deaths, likely, rates * seen.exposure)
    )
    years = np.arange(len(seen.years))
    if len(years) == 1:
        return np.zeros(dead.shape, bool)
    around = [(abs(years - year) <= _YEARS_AROUND) & (years != year) for year in years]
    inflation = 1 + 1.5 / np.sum(around, axis=1)[:, None]

    def from_years_around(deaths: Floats, usual: Floats) -> Floats:
        ratios = deaths / np.maximum(usual, 1e-9)
        return usual * np.stack([np.median(ratios[:, each], axis=1) for each in around], axis=1)

    *totals, dead_in_all, usual_in_all = (
        it.sum(axis=0)[None] for it in (fewest, most, dead, usual)
    )
    of_region, expected = (
        from_years_around(dead_in_all, usual_in_all),
        from_years_around(dead, usual),
    )
    is_steady = expected.min(axis=(1, 2)) >= _STEADY_DEATHS
    shared = (dead_in_all + 1) / (of_region + 1)
    if is_steady.sum() >= _ENOUGH_AREAS:
        shared = np.median(dead[is_steady] / expected[is_steady], axis=0)
    z = _z(len(years))
    own = _side(fewest, most, expected * shared, _BESIDE_OTHER_YEARS, z, inflation)
    common = _side(totals[0], totals[1], of_region, _REGION_BESIDE_OTHER_YEARS, z, inflation)
    return np.asarray((own != 0) | (common != 0))


def of_jumps(found: Mask) -> Doubt:
    advice = "That may be real, or a sign that deaths or people were miscounted."
    return Doubt(found.any(axis=-1), "Deaths jump from those of the years around", advice)


def _z(tests: int) -> float:
    return float(-special.ndtri(_FALSE_ALARMS / 2 / tests))


def _side(
    fewest: Floats,
    most: Floats,
    expected: Floats,
    ordinary: tuple[float, float],
    z: float,
    inflation: Floats | float = 1.0,
) -> NDArray[np.int_]:
    """-1 or 1 where deaths are ``z`` SDs beyond the ``ordinary`` multiples of those expected."""

    def steadied(count: Floats) -> Floats:
        """Anscombe's transformation, after which a Poisson count has an SD of 1."""
        return np.asarray(2 * np.sqrt(count + 3 / 8))

    margin, (low, high) = z * np.sqrt(inflation), (steadied(it * expected) for it in ordinary)
    return np.asarray((steadied(fewest) > high + margin) * 1 - (steadied(most) < low - margin))
