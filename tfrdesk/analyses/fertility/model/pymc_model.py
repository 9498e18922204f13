"""The model of Schmertmann and Hauer (2019) in PyMC, and the recommended one that extends it.

Counts, priors and the switches for pooling and its tails are all data, and no size is fixed, so it
is compiled once for every project and both models. Densities omit what is constant in a run.
"""

import math

import pymc as pm
import pytensor.tensor as pt

from tfrdesk.analyses.fertility.model.parameterisation import (
    DIMENSIONS,
    POOL_PARAMETERS,
    POPULATION_PARAMETERS,
    Named,
    squared_scale,
    transform,
)
from tfrdesk.analyses.fertility.model.priors import TAIL_DEGREES
from tfrdesk.core.arrays import Tensor
from tfrdesk.running.sampling.graph import data_variables


def build_model(data_by_dimension: dict[str, dict[str, Tensor]]) -> pm.Model:
    """The model, holding the values that ``parameterisation.model_data`` gave."""
    with pm.Model(check_bounds=False) as model:
        data = data_variables(data_by_dimension)
        free = {name: pm.Flat(name, dims=dimension) for name, dimension in DIMENSIONS.items()}

        parameters, kappa = transform(free, data, pt)
        tfr, beta1, beta2, q5, k, mu, sigma = (each.value for each in parameters.values())

        populations = (
            _poisson(data["children"], tfr * kappa)
            + _pooled_tfr(tfr, mu, sigma, data)
            + _normal(beta1, data["beta1_mean"], data["beta1_sd"])
            + _normal(beta2, data["beta2_mean"], data["beta2_sd"])
            + _beta(q5, data["q5_a"], data["q5_b"])
            + _normal(k, data["k_mean"], data["k_sd"])
            + sum(parameters[name].log_jacobian for name in POPULATION_PARAMETERS)
        )
        pools = (
            _normal(mu, data["mu_mean"], data["mu_sd"])
            + _normal(sigma, 0, data["sigma_scale"])
            - data["pool_size"] * _log_normalising_constant(mu, sigma, data)
            + sum(parameters[name].log_jacobian for name in POOL_PARAMETERS)
        )
        # An unpooled year's two coordinates touch nothing else, and idle as standard normals.
        idle = sum(_normal(free[name], 0, 1) for name in POOL_PARAMETERS)
        pm.Potential("populations", populations)
        pm.Potential("pools", pt.switch(data["pooled"], pools, idle))
    return model


def _poisson(count: Tensor, expected: Tensor) -> Tensor:
    # Allows fractional counts, and stays near zero so that huge ones lose no precision.
    return count * pt.log(expected / (count + 1)) - (expected - count)


def _normal(value: Tensor, mean: Tensor, sd: Tensor) -> Tensor:
    return -(((value - mean) / sd) ** 2) / 2


def _beta(value: Tensor, a: Tensor, b: Tensor) -> Tensor:
    return (a - 1) * pt.log(value) + (b - 1) * pt.log(1 - value)


def _pooled_tfr(tfr: Tensor, mu: Tensor, sigma: Tensor, data: Named) -> Tensor:
    pool = data["pool_index"]
    log_tfr = pt.log(tfr)
    distance = log_tfr - pt.log(mu)[pool] - data["offset"]
    squares = distance**2 / squared_scale(mu, sigma, data)[pool]
    heavy = -(TAIL_DEGREES + 1) / 2 * pt.log1p(squares / TAIL_DEGREES) - log_tfr
    density = pt.switch(data["heavy_tails"], heavy, _normal(tfr, mu[pool], sigma[pool]))
    return data["pooled"][pool] * density


def _log_normalising_constant(mu: Tensor, sigma: Tensor, data: Named) -> Tensor:
    """Of each pooled TFR's density. With heavy tails, the bounds cut the joint prior instead."""
    of_normal = _log_normal_mass_within_bounds(mu, sigma, data)
    return pt.switch(data["heavy_tails"], pt.log(squared_scale(mu, sigma, data)) / 2, of_normal)


def _log_normal_mass_within_bounds(mu: Tensor, sigma: Tensor, data: Named) -> Tensor:
    lower, upper = ((data[bound] - mu) / sigma for bound in ("tfr_lower", "tfr_upper"))
    # Mirror an interval that lies above μ, since erfc is precise in one tail only.
    near = pt.switch(lower > 0, lower, -upper) / math.sqrt(2)
    far = pt.switch(lower > 0, upper, -lower) / math.sqrt(2)
    return pt.log(sigma * (pt.erfc(near) - pt.erfc(far)))
