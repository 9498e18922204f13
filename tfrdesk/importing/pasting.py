"""Puts typed or copied text into a sheet."""

import csv
import io
from collections.abc import Mapping

from tfrdesk.core import csv_text, numerals
from tfrdesk.core.errors import InputError, require
from tfrdesk.core.form import LEFT_OUT, Form, use_cell
from tfrdesk.core.sheet import Sheet

Cells = Mapping[tuple[int, int], str]


def entered(sheet: Sheet, typed: Cells, usual_mark: numerals.DecimalMark) -> Sheet:
    """``usual_mark`` is the system's, and settles 1,286 unless other cells do."""
    cells = {
        place: " ".join(text.split())
        for place, text in typed.items()
        if place[1] < len(sheet.fields)
    }
    numeric = [place for place in cells if sheet.fields[place[1]].numeric]
    mark = numerals.evident_mark(cells[place] for place in numeric) or usual_mark
    cells |= {place: numerals.stored_form(cells[place], mark) for place in numeric}
    cells |= {
        place: use_cell(text) for place, text in cells.items() if place[1] == len(sheet.fields) - 1
    }
    return sheet.with_cells(cells)


def placed(form: Form, text: str, top: int, left: int) -> dict[tuple[int, int], str]:
    """Where each copied cell goes. Under our own headings, it goes to its heading's column."""
    try:
        block = list(csv.reader(io.StringIO(text.rstrip("\r\n"), newline=""), delimiter="\t"))
    except csv.Error as error:
        raise InputError("The copied text isn't a block of cells.") from error
    width = max(map(len, block), default=0)
    columns: list[int | None] = list(range(left, left + width))
    if len(block) > 1 and _is_heading_row(form, block[0], block[1], left):
        headings = block.pop(0)
        named = [form.column_headed(heading) for heading in headings]
        known = [column for column in named if column is not None]
        # With a foreign heading among ours, going by name would drop its column.
        if known and all(
            column is not None or text in ("", form.derived.title)
            for column, text in zip(named, headings, strict=True)
        ):
            require(len(set(known)) == len(known), "The copied cells have a heading twice.")
            columns = named
    # Our own rows end in a derived column, which is worked out afresh; any more would be lost.
    is_own_row = left + width == len(form.fields) + 1
    cells = {}
    for down, line in enumerate(block):
        for column, cell in zip(columns, line, strict=False):
            if (
                column is not None
                and column < len(form.fields)
                and (column != form.use_column or _is_use(cell))
            ):
                cells[top + down, column] = csv_text.unguard(cell)
            elif column is not None and cell and not (is_own_row and column == len(form.fields)):
                raise InputError(
                    "The copied cells don't fit to the right of here. "
                    "Start further left, or copy fewer columns."
                )
    return cells


def _is_use(cell: str) -> bool:
    return cell.lower() in ("", "yes", LEFT_OUT)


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
