"""A run's main figure for each population. The summary, the profiles and the map start from it."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from tfrdesk.core.arrays import Floats
from tfrdesk.core.flags import Flags
from tfrdesk.core.identities import Identities


class Whole(NamedTuple):
    """What the areas of each year come to together."""

    name: str
    values: Floats
    """For each population, that of its year."""
    sides: NDArray[np.int_]
    """1 where its 95% interval lies wholly above that, -1 where below, and otherwise 0."""

    @classmethod
    def compared(cls, name: str, values: Floats, lowest: Floats, highest: Floats) -> Self:
        return cls(name, values, (lowest > values).astype(int) - (highest < values))


@dataclass(frozen=True, eq=False)
class Headline:
    quantity: str
    """In lower case, such as "total fertility"."""
    unit: str
    populations: Identities
    points: Floats
    """The interval's start, the estimate and the interval's end, by population. NaN is none."""
    width: int
    """Of the interval, in per cent."""
    decimals: int
    flags: Flags
    whole: Whole | None = None
    notes: tuple[str, ...] = ()
    """Sentences on any step that changed the figures, and why."""

    @property
    def estimates(self) -> Floats:
        return np.asarray(self.points[1])

    @property
    def versus_whole(self) -> NDArray[np.int_]:
        sides = self.whole.sides.copy() if self.whole else np.zeros(len(self.populations), int)
        sides[list(self.populations.sums)] = 0
        return sides

    def text(self, value: float) -> str:
        return f"{value:z,.{self.decimals}f}"

    def described(self, place: int) -> str:
        """Such as "2.31 (80% interval 2.10 to 2.52)"."""
        low, middle, high = map(self.text, self.points[:, place])
        has_interval = np.isfinite(self.points[:, place]).all()
        return f"{middle} ({self.width}% interval {low} to {high})" if has_interval else middle
