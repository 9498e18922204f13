"""Measures of how well the chains explored the posterior (Vehtari et al. 2021)."""

import os
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from tfrdesk.core.arrays import Floats
from tfrdesk.core.progress import Progress, Report, ignore

_VALUES_AT_A_TIME = 200_000
_FIRST_LAGS, _MOST_LAGS_BY_SUMS = 8, 32


def convergence_statistics(draws: dict[str, Floats], report: Report = ignore) -> dict[str, Floats]:
    """For each parameter, the rows that ``run.STATISTICS`` names.

    They are ArviZ's, worked out for many entries at once, which is ten times as fast.
    """
    total, done = sum(values.shape[-1] for values in draws.values()), 0
    statistics = {}
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 4))
    try:
        for name, values in draws.items():
            sections = min(values.shape[-1], values.size // _VALUES_AT_A_TIME + 1)
            parts = []
            for part in pool.map(_statistics, np.array_split(values, sections, axis=-1)):
                report(Progress("Checking the chains", done / total))
                parts.append(part)
                done += part.shape[-1]
            statistics[name] = np.concatenate(parts, axis=-1)
    finally:
        pool.shutdown(cancel_futures=True)
    return statistics


def _statistics(by_chain: Floats) -> Floats:
    """From (chain, draw, entry). All that follows has the entries first."""
    draws = np.ascontiguousarray(np.moveaxis(by_chain, -1, 0))
    pooled, halves = draws.reshape(len(draws), -1), _halved(draws)
    sd, ranked = pooled.std(axis=1, ddof=1, dtype=float), _ranked(halves)
    has_all = ranked.values.shape == pooled.shape  # Halving an odd chain drops its middle.
    low, high = _points(ranked.values if has_all else np.sort(pooled), (0.05, 0.95))
    # Split R-hat compares halves, so a lone chain can still be compared with itself.
    is_lone, even = draws.shape[1] == 1, draws[..., : draws.shape[2] // 2 * 2]
    compared = _ranked(_halved(_halved(even))) if is_lone else ranked
    with np.errstate(divide="ignore", invalid="ignore"):  # A chain that never moved gives NaN.
        statistics = [
            np.maximum(_r_hat(compared.scores), _r_hat(_folded(compared).scores)),
            _effective_size(ranked.scores),
            np.minimum(_effective_size(halves <= low), _effective_size(halves <= high)),
            sd / np.sqrt(pooled.shape[1]),
            sd / np.sqrt(_effective_size(halves)),
        ]
    return np.where(np.isfinite(sd), statistics, np.nan)


def _halved(draws: Floats) -> Floats:
    half = draws.shape[-1] // 2
    return np.concatenate([draws[..., :half], draws[..., -half:]], axis=1)


def _points(ordered: Floats, shares: tuple[float, ...]) -> list[Floats]:
    points = []
    for share in shares:
        below, part = divmod(share * (ordered.shape[1] - 1), 1)
        low, high = ordered[:, int(below) : int(below) + 2].astype(float).T
        points.append((low + part * (high - low))[:, None, None])
    return points


class _Ranked(NamedTuple):
    values: Floats
    """Each entry's, in rising order."""
    places: NDArray[np.intp]
    """Where each of those stands among the draws of all entries, flattened."""
    scores: Floats
    """The normal score of each draw's rank, in the draws' own shape."""


def _ranked(draws: Floats) -> _Ranked:
    places = _places_in_order(draws.reshape(len(draws), -1))
    return _scored(draws.take(places), places, draws.shape)


def _folded(ranked: _Ranked) -> _Ranked:
    """The distances from the median. They fall and then rise, so a stable sort only merges."""
    distances = abs(ranked.values - _points(ranked.values, (0.5,))[0][:, 0])
    order = _places_in_order(distances, "stable")
    return _scored(distances.take(order), ranked.places.take(order), ranked.scores.shape)


def _places_in_order(rows: Floats, kind: Literal["stable"] | None = None) -> NDArray[np.intp]:
    starts = np.arange(0, rows.size, rows.shape[1])[:, None]
    return np.asarray(rows.argsort(axis=1, kind=kind) + starts)


def _scored(values: Floats, places: NDArray[np.intp], shape: tuple[int, ...]) -> _Ranked:
    """Equal draws share their mean rank."""
    size = values.shape[1]
    of_half_ranks, scores = _scores_of_half_ranks(size), np.empty(values.size)
    scores[places] = of_half_ranks[1::2]
    repeats = np.pad(values[:, 1:] == values[:, :-1], [(0, 0), (1, 0)]).ravel()
    tied = np.flatnonzero(repeats | np.roll(repeats, -1))
    starts = np.flatnonzero(~repeats[tied])
    counts = np.diff(starts, append=len(tied))
    scores[places.take(tied)] = np.repeat(of_half_ranks[2 * (tied[starts] % size) + counts], counts)
    return _Ranked(values, places, scores.reshape(shape))


@lru_cache(maxsize=4)
def _scores_of_half_ranks(size: int) -> Floats:
    return np.asarray(special.ndtri(((np.arange(2 * size) + 1) / 2 - 3 / 8) / (size + 1 / 4)))


def _r_hat(draws: Floats) -> Floats:
    length, means = draws.shape[-1], draws.mean(axis=-1)
    within = (np.einsum("ecd,ecd->ec", draws, draws) - length * means**2).mean(axis=1) / (
        length - 1
    )
    return np.asarray(np.sqrt(means.var(axis=1, ddof=1) / within + (length - 1) / length))


def _effective_size(draws: NDArray[Any], lags: int = _FIRST_LAGS) -> Floats:
    """Sums the autocorrelations, in pairs, for as long as they are positive (Geyer 1992)."""
    length, size = draws.shape[-1], draws[0].size
    means = draws.mean(axis=-1, keepdims=True, dtype=float)
    lags = min(lags, most := (length - 1) // 2 * 2)
    covariance = _autocovariance(draws - means, lags)
    within = covariance[:, :1] * length / (length - 1)
    variance = covariance[:, :1] + means.var(axis=1, ddof=1)
    correlation = 1 - (within - covariance) / variance
    correlation[:, 0] = 1
    pairs = correlation[:, ::2] + correlation[:, 1::2]
    is_last = ~(pairs > 0)
    has_ended, is_last[:, -1] = is_last.any(axis=1), True
    last, entries = is_last.argmax(axis=1), np.arange(len(draws))
    counted = np.minimum.accumulate(pairs, axis=1) * (np.arange(lags // 2) < last[:, None])
    rest = correlation[entries, 2 * last]
    time = 2 * counted.sum(axis=1) - 1 + np.where(pairs[entries, last] >= 0, rest, rest.clip(0))
    sizes = np.where(variance[:, 0] == 0, size, size / np.maximum(time, 1 / np.log10(size)))
    if lags < most and not has_ended.all():
        more = _MOST_LAGS_BY_SUMS if lags < _MOST_LAGS_BY_SUMS else most
        sizes[~has_ended] = _effective_size(draws[~has_ended], more)
    return np.asarray(sizes)


def _autocovariance(centred: Floats, lags: int) -> Floats:
    """The mean over the chains, as (entry, lag). Good chains need only a few lags."""
    length = centred.shape[-1]
    if lags <= _MOST_LAGS_BY_SUMS:
        sums = [np.vecdot(centred[..., lag:], centred[..., : length - lag]) for lag in range(lags)]
        return np.asarray(np.mean(sums, axis=-1).T / length)
    power = abs(np.fft.rfft(centred, padded := 1 << (2 * length).bit_length())) ** 2
    return np.asarray(np.fft.irfft(power.mean(axis=1), padded)[:, :lags] / length)


def energy_fraction(energy: Floats) -> Floats:
    """E-BFMI of each chain: how freely it moved between levels of energy (Betancourt 2016)."""
    variance = np.maximum(energy.var(axis=1), np.finfo(float).tiny)
    return np.asarray((np.diff(energy, axis=1) ** 2).mean(axis=1) / variance)


def autocorrelation(chain: Floats, lags: int) -> Floats:
    """The correlation of a chain with itself 0, 1 ... ``lags`` draws later."""
    centred = chain - chain.mean(dtype=float)
    spectrum = np.fft.rfft(centred, 2 * len(chain))
    covariance = np.fft.irfft(spectrum * spectrum.conj())[: min(lags + 1, len(chain))]
    return covariance / covariance[0] if covariance[0] > 0 else np.ones_like(covariance)
