"""Weighted points that stand in for the priors on the age pattern and on mortality."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

from tfrdesk.analyses.fertility.model import schedules
from tfrdesk.analyses.fertility.model.priors import BETA_CUT, Priors
from tfrdesk.analyses.fertility.model.schedules import Mortality
from tfrdesk.core.arrays import Floats

NORMAL_REACH = 4.8
"""Standard deviations, beyond which lies a millionth of a normal."""


class Patterns(NamedTuple):
    shares: Floats
    """φ, as (age group, point)."""
    weights: Floats
    centre: Floats | None = None
    """The m that they lie around, if each population is to have them around its own."""

    def moved(self, centres: Floats, spread: float) -> tuple[Floats, Floats]:
        """Two factors of φ, less its scale: as (age group, population) and (age group, point)."""
        if self.centre is None:
            return np.ones_like(centres), self.shares
        return np.exp(centres), (self.shares / np.exp(self.centre)[:, None]) ** spread


MortalityNodes = Callable[[Floats, Floats], tuple[Mortality, Floats]]
"""From the a and b of Beta priors, as columns, to life tables and weights as (prior, point)."""


class Nodes(NamedTuple):
    patterns: Patterns
    mortality: MortalityNodes


def _lattice(count: int, stride: int) -> tuple[Floats, Floats]:
    """A Fibonacci lattice in the unit square, which is even when seen from any direction."""
    steps = np.arange(count)
    return (steps + 0.5) / count, (steps * stride % count + 0.5) / count


def _normal_over(share: Floats, mean: float, sd: float, cut: float) -> tuple[Floats, Floats]:
    """Points spread evenly over a cut normal's range, so that its tails are as well covered."""
    low, high = max(mean - NORMAL_REACH * sd, -cut), min(mean + NORMAL_REACH * sd, cut)
    values = low + share * (high - low)
    return values, np.exp(-(((values - mean) / sd) ** 2) / 2)


def q5_nodes(a: Floats, b: Floats, share: Floats) -> tuple[Floats, Floats]:
    """Points of q5, evenly spread in its logit, and their weights under Beta(a, b)."""
    sd = np.sqrt(special.polygamma(1, a) + special.polygamma(1, b))
    q5 = special.expit(special.digamma(a) - special.digamma(b) + sd * (-7 + 11.5 * share))
    return q5, special.softmax(a * np.log(q5) + b * np.log1p(-q5), axis=-1)


def nodes_of(priors: Priors) -> Nodes:
    pattern, adult = priors.age_pattern, priors.adult_mortality
    cut = BETA_CUT if pattern.cut else math.inf
    first, second = _lattice(2584, 1597)
    beta1, weights1 = _normal_over(first, pattern.beta1_mean, pattern.beta1_sd, cut)
    beta2, weights2 = _normal_over(second, pattern.beta2_mean, pattern.beta2_sd, cut)
    shares = np.array(schedules.fertility_shares(beta1, beta2, priors.constants))

    def mortality(a: Floats, b: Floats) -> tuple[Mortality, Floats]:
        # Where many die, k matters too, and it takes more points to cover both it and q5.
        first, second = _lattice(*((4181, 2584) if (a / (a + b)).max() > 0.06 else (377, 233)))
        q5, weights = q5_nodes(a, b, first)
        k = adult.mean + adult.sd * special.ndtri(second)
        return schedules.log_quadratic(q5, k, priors.constants), weights

    centre = np.array(pattern.components)[:, 0]
    return Nodes(Patterns(shares, weights1 * weights2, centre), mortality)
