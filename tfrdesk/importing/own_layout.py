"""Reads counts that are already in the app's columns: its CSV, its template or its Inputs sheet.

Nothing is reshaped here, so a wrong cell is kept as it was written, for the user to put right.
"""

import numpy as np

from tfrdesk import numerals
from tfrdesk.errors import require
from tfrdesk.fertility import counts
from tfrdesk.fertility.counts_form import COUNTS_FORM
from tfrdesk.form import use_cell
from tfrdesk.importing import cells, units, values, vocabulary
from tfrdesk.importing.choices import Choices, Findings, Role
from tfrdesk.importing.grid import Grid, Ints
from tfrdesk.importing.outline import check_row_lengths
from tfrdesk.sheet import ID, NAME, YEAR, Sheet

_ROWS_TO_SEARCH = 50
_COUNTS = (counts.CHILDREN, *counts.WOMEN)
_ROLES = {ID: Role.CODE, NAME: Role.NAME, YEAR: Role.PERIOD}


def find_headings(grid: Grid) -> int | None:
    """The row of the app's own headings, if the grid has one and nothing foreign beside them."""
    for row in range(min(len(grid.lines), _ROWS_TO_SEARCH)):
        found = {COUNTS_FORM.column_headed(text) for text in grid.row(row)}
        if len(found & set(_COUNTS)) > len(_COUNTS) / 2 and counts.CHILDREN in found:
            return row
    return None


def read(grid: Grid, heading_row: int, choices: Choices, findings: Findings) -> tuple[Sheet, Ints]:
    """The sheet, and the line of the file that each of its rows came from."""
    sources = _sources(grid, heading_row, findings)
    numeric = [source for column, source in sources.items() if counts.FIELDS[column].numeric]
    rows = _body(grid, heading_row, [sources[column] for column in _COUNTS])
    require(len(rows) > 0, "It has headings, but no counts under them.")
    if "separator" in grid.guesses:
        check_row_lengths(grid, [heading_row], rows)
    mark = values.settle_decimal_mark(grid, rows, numeric, choices, findings)

    def texts(column: int) -> list[str]:
        if column not in sources:
            return [""] * len(rows)
        written = [grid.texts[code] for code in grid.codes[rows, sources[column]].tolist()]
        field = counts.FIELDS[column]
        if not field.numeric:
            return list(map(cells.as_label, written))
        stored = {
            text: _stored(text, "." if text in grid.typed else mark, field.required)
            for text in set(written)
        }
        return [stored[text] for text in written]

    columns = [texts(column) for column in range(len(counts.FIELDS))]
    _apply_unit(
        columns, " ".join(" ".join(grid.row(row)) for row in range(heading_row)), choices, findings
    )
    columns[counts.USE] = [use_cell(text) for text in columns[counts.USE]]
    if any(name.lower() in vocabulary.TOTAL for name in columns[ID] + columns[NAME]):
        findings.note("A row is a total. It is read as one more population: don't pool it.")
    findings.layout = "a row for each population, in TFR Desk's own columns"
    return Sheet(counts.FIELDS, tuple(zip(*columns, strict=True))), grid.lines[rows]


def _sources(grid: Grid, heading_row: int, findings: Findings) -> dict[int, int]:
    """For each of the app's columns that the grid has, where it is."""
    line, sources, unused = grid.lines[heading_row], dict[int, int](), []
    for place, heading in enumerate(grid.row(heading_row)):
        column = COUNTS_FORM.column_headed(heading)
        findings.roles[place] = Role.IGNORE if column is None else _ROLES.get(column, Role.VALUE)
        if column is not None:
            require(column not in sources, f"Line {line} has more than one column “{heading}”.")
            sources[column] = place
        elif heading and not heading.startswith("q5 prior"):
            unused.append(heading)
    missing = [counts.FIELDS[column].key for column in _COUNTS if column not in sources]
    require(not missing, f"Line {line} lacks these columns: {', '.join(missing)}.")
    if unused:
        findings.note(f"These columns are not used: {', '.join(unused)}.", "--read-as OLD=NEW")
    return sources


def _body(grid: Grid, heading_row: int, count_columns: list[int]) -> Ints:
    """Without the footnotes, and without headings that come again."""
    rows = np.arange(heading_row + 1, len(grid.lines))
    rows = rows[(grid.codes[rows] != grid.codes[heading_row]).any(axis=1)]
    has_counts = np.flatnonzero(
        (grid.kinds[np.ix_(rows, count_columns)] == cells.NUMBER).any(axis=1)
    )
    is_footnote = (np.arange(len(rows)) > has_counts.max(initial=-1)) & (
        (grid.codes[rows] != 0).sum(axis=1) <= 2
    )
    return np.asarray(rows[~is_footnote])


def _stored(text: str, mark: numerals.DecimalMark, is_required: bool) -> str:
    if not is_required and cells.classify(text) == cells.PLACEHOLDER:
        return ""
    return numerals.stored_form(text, mark)


def _apply_unit(
    columns: list[list[str]], titles: str, choices: Choices, findings: Findings
) -> None:
    numbers = np.array(
        [numerals.parse(text) or 0 for column in _COUNTS for text in columns[column]]
    )
    if (scale := units.multiple_of(numbers, titles, choices, findings)) != 1:
        for column in _COUNTS:
            parsed = ((text, numerals.parse(text)) for text in columns[column])
            columns[column] = [
                text if value is None else f"{scale * value:.12g}" for text, value in parsed
            ]
