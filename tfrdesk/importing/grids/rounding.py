"""How far a printed total may be from the sum of its parts, when nothing is wrong."""

import numpy as np
from numpy.typing import ArrayLike

from tfrdesk.core.arrays import Floats

_STEPS = (1000, 100, 50, 10, 5, 3, 1, 0.1, 0.01, 0.001)
_FEWEST_TO_TELL = 15
_MOST_NOISE = 10


def step_of(values: Floats) -> float:
    """What the numbers are rounded to. A few may be rounded more finely, or be mistyped."""
    given = np.unique(values[:100_000][values[:100_000] > 0])
    for step in _STEPS if len(given) >= _FEWEST_TO_TELL else _STEPS[_STEPS.index(1) :]:
        is_multiple = abs(given / step - np.round(given / step)) < 1e-4
        if is_multiple.sum() >= 0.9 * len(given):
            return step
    return _STEPS[-1] / 10


def allowance(printed: Floats, excess: Floats, terms: ArrayLike, step: float) -> Floats:
    """Rounding, even at random, moves each term by under a step, and errors partly cancel.

    Some offices also add a little noise to every count, which shows in most of the totals.
    """
    spread = np.sqrt(np.asarray(terms) + 1)
    rounding = step * np.minimum(np.asarray(terms), 2 * spread)
    sizes = (abs(excess) / spread)[~np.isnan(excess)]
    noise = np.median(sizes) if len(sizes) >= 6 else 0
    return np.asarray(rounding + 7 * noise * spread * (noise < _MOST_NOISE) + 1e-5 * printed)
