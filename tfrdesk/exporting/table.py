"""A table of results, with what it takes to show it anywhere."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Column:
    key: str
    """Its name in a CSV file or a data frame."""
    title: str
    values: Sequence[Any] | NDArray[Any]
    decimals: int | None = None
    """None for text, and for numbers that are shown as they are."""
    help: str = ""
    prominent: bool = False

    def text(self, row: int) -> str:
        value = self.values[row]
        if isinstance(value, str):
            return value
        if math.isnan(value):
            return ""
        return f"{value:.10g}" if self.decimals is None else f"{value:z,.{self.decimals}f}"

    @property
    def is_text(self) -> bool:
        return len(self.values) > 0 and isinstance(self.values[0], str)

    @property
    def is_blank(self) -> bool:
        return not any(self.text(row) for row in range(len(self.values)))


@dataclass(frozen=True, eq=False)
class Table:
    title: str
    description: str
    columns: tuple[Column, ...]
    subjects: Sequence[tuple[str, int]] = ()
    """For each row, the parameter and the entry of it that the row is about."""

    def __len__(self) -> int:
        return len(self.columns[0].values)

    def __getitem__(self, key: str) -> Column:
        return {column.key: column for column in self.columns}[key]

    @property
    def filled_columns(self) -> tuple[Column, ...]:
        """The columns worth a reader's attention."""
        return tuple(column for column in self.columns if not column.is_blank) or self.columns

    @property
    def is_note(self) -> bool:
        """Whether it only says why there is nothing to show."""
        return self.columns[0].key == "note"

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd  # noqa: PLC0415  (slow to import, and the window needs none)

        return pd.DataFrame({column.key: column.values for column in self.columns})


def table_of_rows(
    title: str, description: str, headings: Sequence[str], rows: Sequence[Sequence[Any]]
) -> Table:
    columns = (
        Column(heading.lower(), heading, [row[place] for row in rows])
        for place, heading in enumerate(headings)
    )
    return Table(title, description, tuple(columns))


def table_of_note(title: str, description: str, note: str) -> Table:
    return Table(title, description, (Column("note", "Note", [note]),))
