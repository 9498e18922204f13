"""The numbers that the model is given, and the order of those that it gives back."""

import numpy as np

from tfrdesk.analyses.mortality.model.contrasts import correlation_signs, sex_contrasts, waves_over
from tfrdesk.analyses.mortality.model.observations import Observations
from tfrdesk.analyses.mortality.model.pilot import Pilot
from tfrdesk.analyses.mortality.model.priors import VariationPrior
from tfrdesk.analyses.mortality.model.suppression import range_widths
from tfrdesk.core.arrays import Floats, Tensor

DIMENSIONS = {
    "smoothing_sd": "component",
    "error_sd": "age",
    "correlation": "year_age",
    "area_sd": "component_year",
    "trend": "component_sex_year",
    "coefficient": "component_sex_area_year",
    "log_rate": "sex_area_year_age",
}
"""The parameters in order, and the axes that each is flattened from. So are the coordinates.

The trend and the coefficients are of the sexes' contrasts. The log rates are of the sexes.
"""


def model_data(
    observations: Observations, components: Floats, prior: VariationPrior, pilot: Pilot
) -> dict[str, dict[str, Tensor]]:
    """Every number in the model, flattened, and grouped by what it runs over."""
    areas, years, sexes, ages = observations.deaths.shape
    waves, spreads = waves_over(years), pilot.spreads
    widths = range_widths(observations.deaths, observations.most_deaths)
    groups: dict[str, dict[str, Tensor]] = {
        "sex_area_year_age": {
            "deaths": np.moveaxis(observations.deaths, 2, 0),
            "exposure": np.moveaxis(observations.exposure, 2, 0),
            "range_width": np.moveaxis(widths, 2, 0),
            "cell_information": pilot.cells.information,
            "cell_score": pilot.cells.score,
        },
        "component_sex_area_year": {
            "coefficient_score": np.moveaxis(pilot.coefficients.score, -1, 0)
        },
        "pair_sex_area_year": {
            "coefficient_information": np.moveaxis(pilot.coefficients.information, (-2, -1), (0, 1))
        },
        "component_sex_year": {"wave_score": np.moveaxis(pilot.waves.score, -1, 0)},
        "pair_sex_year": {
            "wave_information": np.moveaxis(pilot.waves.information, (-2, -1), (0, 1))
        },
        "component_year": {"pilot_area_sd": spreads.area_sd.T},
        "year_age": {"pilot_correlation": np.arctanh(spreads.correlation)},
        "age": {"pilot_error_sd": spreads.error_sd},
        "component": {"pilot_smoothing_sd": spreads.smoothing_sd},
        "component_age": {"components": components},
        "wave": {"line_sd": waves.line_sd, "bend_sd": waves.bend_sd},
        "wave_year": {"curves": waves.curves},
        "sex": {"correlation_sign": correlation_signs(sexes)},
        "sex_sex": {"contrasts": sex_contrasts(sexes)},
    }
    sizes = {"count": len(components), "sexes": sexes, "areas": areas, "years": years, "ages": ages}
    scalars = {name: np.array(size, np.int64) for name, size in sizes.items()} | {
        name: np.array(value, float) for name, value in vars(prior).items()
    }
    return {
        dimension: {name: np.ravel(values).astype(float) for name, values in group.items()}
        for dimension, group in groups.items()
    } | {"": scalars}
