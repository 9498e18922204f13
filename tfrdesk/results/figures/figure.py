"""A figure: marks at places, with no thought of how they are painted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from tfrdesk.core.arrays import Floats
from tfrdesk.core.flags import Flags

SERIES = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00")
"""Okabe and Ito's palette, less its black and yellow."""

Kind = Literal["points", "crosses", "rings", "line", "dashes", "bars", "area"]


@dataclass(frozen=True, eq=False)
class Marks:
    kind: Kind
    x: Floats
    y: Floats
    """NaN lifts the pen."""
    colour: str
    """Either #rrggbb, or accent, contrast, muted or pale; "faint" may go before one, or alone."""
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

    def extent(self) -> tuple[tuple[float, float], tuple[float, float]]:
        def span(values: Floats) -> tuple[float, float]:
            low, high = float(np.nanmin(values)), float(np.nanmax(values))
            margin = 0.04 * (high - low) or 0.5
            return low - margin, high + margin

        x, y = np.concatenate([(each.x, each.y) for each in self.marks], axis=1)
        return span(x), span(y)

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


def whole_ticks(values: ArrayLike) -> dict[float, str] | None:
    """For a few years or ranks, between which an axis would otherwise mark fractions."""
    places = np.unique(values).tolist()
    return {place: f"{place:g}" for place in places} if np.ptp(places) < 8 else None
