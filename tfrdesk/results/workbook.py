"""Writes tables as an Excel workbook."""

import contextlib
import io
import tempfile
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.utils import get_column_letter

from tfrdesk.core import files
from tfrdesk.core.errors import FileError, require
from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.results.charts import chart_of
from tfrdesk.results.records import WorkbookContents
from tfrdesk.results.worksheet import Worksheet, storable
from tfrdesk.version import APP_NAME, VERSION

_MOST_ROWS = 1_048_500
_END_OF_ROWS = b"</sheetData>"


def write_workbook(contents: WorkbookContents, path: Path, report: Report = ignore) -> None:
    require(
        max(map(len, contents.tables)) <= _MOST_ROWS,
        "These results have more rows than an Excel sheet can hold. Export them as CSV.",
    )
    files.check_replaceable(path)
    book = Workbook(write_only=True)
    try:
        sheets, frame = _laid_out(book, contents)
    except OSError as error:
        for sheet in book.worksheets:
            with contextlib.suppress(Exception):  # Left open, it would fail again when freed.
                sheet.close()
        problem = f"Can't write the workbook's parts in {tempfile.gettempdir()}: {error.strerror}."
        raise FileError(f"{problem} Make room on that disk.") from error
    with files.replacing(path) as file, ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as whole:
        _fill(frame, sheets, whole, report)


def _laid_out(book: Workbook, contents: WorkbookContents) -> tuple[list[Worksheet], ZipFile]:
    """The sheets, and a workbook with all but their rows."""
    opening = contents.opening
    book.properties.title = storable(opening.title)
    book.properties.creator = f"{APP_NAME} {VERSION}"
    prose = [
        ("title", opening.title),
        *(("alarm", alarm) for alarm in opening.alarms),
        ("muted", opening.byline),
        *(("plain", sentence) for sentence in opening.sentences),
        *(("muted", caution) for caution in opening.cautions),
        ("muted", ""),
    ]
    sheets = [
        Worksheet(book, opening.table, prose),
        *(Worksheet(book, it) for it in contents.tables),
    ]
    for each in sheets:
        if each.table.chart and len(each.table):
            anchor = f"{get_column_letter(len(each.table.columns) + 2)}2"
            each.sheet.add_chart(chart_of(each.table, each.sheet), anchor)
    book.save(content := io.BytesIO())
    return sheets, ZipFile(content)


def _fill(frame: ZipFile, sheets: list[Worksheet], whole: ZipFile, report: Report) -> None:
    by_member = {each.sheet.path.lstrip("/"): each for each in sheets}
    total, done = sum(len(each.table) for each in sheets), 0
    for name in frame.namelist():
        before, end, after = frame.read(name).partition(_END_OF_ROWS)
        with whole.open(name, "w") as member:
            member.write(by_member[name].with_extent(before) if name in by_member else before)
            for rows in by_member[name].rows_as_xml() if name in by_member else ():
                report(Progress("Writing the workbook", done / total))
                member.write("".join(rows).encode())
                done += len(rows)
            member.write(end + after)
