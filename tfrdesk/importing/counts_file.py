"""Reads a CSV file of counts."""

import re
from dataclasses import dataclass
from pathlib import Path

from tfrdesk import files, numerals
from tfrdesk.errors import InputError, require
from tfrdesk.fertility import counts
from tfrdesk.importing.grid import Grid, read_grid
from tfrdesk.sheet import Sheet


@dataclass(frozen=True)
class Imported:
    sheet: Sheet
    lines: tuple[int, ...]
    """The line of the file that each row came from."""
    notes: tuple[str, ...]


def read_counts(path: Path) -> Imported:
    """The file as a sheet. A wrong cell is kept as it was written, for the user to put right."""
    with files.opened(path) as file:
        content = file.read()
    try:
        return _to_sheet(read_grid(content))
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from error


def _key(heading: str) -> str:
    return re.sub(r"[\W_]+", "_", heading.lower()).strip("_")


_KEYS = {_key(name): field.key for field in counts.FIELDS for name in (field.key, field.title)}


def _to_sheet(grid: Grid) -> Imported:
    require(bool(grid.rows), "The file is empty.")
    start = next(
        (i for i, (_, cells) in enumerate(grid.rows) if "children_0_4" in map(_key, cells)), 0
    )
    (header_line, headings), body = grid.rows[start], grid.rows[start + 1 :]
    keys = [_KEYS.get(_key(heading)) for heading in headings]
    missing = [field.key for field in counts.FIELDS if field.required and field.key not in keys]
    require(not missing, f"Line {header_line} lacks these columns: {', '.join(missing)}.")
    for key in filter(None, keys):
        require(keys.count(key) == 1, f"Line {header_line} has more than one column {key}.")
    for line, cells in body:
        require(
            not any(cells[len(keys) :]),
            f"Line {line} has {len(cells)} cells, but the header has {len(keys)}. "
            f"Put quotes around any name or number that has a “{grid.separator}” in it.",
        )
    records = [dict(zip(keys, cells, strict=False)) for _, cells in body]
    lines = tuple(line for line, _ in body)
    mark = _decimal_mark(records, lines, grid.separator)
    rows = tuple(
        tuple(
            numerals.stored_form(text, mark) if field.numeric else text
            for field in counts.FIELDS
            for text in [record.get(field.key, "")]
        )
        for record in records
    )
    unused = [heading for heading, key in zip(headings, keys, strict=True) if heading and not key]
    notes = (f"These columns are not used: {', '.join(unused)}.",) if unused else ()
    return Imported(Sheet(counts.FIELDS, rows), lines, grid.notes + notes)


def _decimal_mark(
    records: list[dict[str | None, str]], lines: tuple[int, ...], separator: str
) -> numerals.DecimalMark:
    cells = [
        (line, field.key, record.get(field.key, ""))
        for line, record in zip(lines, records, strict=True)
        for field in counts.FIELDS
        if field.numeric
    ]
    if mark := numerals.evident_mark(text for _, _, text in cells):
        return mark
    for line, key, text in cells:
        # A file that separates cells with commas doesn't use them for decimals too.
        if numerals.is_ambiguous(text) and not (separator == "," and "," in text):
            raise InputError(f"Line {line}, {key}: “{text}” could be thousands or a decimal.")
    return "."
