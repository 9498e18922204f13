"""A table of input, as typed. Cells are text, so that a wrong one is kept until it is put right."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self, TypeAlias

from tfrdesk.errors import InputError

Row: TypeAlias = tuple[str, ...]


@dataclass(frozen=True)
class Field:
    key: str
    """The column's name in a CSV file."""
    title: str
    help: str
    numeric: bool = True
    required: bool = False


class CellError(InputError):
    """A cell that stops the run. ``row`` and ``column`` count from 0."""

    def __init__(self, without_row: str, row: int, column: int) -> None:
        super().__init__(without_row, row, column)
        self.without_row, self.row, self.column = without_row, row, column

    def __str__(self) -> str:
        return f"Row {self.row + 1}: {self.without_row}"


@dataclass(frozen=True)
class Sheet:
    fields: tuple[Field, ...]
    rows: tuple[Row, ...] = ()

    @property
    def blank_row(self) -> Row:
        return ("",) * len(self.fields)

    def with_cells(self, cells: Mapping[tuple[int, int], str]) -> Self:
        """The sheet with these (row, column) cells changed, grown to hold them."""
        rows = list(self.rows)
        for (row, column), text in cells.items():
            if text and row >= len(rows):
                rows += [self.blank_row] * (row + 1 - len(rows))
            if row < len(rows):
                rows[row] = (*rows[row][:column], text, *rows[row][column + 1 :])
        return replace(self, rows=tuple(rows))

    def with_rows_inserted(self, before: int, rows: Sequence[Row]) -> Self:
        return replace(self, rows=(*self.rows[:before], *rows, *self.rows[before:]))

    def without_rows(self, unwanted: Iterable[int]) -> Self:
        gone = set(unwanted)
        kept = tuple(row for number, row in enumerate(self.rows) if number not in gone)
        return replace(self, rows=kept)
