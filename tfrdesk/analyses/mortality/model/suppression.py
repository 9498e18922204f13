"""What is known of a Poisson count that is only said to lie in a range."""

import numpy as np
from scipy import special

from tfrdesk.core.arrays import Floats


def deaths_within_range(expected: Floats, fewest: Floats, most: Floats) -> tuple[Floats, Floats]:
    """The mean and variance of each count, given that it is one of fewest, fewest + 1 ... most."""
    mean, variance = fewest.astype(float), np.zeros(fewest.shape)
    widths = range_widths(fewest, most)
    for width in np.unique(widths[widths > 0]):
        cells = (widths == width) & (expected > 0)
        counts = fewest[cells] + np.arange(width + 1)[:, None]
        log_chances = counts * np.log(expected[cells]) - special.gammaln(counts + 1)
        chances = special.softmax(log_chances, axis=0)
        mean[cells] = (chances * counts).sum(axis=0)
        variance[cells] = (chances * (counts - mean[cells]) ** 2).sum(axis=0)
    return mean, variance


def range_widths(fewest: Floats, most: Floats) -> Floats:
    """How many more deaths there may be. Deaths of unknown age can make the ends fractional."""
    return np.round(most - fewest)
