"""A figure: marks at places, with no thought of how they are painted."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from tfrdesk.core.arrays import Floats
from tfrdesk.core.flags import Flags

SERIES = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00")
"""Okabe and Ito's palette, less its black and yellow."""

Kind = Literal[
    "points", "crosses", "rings", "line", "dashes", "bars", "area", "border", "flags", "hatch"
]
"""A border is a hairline. The last two show flags, and are added by ``flagging``."""


@dataclass(frozen=True, eq=False)
class Marks:
    kind: Kind
    x: Floats
    y: Floats
    """NaN lifts the pen."""
    colour: str
    """Either #rrggbb, or accent, contrast, muted, flag or pale; "faint" may lead or be alone."""
    label: str = ""
    """For the legend."""
    owners: Sequence[int] = ()
    """The population of each point, or of a whole area."""


@dataclass(frozen=True, eq=False)
class Figure:
    title: str
    caption: str
    x_title: str = ""
    y_title: str = ""
    marks: tuple[Marks, ...] = ()
    """With none, the caption says why."""
    details: Sequence[str] | Mapping[int, str] = ()
    """What to say of each population under the pointer."""
    is_map: bool = False
    x_ticks: Mapping[float, str] | None = None
    y_ticks: Mapping[float, str] | None = None
    """For an axis whose places aren't the numbers to show, such as a log scale."""
    flags: Flags = field(default_factory=dict)
    """Why some of the populations that own its marks should be doubted."""
    left_out: tuple[str, ...] = ()
    """The areas that a map has no place for."""

    def extent(self) -> tuple[tuple[float, float], tuple[float, float]]:
        def span(values: Floats) -> tuple[float, float]:
            low, high = float(np.nanmin(values)), float(np.nanmax(values))
            margin = 0.04 * (high - low) or 0.5
            return low - margin, high + margin

        x, y = np.concatenate([(each.x, each.y) for each in self.marks], axis=1)
        return span(x), span(y)

    def ticks(self, axis: Literal["x", "y"]) -> Mapping[float, str] | None:
        """Where an axis can't be marked just anywhere: years, ranks and counts stay whole."""
        is_x = axis == "x"
        if (given := self.x_ticks if is_x else self.y_ticks) or self.is_map or not self.marks:
            return given
        values = np.concatenate([each.x if is_x else each.y for each in self.marks])
        is_years = (self.x_title if is_x else self.y_title) == "Year"
        if not is_years and (values % 1 > 0).any():
            return None
        return round_ticks(*self.extent()[not is_x], smallest_step=1)

    def without_legend(self) -> "Figure":
        return replace(self, marks=tuple(replace(each, label="") for each in self.marks))

    @property
    def legend(self) -> list[Marks]:
        return list({each.label: each for each in self.marks if each.label}.values())


def marks(
    kind: Kind, x: ArrayLike, y: ArrayLike, colour: str, label: str = "", owners: ArrayLike = ()
) -> Marks:
    places = np.asarray(x, float), np.asarray(y, float)
    return Marks(kind, *places, colour, label, np.asarray(owners, int).tolist())


def bars(
    x0: ArrayLike, y0: ArrayLike, x1: ArrayLike, y1: ArrayLike, colour: str, label: str = ""
) -> Marks:
    """A straight stroke from each (x0, y0) to its (x1, y1)."""
    x0, y0, x1, y1, gaps = np.broadcast_arrays(x0, y0, x1, y1, np.nan)
    return marks(
        "bars", np.ravel([x0, x1, gaps], "F"), np.ravel([y0, y1, gaps], "F"), colour, label
    )


def band(x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: str, label: str = "") -> Marks:
    return marks("area", np.append(x, np.flip(x)), np.append(low, np.flip(high)), colour, label)


def diagonal(values: ArrayLike) -> Marks:
    ends = [np.nanmin(np.asarray(values)), np.nanmax(np.asarray(values))]
    return marks("dashes", ends, ends, "muted", "Equal")


def round_ticks(low: float, high: float, smallest_step: float = 0) -> dict[float, str]:
    """Four or more, at steps of 1, 2 or 5 times a power of ten."""
    power: float = 10 ** math.floor(math.log10((high - low) / 4))
    step = next(step for step in (5 * power, 2 * power, power) if (high - low) / step >= 4 - 1e-9)
    step = max(step, smallest_step)
    places = [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]
    commas = "," * (high >= 10_000)
    return {place: f"{place:z{commas}.10g}" for place in places}
