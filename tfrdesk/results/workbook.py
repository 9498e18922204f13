"""Writes tables as an Excel workbook."""

import contextlib
import io
import math
import tempfile
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Font, NamedStyle, PatternFill
from openpyxl.utils import get_column_letter

from tfrdesk.core import files
from tfrdesk.core.errors import FileError, require
from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.results.charts import chart_of
from tfrdesk.results.records import WorkbookContents
from tfrdesk.results.table import Column, Table
from tfrdesk.version import APP_NAME, VERSION

_MOST_ROWS = 1_048_575
_WIDEST_COLUMN = 100
_POINTS_PER_LINE = 15
_ROWS_BETWEEN_REPORTS = 200


def write_workbook(contents: WorkbookContents, path: Path, report: Report = ignore) -> None:
    require(
        max(map(len, contents.tables)) <= _MOST_ROWS,
        "These results have more rows than an Excel sheet can hold. Export them as CSV.",
    )
    files.check_replaceable(path)
    # Write-only sheets go straight to disk, so memory doesn't grow with the results.
    book = Workbook(write_only=True)
    try:
        content = _filled(book, contents, report)
    except OSError as error:
        for sheet in book.worksheets:
            with contextlib.suppress(Exception):  # Left open, it would fail again when freed.
                sheet.close()
        problem = f"Can't write the workbook's parts in {tempfile.gettempdir()}: {error.strerror}."
        raise FileError(f"{problem} Make room on that disk.") from error
    with files.replacing(path) as file:
        file.write(content)


def _filled(book: Workbook, contents: WorkbookContents, report: Report) -> bytes:
    tables = contents.tables
    book.properties.title = _storable(contents.title)
    book.properties.creator = f"{APP_NAME} {VERSION}"
    total, done = sum(map(len, tables)), 0
    for table in tables:
        sheet = _Sheet(book, table)
        for row in range(len(table)):
            if done % _ROWS_BETWEEN_REPORTS == 0:
                report(Progress("Writing the workbook", done / total))
            sheet.append(row)
            done += 1
        if table.chart:
            anchor = f"{get_column_letter(len(table.columns) + 2)}2"
            sheet.worksheet.add_chart(chart_of(table, sheet.worksheet), anchor)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _storable(text: str) -> str:
    return ILLEGAL_CHARACTERS_RE.sub(" ", text).replace("\ufffe", " ").replace("\uffff", " ")


class _Sheet:
    """A table under a single header row, so that filters, sorting and pivot tables just work."""

    def __init__(self, book: Workbook, table: Table) -> None:
        self.worksheet: Any = book.create_sheet(table.title)
        self._columns = table.filled_columns
        self._widths = [_fitted_width(column) for column in self._columns]
        self._wraps = max(self._widths) >= _WIDEST_COLUMN
        self._styles = [_column_style(book, column, self._wraps) for column in self._columns]
        self._lay_out(len(table))
        self.worksheet.append([self._heading(column) for column in self._columns])

    def append(self, row: int) -> None:
        if self._wraps:
            # Excel doesn't fit the height of wrapped rows in a file that it didn't write.
            lines = max(
                sum(len(line) // _WIDEST_COLUMN + 1 for line in column.text(row).split("\n"))
                for column in self._columns
            )
            self.worksheet.row_dimensions[row + 2].height = _POINTS_PER_LINE * lines + 6
        cells = zip(self._columns, self._styles, strict=True)
        self.worksheet.append([self._cell(column.values[row], style) for column, style in cells])

    def _lay_out(self, rows: int) -> None:
        sheet = self.worksheet
        for number, width in enumerate(self._widths, start=1):
            sheet.column_dimensions[get_column_letter(number)].width = width
        keys = [column.key for column in self._columns]
        frozen_columns = keys.index("name") + 1 if "name" in keys else 0
        sheet.freeze_panes = f"{get_column_letter(frozen_columns + 1)}2"
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(keys))}{rows + 1}"
        sheet.row_dimensions[1].height = 34
        sheet.print_title_rows = "1:1"
        sheet.page_setup.orientation = "landscape"
        sheet.page_setup.fitToHeight = 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True

    def _heading(self, column: Column) -> Any:
        cell = WriteOnlyCell(self.worksheet, _storable(column.title))
        cell.data_type = "s"
        cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
        cell.fill = PatternFill("solid", start_color="1F4E79")
        # At the top of a tall row, a heading stays clear of its filter button.
        side, indent = ("left", 1) if column.decimals is None else ("right", 0)
        cell.alignment = Alignment(horizontal=side, vertical="top", indent=indent)
        return cell

    def _cell(self, value: Any, style: str) -> Any:
        if value == "":
            return None
        if isinstance(value, str):
            cell = WriteOnlyCell(self.worksheet, _storable(value))
            cell.data_type = "s"  # Otherwise =1+1 would be a formula, and #N/A an error.
            cell.style = style if style.startswith("Text") else "Text"
        else:
            cell = WriteOnlyCell(self.worksheet)
            cell.value = float(value) if math.isfinite(value) else None
            cell.style = "Setting" if style.startswith("Text") else style
        return cell


def _fitted_width(column: Column) -> int:
    longest = max((len(column.text(row)) for row in range(len(column.values))), default=0)
    return min(max(longest + 3, len(column.title) + 4, 9), _WIDEST_COLUMN)


def _column_style(book: Workbook, column: Column, wraps: bool) -> str:
    """The name of the column's style, which is added to the workbook if it is new there."""

    def style(name: str, number_format: str, alignment: Alignment) -> str:
        if name not in book.named_styles:
            font = Font(name="Calibri", size=11, bold=column.prominent)
            book.add_named_style(
                NamedStyle(name, font, number_format=number_format, alignment=alignment)
            )
        return name

    if column.decimals is None:
        style("Setting", "General", Alignment(horizontal="left", indent=1))
        plain = style("Text", "@", Alignment(horizontal="left", indent=1))
        # Older Excel shows #### for long text in the "@" format.
        wrapped = Alignment(horizontal="left", indent=1, wrap_text=True, vertical="top")
        return style("Text, wrapped", "General", wrapped) if wraps else plain
    number_format = f"#,##0.{'0' * column.decimals}".rstrip(".")
    name = f"{'Main number' if column.prominent else 'Number'}, {column.decimals} decimals"
    return style(name, number_format, Alignment(horizontal="right"))
