"""From draws of the death rates to life tables and predictions, a few populations at a time."""

from typing import NamedTuple

import numpy as np

from tfrdesk.analyses.mortality.model.observations import Observations
from tfrdesk.analyses.mortality.run.spec import UNCERTAIN_COLUMNS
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


class Summaries(NamedTuple):
    """The fields of ``MortalityResult`` that come from the rates."""

    medians: Floats
    uncertainties: Floats
    under_five_mortality: Floats
    predicted_deaths: Floats
    predicted_totals: Floats
    region_e0: Floats


def summarise(
    rates: Floats, observations: Observations, random: np.random.Generator, report: Report = ignore
) -> Summaries:
    """``rates`` are of (draw, area, year, sex, age)."""
    draws, areas, years, sexes, ages = rates.shape
    rows = with_both_sexes(rates[0], observations.exposure).shape
    medians = np.empty((len(LifeTable._fields), *rows), np.float32)
    uncertainties = np.empty((len(UNCERTAIN_COLUMNS), 3, *rows), np.float32)
    q5 = np.empty((draws, areas, years), np.float32)
    predicted = np.empty((3, *rates.shape[1:]), np.float32)
    totals, region_rates = np.zeros((draws, years, sexes)), np.zeros((draws, years, sexes, ages))
    shares = _shares_of_region(observations.exposure)

    at_a_time = max(_VALUES_AT_A_TIME // (draws * sexes * ages), 1)
    for year in range(years):
        for first in range(0, areas, at_a_time):
            report(Progress("Making life tables", (year + first / areas) / years))
            part = slice(first, first + at_a_time), year
            exposure = observations.exposure[part]
            # In Fortran's order a cell's draws are adjacent, which makes all that follows faster.
            own = np.asfortranarray(rates[:, *part], float)
            table_rates = np.asfortranarray(with_both_sexes(own, exposure))
            medians[:, *part], uncertainties[:, :, *part] = _life_tables(table_rates, observations)
            q5[:, *part] = under_five_mortality(table_rates[..., -1, :], observations.ages)
            deaths = random.poisson(own * exposure)
            predicted[:, *part] = _whole_points(deaths)
            totals[:, year] += deaths.sum(axis=(1, 3))
            region_rates[:, year] += (own * shares[part]).sum(axis=1)

    of_region = with_both_sexes(region_rates, observations.exposure.sum(axis=0))
    region_e0 = _points(life_table(of_region, observations.ages).ex[..., 0])
    return Summaries(medians, uncertainties, q5, predicted, _whole_points(totals), region_e0)


def _shares_of_region(exposure: Floats) -> Floats:
    """Where the whole region has nobody at risk, the areas count equally."""
    weights = np.where(exposure.any(axis=0), exposure, 1.0)
    return np.asarray(weights / weights.sum(axis=0))


def _life_tables(rates: Floats, observations: Observations) -> tuple[Floats, Floats]:
    table = life_table(rates, observations.ages)._asdict()
    points = {name: _points(column) for name, column in table.items()}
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
