"""One table as a sheet of a workbook.

openpyxl lays the sheet out and keeps its styles. The rows are written here as XML, since making an
object of every cell takes twenty times as long.
"""

import math
import re
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, TypeAlias
from xml.sax.saxutils import escape

import numpy as np
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from tfrdesk.results.table import Column, Table

_WIDEST_COLUMN, _WIDEST_FLAGS, _WIDEST_HEADING = 100, 70, 16
_POINTS_PER_LINE = 15
_ROWS_AT_A_TIME = 2000
_LONGEST_TEXT = 32_767
_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NAVY = "1F4E79"
_PROSE = {
    "title": (Font(name="Calibri", size=18, bold=True, color=_NAVY), None),
    "muted": (Font(name="Calibri", size=10, color="5C6670"), None),
    "alarm": (Font(name="Calibri", size=12, bold=True, color="B3261E"), "FDE3E0"),
    "plain": (Font(name="Calibri", size=12), None),
}

Prose: TypeAlias = Sequence[tuple[str, str]]
"""Lines above a table, each a key of ``_PROSE`` and its text."""


def storable(text: str) -> str:
    return _UNSTORABLE.sub(" ", text)[:_LONGEST_TEXT]


class Worksheet:
    """A table under a single header row, so that filters, sorting and pivot tables just work."""

    def __init__(self, book: Workbook, table: Table, prose: Prose = ()) -> None:
        self.sheet: Any = book.create_sheet(table.title)
        self.table, self._columns, self._top = table, table.filled_columns, len(prose) + 1
        self._letters = [get_column_letter(n + 1) for n in range(len(self._columns))]
        self._widths = [_fitted_width(column) for column in self._columns]
        self._wraps = max(self._widths) >= _WIDEST_COLUMN
        if prose:
            self._widths[-1] += max(_WIDEST_COLUMN + 20 - sum(self._widths), 0)
        self._lay_out()
        for number, (kind, text) in enumerate(prose, start=1):
            self._add_prose(number, kind, text)
        self.sheet.append([self._heading(column) for column in self._columns])
        self._styles = [self._styles_of(column) for column in self._columns]

    def with_extent(self, xml: bytes) -> bytes:
        """Readers that stream a sheet learn its size from this."""
        last = f"{self._letters[-1]}{self._top + len(self.table)}"
        return xml.replace(b"<sheetViews", f'<dimension ref="A1:{last}"/><sheetViews'.encode(), 1)

    def rows_as_xml(self) -> Iterator[list[str]]:
        """A few rows at a time."""
        for start in range(0, len(self.table), _ROWS_AT_A_TIME):
            places = range(start, min(start + _ROWS_AT_A_TIME, len(self.table)))
            cells = zip(*(self._cells(n, places) for n in range(len(self._columns))), strict=True)
            yield [
                f'<row r="{self._top + 1 + place}"{self._height(place)}>{"".join(row)}</row>'
                for place, row in zip(places, cells, strict=True)
            ]

    def _cells(self, column: int, places: range) -> Iterator[str]:
        values = self._columns[column].values[places.start : places.stop]
        letter, (of_text, of_number) = self._letters[column], self._styles[column]
        plain = values.tolist() if isinstance(values, np.ndarray) else values
        for row, value in enumerate(plain, start=self._top + 1 + places.start):
            if not isinstance(value, str):
                cell = f'<c r="{letter}{row}" s="{of_number}"><v>{value:.16g}</v></c>'
                yield cell if math.isfinite(value) else ""
            elif value:  # An inline string is never a formula or an error, be it =1+1 or #N/A.
                yield f'<c r="{letter}{row}" s="{of_text}" t="inlineStr">{_inline(value)}</c>'
            else:
                yield ""

    def _height(self, place: int) -> str:
        """Excel doesn't fit the height of wrapped rows in a file that it didn't write."""
        if not (self._wraps or self._top > 1):
            return ""
        texts = zip(self._columns, self._widths, strict=True)
        lines = max(_lines(it.text(place), width) for it, width in texts if it.decimals is None)
        return f' ht="{min(_POINTS_PER_LINE * lines + 3, 409)}" customHeight="1"'

    def _lay_out(self) -> None:
        sheet, top = self.sheet, self._top
        for letter, width in zip(self._letters, self._widths, strict=True):
            sheet.column_dimensions[letter].width = width
        if top == 1:  # Frozen below the prose, the headings would leave no room for the rows.
            keys = [column.key for column in self._columns]
            sheet.freeze_panes = (
                f"{get_column_letter(keys.index('name') + 2 if 'name' in keys else 1)}2"
            )
        sheet.sheet_view.showGridLines = top == 1
        sheet.auto_filter.ref = f"A{top}:{self._letters[-1]}{top + len(self.table)}"
        titles = zip(self._columns, self._widths, strict=True)
        lines = max(_lines(column.title, width) for column, width in titles)
        sheet.row_dimensions[top].height = _POINTS_PER_LINE * lines + 19
        sheet.print_title_rows = f"{top}:{top}"
        sheet.page_setup.orientation = "landscape"
        sheet.page_setup.fitToHeight = 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True

    def _add_prose(self, row: int, kind: str, text: str) -> None:
        font, tint = _PROSE[kind]
        cell = self._text_cell(
            text, font, Alignment(wrap_text=True, vertical="center", indent=1, horizontal="left")
        )
        if tint:
            cell.fill = PatternFill("solid", start_color=tint)
        size = font.size or 11
        lines = _lines(text, int(sum(self._widths) * 11 / size))
        self.sheet.row_dimensions[row].height = min(1.4 * size * lines + 4, 409)
        self.sheet.merged_cells.add(f"A{row}:{self._letters[-1]}{row}")
        self.sheet.append([cell] if text else [])

    def _heading(self, column: Column) -> Any:
        # At the top of a tall row, a heading stays clear of its filter button.
        side, indent = ("left", 1) if column.decimals is None else ("right", 0)
        place = Alignment(horizontal=side, vertical="top", indent=indent, wrap_text=True)
        cell = self._text_cell(
            column.title, Font(name="Calibri", size=11, bold=True, color="FFFFFF"), place
        )
        cell.fill = PatternFill("solid", start_color=_NAVY)
        return cell

    def _text_cell(self, text: str, font: Font, alignment: Alignment) -> Any:
        cell = WriteOnlyCell(self.sheet, storable(text))
        cell.data_type, cell.font, cell.alignment = "s", font, alignment
        return cell

    def _styles_of(self, column: Column) -> tuple[int, int]:
        """The numbers of the styles of its text and of its numbers."""
        wraps, is_flags = self._wraps or self._top > 1, column.key == "flags"
        font = Font(
            name="Calibri", size=11, bold=column.prominent, color="7A5200" if is_flags else None
        )
        left = Alignment(horizontal="left", vertical="top", indent=1, wrap_text=wraps)
        text, number = self._text_cell("", font, left), self._text_cell("", font, left)
        # Older Excel shows #### for long text in the "@" format.
        text.number_format = "General" if self._wraps or is_flags else "@"
        if is_flags:
            text.fill = PatternFill("solid", start_color="FFF3D1")
        if column.decimals is not None:
            number.number_format = f"#,##0.{'0' * column.decimals}".rstrip(".")
            number.alignment = Alignment(horizontal="right", vertical="top")
        return text.style_id, number.style_id


@lru_cache(maxsize=4096)
def _inline(text: str) -> str:
    return f'<is><t xml:space="preserve">{escape(storable(text))}</t></is>'


def _lines(text: str, width: int) -> int:
    parts = text.split("\n")
    return sum(len(textwrap.wrap(it, width - 3)) if len(it) > width - 3 else 1 for it in parts)


def _fitted_width(column: Column) -> int:
    if column.decimals is None:
        samples = list(set(column.values))
    else:
        numbers = np.asarray(column.values, float)
        known = numbers[np.isfinite(numbers)]
        samples = [known.min(), known.max()] if len(known) else []
    shown = replace(column, values=samples)
    longest = max((len(shown.text(row)) for row in range(len(samples))), default=0)
    heading = max(
        map(len, textwrap.wrap(column.title, _WIDEST_HEADING, break_long_words=False)), default=0
    )
    widest = _WIDEST_FLAGS if column.key == "flags" else _WIDEST_COLUMN
    return min(max(longest + 3, heading + 4, 9), widest)
