"""A table of results, with what it takes to show it anywhere."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tfrdesk.core.arrays import Floats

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
    is_kept: bool = False
    """Whether it is shown even when it is blank."""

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


class Chart(NamedTuple):
    """How a workbook is to plot a table."""

    kind: Literal["ranking", "curves"]
    """A ranking has the columns that ``ranking_table`` gives. Curves run over the first column."""
    title: str
    y_title: str


@dataclass(frozen=True, eq=False)
class Table:
    title: str
    description: str
    columns: tuple[Column, ...]
    subjects: Sequence[tuple[str, int]] = ()
    """For each row, the parameter and the entry of it that the row is about, or else -1."""
    chart: Chart | None = None

    def __len__(self) -> int:
        return len(self.columns[0].values)

    def __getitem__(self, key: str) -> Column:
        return {column.key: column for column in self.columns}[key]

    @property
    def filled_columns(self) -> tuple[Column, ...]:
        """The columns worth a reader's attention."""
        return (
            tuple(column for column in self.columns if column.is_kept or not column.is_blank)
            or self.columns
        )

    @property
    def flagged_rows(self) -> set[int]:
        flags = next((column.values for column in self.columns if column.key == "flags"), ())
        return {row for row, text in enumerate(flags) if text}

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


def ranking_table(
    chart: Chart,
    labels: Sequence[str],
    points: Floats,
    width: int,
    median_title: str,
    *others: Column,
) -> Table:
    """From the low end, the median and the high end of each interval of ``width`` per cent."""
    order = [place for place in np.argsort(-points[1]) if np.isfinite(points[1, place])]
    low, median, high = points[:, order]
    columns = (
        Column("rank", "Rank", np.arange(1, len(order) + 1), 0),
        Column("name", "Name", [labels[place] for place in order]),
        Column("q50", median_title, median, 3),
        *(replace(other, values=np.asarray(other.values)[order]) for other in others),
        Column("below", f"Down to {50 - width / 2:g}%", median - low, 3),
        Column("above", f"Up to {50 + width / 2:g}%", high - median, 3),
    )
    return Table("Chart", f"{chart.title}, from highest to lowest.", columns, chart=chart)


def stacked(tables: Sequence[Table]) -> Table:
    """Tables with the same columns, one under another."""
    columns = (
        replace(alike[0], values=[value for column in alike for value in column.values])
        for alike in zip(*(table.columns for table in tables), strict=True)
    )
    return Table(tables[0].title, tables[0].description, tuple(columns))
