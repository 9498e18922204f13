"""Reads a text file into a grid, whatever separates its cells."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

from tfrdesk.core.errors import InputError
from tfrdesk.core.progress import Progress, Report
from tfrdesk.importing.choices import SEPARATORS
from tfrdesk.importing.formats import aligned, encodings
from tfrdesk.importing.grids import limits
from tfrdesk.importing.grids.grid import Grid, NumberedRows, build_grid, tidy
from tfrdesk.importing.words import cells

_SAMPLE_LINES = 400
_QUOTED_BETWEEN_SPACES = re.compile(r'"[^"]*"(?: +(?:"[^"]*"|[-\d.,]+))+')
_PACKED_HEADING = re.compile(r"\w+(,\w+)+\\\w+")


def read_text(
    name: str, content: bytes, encoding: str | None, separator: str | None, report: Report
) -> Grid:
    limits.check(content.count(b"\n"), 2 * limits.ROWS, "lines")
    _check_line_lengths(content)
    encoding = encoding or encodings.detect(content)
    with encodings.lines_of(content, encoding) as text:
        # A stray CR before CR LF would count as a line, and put every line number out.
        lines = (line for line in text if line != "\r\n") if b"\r\r\n" in content[:9999] else text
        sample = list(islice(lines, _SAMPLE_LINES))
        if "".join(sample).lstrip().startswith(("<!", "<html", "<?xml")):
            raise InputError("This is a web page or XML. Download the table as CSV or Excel.")
        separator = separator or _detect_separator(sample)
        rows: NumberedRows
        if separator == "spaces" and not _is_quoted_between_spaces(sample):
            rows = aligned.split_lines(chain(sample, lines), sample)
        else:
            rows = _split_lines(chain(sample, lines), SEPARATORS[separator])
        if sample and _PACKED_HEADING.match(sample[0]) and separator != "comma":
            rows = (
                (line, [*row[0].split("\\")[0].split(","), *row[1:]]) for line, row in rows if row
            )

        def tick() -> None:
            report(Progress("Reading the file", text.buffer.tell() / max(len(content), 1)))

        grid = build_grid(name, rows, tick)
    return replace(grid, guesses={"encoding": encoding, "separator": separator})


def _check_line_lengths(content: bytes) -> None:
    step = limits.LINE_BYTES
    for start in range(0, len(content) - step, step):
        if all(content.find(end, start, start + step) < 0 for end in (b"\n", b"\r")):
            raise InputError(
                f"The file has a line of more than {step:,} bytes, so it isn't a table."
            )


def _detect_separator(sample: list[str]) -> str:
    """The separator that leaves the most digits in cells that are numbers."""

    def score(rows: Iterable[Sequence[str]]) -> tuple[int, int]:
        split = [[tidy(cell) for cell in row[:200]] for row in rows if len(row) > 1]
        numbers = (cell for row in split for cell in row if cells.classify(cell) == cells.NUMBER)
        return sum(sum(map(str.isdigit, cell)) for cell in numbers), sum(map(len, split))

    if _is_quoted_between_spaces(sample):
        return "spaces"
    short = [line[:20_000].rstrip("\r\n") for line in sample]
    scores = {
        name: score(next(csv.reader([line], delimiter=SEPARATORS[name]), []) for line in short)
        for name in ("tab", "semicolon", "bar", "comma")
    }
    best = max(scores, key=scores.__getitem__)
    digits, cell_count = scores[best]
    if not cell_count:
        return "spaces"
    # Text that is lined up with spaces may have commas in its numbers, but not between headings.
    has_headings = any(len(re.findall(r"[^\W\d]\W*,\W*[^\W\d]", line)) > 1 for line in short)
    if digits and (best != "comma" or has_headings):
        return best
    return "spaces" if score(line.split() for line in short)[0] > 2 * digits else best


def _is_quoted_between_spaces(sample: list[str]) -> bool:
    """As PxWeb writes it: "0114 Upplands Väsby" "0 years" 254."""
    rows = [line.strip() for line in sample[:50] if line.strip()]
    return 2 * sum(bool(_QUOTED_BETWEEN_SPACES.fullmatch(row)) for row in rows) > len(rows)


def _split_lines(lines: Iterable[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    swallowed_row = re.compile(rf"[\r\n][^\r\n]*\S{re.escape(separator)}\"?\d")
    line = 1
    try:
        for row in reader:
            if reader.line_num > line and any(map(swallowed_row.search, row)):
                raise csv.Error
            yield line, row
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(f"Line {line} opens a quotation mark that it doesn't close.") from None
