"""R-hat and ESS of many thousands of parameters at once.

They are the plain split ones of Gelman et al. (2013). Ranking each parameter's draws first, as is
done for the parameters that are listed, would take longer than the sampling.
"""

import numpy as np

from tfrdesk.core.arrays import Floats

_ENTRIES_AT_A_TIME = 1000


def worst_mixing(draws: Floats) -> tuple[float, float]:
    """The highest R-hat and the lowest ESS among the entries of (chain, draw, entry)."""
    parts = np.array_split(draws, draws.shape[-1] // _ENTRIES_AT_A_TIME + 1, axis=-1)
    r_hat, ess = np.concatenate([_mixing(part) for part in parts], axis=1)
    return float(r_hat.max()), float(ess.min())


def _mixing(draws: Floats) -> Floats:
    length = draws.shape[1] // 2
    halves = np.concatenate([draws[:, :length], draws[:, -length:]], dtype=float)
    means = halves.mean(axis=1, keepdims=True)
    spectrum = np.fft.rfft(halves - means, 2 * length, axis=1)
    covariance = np.fft.irfft((abs(spectrum) ** 2).mean(axis=0), axis=0)[:length] / length
    within = covariance[0] * length / (length - 1)
    overall = covariance[0] + means[:, 0].var(axis=0, ddof=1)
    with np.errstate(divide="ignore", invalid="ignore"):  # A chain that never moved gives NaN.
        correlation = 1 - (within - covariance) / overall
        pairs = correlation[: length - 1 : 2] + correlation[1::2]
        # Geyer's rule: the sums of pairs count for as long as they are positive and falling.
        time = 2 * np.minimum.accumulate(pairs, axis=0).clip(min=0).sum(axis=0) - 1
        size = len(halves) * length
        return np.array([np.sqrt(overall / within), size / np.maximum(time, 1 / np.log10(size))])
