"""Draws from the priors.

Those for previews are quantiles, not random numbers, so a picture glides as its prior is edited.
"""

import math

import numpy as np
from scipy import special

from tfrdesk.analyses.fertility.model.assumptions import Assumptions
from tfrdesk.analyses.fertility.model.priors import (
    BETA_CUT,
    AdultMortalityPrior,
    AgePatternPrior,
    PoolingPrior,
)
from tfrdesk.core.arrays import Floats


def _lattice(count: int) -> tuple[Floats, Floats]:
    """Points that cover the unit square evenly."""
    steps = np.arange(count) + 0.5
    return steps / count, steps * (math.sqrt(5) - 1) / 2 % 1


def _cut_normal(share: Floats, mean: float, sd: float, low: float, high: float) -> Floats:
    first, last = special.ndtr((low - mean) / sd), special.ndtr((high - mean) / sd)
    return np.asarray(mean + sd * special.ndtri(first + share * (last - first)))


def age_patterns(prior: AgePatternPrior, count: int) -> tuple[Floats, Floats]:
    """Pairs of β1 and β2."""
    first, second = _lattice(count)
    cut = BETA_CUT if prior.cut else math.inf
    return (
        _cut_normal(first, prior.beta1_mean, prior.beta1_sd, -cut, cut),
        _cut_normal(second, prior.beta2_mean, prior.beta2_sd, -cut, cut),
    )


def mortality(a: float, b: float, prior: AdultMortalityPrior, count: int) -> tuple[Floats, Floats]:
    """Pairs of q5, from Beta(a, b), and k."""
    first, second = _lattice(count)
    return special.betaincinv(a, b, first), prior.mean + prior.sd * special.ndtri(second)


def pools(prior: PoolingPrior, count: int) -> tuple[Floats, Floats]:
    """Pairs of μ and σ."""
    first, second = _lattice(count)
    return (
        _cut_normal(first, prior.mu_mean, prior.mu_sd, 0, math.inf),
        _cut_normal(second, 0, prior.sigma_scale, 0, math.inf),
    )


def random_draws(
    assumed: Assumptions, place: int, count: int, rng: np.random.Generator
) -> dict[str, Floats]:
    """Of all but TFR, for one population."""
    pattern, adult = assumed.priors.age_pattern, assumed.priors.adult_mortality
    cut = BETA_CUT if pattern.cut else math.inf
    return {
        "beta1": _cut_normal(rng.random(count), pattern.beta1_mean, pattern.beta1_sd, -cut, cut),
        "beta2": _cut_normal(rng.random(count), pattern.beta2_mean, pattern.beta2_sd, -cut, cut),
        "q5": rng.beta(assumed.q5_a[place], assumed.q5_b[place], count),
        "k": rng.normal(adult.mean, adult.sd, count),
        "counted": assumed.errors.of(place).share_counted(rng.standard_normal(count)),
    }
