"""What the labels stage hands on: what a table's rows and columns say about its numbers."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace

import numpy as np

from tfrdesk.core.age import Age
from tfrdesk.importing.account import Fate
from tfrdesk.importing.grids import dimension
from tfrdesk.importing.grids.dimension import Dimension
from tfrdesk.importing.grids.grid import Grid, Ints, Mask
from tfrdesk.importing.layout.table import Table
from tfrdesk.importing.words.labels import Label, Measure

UNSAID, ALL_AGES = -1, -2
OTHER_FIGURES = "percentages, ratios or other measures"
NO_NAME, UNNAMED = "Name missing", "Unnamed area"
"""For an area that lacks a name where others have one, and for a file's only area."""
EVERY_AGE = Age(0, math.inf)


@dataclass(frozen=True)
class Needs:
    """What a kind of table asks of a file."""

    subject: str
    measures: tuple[Measure, ...]
    """Numbers of any other measure are passed over."""
    _: KW_ONLY
    ages: tuple[Age, ...] = ()
    """Those that it can't do without. None if its figures aren't by age."""
    takes_errors: bool = False
    can_sum: bool = False
    has_regions: bool = False


@dataclass(frozen=True, eq=False)
class Axis:
    """A table's rows, or its columns, and the numbers along each."""

    grid: Grid
    is_down: bool
    crossing: Ints
    """The columns of numbers that each row crosses, or the rows that each column does."""

    def mark(self, places: Ints, fate: Fate, reason: str = "") -> None:
        rows, columns = (places, self.crossing) if self.is_down else (self.crossing, places)
        self.grid.mark(rows, columns, fate, reason)

    def contents(self, places: Ints) -> Ints:
        """The same number for places that hold the same numbers."""
        codes = self.grid.codes if self.is_down else self.grid.codes.T
        return dimension.crossed(codes[np.ix_(places, self.crossing[:200])].T, len(places))

    def name(self, place: int) -> str:
        if self.is_down:
            return self.grid.place(place, int(self.crossing[0])).rpartition(", ")[0]
        return self.grid.place(int(self.crossing[0]), place).rpartition(", ")[2]


@dataclass(eq=False)
class Facets:
    """Each array has an entry for each of ``places``: the rows, or the columns, of the grid."""

    axis: Axis
    places: Ints
    ages: list[Age]
    age: Ints
    """A place in ``ages``, ``UNSAID``, or ``ALL_AGES`` for a total."""
    sex: Ints
    measure: Ints
    period: Dimension
    others: list[Dimension] = field(default_factory=list)
    """Areas and breakdowns."""

    def where(self, keep: Mask) -> "Facets":
        if keep.all():
            return self
        return replace(
            self,
            places=self.places[keep],
            age=self.age[keep],
            sex=self.sex[keep],
            measure=self.measure[keep],
            period=self.period.where(keep),
            others=[each.where(keep) for each in self.others],
        )

    def without(self, unwanted: Mask, fate: Fate, reason: str = "") -> "Facets":
        """The others. The account is told what became of these."""
        if not unwanted.any():
            return self
        self.axis.mark(self.places[unwanted], fate, reason)
        return self.where(~unwanted)

    def key(self, dimensions: Sequence[Dimension]) -> Ints:
        parts = [self.age, self.sex, self.measure, self.period.codes]
        return dimension.crossed([*parts, *(each.codes for each in dimensions)], len(self.places))


@dataclass(frozen=True, eq=False)
class Identified:
    facets: Facets
    area: Ints
    """For each row or column, a place in ``areas``."""
    areas: list[tuple[str, str]]
    part: Ints
    """Rows that differ only in this are to be added up."""
    lacks_empty_parts: bool = False
    """Whether a part without a row is known to be nothing."""


@dataclass(frozen=True, eq=False)
class Labelled:
    table: Table
    rows: Identified
    headings: Identified
    titles: list[str]
    context: Label
    """What the titles say of the whole table."""
    area: tuple[str, str]
    """The code and name for numbers whose rows and columns name none."""
    about: str
    """The titles, the headings and all else that may state a unit."""
    query: Mapping[str, str]
    is_area_stated: bool
    """Whether a title or the query names ``area``, rather than the file or the sheet."""
