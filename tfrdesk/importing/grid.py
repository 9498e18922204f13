"""From bytes to a grid of text."""

import codecs
import csv
import io
import re
from dataclasses import dataclass

from tfrdesk import csv_text
from tfrdesk.errors import InputError

_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


@dataclass(frozen=True)
class Grid:
    rows: list[tuple[int, list[str]]]
    """Each row that isn't blank, with the number of its line."""
    separator: str
    notes: tuple[str, ...]


def read_grid(content: bytes) -> Grid:
    text, notes = _decode(content)
    separator = max(",;\t|", key=text[:20_000].count)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True)
    rows, line = [], 1
    try:
        for cells in reader:
            trimmed = [csv_text.unguard(cell.strip()) for cell in cells]
            if any(trimmed):
                rows.append((line, trimmed))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"Line {line} isn't valid CSV ({error}). Check its quotes.") from error
    return Grid(rows, separator, notes)


def _decode(content: bytes) -> tuple[str, tuple[str, ...]]:
    for mark, encoding in _MARKED_ENCODINGS:
        if content.startswith(mark):
            try:
                return content.decode(encoding), ()
            except UnicodeError as error:
                raise InputError(f"The file is marked as {encoding}, but is damaged.") from error
    if re.search(rb"[\x00-\x08]", content):
        raise InputError("This isn't a CSV file. In Excel, choose Save As, then CSV UTF-8.")
    try:
        return content.decode("utf-8"), ()
    except UnicodeError:
        note = "The file isn't UTF-8, so it was read as Western European text. Check the names."
        return content.decode("cp1252", errors="replace"), (note,)
