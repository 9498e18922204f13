"""The model of the US Mortality DataBase's county protocol (Winant et al. 2023) in PyMC.

Counts, components, priors and sizes are all data, so the model is compiled once for every
project. Densities omit the terms that are constant in a run.

An effect that many deaths pin down mixes well only if it is sampled as it is, and one that few
deaths touch only if it is sampled in units of its prior SD. A region has both. So each effect is
measured from where it should be, given the levels above it, in units of how far it should stray.
Every coordinate is then close to a standard normal. The Jacobians keep the posterior exactly the
protocol's.
"""

import math
from collections.abc import Mapping
from functools import partial

import pymc as pm
import pytensor.tensor as pt

from tfrdesk.analyses.mortality.model.model_data import DIMENSIONS
from tfrdesk.analyses.mortality.model.operations import joint_effects, poisson, single_effects
from tfrdesk.core.arrays import Tensor
from tfrdesk.running.sampling.graph import data_variables, parameter

Named = Mapping[str, Tensor]

# Where the SDs' coordinates start, and their rough units. Warm-up finds better units.
_SOFTPLUS_START, _SOFTPLUS_UNIT = 2.0, 0.5
_LOG_UNIT = 0.2
_parameter = partial(parameter, DIMENSIONS)


def build_model(data_by_dimension: dict[str, dict[str, Tensor]]) -> pm.Model:
    """The model, holding the values that ``model_data`` gave."""
    with pm.Model(check_bounds=False) as model:
        data = data_variables(data_by_dimension)
        free = {name: pm.Flat(f"free_{name}", dims=over) for name, over in DIMENSIONS.items()}

        smoothing_sd = _smoothing_sd(free["smoothing_sd"], data)
        error_sd = _half_normal("error_sd", free["error_sd"], data, data["error_scale"])
        correlation = _correlation(free["correlation"], data)
        area_sd = _half_normal("area_sd", free["area_sd"], data, data["area_scale"])
        trend = _trend(free["trend"], smoothing_sd, data)
        coefficients = _coefficients(free["coefficient"], trend, area_sd, data)
        log_rates = _log_rates(free["log_rate"], coefficients, error_sd, correlation, data)

        likelihood, _ = poisson(log_rates, data["deaths"], data["exposure"], data["range_width"])
        pm.Potential("likelihood", likelihood)
    return model


def _smoothing_sd(free: Tensor, data: Named) -> Tensor:
    """σ_μ is log-normal."""
    log_sd = pt.log(data["pilot_smoothing_sd"]) + _LOG_UNIT * free
    standard = (log_sd - data["smoothing_log_mean"]) / data["smoothing_log_sd"]
    return _parameter("smoothing_sd", pt.exp(log_sd), -pt.square(standard) / 2)


def _half_normal(name: str, free: Tensor, data: Named, scale: Tensor) -> Tensor:
    """σ_β and σ_x are half-normal."""
    # Linear rather than exponential upwards, where the prior would make a cliff.
    shifted = _SOFTPLUS_START + _SOFTPLUS_UNIT * free
    sd = data[f"pilot_{name}"] / math.log1p(math.exp(_SOFTPLUS_START)) * pt.softplus(shifted)
    return _parameter(name, sd, -pt.square(sd / scale) / 2 - pt.softplus(-shifted))


def _correlation(free: Tensor, data: Named) -> Tensor:
    """With two sexes, LKJ(1) makes ρ uniform. With one, it touches nothing else."""
    correlation = pt.tanh(data["pilot_correlation"] + free)
    return _parameter("correlation", correlation, pt.log(1 - pt.square(correlation)))


def _trend(free: Tensor, smoothing_sd: Tensor, data: Named) -> Tensor:
    """μ: the region's coefficients, whose second differences over time are N(0, σ_μ²)."""
    count, sexes, years = data["count"], data["sexes"], data["years"]
    sd = data["line_sd"] + data["bend_sd"] * smoothing_sd[:, None, None]
    sd = pt.alloc(sd, count, sexes, years)
    amounts, log_prior = _by_component("wave", free, pt.zeros_like(free), sd, data)
    trend = pt.dot(amounts.reshape((-1, years)), data["curves"].reshape((years, years)))
    return _parameter("trend", trend, log_prior)


def _coefficients(free: Tensor, trend: Tensor, area_sd: Tensor, data: Named) -> Tensor:
    """β ~ N(μ, σ_β²) for each area."""
    count, sexes, areas, years = (data[size] for size in ("count", "sexes", "areas", "years"))
    mean = pt.alloc(trend.reshape((count * sexes, 1, years)), count * sexes, areas, years)
    sd = pt.alloc(area_sd.reshape((count, 1, years)), count, sexes * areas, years)
    return _parameter("coefficient", *_by_component("coefficient", free, mean, sd, data))


def _by_component(
    level: str, free: Tensor, mean: Tensor, sd: Tensor, data: Named
) -> tuple[Tensor, Tensor]:
    count = data["count"]
    effects, log_prior, *_ = joint_effects(
        *(values.reshape((count, -1)) for values in (free, mean, sd)),
        data[f"{level}_information"].reshape((count, count, -1)),
        data[f"{level}_score"].reshape((count, -1)),
    )
    return effects, log_prior


def _log_rates(
    free: Tensor, coefficients: Tensor, error_sd: Tensor, correlation: Tensor, data: Named
) -> Tensor:
    """log m = Σ β Y + u, where the two sexes' errors u have the SD σ_x and the correlation ρ."""
    count, sexes, areas, ages = (data[size] for size in ("count", "sexes", "areas", "ages"))
    curves = pt.dot(coefficients.reshape((count, -1)).T, data["components"].reshape((count, ages)))
    shares = 1 + data["correlation_sign"][:, None] * correlation
    sd = error_sd * pt.sqrt(shares).reshape((-1, ages))
    cells = (sexes, areas, -1)
    by_contrast, log_prior = single_effects(
        free.reshape(cells),
        curves.reshape(cells),
        sd.reshape((sexes, -1)),
        data["cell_information"].reshape(cells),
        data["cell_score"].reshape(cells),
    )
    by_sex = pt.dot(data["contrasts"].reshape((sexes, sexes)), by_contrast.reshape((sexes, -1)))
    return _parameter("log_rate", by_sex, log_prior)
