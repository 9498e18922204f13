"""Reads deaths that are already in the app's columns."""

from tfrdesk.analyses.mortality.inputs import deaths
from tfrdesk.analyses.mortality.inputs.readers import deaths_table
from tfrdesk.core.sheet import Sheet
from tfrdesk.importing.choices import Choices, Findings
from tfrdesk.importing.grids.grid import Grid, Ints
from tfrdesk.importing.sheets.own_columns import OwnTable, first_rows, keys_in, with_points_if_csv

_ROWS_TO_SAMPLE = 200
_FURTHER_FIELDS = deaths.FIELDS[deaths.BIRTHS :]


def find_headings(grid: Grid) -> int | None:
    """The row of the app's own headings. Offices use most of them too, with other labels below."""
    own = {field.key for field in (*deaths_table.FIELDS, *_FURTHER_FIELDS)}
    for row, keys in first_rows(grid, deaths.FORM):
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
    keys, derived = keys_in(grid, heading_row, deaths.FORM), deaths.FORM.derived.title
    fields = (*deaths_table.FIELDS, *(each for each in _FURTHER_FIELDS if each.key in keys))
    table = OwnTable(grid, heading_row, deaths.FORM, fields, ("sex", "age"), derived.__eq__)
    columns, lines = table.read(with_points_if_csv(grid, choices), findings, lambda _: False)
    findings.layout = "a row for each age group, in TFR Desk's own columns"
    return Sheet(fields, tuple(zip(*columns, strict=True))), lines
