"""A table of input, as typed. Cells are text, so that a wrong one is kept until it is put right."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import itemgetter
from typing import Self, TypeAlias

from tfrdesk.core import numerals
from tfrdesk.core.errors import InputError
from tfrdesk.core.letters import folded

Row: TypeAlias = tuple[str, ...]

ID, NAME, YEAR = range(3)
IDENTITY = slice(ID, YEAR + 1)
"""Every analysis's sheet starts with these three columns."""


@dataclass(frozen=True)
class Field:
    key: str
    """The column's name in a CSV file."""
    title: str
    help: str
    numeric: bool = True
    required: bool = False
    begins_extras: bool = False
    """Whether a CSV file leaves out this column and each later one, if it is blank."""
    since: int = 1
    """The first format of project that has this column."""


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

    def __hash__(self) -> int:
        return self._fingerprint

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        return type(self), (self.fields, self.rows)  # A hash holds only in its own process.

    @cached_property
    def _fingerprint(self) -> int:
        return hash((self.fields, self.rows))

    def is_like(self, other: "Sheet") -> bool:
        """As ``==``, but instant after the first time, however long the sheets are."""
        return self is other or hash(self) == hash(other)

    @property
    def blank_row(self) -> Row:
        return ("",) * len(self.fields)

    def row(self, number: int) -> Row:
        """A sheet goes on in blank rows."""
        return self.rows[number] if 0 <= number < len(self.rows) else self.blank_row

    def with_cells(self, cells: Mapping[tuple[int, int], str]) -> Self:
        """The sheet with these (row, column) cells changed, grown to hold them."""
        changed: dict[int, list[str]] = {}
        for (row, column), text in cells.items():
            if row not in changed:
                changed[row] = list(self.row(row))
            changed[row][column] = text
        length = max((row + 1 for row, texts in changed.items() if any(texts)), default=0)
        rows = [*self.rows, *[self.blank_row] * (length - len(self.rows))]
        for row, texts in changed.items():
            if row < len(rows):
                rows[row] = tuple(texts)
        return replace(self, rows=tuple(rows))

    def in_columns(self, fields: tuple[Field, ...]) -> Self:
        """With these fields, each filled from the one of the same key, or else blank."""
        keys = [field.key for field in self.fields]
        pick = itemgetter(*(keys.index(it.key) if it.key in keys else -1 for it in fields))
        return type(self)(fields, tuple(pick((*row, "")) for row in self.rows))

    def with_rows_inserted(self, before: int, rows: Sequence[Row]) -> Self:
        return replace(self, rows=(*self.rows[:before], *rows, *self.rows[before:]))

    def without_rows(self, unwanted: Iterable[int]) -> Self:
        gone = set(unwanted)
        kept = tuple(row for number, row in enumerate(self.rows) if number not in gone)
        return replace(self, rows=kept)

    def sorted_by(self, column: int, descending: bool) -> Self:
        """Numbers by value and then text by alphabet, as a spreadsheet does. Blanks stay last."""

        def key(row: Row) -> tuple[float, str]:
            value = numerals.parse(row[column])
            return (math.inf, folded(row[column])) if value is None else (value, "")

        filled = sorted((row for row in self.rows if row[column]), key=key, reverse=descending)
        return replace(self, rows=(*filled, *(row for row in self.rows if not row[column])))

    def find(
        self, text: str, after: tuple[int, int], backwards: bool = False
    ) -> tuple[int, int] | None:
        """The next cell that contains ``text``, whatever its case and accents, wrapping round."""
        wanted, count, step = folded(text), len(self.rows), -1 if backwards else 1
        start = min(after[0], count - 1)
        for distance in range(count + 1 if count and wanted else 0):
            number = (start + step * distance) % count
            if wanted in folded("\n".join(self.rows[number])):
                for column in range(len(self.fields))[::step]:
                    is_further = distance or step * (column - after[1]) > 0 or start != after[0]
                    if is_further and wanted in folded(self.rows[number][column]):
                        return number, column
        return None
