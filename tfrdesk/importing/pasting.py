"""Puts typed or copied text into a sheet."""

import csv
import io
from collections.abc import Mapping

import numpy as np

from tfrdesk.core import csv_text, numerals
from tfrdesk.core.errors import InputError, require
from tfrdesk.core.form import FLAGS, IS_SUM, LEFT_OUT, SUM, USE, Form, use_cell
from tfrdesk.core.sheet import Field, Sheet
from tfrdesk.importing.choices import Choices, Doubt, Findings
from tfrdesk.importing.grids.decimals import settle_decimal_mark
from tfrdesk.importing.grids.grid import build_grid

Cells = Mapping[tuple[int, int], str]

_ROWS_TO_SAMPLE = 200


class UnclearNumberError(InputError):
    """Pasted numbers such as 15.000 could be thousands or decimals."""

    def __init__(self, number: str) -> None:
        super().__init__(f"“{number}” could be thousands or a decimal.")
        self.number = number


def entered(sheet: Sheet, typed: Cells, usual_mark: numerals.DecimalMark) -> Sheet:
    """``usual_mark`` is the system's, and settles 1,286 unless other cells do."""
    return filled(sheet, typed, numerals.evident_mark(_numbers(sheet, typed)) or usual_mark)


def filled(sheet: Sheet, cells: Cells, mark: numerals.DecimalMark) -> Sheet:
    def stored(column: int, text: str) -> str:
        if column - len(sheet.fields) == USE:
            return use_cell(text)
        if column - len(sheet.fields) == SUM:
            return IS_SUM if text and not use_cell(text) else ""
        return _number(sheet.fields[column], text, mark) if sheet.fields[column].numeric else text

    return sheet.with_cells(
        {
            (row, column): stored(column, " ".join(text.split()))
            for (row, column), text in cells.items()
            if column < len(sheet.fields)
        }
    )


def _number(field: Field, text: str, mark: numerals.DecimalMark) -> str:
    # The fields that can't be blank are counts, and a percentage there is a mistake.
    is_misplaced = field.required and not text.startswith("=")
    worked_out = None if is_misplaced else numerals.worked_out(text, mark)
    return worked_out or numerals.stored_form(text, mark)


def _numbers(sheet: Sheet, cells: Cells) -> list[str]:
    numeric = {column for column, field in enumerate(sheet.fields) if field.numeric}
    texts = dict.fromkeys(text.strip() for (_, at), text in cells.items() if at in numeric)
    return [number for text in texts for number in numerals.numbers_written_in(text)]


def mark_of(sheet: Sheet, copied: Cells, usual_mark: numerals.DecimalMark) -> numerals.DecimalMark:
    """Text from another program may be in another language, so it is settled as a file's is."""
    numbers = _numbers(sheet, copied)
    unsure = [
        text for text in numbers if ("." in text or "," in text) and numerals.is_ambiguous(text)
    ]
    if not unsure:
        return numerals.evident_mark(numbers) or usual_mark
    grid = build_grid("", ((line, [text]) for line, text in enumerate(numbers)), lambda: None)
    try:
        return settle_decimal_mark(grid, np.arange(len(grid.lines)), [0], Choices(), Findings())
    except Doubt:
        doubted = set(unsure)
        columns = {column for (_, column), text in copied.items() if text.strip() in doubted}
        are_thousands_here = not any(usual_mark in text for text in unsure)
        if are_thousands_here and all(_holds_counts(sheet, column) for column in columns):
            return usual_mark
        raise UnclearNumberError(unsure[0]) from None


def _holds_counts(sheet: Sheet, column: int) -> bool:
    texts = [row[column] for row in sheet.rows[:_ROWS_TO_SAMPLE] if row[column]]
    return sheet.fields[column].required or (bool(texts) and all(map(str.isdigit, texts)))


def placed(form: Form, text: str, top: int, left: int) -> dict[tuple[int, int], str]:
    """Where each copied cell goes. Under our own headings, it goes to its heading's column."""
    try:
        block = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t"))
    except csv.Error as error:
        raise InputError("The copied text isn't a block of cells.") from error
    width = max(map(len, block), default=0)
    if width <= 1:  # In a single column, a blank cell is an empty line.
        width, block = 1, [line or [""] for line in block]
    columns: list[int | None] = list(range(left, left + width))
    # Our own rows end in a derived column, which is worked out afresh.
    is_own_row = left + width - len(form.fields) in (0, 1)
    is_aimed = left >= len(form.fields) + SUM
    has_headings = len(block) > 1 and _is_heading_row(form, block[0], block[1], left)
    if has_headings and (named := _columns_headed(form, block.pop(0))):
        columns, is_aimed = named, True
    cells = {}
    for down, line in enumerate(block):
        for column, cell in zip(columns, line, strict=False):
            if column is None or (is_own_row and column == len(form.fields)):
                continue
            if _fits(cell, column - len(form.fields), is_aimed, is_own_row):
                cells[top + down, column] = csv_text.unguard(cell)
            elif cell:
                raise InputError(_why_it_does_not_fit(form, cell, column))
    return cells


def _columns_headed(form: Form, headings: list[str]) -> list[int | None]:
    """None at all with a foreign heading among ours, since its column would be dropped."""
    named = [form.column_headed(heading) for heading in headings]
    known = [column for column in named if column is not None]
    others = {text for column, text in zip(named, headings, strict=True) if column is None}
    if not known or not others <= {"", form.derived.title}:
        return []
    require(len(set(known)) == len(known), "The copied cells have a heading twice.")
    return named


def _fits(cell: str, from_the_end: int, is_aimed: bool, is_own_row: bool) -> bool:
    """The last columns change what is done with a row, so nothing may spill into them."""
    if from_the_end < SUM:
        return True
    if from_the_end >= 0 or not (is_aimed or is_own_row):
        return False
    if from_the_end == FLAGS:
        return is_aimed or not any(numerals.plain_form(cell, mark) for mark in (".", ","))
    return cell.lower() in ("", IS_SUM, LEFT_OUT, *("true", "false", "1", "0") * is_aimed)


def _why_it_does_not_fit(form: Form, cell: str, column: int) -> str:
    where = f"in “{form.fields[column].title}”" if column < len(form.fields) else "off the sheet"
    return (
        f"The copied cells don't fit to the right of here: “{cell[:40]}” would land {where}. "
        "Start further left, or copy fewer columns."
    )


def _is_heading_row(form: Form, first: list[str], second: list[str], left: int) -> bool:
    if sum(form.column_headed(text) is not None for text in first) > len(first) / 2:
        return True

    def is_number(text: str) -> bool:
        return any(numerals.plain_form(text, mark) for mark in (".", ","))

    pairs = enumerate(zip(first, second, strict=False), start=left)
    numeric = [
        pair for column, pair in pairs if column < form.use_column and form.fields[column].numeric
    ]
    # One word above a number could be "Suppressed", and dropping it would shift every row.
    are_words = all(above and not is_number(above) and is_number(below) for above, below in numeric)
    return are_words and len({above for above, _ in numeric}) == len(numeric) > 1
