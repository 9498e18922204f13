"""What each population's counts say of its TFR, once all else is averaged out.

Given κ, TFR is Gamma(C + 1, κ), and κ's own weight is its prior over κ. In logs, TFR is then a sum:
log Gamma, less the age pattern's part of log κ, less mortality's part. The
density of a sum is a convolution, which is done on a grid made to fit each population.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import fft, special

from tfrdesk.analyses.fertility.model import schedules
from tfrdesk.analyses.fertility.model.exact.nodes import Nodes
from tfrdesk.analyses.fertility.model.populations import Populations
from tfrdesk.analyses.fertility.model.priors import Priors
from tfrdesk.core.arrays import Floats

CELLS = 512
_POPULATIONS_AT_A_TIME = 64
_GAMMA_TAIL = 1e-10
_NEGLIGIBLE_WEIGHT = 1e-9
_MARGIN = 12
_BLUR = 0.03
"""In standard deviations. It melts the points together, and is taken back from their variance."""


class Curves(NamedTuple):
    """Each population's masses in ``CELLS`` equal cells of log TFR, under a flat prior on TFR."""

    start: Floats
    step: Floats
    masses: Floats

    @property
    def edges(self) -> Floats:
        return self.start[:, None] + self.step[:, None] * np.arange(CELLS + 1)


class _Term(NamedTuple):
    """Weighted points of one term of the sum, as (population, point)."""

    values: Floats
    weights: Floats


def likelihood_curves(populations: Populations, priors: Priors, nodes: Nodes) -> Iterator[Curves]:
    """A few populations at a time, in order."""
    a, b = priors.child_mortality.beta_parameters_of(populations)
    for first in range(0, len(populations), _POPULATIONS_AT_A_TIME):
        some = slice(first, first + _POPULATIONS_AT_A_TIME)
        terms = _log_kappa_terms(populations.women_by_age[:, some], a[some], b[some], nodes)
        yield _convolved(populations.children[some] + 1, terms)


def _log_kappa_terms(women: Floats, a: Floats, b: Floats, nodes: Nodes) -> list[_Term]:
    """The age pattern's part at average mortality, and mortality's part at the average pattern.

    Mortality shifts the age groups almost alike, so the two parts are as good as independent.
    """
    mortality, weights = nodes.mortality(a[:, None], b[:, None])
    weights = weights / weights.sum(axis=1, keepdims=True)
    with np.errstate(all="ignore"):  # Life tables of no weight can be absurd.
        yields = np.array(schedules.children_per_share(list(women[:, :, None]), mortality))
    yields = np.where(weights > _NEGLIGIBLE_WEIGHT, yields, women[:, :, None] + 1)
    shares, pattern_weights = nodes.patterns
    pattern_weights = pattern_weights / pattern_weights.sum()
    by_mortality = np.tensordot(shares @ pattern_weights, yields, 1)
    # Weighted as the posterior weights them, by 1 / κ.
    usual_yields = (yields * (weights / by_mortality)).sum(axis=2)
    by_pattern = usual_yields.T @ shares
    return [
        _Term(np.log(by_pattern), np.broadcast_to(pattern_weights, by_pattern.shape)),
        _Term(np.log(by_mortality), weights),
    ]


def _convolved(shape: Floats, terms: list[_Term]) -> Curves:
    clouds = [_Cloud(term) for term in terms]
    low = np.log(special.gammaincinv(shape, _GAMMA_TAIL))
    high = np.log(special.gammainccinv(shape, _GAMMA_TAIL))
    blur = np.sqrt(sum(cloud.variance for cloud in clouds)) * _BLUR
    span = high - low + sum(cloud.width for cloud in clouds) + 10 * blur
    step = span / (CELLS - 2 * _MARGIN)

    # The Gamma's cells are centred on its mode, in case it is narrower than one of them.
    before = np.ceil((np.log(shape) - low + 5 * blur) / step) + _MARGIN / 2
    offsets = (np.arange(CELLS) - before[:, None]) * step[:, None]
    gamma = np.exp(shape[:, None] * (offsets - np.expm1(np.minimum(offsets, 50))))
    spectrum = fft.rfft(gamma / gamma.sum(axis=1, keepdims=True))
    start = np.log(shape) - (before + 0.5) * step
    for cloud in clouds:
        spectrum *= fft.rfft(cloud.binned(step))
        start += cloud.lowest
    spectrum *= np.exp(-2 * (np.pi * fft.rfftfreq(CELLS) * (blur / step)[:, None]) ** 2)
    masses = fft.irfft(spectrum)
    return Curves(start, step, np.where(masses > 1e-15, masses, 0))


class _Cloud:
    """Minus a term of log κ, weighted by 1 / κ, and drawn in by as much as the blur spreads it."""

    def __init__(self, term: _Term) -> None:
        weights = np.where(term.weights > _NEGLIGIBLE_WEIGHT, term.weights, 0)
        weights *= np.exp(term.values[:, weights.shape[1] // 2, None] - term.values)
        self._weights = weights / weights.sum(axis=1, keepdims=True)
        mean = -np.einsum("ij,ij->i", term.values, self._weights)
        deviations = np.where(weights > 0, -term.values - mean[:, None], 0)
        self.variance = np.einsum("ij,ij,ij->i", deviations, deviations, self._weights)
        deviations *= np.sqrt(1 - _BLUR**2)
        least = deviations.min(axis=1)
        self._above_lowest = deviations - least[:, None]
        self.lowest, self.width = mean + least, self._above_lowest.max(axis=1)

    def binned(self, step: Floats) -> Floats:
        """Each point's weight is shared between the cells either side, which keeps the mean."""
        position = self._above_lowest / step[:, None]
        below = position.astype(np.int64)
        upper_share = (self._weights * (position - below)).ravel()
        cells, size = (below + CELLS * np.arange(len(step))[:, None]).ravel(), CELLS * len(step)
        masses = np.bincount(cells, self._weights.ravel() - upper_share, size)
        masses[1:] += np.bincount(cells, upper_share, size)[:-1]
        return np.asarray(masses, float).reshape(-1, CELLS)
