"""The choices that a non-reproductive life table leaves to the user."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from tfrdesk.core.errors import require, require_within

Interpolation: TypeAlias = Literal["linear", "log-linear"]
Unit: TypeAlias = Literal["per-1", "per-1000"]

PAPERS_PARITY = 6
HIGHEST_PARITY = 15


@dataclass(frozen=True)
class ReproductionSettings:
    unit: Unit = "per-1"
    """Of the rates in the sheet."""
    interpolation: Interpolation = "linear"
    highest_parity: int = PAPERS_PARITY

    def __post_init__(self) -> None:
        for name, allowed in (("unit", Unit), ("interpolation", Interpolation)):
            choices = get_args(allowed)
            require(getattr(self, name) in choices, f"The {name} must be {' or '.join(choices)}.")
        require_within(self.highest_parity, 2, HIGHEST_PARITY, "The highest parity")
        require(self.highest_parity % 1 == 0, "The highest parity must be a whole number.")
        object.__setattr__(self, "highest_parity", int(self.highest_parity))

    @property
    def women_per_rate(self) -> int:
        return 1000 if self.unit == "per-1000" else 1
