"""The rules of one kind of sheet. The editor, pasting and the checks before a run all use them."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, TypeAlias

from tfrdesk.core.sheet import ID, NAME, CellError, Field, Row, Sheet

Remarks: TypeAlias = dict[int, str]
"""What there is to say of a row's cells, by column."""

CODE_FIELD = Field("id", "Code", "Any code for the area. Leading zeros are kept.", numeric=False)
NAME_FIELD = Field("name", "Name", "The name of the area or population.", numeric=False)
USE_FIELD = Field("use", "Use", "Untick a row to leave it out without deleting it.", numeric=False)
SUM_FIELD = Field(
    "is_sum",
    "Sum of others",
    "“yes” for an area made up of others here. It isn't pooled, ranked or mapped with them.",
    numeric=False,
    begins_extras=True,
    since=3,
)
FLAGS_FIELD = Field(
    "flags",
    "Flags",
    "Any doubt about the row, from its file or from you. It goes with the row's results.",
    numeric=False,
    since=3,
)
LAST_FIELDS = SUM_FIELD, FLAGS_FIELD, USE_FIELD
"""Every form ends with these."""
SUM, FLAGS, USE = -3, -2, -1
IS_SUM = "yes"
LEFT_OUT = "no"
"""In the Use column, which is otherwise blank."""


class Derived(NamedTuple):
    """A read-only column after the fields, worked out as the user types."""

    title: str
    help: str
    text: Callable[[Row], str]


@dataclass(frozen=True, eq=False)
class Form:
    title: str
    fields: tuple[Field, ...]
    row_problems: Callable[[Row], Remarks]
    """Why the row can't be used. A row that is blank or left out has no problems."""
    row_warnings: Callable[[Row], Remarks]
    """What can be used, but is likely to mislead."""
    derived: Derived
    sum_rows: Callable[[Sequence[Row]], Row] | None = None

    @property
    def use_column(self) -> int:
        return len(self.fields) - 1

    def column_headed(self, heading: str) -> int | None:
        """The column with this key or title, whatever its case and punctuation."""
        return self._columns.get(_heading_key(heading))

    def problems(self, sheet: Sheet) -> Iterator[CellError]:
        return problems(sheet, self.row_problems)

    def flags_of(self, row: Row) -> tuple[str, ...]:
        """What the row's results should carry: its own flags, and the editor's warnings."""
        return tuple(dict.fromkeys(filter(None, [row[FLAGS], *self.row_warnings(row).values()])))

    @cached_property
    def _columns(self) -> dict[str, int]:
        return {
            _heading_key(name): column
            for column, field in enumerate(self.fields)
            for name in (field.key, field.title)
        }


def _heading_key(heading: str) -> str:
    return re.sub(r"[\W_]+", "", heading.lower())


def use_cell(text: str) -> str:
    """What the Use column holds for this typed or imported text."""
    return LEFT_OUT if text.lower() in (LEFT_OUT, "n", "false", "0") else ""


def is_sum(row: Row) -> bool:
    return bool(row[SUM]) and not use_cell(row[SUM])


def is_used(row: Row) -> bool:
    return not row[USE] and any(row)


def leaving_out(sheet: Sheet, rows: Iterable[int]) -> Sheet:
    return sheet.with_cells({(row, len(sheet.fields) - 1): LEFT_OUT for row in rows})


def problems(sheet: Sheet, row_problems: Callable[[Row], Remarks]) -> Iterator[CellError]:
    """The first wrong cell of each row that has one."""
    for number, row in enumerate(sheet.rows):
        if reasons := row_problems(row):
            yield cell_error(sheet, number, min(reasons), reasons[min(reasons)])


def cell_error(sheet: Sheet, row: int, column: int, reason: str) -> CellError:
    name, title = sheet.rows[row][NAME] or sheet.rows[row][ID], sheet.fields[column].title
    return CellError(f"{f'{title} of {name}' if name else title}. {reason}", row, column)
