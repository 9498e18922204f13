"""Reads a table that is already in the app's columns: its CSV, its template or its Inputs sheet.

Nothing is reshaped here, so a wrong cell is kept as it was written, for the user to put right.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from tfrdesk.core import numerals
from tfrdesk.core.errors import require
from tfrdesk.core.form import USE_FIELD, Form, use_cell
from tfrdesk.core.sheet import Field, Sheet
from tfrdesk.importing.account import Fate
from tfrdesk.importing.choices import Choices, Findings, Role
from tfrdesk.importing.grids.decimals import settle_decimal_mark
from tfrdesk.importing.grids.grid import Grid, Ints
from tfrdesk.importing.words import ages, cells

OwnRows = tuple[Sheet, Ints]
"""A sheet, and the line of the file that each of its rows came from."""

_ROWS_TO_SEARCH = 50
_ROLES = {"id": Role.CODE, "name": Role.NAME, "year": Role.PERIOD, "sex": Role.SEX, "age": Role.AGE}
_LABELS: dict[str, Callable[[str], str]] = {
    "age": lambda text: ages.undo_date(cells.as_label(text)),
    USE_FIELD.key: use_cell,
}


def _keys_in(grid: Grid, row: int, form: Form) -> list[str]:
    """The row's texts, with the key of the form's field in place of each heading that names one."""
    columns = ((text, form.column_headed(text)) for text in grid.row(row))
    return [text if column is None else form.fields[column].key for text, column in columns]


def first_rows(grid: Grid, form: Form) -> Iterator[tuple[int, list[str]]]:
    """Each row that could be the headings, and its keys."""
    rows = range(min(len(grid.lines), _ROWS_TO_SEARCH))
    return ((row, _keys_in(grid, row, form)) for row in rows)


def with_points_if_csv(grid: Grid, choices: Choices) -> Choices:
    is_plain = grid.guesses.get("separator") == "comma" and not choices.decimal
    return replace(choices, decimal="point") if is_plain else choices


@dataclass(frozen=True)
class OwnTable:
    grid: Grid
    heading_row: int
    form: Form
    fields: Sequence[Field]
    telling: Sequence[str]
    """The keys of columns that it must have, and that tell its rows from footnotes."""
    ignored: str
    """A pattern of the further headings that the app itself writes."""

    def read(
        self, choices: Choices, findings: Findings, may_be_blank: Callable[[Field], bool]
    ) -> tuple[list[list[str]], Ints]:
        """Each field's cells, and each row's line. Signs such as "..." become blank if they may."""
        grid = self.grid.entered_in(self.grid.ledger, findings.shown_sheet)
        sources = self._sources(findings)
        rows = self._body(sources)
        if "separator" in grid.guesses:
            grid.check_row_lengths([self.heading_row], rows)
        numeric = [sources[it.key] for it in self.fields if it.numeric and it.key in sources]
        mark = settle_decimal_mark(grid, rows, numeric, choices, findings)

        def stored(field: Field, text: str) -> str:
            if not field.numeric:
                return _LABELS.get(field.key, cells.as_label)(text)
            if may_be_blank(field) and cells.classify(text) == cells.PLACEHOLDER:
                return ""
            return numerals.stored_form(text, "." if text in grid.typed else mark)

        def column(field: Field) -> list[str]:
            if field.key not in sources:
                return [""] * len(rows)
            codes = grid.codes[rows, sources[field.key]].tolist()
            texts = {code: stored(field, grid.texts[code]) for code in set(codes)}
            return [texts[code] for code in codes]

        columns = list(map(column, self.fields))
        grid.mark(rows, numeric, Fate.USED)
        grid.mark(rows, list(sources.values()), Fate.METADATA)
        grid.mark(rows, range(grid.width), Fate.LEFT_OUT, "columns that aren't the app's input")
        grid.mark(range(len(grid.lines)), range(grid.width), Fate.METADATA)
        return columns, grid.lines[rows]

    @property
    def titles(self) -> str:
        return " ".join(" ".join(self.grid.row(row)) for row in range(self.heading_row))

    def _sources(self, findings: Findings) -> dict[str, int]:
        """For each of the fields that the grid has, where it is."""
        line, headings = self.grid.lines[self.heading_row], self.grid.row(self.heading_row)
        own, sources, unused = {field.key for field in self.fields}, dict[str, int](), []
        for place, key in enumerate(_keys_in(self.grid, self.heading_row, self.form)):
            findings.roles[place] = _ROLES.get(key, Role.VALUE) if key in own else Role.IGNORE
            if key in own:
                require(
                    key not in sources, f"Line {line} has more than one column “{headings[place]}”."
                )
                sources[key] = place
            elif key and not re.fullmatch(self.ignored, key):
                unused.append(headings[place])
        missing = [key for key in self.telling if key not in sources]
        require(not missing, f"Line {line} lacks these columns: {', '.join(missing)}.")
        if unused:
            findings.note(f"These columns are not used: {', '.join(unused)}.", "--read-as OLD=NEW")
        return sources

    def _body(self, sources: dict[str, int]) -> Ints:
        """Without the footnotes, and without headings that come again."""
        grid, numeric = self.grid, {field.key for field in self.fields if field.numeric}
        rows = np.arange(self.heading_row + 1, len(grid.lines))
        rows = rows[(grid.codes[rows] != grid.codes[self.heading_row]).any(axis=1)]
        telling = np.ix_(rows, [sources[key] for key in self.telling])
        is_record: Any = (
            (grid.kinds[telling] == cells.NUMBER).any(axis=1)
            if set(self.telling) <= numeric
            else grid.codes[telling].all(axis=1)
        )
        # A row of units under the headings has signs, but no name and no number.
        is_first = np.arange(len(rows)) == 0
        is_signs = is_first & np.isin(grid.kinds[rows[:1]], (cells.BLANK, cells.PLACEHOLDER)).all()
        is_after = np.arange(len(rows)) > np.flatnonzero(is_record).max(initial=-1)
        rows = rows[~is_signs & ~(is_after & ((grid.codes[rows] != 0).sum(axis=1) <= 2))]
        require(len(rows) > 0, "It has headings, but no numbers under them.")
        return np.asarray(rows)


def scaled(texts: list[str], factor: float) -> list[str]:
    parsed = ((text, numerals.parse(text)) for text in texts)
    return [text if value is None else f"{factor * value:.12g}" for text, value in parsed]
