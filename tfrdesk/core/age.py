"""An age or a group of ages, and how it is written."""

import math
from typing import NamedTuple


class Age(NamedTuple):
    """From the exact age ``start`` to just before ``end``."""

    start: float
    end: float

    def __str__(self) -> str:
        if self == UNKNOWN_AGE:
            return "unknown"
        if self.end == math.inf:
            return f"{self.start:g}+"
        return f"{self.start:g}" + (f"-{self.end - 1:g}" if self.end - self.start > 1 else "")


UNKNOWN_AGE = Age(-1, -1)
