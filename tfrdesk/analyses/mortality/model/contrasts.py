"""Two rotations under which the model's priors become independent normals."""

from typing import NamedTuple

import numpy as np

from tfrdesk.core.arrays import Floats

LINE_SD = 100.0
"""Second differences leave a trend's level and slope free. These get this SD, which is vague."""


def sex_contrasts(sexes: int) -> Floats:
    """From females and males to their sum and difference, and back: it is its own inverse.

    Errors with the SD σ and the correlation ρ have an independent sum and difference, with the
    variances σ²(1 + ρ) and σ²(1 - ρ).
    """
    return np.array([[1, 1], [1, -1]]) / np.sqrt(2) if sexes == 2 else np.ones((1, 1))


def correlation_signs(sexes: int) -> Floats:
    """What multiplies ρ in the variance of each contrast."""
    return np.array([1.0, -1.0] if sexes == 2 else [0.0])


class Waves(NamedTuple):
    """Orthonormal curves over the years, whose amounts in a smoothed trend are independent."""

    curves: Floats
    """Of (wave, year). The first two span the straight lines."""
    line_sd: Floats
    bend_sd: Floats
    """The SD of a wave's amount is ``line_sd`` plus this times that of the second differences."""


def waves_over(years: int) -> Waves:
    differences = np.diff(np.eye(years), 2, axis=0)
    roughness, curves = np.linalg.eigh(differences.T @ differences)
    bend_sd = np.zeros(years)
    bend_sd[2:] = roughness[2:] ** -0.5
    return Waves(curves.T, np.where(bend_sd > 0, 0, LINE_SD * np.sqrt(years)), bend_sd)
