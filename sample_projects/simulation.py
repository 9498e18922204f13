"""Simulated deaths and population, with the death rates that they were drawn from.

The rates are log-quadratic life tables with noise. Both models lean on that family, so their
accuracy is judged on other truths, in ``tests.validation.mortality_truths``.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from numpy.typing import NDArray

from tfrdesk.analyses.mortality.inputs import areas as areas_sheet
from tfrdesk.analyses.mortality.inputs.cautions import share_of_people
from tfrdesk.analyses.mortality.inputs.deaths import FIELDS
from tfrdesk.analyses.mortality.inputs.preparation import observations_of
from tfrdesk.analyses.mortality.model.observations import Observations
from tfrdesk.analyses.mortality.model.priors import Suppression
from tfrdesk.analyses.mortality.run.computing import compute
from tfrdesk.analyses.mortality.study import MortalityStudy
from tfrdesk.core.age import Age
from tfrdesk.core.arrays import Floats
from tfrdesk.core.sheet import Sheet
from tfrdesk.demography.schedules import STANDARD_AGES, model_rates, person_years
from tfrdesk.running.run import AnyRun, Run, RunState

_LAST_Q5 = {"f": 0.006, "m": 0.0075, "b": 0.0068}
_YEARLY_FALL = 0.02
_SEX_CORRELATION = 0.5
_SIZE_LOG_SD = 1.0
_SMALLEST_SIZE = 500


@dataclass(frozen=True, eq=False)
class Simulated:
    sheet: Sheet
    rates: Floats
    """The true death rates, by area, year, sex and age."""

    @cached_property
    def observations(self) -> Observations:
        return observations_of(self.sheet, areas_sheet.EMPTY_SHEET, Suppression())


def simulate(
    areas: int | Sequence[tuple[str, str]],
    years: int,
    seed: int = 0,
    *,
    sexes: Sequence[str] = ("f", "m"),
    ages: Sequence[int] = STANDARD_AGES,
    last_year: int = 2019,
    region: str = "Simulated",
    size: float | Sequence[float] = 30_000,
    unlike: Sequence[int] = (),
) -> Simulated:
    """``areas`` is a number, or codes and names. ``size`` is the median population, or each.

    In the ``unlike`` areas, young adults die at up to four times the usual rate.
    """
    if isinstance(areas, int):
        areas = [(f"S{number:03}", f"Simulated {number}") for number in range(1, areas + 1)]
    random = np.random.default_rng(seed)
    sizes = np.asarray(size, float)
    if not sizes.ndim:
        sizes = np.maximum(sizes * random.lognormal(0, _SIZE_LOG_SD, len(areas)), _SMALLEST_SIZE)
    rates = _rates(len(areas), years, sexes, ages, random)
    rates[list(unlike)] *= 1 + 3 * np.exp(-(((np.array(ages) - 28) / 16) ** 2))
    people = population_of(sizes, years, sexes, ages, random)
    deaths = random.poisson(rates * people)
    return Simulated(sheet_of_cells(areas, sexes, ages, deaths, people, last_year, region), rates)


def sample_mortality(areas: Sequence[tuple[str, str]]) -> tuple[Simulated, MortalityStudy, AnyRun]:
    """The sample's truth, study and finished run. Its third county is unlike the rest."""
    truth = simulate(areas, years=12, seed=3, last_year=2020, size=40_000, unlike=[2])
    study = MortalityStudy.for_new_project().with_sheet(truth.sheet)
    (spec,) = study.specs.values()
    return truth, study, Run("Sample run", spec, RunState.DONE, compute(spec))


def sheet_of_cells(
    areas: Sequence[tuple[str, str]],
    sexes: Sequence[str],
    ages: Sequence[int],
    deaths: NDArray[np.int_],
    people: Floats,
    last_year: int = 2019,
    region: str = "Simulated",
) -> Sheet:
    labels = product(
        areas,
        map(str, range(last_year - people.shape[1] + 1, last_year + 1)),
        sexes,
        map(str, map(Age, ages, (*ages[1:], math.inf))),
    )
    cells = zip(labels, deaths.ravel().tolist(), people.ravel().tolist(), strict=True)
    rows = tuple(
        (*area, year, sex, age, str(dead), f"{alive:.0f}", "", region, *[""] * 5)
        for (area, year, sex, age), dead, alive in cells
    )
    return Sheet(FIELDS, rows)


def _rates(
    areas: int, years: int, sexes: Sequence[str], ages: Sequence[int], random: np.random.Generator
) -> Floats:
    """Each area has its own level and tilt, which drift slowly about a falling regional trend."""
    years_left = np.arange(years)[::-1]

    def by_area_and_year(spread: float) -> Floats:
        drift = np.cumsum(random.normal(0, spread / 10, (areas, years)), axis=1)
        lasting = random.normal(0, spread, (areas, 1))
        return np.asarray(lasting + drift - drift.mean(axis=1, keepdims=True))

    level, tilt = np.exp(_YEARLY_FALL * years_left + by_area_and_year(0.2)), by_area_and_year(0.5)
    smooth = np.stack(
        [model_rates(sex, np.minimum(_LAST_Q5[sex] * level, 0.3), tilt, ages) for sex in sexes], 2
    )
    shared = random.normal(size=(areas, years, 1, len(ages))) * math.sqrt(_SEX_CORRELATION)
    own = random.normal(size=smooth.shape) * math.sqrt(1 - _SEX_CORRELATION)
    return np.asarray(smooth * np.exp((shared + own) * np.interp(ages, (20, 70), (0.08, 0.03))))


def population_of(
    sizes: Floats,
    years: int,
    sexes: Sequence[str],
    ages: Sequence[int],
    random: np.random.Generator,
) -> Floats:
    """Stable populations, each with its own rate of growth and so its own age structure."""
    growth = random.normal(0.005, 0.005, (len(sizes), 1, 1, 1))
    lived = np.array([person_years(model_rates(sex, 0.012, 0, ages), ages) for sex in sexes])
    structure = lived * np.exp(-growth * np.array(ages))

    structure *= share_of_people(sexes) / structure.sum(axis=(2, 3), keepdims=True)
    trend = np.exp(growth * np.arange(1 - years, 1)[:, None, None])
    return np.asarray(np.maximum(np.round(sizes[:, None, None, None] * trend * structure), 1))
