"""The loop that turns the sampler's coordinates into the recommended model's coefficients.

Each coefficient is measured from where it should be, given those before it, in units of how far
it should stray. A rough fit supplies ``links``, the pull of each earlier coefficient, and the
information and score that the deaths give. The prior's part follows the SDs exactly. The map is
triangular, so its Jacobian is a product. A name that starts with ``by`` is the slope of the whole
log density by that quantity.
"""

import math

import numpy as np

from tfrdesk.analyses.mortality.model.kernels import compiled
from tfrdesk.core.arrays import Floats


@compiled
def chained_effects(free: Floats, precision: Floats, score: Floats, links: Floats) -> Floats:
    """Of (unit, coefficient). ``links`` are of (unit, coefficient, earlier coefficient)."""
    effects = np.empty(free.shape)
    for u in range(free.shape[0]):
        for i in range(free.shape[1]):
            pull = score[u, i]
            for j in range(i):
                pull -= links[u, i, j] * effects[u, j]
            effects[u, i] = pull / precision[u, i] + free[u, i] / math.sqrt(precision[u, i])
    return effects


@compiled
def chained_effects_gradient(
    free: Floats, precision: Floats, links: Floats, effects: Floats, by_effects: Floats
) -> tuple[Floats, Floats, Floats]:
    """By ``free``, ``precision`` and ``score``."""
    by_free, by_precision, by_score = np.empty(free.shape), np.empty(free.shape), by_effects.copy()
    for u in range(free.shape[0]):
        for i in range(free.shape[1] - 1, -1, -1):
            root = math.sqrt(precision[u, i])
            slope = by_score[u, i] / precision[u, i]
            by_score[u, i], by_free[u, i] = slope, slope * root
            by_precision[u, i] = slope * (free[u, i] / (2 * root) - effects[u, i])
            for j in range(i):
                by_score[u, j] -= links[u, i, j] * slope
    return by_free, by_precision, by_score
