"""The recommended model in PyMC, with the exact Poisson likelihood.

As in the published model, all sizes are data, densities omit their constants, and each effect is
measured from where it should be, so that every coordinate is close to a standard normal.
"""

import math
from collections.abc import Mapping
from functools import partial

import pymc as pm
import pytensor.tensor as pt

from tfrdesk.analyses.mortality.model.operations import Kernel, poisson
from tfrdesk.analyses.mortality.model.recommended import kernels
from tfrdesk.analyses.mortality.model.recommended.model_data import DIMENSIONS
from tfrdesk.analyses.mortality.model.recommended.terms import DEGREES_OF_FREEDOM
from tfrdesk.core.arrays import Tensor
from tfrdesk.running.sampling.graph import data_variables, parameter

Named = Mapping[str, Tensor]

_SOFTPLUS_START, _MULTIPLIER_UNIT = 1.0, 0.7

_backward = Kernel(kernels.chained_effects_gradient, (2, 2, 2))
_chained_effects = Kernel(
    kernels.chained_effects,
    (2,),
    lambda inputs, outputs, by: _backward(*inputs[:2], inputs[3], outputs[0], by[0]),
)
_parameter = partial(parameter, DIMENSIONS)


def build_model(data_by_dimension: dict[str, dict[str, Tensor]]) -> pm.Model:
    """The model, holding the values that ``model_data`` gave."""
    with pm.Model(check_bounds=False) as model:
        data = data_variables(data_by_dimension)
        free = {name: pm.Flat(f"free_{name}", dims=over) for name, over in DIMENSIONS.items()}
        areas, years = data["area_count"], data["year_count"]

        variances = pt.square(_sds(free["sd"], data))
        multipliers = pt.concatenate([_multipliers(free["multiplier"], data), pt.ones(1)])

        def picked(values: Tensor, name: str) -> Tensor:
            return values[data[name].astype("int64")]

        of_region = picked(variances, "region_term") * picked(multipliers, "region_year")
        region = _coefficients(
            "region", free, of_region[None], data["region_score"], data, "region"
        )
        of_areas = picked(variances, "area_term") * picked(multipliers, "area_year")
        of_areas = of_areas * picked(multipliers, "area_family").reshape((areas, -1))
        pull = pt.dot(data["between"].reshape((-1, region.shape[1])), region[0])
        own = _coefficients("areas", free, of_areas, data["area_score"] - pull, data, "area")

        smooth = _effect(own, "area", data) + _effect(region, "region", data)[0]
        smooth = smooth.reshape((areas * years, -1))
        log_rates = _log_rates(free["log_rate"], smooth, picked(variances, "cell_term"), data)
        likelihood, _ = poisson(log_rates, data["deaths"], data["exposure"], data["range_width"])
        pm.Potential("likelihood", likelihood)
    return model


def _sds(free: Tensor, data: Named) -> Tensor:
    """Each is exponential."""
    # Linear rather than exponential upwards, where the prior would make a cliff.
    shifted = _SOFTPLUS_START + 2 * data["sd_unit"] * free
    sds = data["pilot_sd"] / math.log1p(math.exp(_SOFTPLUS_START)) * pt.softplus(shifted)
    return _parameter("sd", sds, -sds / data["scale"] - pt.softplus(-shifted))


def _multipliers(free: Tensor, data: Named) -> Tensor:
    """Each is inverse-gamma. The coefficients whose variance it multiplies are then Student-t."""
    logs = data["pilot_multiplier"] + _MULTIPLIER_UNIT * free
    return _parameter("multiplier", pt.exp(logs), -DEGREES_OF_FREEDOM / 2 * (logs + pt.exp(-logs)))


def _normal(effects: Tensor, variances: Tensor, information: Tensor) -> Tensor:
    """Their log prior about 0, with the Jacobian of their standardising."""
    return -(pt.square(effects) / variances + pt.log1p(variances * information)) / 2


def _coefficients(
    name: str, free: Named, variances: Tensor, score: Tensor, data: Named, level: str
) -> Tensor:
    """Of (unit, coefficient)."""
    shape = -1, variances.shape[1]
    information = data[f"{level}_information"].reshape(shape)
    links = data[f"{level}_links"].reshape((*shape, shape[1]))
    effects = _chained_effects(
        free[name].reshape(shape), information + 1 / variances, score.reshape(shape), links
    )
    _parameter(name, effects, _normal(effects, variances, information))
    return effects


def _effect(coefficients: Tensor, level: str, data: Named) -> Tensor:
    """On the log rates of (unit, year, cell)."""
    size, years = coefficients.shape[1], data["year_count"]
    scaled = coefficients[:, None, :] * data[f"{level}_curves"].reshape((years, size))
    shapes = data[f"{level}_shapes"].reshape((size, -1))
    return pt.dot(scaled.reshape((-1, size)), shapes).reshape((-1, years, shapes.shape[1]))


def _log_rates(free: Tensor, smooth: Tensor, variances: Tensor, data: Named) -> Tensor:
    """The terms' sum, and each cell's own error."""
    shape = -1, smooth.shape[1]
    information, score = (data[f"cell_{it}"].reshape(shape) for it in ("information", "score"))
    spread = 1 / pt.sqrt(information + 1 / variances)
    errors = spread * (spread * (score - information * smooth) + free.reshape(shape))
    log_prior = _normal(errors, variances, information)
    return _parameter("log_rate", data["start"] + smooth + errors, log_prior)
