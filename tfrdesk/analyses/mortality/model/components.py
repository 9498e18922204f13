"""The principal components: the shapes that every area's log death rates are a mixture of."""

from dataclasses import dataclass

import numpy as np

from tfrdesk.analyses.mortality.model.observations import Observations
from tfrdesk.analyses.mortality.model.priors import ComponentsPrior, ReferenceSchedules
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import require
from tfrdesk.demography.schedules import model_rates, regrouped

FEWEST_YEARS = 10
FEWEST_YEARLY_DEATHS = 10
"""On average, at each age and sex. With fewer, the later components would be chance."""
_MOST_HIDDEN = 0.25
"""The share of a total that may be in doubt because of suppressed counts."""
_MODEL_WEIGHT = 10
"""In deaths: how far the region's own schedule is drawn to the log-quadratic one."""


@dataclass(frozen=True, eq=False)
class Components:
    vectors: Floats
    """Of (component, age). Each has length 1, and its largest entry is positive."""
    origin: str


def principal_components(observations: Observations, prior: ComponentsPrior) -> Components:
    """As many as the prior asks for, unless there are fewer age groups than that."""
    count = min(prior.count, len(observations.ages))
    if prior.references.rates:
        rates = _reference_rates(prior.references, observations.ages, count)
        origin = f"{len(rates):,} reference schedules from {prior.references.source or 'a file'}"
    elif _totals_suffice(observations):
        rates = _yearly_rates(observations)
        origin = f"the region's own death rates in {len(observations.years)} years"
    else:
        rates = _model_family(observations)
        origin = "log-quadratic model life tables around the region's own death rates"
    stacked = np.log(rates).reshape(-1, len(observations.ages))
    vectors = np.linalg.svd(stacked, full_matrices=False)[2][:count]
    largest = vectors[np.arange(count), abs(vectors).argmax(axis=1)]
    return Components(vectors * np.sign(largest)[:, None], origin)


def _reference_rates(references: ReferenceSchedules, ages: tuple[int, ...], count: int) -> Floats:
    advice = "Import other reference schedules, or remove them."
    require(
        references.ages[-1] >= ages[-1],
        f"The reference schedules end at {references.ages[-1]}+, but the deaths go on to "
        f"{ages[-1]}+. {advice}",
    )
    require(
        references.ages[1] <= ages[1],
        f"The reference schedules don't set ages under {ages[1]} apart, as the deaths do. {advice}",
    )
    rates = regrouped(np.array(references.rates), references.ages, ages)
    require(
        np.linalg.matrix_rank(np.log(rates)) >= count,
        f"{count} components take at least {count} different reference schedules. {advice}",
    )
    return rates


def _totals(observations: Observations) -> tuple[Floats, Floats]:
    """Deaths and exposure by year, sex and age. A suppressed count is the middle of its range."""
    deaths = (observations.deaths + observations.most_deaths) / 2
    return deaths.sum(axis=0), observations.exposure.sum(axis=0)


def _totals_suffice(observations: Observations) -> bool:
    deaths, exposure = _totals(observations)
    known = observations.deaths.sum(axis=0).mean(axis=0)
    return bool(
        len(observations.years) >= FEWEST_YEARS
        and exposure.all()
        and (known >= FEWEST_YEARLY_DEATHS).all()
        and (known >= (1 - _MOST_HIDDEN) * deaths.mean(axis=0)).all()
    )


def _yearly_rates(observations: Observations) -> Floats:
    deaths, exposure = _totals(observations)
    # Half a death keeps a year with none from having a log rate of minus infinity.
    return np.maximum(deaths, 0.5) / exposure


def smoothed_rates(observations: Observations) -> Floats:
    """Of (sex, age): the model life tables nearest to the region's deaths in all years."""
    deaths, exposure = (total.sum(axis=0) for total in _totals(observations))
    ages, of_sexes = observations.ages, zip(observations.sexes, deaths, exposure, strict=True)
    return np.array(
        [model_rates(sex, *_nearest_model(sex, d, e, ages), ages) for sex, d, e in of_sexes]
    )


def _model_family(observations: Observations) -> Floats:
    """Schedules that differ from the region's as model life tables differ from each other."""
    deaths, exposure = (total.sum(axis=0) for total in _totals(observations))
    ages, families = observations.ages, []
    for sex, dead, lived in zip(observations.sexes, deaths, exposure, strict=True):
        q5, k = _nearest_model(sex, dead, lived, ages)
        expected = model_rates(sex, q5, k, ages) * lived
        own_shape = (dead + _MODEL_WEIGHT) / (expected + _MODEL_WEIGHT)
        levels, tilts = q5 * np.geomspace(0.5, 2, 7), k + np.linspace(-1, 1, 5)
        families.append(model_rates(sex, levels[:, None], tilts, ages) * own_shape)
    return np.array(families)


def _nearest_model(
    sex: str, deaths: Floats, exposure: Floats, ages: tuple[int, ...]
) -> tuple[float, float]:
    """The q5 and k under which these deaths are most likely, with k held near 0 if they are few."""
    q5, k = (x.ravel() for x in np.meshgrid(np.geomspace(0.002, 0.3, 60), np.linspace(-4, 4, 33)))
    rates = model_rates(sex, q5, k, ages)
    # No age counts for more than a hundred deaths, or the old would settle the level alone.
    weights = 100 / np.maximum(deaths, 100)
    best = np.argmax((deaths * np.log(rates) - exposure * rates) @ weights - k**2 / 2)
    return float(q5[best]), float(k[best])
