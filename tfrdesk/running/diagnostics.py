"""Measures of how well the chains explored the posterior (Vehtari et al. 2021)."""

import numpy as np

from tfrdesk.core.arrays import Floats
from tfrdesk.core.progress import Progress, Report, ignore

_VALUES_AT_A_TIME = 100_000
_AXES = {"chain_axis": 0, "draw_axis": 1}


def convergence_statistics(draws: dict[str, Floats], report: Report = ignore) -> dict[str, Floats]:
    """For each parameter, the rows that ``run.STATISTICS`` names."""
    total, done = sum(values.shape[-1] for values in draws.values()), 0
    statistics = {}
    for name, values in draws.items():
        parts = []
        sections = min(values.shape[-1], values.size // _VALUES_AT_A_TIME + 1)
        for part in np.array_split(values, sections, axis=-1):
            report(Progress("Checking the chains", done / total))
            parts.append(_statistics(part))
            done += part.shape[-1]
        statistics[name] = np.concatenate(parts, axis=-1)
    return statistics


def _statistics(draws: Floats) -> Floats:
    from arviz_stats.base import array_stats  # noqa: PLC0415  (slow, and the window needs none)

    draws = draws.astype(float)
    chains, length, _ = draws.shape
    # Split R-hat compares halves, so a lone chain can still be compared with itself.
    compared = draws if chains > 1 else np.stack(np.split(draws[0, : length // 2 * 2], 2))
    sd = draws.std(axis=(0, 1), ddof=1)
    with np.errstate(divide="ignore", invalid="ignore"):  # A chain that never moved gives NaN.
        return np.array(
            [
                array_stats.rhat(compared, method="rank", **_AXES),
                array_stats.ess(draws, method="bulk", **_AXES),
                array_stats.ess(draws, method="tail", prob=(0.05, 0.95), **_AXES),
                sd / np.sqrt(chains * length),
                sd / np.sqrt(array_stats.ess(draws, method="mean", **_AXES)),
            ]
        )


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
