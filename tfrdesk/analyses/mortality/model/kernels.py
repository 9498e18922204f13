"""The three loops where the model's time goes, each with its gradient.

As PyTensor graphs they take minutes to compile, and again for each number of components.

Two of them place effects whose priors are independent normals. Deaths give each a normal stand-in
for its likelihood (``pilot.Evidence``), and so an approximate posterior. The sampler's coordinate,
``free``, is the effect's distance from that posterior's mean, in its SDs. Each returns the
effects and the log of their prior density times the Jacobian. A name that starts with ``by`` is
the slope of the whole log density by that quantity.
"""

import math
from collections.abc import Callable
from typing import TypeVar, cast

import numba
import numpy as np

from tfrdesk.core.arrays import Floats

_Function = TypeVar("_Function", bound=Callable[..., object])
_FACTORS_PER_LOG = 16
_HUGE = 1e200


def compiled(function: _Function) -> _Function:
    # Without checks for division by zero, loops can work on several numbers at once.
    return cast(_Function, numba.njit(error_model="numpy")(function))


@compiled
def poisson(
    log_rates: Floats, deaths: Floats, exposure: Floats, range_widths: Floats
) -> tuple[Floats, Floats]:
    """The log likelihood and its slope. A count may exceed ``deaths`` by its range's width."""
    total, slopes = 0.0, np.empty(len(deaths))
    for cell in range(len(deaths)):
        expected = exposure[cell] * math.exp(log_rates[cell])
        total += deaths[cell] * log_rates[cell] - expected
        slopes[cell] = deaths[cell] - expected
        if range_widths[cell]:
            # The chance of each higher count, relative to that of the lowest.
            chance, chances, extra_deaths = 1.0, 1.0, 0.0
            for extra in range(1, int(range_widths[cell]) + 1):
                chance *= expected / (deaths[cell] + extra)
                chances += chance
                extra_deaths += extra * chance
                if chances > _HUGE:
                    total += math.log(chances)
                    chance, extra_deaths, chances = chance / chances, extra_deaths / chances, 1.0
            total += math.log(chances)
            slopes[cell] += extra_deaths / chances
    return np.array(total), slopes


@compiled
def single_effects(
    free: Floats, mean: Floats, sd: Floats, information: Floats, score: Floats
) -> tuple[Floats, Floats]:
    """Of (contrast, area, entry), except that all areas share ``sd``."""
    contrasts, areas, entries = free.shape
    effects = np.empty(free.shape)
    squares, jacobians, total = np.zeros(entries), np.ones(entries), 0.0
    for c in range(contrasts):
        for a in range(areas):
            for i in range(entries):
                at = c, a, i
                narrowing = 1 / math.sqrt(1 + sd[c, i] * sd[c, i] * information[at])
                pull = sd[c, i] * narrowing * (score[at] - information[at] * mean[at])
                standard = narrowing * (free[at] + pull)
                effects[at] = mean[at] + sd[c, i] * standard
                squares[i] += standard * standard
                jacobians[i] *= narrowing
            # A log for each cell would cost more than all the rest.
            if (areas - 1 - a) % _FACTORS_PER_LOG == 0:
                for i in range(entries):
                    total += math.log(jacobians[i])
                    jacobians[i] = 1.0
    return effects, np.array(total - squares.sum() / 2)


@compiled
def single_effects_gradient(
    free: Floats,
    mean: Floats,
    sd: Floats,
    information: Floats,
    score: Floats,
    by_effects: Floats,
    by_prior: Floats,
) -> tuple[Floats, Floats, Floats]:
    contrasts, areas, entries = free.shape
    by_free, by_mean, by_sd = np.empty(free.shape), np.empty(free.shape), np.zeros(sd.shape)
    weight = by_prior.item()
    for c in range(contrasts):
        for a in range(areas):
            for i in range(entries):
                at = c, a, i
                narrowing = 1 / math.sqrt(1 + sd[c, i] * sd[c, i] * information[at])
                slope = narrowing * (score[at] - information[at] * mean[at])
                standard = narrowing * (free[at] + sd[c, i] * slope)
                shrinking = sd[c, i] * narrowing * information[at]
                along = narrowing * (sd[c, i] * by_effects[at] - weight * standard)
                by_log_narrowing = along * (free[at] + 2 * sd[c, i] * slope) + weight
                by_free[at] = along
                by_mean[at] = by_effects[at] - along * shrinking
                by_sd[c, i] += (
                    by_effects[at] * standard
                    + along * slope
                    - by_log_narrowing * narrowing * shrinking
                )
    return by_free, by_mean, by_sd


@compiled
def joint_effects(
    free: Floats, mean: Floats, sd: Floats, information: Floats, score: Floats
) -> tuple[Floats, Floats, Floats, Floats]:
    """Of (component, set): the deaths tie together the components of a set.

    The last two results are for the gradient.
    """
    whitening = _inverse_cholesky(information, sd)
    pull = _times(whitening, score - _times(information, mean))
    departures = _transposed_times(whitening, pull + free)
    total = 0.0
    for k in range(len(free)):
        for n in range(free.shape[1]):
            standard = departures[k, n] / sd[k, n]
            total += math.log(whitening[k, k, n] / sd[k, n]) - standard * standard / 2
    return mean + departures, np.array(total), whitening, pull


@compiled
def joint_effects_gradient(
    free: Floats,
    mean: Floats,
    sd: Floats,
    information: Floats,
    score: Floats,
    by_effects: Floats,
    by_prior: Floats,
    whitening: Floats,
    pull: Floats,
) -> tuple[Floats, Floats, Floats]:
    count, sets = free.shape
    weight = by_prior.item()
    white = pull + free
    standard = _transposed_times(whitening, white) / sd
    by_free = _times(whitening, by_effects - weight * standard / sd)
    by_mean = by_effects - _times(information, _transposed_times(whitening, by_free))

    # A rise in the k-th prior precision lowers W by Φ(w wᵀ) W, where w is W's k-th column and Φ
    # keeps the lower triangle and half of the diagonal.
    by_precision = np.zeros(free.shape)
    for i in range(count):
        for j in range(i + 1):
            share, of_jacobian = (0.5, weight) if i == j else (1.0, 0.0)
            for k in range(j + 1):
                for n in range(sets):
                    slope = white[i, n] * by_free[j, n] + by_free[i, n] * pull[j, n] + of_jacobian
                    by_precision[k, n] -= share * whitening[i, k, n] * whitening[j, k, n] * slope
    return by_free, by_mean, (weight * (standard * standard - 1) - 2 * by_precision / sd / sd) / sd


@compiled
def _inverse_cholesky(information: Floats, sd: Floats) -> Floats:
    """For each set, the lower triangular W for which Wᵀ W is the posterior covariance."""
    count, sets = sd.shape
    lower, inverse = information.copy(), np.zeros(information.shape)
    for i in range(count):
        for j in range(i + 1):
            for k in range(j):
                for n in range(sets):
                    lower[i, j, n] -= lower[i, k, n] * lower[j, k, n]
            for n in range(sets):
                if j < i:
                    lower[i, j, n] *= inverse[j, j, n]
                else:
                    inverse[i, i, n] = 1 / math.sqrt(lower[i, i, n] + 1 / (sd[i, n] * sd[i, n]))
        for j in range(i):
            for k in range(j, i):
                for n in range(sets):
                    inverse[i, j, n] -= lower[i, k, n] * inverse[k, j, n] * inverse[i, i, n]
    return inverse


@compiled
def _times(matrices: Floats, vectors: Floats) -> Floats:
    products = np.zeros(vectors.shape)
    for i in range(len(vectors)):
        for j in range(len(vectors)):
            for n in range(vectors.shape[1]):
                products[i, n] += matrices[i, j, n] * vectors[j, n]
    return products


@compiled
def _transposed_times(lower: Floats, vectors: Floats) -> Floats:
    products = np.zeros(vectors.shape)
    for i in range(len(vectors)):
        for j in range(i, len(vectors)):
            for n in range(vectors.shape[1]):
                products[i, n] += lower[j, i, n] * vectors[j, n]
    return products
