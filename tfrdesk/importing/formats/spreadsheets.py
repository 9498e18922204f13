"""Reads the sheets of an xlsx, xls or ods workbook into grids."""

import contextlib
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from typing import Any
from xml.etree import ElementTree

import python_calamine

from tfrdesk.core.errors import InputError, require
from tfrdesk.core.progress import Progress, Report
from tfrdesk.importing.formats.containers import SIGNS_OF_DAMAGE
from tfrdesk.importing.formats.long_table import number_text
from tfrdesk.importing.grids import limits
from tfrdesk.importing.grids.grid import Grid, build_grid

_ROWS_TO_CHECK_FORMATS = 60
_LISTS_OF_SHEETS = ("xl/workbook.xml", "xl/_rels/workbook.xml.rels")
_ERROR_CELL = re.compile(
    rb'<(?:\w+:)?c(?=[^<>]* t="e")[^<>]* r="(?P<column>[A-Z]{1,3})(?P<line>\d{1,7})"[^<>]*>'
    rb"(?:<f[^<>]*>(?:[^<>]*</f>)?)?(?:<v>(?P<text>#[A-Z/0!?_]+)</v>)?"
)
_TOO_FAR = (
    f"A sheet spans more than {limits.SPREADSHEET_CELLS:,} cells. If a stray cell lies far from "
    "the table, delete it: Ctrl+End finds it."
)


class Workbook:
    def __init__(self, content: bytes) -> None:
        self._content = content
        _check_stated_sizes(content)
        with _explained():
            self._book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        visible = python_calamine.SheetVisibleEnum.Visible
        self.sheets = [each.name for each in self._book.sheets_metadata if each.visible == visible]
        limits.check(len(self.sheets), limits.SHEETS, "sheets")

    def read(self, name: str, called: str, report: Report) -> Grid:
        report(Progress("Reading the workbook"))
        with _explained():
            sheet = self._book.get_sheet_by_name(name)
        require(sheet.height * sheet.width <= limits.SPREADSHEET_CELLS, _TOO_FAR)
        digits, typed, done = _zero_padded_columns(self._content, name), set[str](), 0
        errors = _error_values(self._content, name)
        left = sheet.start[1] if sheet.start else 0

        def rows() -> Iterator[tuple[int, list[str]]]:
            nonlocal done
            for done, values in enumerate(sheet.iter_rows() if sheet.height else [], start=1):
                row = [""] * left + [_text(value, typed) for value in values]
                for column, width in digits.items():
                    if column < len(row) and row[column].isdigit():
                        row[column] = row[column].zfill(width)
                for column, error in errors.get(done, {}).items():
                    row[column : column + 1] = [error]
                yield done, row

        def tick() -> None:
            report(Progress("Reading the workbook", min(done / sheet.height, 1)))

        grid = build_grid(called, rows(), tick)
        return replace(grid, typed=frozenset(typed))


@contextlib.contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except python_calamine.PasswordError as error:
        raise InputError("The workbook has a password. Save a copy without one.") from error
    except BaseException as error:
        # A panic in the Rust reader is no ``Exception``.
        if not isinstance(error, python_calamine.CalamineError) and "Panic" not in str(type(error)):
            raise
        if "limit exceeded" in str(error):
            raise InputError(_TOO_FAR) from error
        raise InputError(f"The workbook is damaged, or isn't one ({error}).") from error


def _text(value: Any, typed: set[str]) -> str:
    if isinstance(value, float):
        text = number_text(value)
        if not value.is_integer():
            typed.add(text)
        return text
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    return str(value)


def _check_stated_sizes(content: bytes) -> None:
    """One stray cell far from the rest would have the reader fill memory with blanks."""
    starts = []
    with contextlib.suppress(*SIGNS_OF_DAMAGE):  # The reader itself says what is wrong.
        archive = zipfile.ZipFile(io.BytesIO(content))
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                with archive.open(name) as sheet:
                    starts.append(sheet.read(2000))
    for start in starts:
        if stated := re.search(rb'<dimension ref="\w+:([A-Z]+)(\d+)', start):
            cells = _column_number(stated[1]) * int(stated[2])
            require(cells <= 20 * limits.SPREADSHEET_CELLS, _TOO_FAR)


def _column_number(letters: bytes) -> int:
    """A is 1."""
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _error_values(content: bytes, name: str) -> dict[int, dict[int, str]]:
    """An xlsx sheet's #N/A and the like, by line and column. The reader gives them as blanks,
    which would pass for merged cells."""
    errors: dict[int, dict[int, str]] = {}
    with contextlib.suppress(*SIGNS_OF_DAMAGE, KeyError, StopIteration, ElementTree.ParseError):
        archive = zipfile.ZipFile(io.BytesIO(content))
        book, links = (ElementTree.fromstring(archive.read(part)) for part in _LISTS_OF_SHEETS)
        listed = next(each for each in book.findall(".//{*}sheet") if each.get("name") == name)
        key = next(value for key, value in listed.items() if key.endswith("}id"))
        target = next(each.attrib["Target"] for each in links if each.get("Id") == key)
        sheet = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
        for cell in _ERROR_CELL.finditer(sheet if b't="e"' in sheet else b""):
            line = errors.setdefault(int(cell["line"]), {})
            line[_column_number(cell["column"]) - 1] = (cell["text"] or b"#N/A").decode()
    return errors


def _zero_padded_columns(content: bytes, name: str) -> dict[int, int]:
    """Columns of an xlsx sheet that show 1001 as 01001 by their format, and to how many digits."""
    import openpyxl  # noqa: PLC0415  (slow to import, and seldom needed)

    # The formats are a nicety: the values are read whatever openpyxl makes of the file.
    with contextlib.suppress(Exception), warnings.catch_warnings(action="ignore"):
        styles = zipfile.ZipFile(io.BytesIO(content)).read("xl/styles.xml")
        if re.search(rb'formatCode="00+"', styles):
            sheet = openpyxl.load_workbook(io.BytesIO(content), read_only=True)[name]
            return {
                column: len(cell.number_format)
                for row in sheet.iter_rows(max_row=_ROWS_TO_CHECK_FORMATS)
                for column, cell in enumerate(row)
                if re.fullmatch("00+", cell.number_format or "")
            }
    return {}
