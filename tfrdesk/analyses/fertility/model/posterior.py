"""The parameters that a run keeps, and the quantities that follow from them."""

from collections.abc import Mapping

import numpy as np

from tfrdesk.analyses.fertility.model import schedules
from tfrdesk.analyses.fertility.model.schedules import Constants
from tfrdesk.core.arrays import Floats
from tfrdesk.core.parameter import Parameter

PARAMETERS = {
    "tfr": Parameter("TFR", "children per woman"),
    "beta1": Parameter("β1", "timing of births"),
    "beta2": Parameter("β2", "concentration of births"),
    "q5": Parameter("q5", "under-five mortality", decimals=5),
    "k": Parameter("k", "adult mortality"),
    "counted": Parameter("Counted", "children found, per child expected"),
    "mu": Parameter("μ", "mean TFR of the pool", is_shared=True),
    "sigma": Parameter("σ", "spread of TFR in the pool", is_shared=True),
}


def multipliers(
    draws: Mapping[str, Floats], women_by_age: Floats, constants: Constants
) -> tuple[Floats, Floats]:
    """Draws of 1/s and 1/p̄, the child-survival and age-structure multipliers (equation 3.4)."""
    beta1, beta2, q5, k = (draws[name] for name in ("beta1", "beta2", "q5", "k"))
    survival = schedules.child_survival(schedules.log_quadratic(q5, k, constants))
    kappa = schedules.children_per_unit_tfr(list(women_by_age), beta1, beta2, q5, k, constants)
    return 1 / survival, women_by_age.sum(axis=0) * survival / kappa


def density(draws: Floats, lower: float, upper: float, points: int = 256) -> tuple[Floats, Floats]:
    """A smooth density of the draws that keeps its height at a bound: (values, heights)."""
    values = draws.ravel().astype(float)
    bandwidth = max(1.2 * values.std() * len(values) ** -0.2, 1e-6)
    first, last = np.quantile(values, [0.0005, 0.9995])
    span = max(first - 2 * bandwidth, lower), min(last + 2 * bandwidth, upper)
    counts, edges = np.histogram(values, points, span)
    step = edges[1] - edges[0]
    reach = min(int(4 * bandwidth / step) + 1, points)
    kernel = np.exp(-((np.arange(-reach, reach + 1) * step / bandwidth) ** 2) / 2)
    smooth = np.convolve(np.pad(counts, reach, mode="symmetric"), kernel / kernel.sum(), "valid")
    return edges[:-1] + step / 2, smooth / (len(values) * step)
