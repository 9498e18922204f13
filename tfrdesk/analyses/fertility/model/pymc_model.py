"""The model of Schmertmann and Hauer (2019) in PyMC.

Counts, priors and the pooling switch are all data, and no size is fixed, so the model is
compiled once for every project. Densities omit the terms that are constant in a run.
"""

import math

import pymc as pm
import pytensor.tensor as pt

from tfrdesk.analyses.fertility.model.parameterisation import (
    DIMENSIONS,
    POOL_PARAMETERS,
    POPULATION_PARAMETERS,
    Named,
    transform,
)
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
            - data["pool_size"] * _log_normal_mass_within_bounds(mu, sigma, data)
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
    return data["pooled"][pool] * _normal(tfr, mu[pool], sigma[pool])


def _log_normal_mass_within_bounds(mu: Tensor, sigma: Tensor, data: Named) -> Tensor:
    """The normalising constant of each pooled TFR's density, which moves with μ and σ."""
    lower, upper = ((data[bound] - mu) / sigma for bound in ("tfr_lower", "tfr_upper"))
    # Mirror an interval that lies above μ, since erfc is precise in one tail only.
    near = pt.switch(lower > 0, lower, -upper) / math.sqrt(2)
    far = pt.switch(lower > 0, upper, -lower) / math.sqrt(2)
    return pt.log(sigma * (pt.erfc(near) - pt.erfc(far)))
