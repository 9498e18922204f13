"""Means, standard deviations and percentiles of draws."""

from collections.abc import Sequence

import numpy as np

from tfrdesk.core.arrays import Floats


def summarise(draws: Floats, percentiles: Sequence[float]) -> Floats:
    """Rows of mean, sd and each percentile, with a column for each entry of the last axis."""
    by_entry = np.ascontiguousarray(draws.reshape(-1, draws.shape[-1]).T)
    ordered = np.sort(by_entry).astype(float)
    below, share = np.divmod(np.array(percentiles) / 100 * (ordered.shape[1] - 1), 1)
    places = below.astype(int)
    points = ordered[:, places] * (1 - share) + ordered[:, places + 1] * share
    return np.vstack([ordered.mean(axis=1), ordered.std(axis=1, ddof=1), points.T])


def summarise_in_parts(draws: Floats, percentiles: Sequence[float]) -> Floats:
    parts = np.array_split(draws, min(draws.shape[-1], draws.size // 10**6 + 1), axis=-1)
    return np.hstack([summarise(part, percentiles) for part in parts])
