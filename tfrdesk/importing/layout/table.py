"""What the layout stage hands on."""

from dataclasses import dataclass, field

from tfrdesk.importing.choices import Role, column_letter
from tfrdesk.importing.grids.grid import Grid, Ints


@dataclass
class Column:
    number: int
    heading: str
    role: Role | None = None
    """None if undecided: the column is then used only if rows can't be told apart without it."""
    is_chosen: bool = False

    @property
    def title(self) -> str:
        return self.heading or f"column {column_letter(self.number)}"


@dataclass(frozen=True, eq=False)
class Table:
    grid: Grid
    above: list[list[str]]
    """Titles and headings, the lowest last."""
    body: Ints
    """Rows of numbers, with the rows that head their sections."""
    data: Ints
    """The rows of numbers alone."""
    captions: Ints
    """Rows that head a section even if they hold a number, as "Year, 2020" does."""
    around: Ints
    """Titles, headings, footnotes and all other rows that are neither its body nor the ``rest``."""
    footnotes: list[str]
    details: list[str]
    """What rows under the headings say of every series, such as "Unit: Persons"."""
    rest: Grid | None
    """Any table that follows under other headings, after this one's titles."""
    columns: list[Column] = field(default_factory=list)
    is_sequel: bool = False
    """Whether it is the ``rest`` of another."""

    @property
    def value_columns(self) -> list[int]:
        return [column.number for column in self.columns if column.role is Role.VALUE]
