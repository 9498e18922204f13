"""What a finished run found, whichever method it used."""

import math
from collections.abc import Sequence

import numpy as np

from tfrdesk.analyses.fertility.model import posterior, schedules
from tfrdesk.analyses.fertility.model.exact import draws as exact_draws
from tfrdesk.analyses.fertility.model.parameterisation import POOL_PARAMETERS
from tfrdesk.analyses.fertility.model.priors import BETA_CUT
from tfrdesk.analyses.fertility.run.spec import FertilityRun
from tfrdesk.core.arrays import Floats
from tfrdesk.running.summaries import summarise_in_parts

_VALUES_FOR_RANKS = 4_000_000


def tfr_summary(run: FertilityRun, percentiles: Sequence[float]) -> Floats:
    result = run.require_result()
    if run.spec.is_exact:
        return result.exact.summary(percentiles)
    return summarise_in_parts(result.draws["tfr"], percentiles)


def draws_of(run: FertilityRun, which: slice) -> dict[str, Floats]:
    """These populations' parameters, as (chain, draw, population). An exact run makes them now."""
    result, spec = run.require_result(), run.spec
    names = [name for name in spec.labels if name not in POOL_PARAMETERS]
    if not spec.is_exact:
        return {name: result.draws[name][..., which] for name in names}
    each = [
        exact_draws.joint_draws(result.exact, spec.assumed, place, spec.settings.seed)
        for place in range(len(spec.populations))[which]
    ]
    return {name: np.stack([draws[name] for draws in each], axis=-1)[None] for name in names}


def rates_of(run: FertilityRun, which: slice) -> list[Floats]:
    """Births per woman per year in each age group, as (chain, draw, population)."""
    draws, constants = draws_of(run, which), run.spec.assumed.constants(which)
    return schedules.fertility_rates(draws["tfr"], draws["beta1"], draws["beta2"], constants)


def draws_of_one(run: FertilityRun, parameter: str, entry: int) -> Floats:
    """As (chain, draw)."""
    if parameter in POOL_PARAMETERS:
        return run.require_result().draws[parameter][..., entry]
    return draws_of(run, slice(entry, entry + 1))[parameter][..., 0]


def density_of(
    run: FertilityRun, parameter: str, entry: int, percentiles: Sequence[float]
) -> tuple[Floats, Floats, Floats]:
    """Values, the density at each, and the percentiles."""
    priors, exact = run.spec.priors, run.require_result().exact
    if parameter == "tfr" and run.spec.is_exact:
        return *exact.density(entry), exact.points(percentiles, entry)
    cut = BETA_CUT if priors.age_pattern.cut else math.inf
    support = {
        "tfr": (0, math.inf)
        if "counted" in run.spec.labels
        else (priors.tfr.lower, priors.tfr.upper),
        "beta1": (-cut, cut),
        "beta2": (-cut, cut),
        "k": (-math.inf, math.inf),
    }.get(parameter, (0, math.inf))
    draws = draws_of_one(run, parameter, entry)
    return *posterior.density(draws, *support), np.percentile(draws, percentiles)


def chance_above(run: FertilityRun, value: float) -> Floats:
    result = run.require_result()
    if run.spec.is_exact:
        return result.exact.chance_above(value)
    return np.asarray((result.draws["tfr"] > value).mean(axis=(0, 1)))


def _tfr_draws(run: FertilityRun) -> Floats:
    """As (draw, population): fewer of them, the more populations there are."""
    result, size = run.require_result(), len(run.spec.populations)
    count = min(max(_VALUES_FOR_RANKS // size, 100), exact_draws.COUNT)
    if run.spec.is_exact:
        scores = np.random.default_rng(run.spec.settings.seed).standard_normal((size, count))
        return result.exact.at_scores(scores).T
    draws = result.draws["tfr"]
    return draws[:, : count // len(draws)].reshape(-1, size)


def chance_above_another(run: FertilityRun, other: int) -> Floats:
    """For each population, that its TFR is above the ``other``'s."""
    draws = _tfr_draws(run)
    return np.asarray((draws > draws[:, [other]]).mean(axis=0))


def rank_summary(run: FertilityRun) -> Floats:
    """The 10%, 50% and 90% points of each population's rank in its year. 1 is the highest TFR.

    A sum of others has none.
    """
    draws, year = _tfr_draws(run), run.spec.populations.year_index.copy()
    year[list(run.spec.populations.sums)] = -1
    points = np.full((3, draws.shape[1]), np.nan)
    for members in (np.flatnonzero(year == each) for each in np.unique(year[year >= 0])):
        ranks = (-draws[:, members]).argsort(axis=1).argsort(axis=1) + 1
        points[:, members] = np.percentile(ranks, [10, 50, 90], axis=0, method="nearest")
    return points
