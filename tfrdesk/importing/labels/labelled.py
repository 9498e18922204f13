"""What the labels stage hands on: what a table's rows and columns say about its numbers."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field, replace

from tfrdesk.core.age import Age
from tfrdesk.importing.grids import dimension
from tfrdesk.importing.grids.dimension import Dimension
from tfrdesk.importing.grids.grid import Ints, Mask
from tfrdesk.importing.layout.table import Table
from tfrdesk.importing.words.labels import Label, Measure

UNSAID = -1


@dataclass(frozen=True)
class Needs:
    """What a kind of table asks of a file."""

    subject: str
    measures: tuple[Measure, ...]
    """Numbers of any other measure are passed over."""
    _: KW_ONLY
    is_by_age: bool = True
    can_sum: bool = False
    has_regions: bool = False


@dataclass(eq=False)
class Facets:
    """Each array has an entry for each of ``places``: the rows, or the columns, of the grid."""

    places: Ints
    ages: list[Age]
    age: Ints
    """A place in ``ages``, or ``UNSAID``."""
    sex: Ints
    measure: Ints
    period: Dimension
    others: list[Dimension] = field(default_factory=list)
    """Areas and breakdowns."""

    def where(self, keep: Mask) -> "Facets":
        return replace(
            self,
            places=self.places[keep],
            age=self.age[keep],
            sex=self.sex[keep],
            measure=self.measure[keep],
            period=self.period.where(keep),
            others=[each.where(keep) for each in self.others],
        )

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


@dataclass(frozen=True, eq=False)
class Labelled:
    table: Table
    rows: Identified
    headings: Identified
    titles: list[str]
    context: Label
    """What the titles say of the whole table."""
    about: str
    """The titles, the headings and all else that may state a unit."""
