"""Reads fertility rates that are already in the app's columns."""

from itertools import compress

import numpy as np

from tfrdesk.analyses.reproduction.inputs import rates
from tfrdesk.analyses.reproduction.inputs.rates import RATES
from tfrdesk.analyses.reproduction.inputs.readers import rates_table
from tfrdesk.core import numerals
from tfrdesk.core.form import USE, Form
from tfrdesk.core.sheet import IDENTITY, Sheet
from tfrdesk.importing.choices import Choices, Doubt, Findings
from tfrdesk.importing.grids.grid import Grid, Ints
from tfrdesk.importing.sheets.own_columns import OwnTable, first_rows, scaled, with_points_if_csv

_FORMS = [rates.form_of(fields, 1) for fields in (rates.BY_GROUP, rates.BY_SINGLE_YEAR)]


def _headings(grid: Grid) -> tuple[int, Form] | None:
    """A further column could be another age or a breakdown, which only the full reader knows."""
    for form in _FORMS:
        own = [field.key for field in form.fields]
        for row, keys in first_rows(grid, form):
            if set(own[RATES]) <= set(keys) <= {*own, "", "tfr", "TFR"}:
                return row, form
    return None


def find_headings(grid: Grid) -> int | None:
    return found[0] if (found := _headings(grid)) else None


def read(grid: Grid, heading_row: int, choices: Choices, findings: Findings) -> tuple[Sheet, Ints]:
    """The rates per woman with their TFR, and the line of the file that each row came from."""
    _, form = _headings(grid) or (0, _FORMS[0])
    keys = [field.key for field in form.fields[RATES]]
    table = OwnTable(grid, heading_row, form, form.fields, keys, lambda _: True)
    columns, lines = table.read(with_points_if_csv(grid, choices), findings, lambda _: True)
    numbers = rates.numbers_of(Sheet(form.fields, tuple(zip(*columns, strict=True))))
    try:
        base = rates_table.base_of(numbers, table.titles, choices, findings)
    except Doubt:
        if choices.unit:
            raise
        base = 1  # As these columns are documented. A cell that can't be so gets its own error.
    given = [scaled(column, 1 / base) if base > 1 else column for column in columns[RATES]]
    tfr = numerals.texts_of((rates_table.total_of(numbers) / base).tolist())
    is_used = np.array([not cell for cell in columns[USE]])
    if not is_used.all():
        findings.note(f"Rows that are marked as not in use were left out: {(~is_used).sum():,}.")
    rows = zip(*columns[IDENTITY], *given, tfr, strict=True)
    findings.layout = "a row for each population, in TFR Desk's own columns"
    fields = (*form.fields[:USE], rates_table.TFR_FIELD)
    return Sheet(fields, tuple(compress(rows, is_used))), lines[is_used]
