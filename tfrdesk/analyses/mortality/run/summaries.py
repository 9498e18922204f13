"""From draws of the death rates to life tables and predictions, a few populations at a time."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tfrdesk.analyses.mortality.model.observations import Observations
from tfrdesk.analyses.mortality.run.spec import MOST_RATE_DRAWS, UNCERTAIN_COLUMNS
from tfrdesk.core.arrays import Floats
from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.demography.life_table import (
    LifeTable,
    life_table,
    under_five_mortality,
    with_both_sexes,
)

_POINTS = np.array([0.025, 0.5, 0.975])
_VALUES_AT_A_TIME = 200_000
_STEPS_IN_AN_INTERVAL = 90
"""Packed draws then reach 5.5 SDs from their median, in steps of a 23rd of an SD."""

RatesOf: TypeAlias = Callable[[slice, int], Floats]
"""The draws of some areas in one year: (draw, area, sex, age)."""


class Summaries(NamedTuple):
    """The fields of ``MortalityResult`` that come from the rates."""

    medians: Floats
    uncertainties: Floats
    under_five_mortality: Floats
    predicted_deaths: Floats
    predicted_totals: Floats
    region_e0: Floats
    below_region: Floats
    rate_draws: NDArray[np.int8]


def summarise(
    rates_of: RatesOf,
    draws: int,
    observations: Observations,
    random: np.random.Generator,
    report: Report = ignore,
    predicting_every: int = 1,
) -> tuple[Summaries, Floats]:
    """With them come the draws of e0, of both sexes or the only one: (draw, population).

    Deaths are simulated only to check the fit, so that may be done from fewer of the draws.
    """
    cells = areas, years, sexes, ages = observations.deaths.shape
    rows = areas, years, len(observations.table_sexes), ages
    medians = np.empty((len(LifeTable._fields), *rows), np.float32)
    uncertainties = np.empty((len(UNCERTAIN_COLUMNS), 3, *rows), np.float32)
    q5, e0 = np.empty((2, draws, areas, years), np.float32)
    predicted, below = np.empty((3, *cells), np.float32), np.empty(rows[:3], np.float32)
    some = np.arange(count := min(draws, MOST_RATE_DRAWS)) * draws // count
    rate_draws = np.empty((count, *cells), np.int8)
    totals = np.zeros((draws // predicting_every, years, sexes))
    region_e0 = np.empty((draws, *rows[1:3]))
    shares = shares_of_region(observations.exposure)

    at_a_time = max(_VALUES_AT_A_TIME // (draws * sexes * ages), 1)
    for year in range(years):
        of_year, region_rates = np.empty((draws, areas, rows[2])), np.zeros((draws, sexes, ages))
        for first in range(0, areas, at_a_time):
            report(Progress("Making life tables", (year + first / areas) / years))
            part = slice(first, first + at_a_time), year
            exposure = observations.exposure[part]
            # In Fortran's order a cell's draws are adjacent, which makes all that follows faster.
            own = np.asfortranarray(rates_of(*part))
            table_rates = np.asfortranarray(with_both_sexes(own, exposure))
            table = life_table(table_rates, observations.ages)
            medians[:, *part], uncertainties[:, :, *part] = _columns(table)
            of_year[:, part[0]] = table.ex[..., 0]
            q5[:, *part] = under_five_mortality(table_rates[..., -1, :], observations.ages)
            deaths = random.poisson(own[::predicting_every] * exposure)
            predicted[:, *part] = _whole_points(deaths)
            totals[:, year] += deaths.sum(axis=(1, 3))
            region_rates += (own * shares[part]).sum(axis=1)
            middle, bounds = medians[0, *part, :sexes], uncertainties[0, 1:, *part, :sexes]
            rate_draws[:, *part] = _packed(own[some], middle, bounds)
        of_region = with_both_sexes(region_rates, observations.exposure[:, year].sum(axis=0))
        region_e0[:, year] = life_table(of_region, observations.ages).ex[..., 0]
        below[:, year] = (of_year < region_e0[:, year, None]).mean(axis=0) if areas > 1 else np.nan
        e0[..., year] = of_year[..., -1]

    of_cells = medians, uncertainties, q5, predicted
    summaries = Summaries(*of_cells, _whole_points(totals), _points(region_e0), below, rate_draws)
    return summaries, e0.reshape(draws, -1)


def _packed(rates: Floats, medians: Floats, bounds: Floats) -> NDArray[np.int8]:
    """A byte for each draw: its distance from the median, on the log scale."""
    with np.errstate(divide="ignore", invalid="ignore"):
        steps = np.nan_to_num(np.log(rates / medians) / _step(bounds))
    return np.asarray(steps.clip(-127, 127).round(), np.int8)


def unpacked(draws: NDArray[np.int8], medians: Floats, bounds: Floats) -> Floats:
    return np.asarray(medians * np.exp(draws * _step(bounds)), float)


def _step(bounds: Floats) -> Floats:
    return np.asarray(np.log(bounds[1] / bounds[0]) / _STEPS_IN_AN_INTERVAL)


def shares_of_region(exposure: Floats) -> Floats:
    """Where the whole region has nobody at risk, the areas count equally."""
    weights = np.where(exposure.any(axis=0), exposure, 1.0)
    return np.asarray(weights / weights.sum(axis=0))


def _columns(draws: LifeTable) -> tuple[Floats, Floats]:
    table = draws._asdict()
    points = {name: it[:3] if name == "n" else _points(it) for name, it in table.items()}
    return (
        np.array([median for _, median, _ in points.values()]),
        np.array(
            [[table[name].var(axis=0, ddof=1), *points[name][::2]] for name in UNCERTAIN_COLUMNS]
        ),
    )


def _points(draws: Floats) -> Floats:
    """As ``np.quantile``, which is several times slower than a whole sort."""
    ordered = np.sort(draws, axis=0)
    fractions, places = np.modf(_POINTS * (len(draws) - 1))
    below, above = ordered[places.astype(int)], ordered[places.astype(int) + 1]
    return np.asarray(below + (fractions * (above - below).T).T)


def _whole_points(counts: np.typing.NDArray[np.number]) -> Floats:
    """The smallest counts that at least these shares of the draws don't exceed."""
    places = np.ceil(_POINTS * len(counts)).astype(int) - 1
    return np.asarray(np.sort(counts, axis=0)[places], float)
