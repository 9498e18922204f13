"""The term for miscounted children and for migration, which the published model lacks.

That model gives the *apparent* TFR: the one that the counts show. The true TFR is that, divided by
the share of children who were counted. Pooling is of the apparent TFRs. Were it of the true ones,
the error would be taken to explain all that sets areas apart, and intervals would shrink instead.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy import special

from tfrdesk.core.arrays import Floats, Tensor
from tfrdesk.core.errors import InputError, require_within

# Most counts are nearly right and a few are far out, so the error has heavier tails than a normal:
# it is the sinh of one (Johnson's SU).
_TAIL_WEIGHT = 0.8
_SD_OF_SINH = math.sqrt(math.expm1(2 * _TAIL_WEIGHT**2) / 2)


@dataclass(frozen=True)
class CountErrorPrior:
    """The children counted are (1 - ``undercount``) exp(error) of those expected, in each area."""

    undercount: float = 0.0
    sd: float = 0.0

    def __post_init__(self) -> None:
        require_within(self.undercount, -0.5, 0.5, "The net undercount")
        require_within(self.sd, 0, 0.25, "The standard deviation of the count error")

    @property
    def is_on(self) -> bool:
        return self.undercount != 0 or self.sd > 0


class CountErrors(NamedTuple):
    """Each population's own. The share of its children counted is ``counted`` exp(error)."""

    counted: Tensor
    sd: Tensor

    @property
    def is_on(self) -> bool:
        return bool(np.any(self.counted != 1) or np.any(self.sd > 0))

    def of(self, place: int) -> Self:
        return type(self)(self.counted[place], self.sd[place])

    def share_counted(self, normal: Floats) -> Floats:
        """For draws of a standard normal, draws from this prior."""
        error = self.sd * np.sinh(_TAIL_WEIGHT * normal) / _SD_OF_SINH
        return np.asarray(self.counted * np.exp(error))

    def chance_below(self, share: Floats) -> Floats:
        error = np.log(share / self.counted) / np.maximum(self.sd, 1e-12)
        return np.asarray(special.ndtr(np.arcsinh(error * _SD_OF_SINH) / _TAIL_WEIGHT))


PRESETS = {
    "none": CountErrorPrior(),
    "national": CountErrorPrior(0.0, 0.031),
    "small-area": CountErrorPrior(-0.033, 0.075),
}
"""Fitted by tests/validation/calibration.py."""


def count_error_named(name: str | float) -> CountErrorPrior:
    """A preset, or a standard deviation with no net undercount."""
    if name in PRESETS:
        return PRESETS[str(name)]
    try:
        sd = float(name)
    except ValueError:
        raise InputError(
            f"The count error must be {', '.join(PRESETS)} or an SD such as 0.03."
        ) from None
    return CountErrorPrior(sd=sd)
