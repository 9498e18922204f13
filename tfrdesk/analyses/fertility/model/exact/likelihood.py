"""What each population's counts say of its TFR, once all else is averaged out.

Given κ, TFR is Gamma(C + 1, κ), and κ's own weight is its prior over κ. In logs, TFR is then a sum:
log Gamma, less the age pattern's part of log κ, less mortality's part. The
density of a sum is a convolution, which is done on a grid made to fit each population.
"""

from collections.abc import Iterator
from functools import reduce
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from scipy import special

from tfrdesk.analyses.fertility.model import schedules
from tfrdesk.analyses.fertility.model.assumptions import Assumptions
from tfrdesk.analyses.fertility.model.exact.nodes import Nodes
from tfrdesk.core.arrays import Floats

CELLS = 512
_POPULATIONS_AT_A_TIME = 64
_GAMMA_TAIL = 1e-10
_FAR_GAMMA_TAIL = 1e-280
_FURTHEST_BELOW_MODE = 6
"""In log TFR, for the sake of the cells' width: a tiny count's lower tail has no end."""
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

    @property
    def middles(self) -> Floats:
        return self.start[:, None] + self.step[:, None] * (np.arange(CELLS) + 0.5)

    def of(self, rows: slice | NDArray[np.int64]) -> Self:
        return type(self)(*(part[rows] for part in self))

    def points(self, *chances: float) -> Floats:
        """Of TFR, to the nearest cell: a row for each chance."""
        below = np.cumsum(self.masses, axis=1)
        cells = np.array([(below < chance * below[:, -1:]).sum(axis=1) for chance in chances])
        return np.asarray(np.exp(self.start + self.step * (cells + 0.5)))


class _Term(NamedTuple):
    """Weighted points of one term of the sum, as (population, point)."""

    values: Floats
    weights: Floats


def likelihood_curves(assumed: Assumptions, nodes: Nodes) -> Iterator[Curves]:
    """A few populations at a time, in order."""
    for first in range(0, len(assumed.children), _POPULATIONS_AT_A_TIME):
        some = slice(first, first + _POPULATIONS_AT_A_TIME)
        yield _convolved(assumed.children[some] + 1, _log_kappa_terms(assumed, some, nodes))


def far_reaching_curves(assumed: Assumptions, nodes: Nodes, places: NDArray[np.int64]) -> Curves:
    """True far into their tails, where a normal pool can drag an outlier. They take longer."""
    terms = _log_kappa_terms(assumed, places, nodes)
    return _convolved(assumed.children[places] + 1, terms, reaches_far=True)


def _log_kappa_terms(
    assumed: Assumptions, some: slice | NDArray[np.int64], nodes: Nodes
) -> list[_Term]:
    """The age pattern's part at average mortality, and mortality's part at the average pattern.

    Mortality shifts the age groups almost alike, so the two parts are as good as independent.
    """
    women, spreads = assumed.women_by_age[:, some], assumed.pattern_spread[some]
    mortality, weights = nodes.mortality(assumed.q5_a[some, None], assumed.q5_b[some, None])
    weights = weights / weights.sum(axis=1, keepdims=True)
    with np.errstate(all="ignore"):  # Life tables of no weight can be absurd.
        yields = np.array(schedules.children_per_share(list(women[:, :, None]), mortality))
    yields = np.where(weights > _NEGLIGIBLE_WEIGHT, yields, women[:, :, None] + 1)
    pattern_weights = nodes.patterns.weights / nodes.patterns.weights.sum()
    by_mortality = np.empty(yields.shape[1:])
    by_pattern = np.empty((len(spreads), len(pattern_weights)))
    for spread in np.unique(spreads):
        rows = slice(None) if np.ptp(spreads) == 0 else spreads == spread
        own, shared = nodes.patterns.moved(assumed.pattern_centres[:, some][:, rows], spread)
        scales = 1 / (own.T @ shared)
        mean_shares = own * (shared @ (scales * pattern_weights).T)
        by_mortality[rows] = np.einsum("ai,aij->ij", mean_shares, yields[:, rows])
        # Weighted as the posterior weights them, by 1 / κ.
        usual_yields = np.einsum("aij,ij->ai", yields[:, rows], weights[rows] / by_mortality[rows])
        by_pattern[rows] = (own * usual_yields).T @ shared * scales
    return [
        _Term(np.log(by_pattern), np.broadcast_to(pattern_weights, by_pattern.shape)),
        _Term(np.log(by_mortality), weights),
    ]


def _convolved(shape: Floats, terms: list[_Term], reaches_far: bool = False) -> Curves:
    clouds = [_Cloud(term) for term in terms]
    low = np.log(special.gammaincinv(shape, _GAMMA_TAIL))
    high = np.log(special.gammainccinv(shape, _FAR_GAMMA_TAIL if reaches_far else _GAMMA_TAIL))
    if reaches_far:
        furthest = special.gammaincinv(shape, _FAR_GAMMA_TAIL)
        low = np.minimum(low, np.log(np.maximum(furthest, shape / np.exp(_FURTHEST_BELOW_MODE))))
    blur = np.sqrt(sum(cloud.variance for cloud in clouds)) * _BLUR
    span = high - low + sum(cloud.width for cloud in clouds) + 10 * blur
    step = span / (CELLS - 2 * _MARGIN)

    # The Gamma's cells are centred on its mode, in case it is narrower than one of them.
    before = np.ceil((np.log(shape) - low + 5 * blur) / step) + _MARGIN / 2
    offsets = (np.arange(CELLS) - before[:, None]) * step[:, None]
    gamma = np.exp(shape[:, None] * (offsets - np.expm1(np.minimum(offsets, 50))))
    parts = [gamma / gamma.sum(axis=1, keepdims=True), *(cloud.binned(step) for cloud in clouds)]
    start = np.log(shape) - (before + 0.5) * step + sum(cloud.lowest for cloud in clouds)
    convolve = _by_sums if reaches_far else _by_fourier
    return Curves(start, step, convolve(parts, blur / step))


def _by_fourier(parts: list[Floats], blur: Floats) -> Floats:
    """Quick, but its rounding errors drown any mass below a part in 10¹⁵."""
    spectrum = np.exp(-2 * (np.pi * np.fft.rfftfreq(CELLS) * blur[:, None]) ** 2)
    for part in parts:
        spectrum = spectrum * np.fft.rfft(part)
    masses = np.fft.irfft(spectrum)
    return np.where(masses > 1e-15, masses, 0)


def _by_sums(parts: list[Floats], blur: Floats) -> Floats:
    offsets = np.arange(-_MARGIN, _MARGIN + 1)
    kernels = special.softmax(-((offsets / np.maximum(blur, 1e-3)[:, None]) ** 2) / 2, axis=1)
    rows = [reduce(np.convolve, own) for own in zip(kernels, *parts, strict=True)]
    return np.asarray(np.maximum(rows, 0)[:, _MARGIN : _MARGIN + CELLS])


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
