"""The coordinates that the sampler moves in, and the way back to the model's parameters.

In the paper's own parameters the posterior is a thin curved ridge: the counts fix the expected
number of children, λ = TFR · κ(β, q5, k), but not its factors. Here each parameter is instead
measured from where it should be *given the others*, in units of how far it should stray. Every
coordinate is then close to a standard normal, for 30 people or for 300 million. The Jacobians
keep the posterior exactly the model's; a poor guess at a centre or scale costs only speed.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from tfrdesk.analyses.fertility.model.assumptions import Assumptions
from tfrdesk.analyses.fertility.model.priors import BETA_CUT, TAIL_DEGREES
from tfrdesk.analyses.fertility.model.schedules import (
    AGES,
    PAPERS,
    Constants,
    children_per_unit_tfr,
    moved_pattern,
)
from tfrdesk.core.arrays import NUMPY, Ops, Tensor

POPULATION_PARAMETERS = ("tfr", "beta1", "beta2", "q5", "k")
POOL_PARAMETERS = ("mu", "sigma")
DIMENSIONS = dict.fromkeys(POPULATION_PARAMETERS, "population") | dict.fromkeys(
    POOL_PARAMETERS, "pool"
)

# Stand-ins for "none", so that one compiled model serves every prior.
_NO_CUT = 1e4
_NO_LOWER_BOUND = 1e-12
# exp() of anything lower changes no result, and underflows through a slow path of the C library.
_NEGLIGIBLE_EXPONENT = -40.0
_ROUNDS_TO_FIND_OUTLIERS = 8
_T_SCALE_PER_SD = 0.84
"""The pool's Student t then has the 80% interval of that normal."""

Named = Mapping[str, Tensor]


class Transformed(NamedTuple):
    value: Tensor
    log_jacobian: Tensor
    """Up to a term that doesn't depend on the coordinates."""


def model_data(assumed: Assumptions) -> dict[str, dict[str, Tensor]]:
    """Every number in the model, grouped by what it runs over: population, pool or nothing."""
    priors, a, b = assumed.priors, assumed.q5_a, assumed.q5_b
    pattern, pooling = priors.age_pattern, priors.pooling
    crude, pull = _crude_pool_summary(assumed)
    by_population = {
        "children": assumed.children,
        **{f"women_{age}": row for age, row in zip(AGES, assumed.women_by_age, strict=True)},
        **{f"centre_{age}": row for age, row in zip(AGES, assumed.pattern_centres, strict=True)},
        "pattern_spread": assumed.pattern_spread,
        "q5_a": a,
        "q5_b": b,
        "logit_q5_mean": special.digamma(a) - special.digamma(b),
        "logit_q5_sd": np.sqrt(special.polygamma(1, a) + special.polygamma(1, b)),
        "pool_index": assumed.pools.place,
        "offset": assumed.smoothed.offsets,
        "pull": pull * assumed.pools.is_pooled,
    }
    by_pool = {"pooled": assumed.pools.is_active.astype(float), **crude}
    shared = {
        "tfr_lower": max(priors.tfr.lower, _NO_LOWER_BOUND),
        "tfr_upper": priors.tfr.upper,
        "beta1_mean": pattern.beta1_mean,
        "beta1_sd": pattern.beta1_sd,
        "beta2_mean": pattern.beta2_mean,
        "beta2_sd": pattern.beta2_sd,
        "beta_cut": BETA_CUT if pattern.cut else _NO_CUT,
        "k_mean": priors.adult_mortality.mean,
        "k_sd": priors.adult_mortality.sd,
        "mu_mean": pooling.mu_mean,
        "mu_sd": pooling.mu_sd,
        "sigma_scale": pooling.sigma_scale,
        "heavy_tails": assumed.has_heavy_tails,
        **_named("pattern", priors.constants.pattern),
        **_named("mortality", priors.constants.mortality),
    }
    return {
        "population": by_population,
        "pool": by_pool,
        "": {name: np.array(value, dtype=float) for name, value in shared.items()},
    }


def _named(table: str, rows: Sequence[Sequence[float]]) -> dict[str, float]:
    return {f"{table}_{i}_{j}": value for i, row in enumerate(rows) for j, value in enumerate(row)}


def _constants(data: Named) -> Constants:
    def table(name: str, like: Sequence[Sequence[float]]) -> list[list[Tensor]]:
        return [[data[f"{name}_{i}_{j}"] for j in range(len(row))] for i, row in enumerate(like)]

    centres = [data[f"centre_{age}"] for age in AGES]
    pattern = moved_pattern(table("pattern", PAPERS.pattern), centres, data["pattern_spread"])
    return Constants(pattern, table("mortality", PAPERS.mortality))


def _crude_pool_summary(assumed: Assumptions) -> tuple[dict[str, Tensor], Tensor]:
    """Rough guesses that place μ and σ; and how much of its pool's pull each population feels."""
    priors, pool = assumed.priors, assumed.pools.place
    kappa = assumed.central_kappa * np.exp(assumed.smoothed.offsets)
    size, pull = np.bincount(pool), np.ones(len(pool))
    least_variance = _T_SCALE_PER_SD**2 * np.bincount(pool, assumed.smoothed.variances) / size

    def weighted_mean(values: Tensor, weights: Tensor) -> Tensor:
        return np.bincount(pool, values * weights) / np.bincount(pool, weights)

    tfr = np.clip((assumed.children + 0.5) / kappa, priors.tfr.lower, priors.tfr.upper)
    for _ in range(_ROUNDS_TO_FIND_OUTLIERS if assumed.has_heavy_tails else 1):
        # Beyond some 200 children, an area is as good a witness of its pool as any.
        weights = pull / (1 / kappa + 0.01)
        mean = weighted_mean(tfr, weights)
        noise = mean[pool] / kappa + (0.02 * mean[pool]) ** 2
        typical_noise = size / np.bincount(pool, 1 / noise)
        spread = weighted_mean((tfr - mean[pool]) ** 2 - noise, weights)
        sd = np.sqrt(np.maximum(spread, typical_noise / np.sqrt(size)))
        if assumed.has_heavy_tails:
            distance = np.maximum(abs(tfr - mean[pool]), mean[pool] * np.log(mean[pool] / tfr))
            squares = distance**2 / (sd[pool] ** 2 + noise)
            pull = np.minimum((TAIL_DEGREES + 1) / (TAIL_DEGREES + squares), 1)
    crude = {
        "least_variance": least_variance,
        "pool_size": size.astype(float),
        "crude_mean": mean,
        "crude_noise": typical_noise,
        "crude_sd": np.minimum(sd, priors.pooling.sigma_scale),
    }
    return crude, pull


def transform(free: Named, data: Named, ops: Ops = NUMPY) -> tuple[dict[str, Transformed], Tensor]:
    """The model's parameters at the coordinates ``free``, and κ there."""
    mu, sigma = pool_parameters(free, data, ops)
    beta1 = _cut_normal(free["beta1"], data["beta1_mean"], data["beta1_sd"], data["beta_cut"], ops)
    beta2 = _cut_normal(free["beta2"], data["beta2_mean"], data["beta2_sd"], data["beta_cut"], ops)
    q5 = _probability(data["logit_q5_mean"] + data["logit_q5_sd"] * free["q5"], ops)
    k = Transformed(data["k_mean"] + data["k_sd"] * free["k"], 0.0)
    women_by_age = [data[f"women_{age}"] for age in AGES]
    shapes = beta1.value, beta2.value, q5.value, k.value
    kappa = children_per_unit_tfr(women_by_age, *shapes, _constants(data), ops)
    tfr = _tfr(free["tfr"], kappa, mu.value, sigma.value, data, ops)
    parameters = (tfr, beta1, beta2, q5, k, mu, sigma)
    return dict(zip(DIMENSIONS, parameters, strict=True)), kappa


def pool_parameters(free: Named, data: Named, ops: Ops = NUMPY) -> tuple[Transformed, Transformed]:
    """μ and σ."""
    sigma = _pool_sd(free["sigma"], data, ops)
    return _pool_mean(free["mu"], sigma.value, data, ops), sigma


def squared_scale(mu: Tensor, sigma: Tensor, data: Named) -> Tensor:
    """Of log TFR in a pool. However small σ is, what smoothing predicts has its own error."""
    return (sigma / mu) ** 2 + data["least_variance"]


def _cut_normal(free: Tensor, mean: Tensor, sd: Tensor, cut: Tensor, ops: Ops) -> Transformed:
    # erf, unlike the usual logistic curve, leaves the coordinate with a normal's tails.
    scaled = (mean + sd * free) * (math.sqrt(math.pi) / 2) / cut
    return Transformed(cut * ops.erf(scaled), -(scaled**2))


def _probability(logit: Tensor, ops: Ops) -> Transformed:
    value = ops.sigmoid(logit)
    return Transformed(value, ops.log(value) + ops.log(1 - value))


def _pool_sd(free: Tensor, data: Named, ops: Ops) -> Transformed:
    # Linear rather than exponential upwards, where the half-normal prior would make a cliff.
    shifted = 1 + 2 * free / ops.sqrt(data["pool_size"])
    return Transformed(data["crude_sd"] * ops.softplus(shifted), -ops.softplus(-shifted))


def _pool_mean(free: Tensor, sigma: Tensor, data: Named, ops: Ops) -> Transformed:
    from_data = data["pool_size"] / (sigma**2 + data["crude_noise"])
    from_prior = 1 / data["mu_sd"] ** 2
    precision = from_data + from_prior
    centre = (from_data * data["crude_mean"] + from_prior * data["mu_mean"]) / precision
    # A softplus this sharp keeps μ positive and is the identity over the usual range.
    sharpened = 4 * (centre + free / ops.sqrt(precision))
    log_jacobian = -ops.softplus(-sharpened) - ops.log(precision) / 2
    return Transformed(ops.softplus(sharpened) / 4, log_jacobian)


def _tfr(
    free: Tensor, kappa: Tensor, mu: Tensor, sigma: Tensor, data: Named, ops: Ops
) -> Transformed:
    """Unpooled and away from the bounds, this is λ = (C + 1) exp(z / √(C + 1)) and TFR = λ / κ.

    A pool pulls the centre towards μ and narrows the scale, as it does to the posterior.
    """
    pool = data["pool_index"]
    from_counts = data["children"] + 1
    from_pool = data["pull"] * (1 / squared_scale(mu, sigma, data))[..., pool]
    precision = from_counts + from_pool
    log_mu = ops.log(mu)[..., pool] + data["offset"]
    centre = (from_counts * ops.log(from_counts / kappa) + from_pool * log_mu) / precision
    bounds = ops.log(data["tfr_lower"]), ops.log(data["tfr_upper"])
    log_tfr = _within_bounds(free, centre, 1 / ops.sqrt(precision), bounds, ops)
    return Transformed(ops.exp(log_tfr.value), log_tfr.value + log_tfr.log_jacobian)


def _within_bounds(
    free: Tensor, centre: Tensor, scale: Tensor, bounds: tuple[Tensor, Tensor], ops: Ops
) -> Transformed:
    """centre + scale · free, bent near the bounds so that the sampler never meets a wall."""
    lower, upper = bounds
    straight = ops.clip(centre, lower, upper) + scale * free

    def bend(overshoot: Tensor) -> Tensor:
        return ops.softplus(ops.maximum(overshoot / scale, _NEGLIGIBLE_EXPONENT))

    up, down = bend(lower - straight), bend(straight - upper)
    narrowness = ops.exp(ops.maximum((lower - upper) / scale, _NEGLIGIBLE_EXPONENT))
    log_slope = ops.log(scale * (1 - narrowness)) - up - down
    return Transformed(straight + scale * (up - down), log_slope)
