"""Reads deaths that are already in the app's columns. Every cell is kept as it was written."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from tfrdesk import numerals
from tfrdesk.errors import require
from tfrdesk.form import USE_FIELD, use_cell
from tfrdesk.importing import ages, cells, deaths_table, values
from tfrdesk.importing.choices import Choices, Findings, Role
from tfrdesk.importing.grid import Grid, Ints
from tfrdesk.importing.outline import check_row_lengths
from tfrdesk.mortality import deaths
from tfrdesk.sheet import Field, Sheet

_ROWS_TO_SEARCH, _ROWS_TO_SAMPLE = 50, 200
_FURTHER_FIELDS = deaths.FIELDS[deaths.BIRTHS :]
_ROLES = {"id": Role.CODE, "name": Role.NAME, "year": Role.PERIOD, "sex": Role.SEX, "age": Role.AGE}


def _key(heading: str) -> str:
    column = deaths.FORM.column_headed(heading)
    return heading if column is None else deaths.FIELDS[column].key


def find_headings(grid: Grid) -> int | None:
    """The row of the app's own headings. Offices use most of them too, with other labels below."""
    own = {field.key for field in (*deaths_table.FIELDS, *_FURTHER_FIELDS)}
    for row in range(min(len(grid.lines), _ROWS_TO_SEARCH)):
        keys = list(map(_key, grid.row(row)))
        if {"sex", "age", "births", "infant_deaths"} <= set(keys):
            return row
        if {"sex", "age", "deaths", "note"} <= set(keys) <= {*own, "", deaths.FORM.derived.title}:
            below = map(grid.row, range(len(grid.lines))[row + 1 : row + _ROWS_TO_SAMPLE])
            sex, age = keys.index("sex"), keys.index("age")
            are_ours = [bool(deaths.sex_in(x[sex]) and deaths.span_in(x[age])) for x in below]
            return row if 2 * sum(are_ours) > len(are_ours) else None
    return None


def read(grid: Grid, heading_row: int, choices: Choices, findings: Findings) -> tuple[Sheet, Ints]:
    """The sheet, and the line of the file that each of its rows came from."""
    keys = list(map(_key, grid.row(heading_row)))
    fields = (*deaths_table.FIELDS, *(each for each in _FURTHER_FIELDS if each.key in keys))
    sources = _sources(grid, heading_row, fields, findings)
    rows = _body(grid, heading_row, sources["sex"], sources["age"])
    if "separator" in grid.guesses:
        check_row_lengths(grid, [heading_row], rows)
    if grid.guesses.get("separator") == "comma" and not choices.decimal:
        choices = replace(choices, decimal="point")
    numeric = [sources[field.key] for field in fields if field.numeric and field.key in sources]
    mark = values.settle_decimal_mark(grid, rows, numeric, choices, findings)

    def number(text: str) -> str:
        return numerals.stored_form(text, "." if text in grid.typed else mark)

    tidying: dict[str, Callable[[str], str]] = {"age": _age, USE_FIELD.key: use_cell}

    def texts(field: Field) -> list[str]:
        if field.key not in sources:
            return [""] * len(rows)
        tidied = number if field.numeric else tidying.get(field.key, cells.as_label)
        codes = grid.codes[rows, sources[field.key]].tolist()
        stored = {code: tidied(grid.texts[code]) for code in set(codes)}
        return [stored[code] for code in codes]

    findings.layout = "a row for each age group, in TFR Desk's own columns"
    return Sheet(fields, tuple(zip(*map(texts, fields), strict=True))), grid.lines[rows]


def _age(text: str) -> str:
    return ages.undo_date(cells.as_label(text))


def _sources(
    grid: Grid, heading_row: int, fields: tuple[Field, ...], findings: Findings
) -> dict[str, int]:
    sources, unused = dict[str, int](), []
    for place, heading in enumerate(grid.row(heading_row)):
        findings.roles[place], key = Role.IGNORE, _key(heading)
        if any(field.key == key for field in fields):
            line = grid.lines[heading_row]
            require(key not in sources, f"Line {line} has more than one column “{heading}”.")
            sources[key], findings.roles[place] = place, _ROLES.get(key, Role.VALUE)
        elif heading not in ("", deaths.FORM.derived.title):
            unused.append(heading)
    if unused:
        findings.note(f"These columns are not used: {', '.join(unused)}.", "--read-as OLD=NEW")
    return sources


def _body(grid: Grid, heading_row: int, sex: int, age: int) -> Ints:
    """Without the footnotes, and without headings that come again."""
    rows = np.arange(heading_row + 1, len(grid.lines))
    rows = rows[(grid.codes[rows] != grid.codes[heading_row]).any(axis=1)]
    labelled = np.flatnonzero(grid.codes[rows][:, [sex, age]].all(axis=1))
    require(len(labelled) > 0, "It has headings, but no counts under them.")
    is_footnote = (np.arange(len(rows)) > labelled[-1]) & ((grid.codes[rows] != 0).sum(axis=1) <= 2)
    return np.asarray(rows[~is_footnote])
