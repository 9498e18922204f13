"""Reads counts that are already in the app's columns."""

import numpy as np

from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.inputs.counts_form import COUNTS_FORM
from tfrdesk.core import numerals
from tfrdesk.core.sheet import Sheet
from tfrdesk.importing.choices import Choices, Findings
from tfrdesk.importing.grids.grid import Grid, Ints
from tfrdesk.importing.sheets import units
from tfrdesk.importing.sheets.own_columns import OwnTable, first_rows, scaled

_COUNTS = (counts.CHILDREN, *counts.WOMEN)
_KEYS = [counts.FIELDS[column].key for column in _COUNTS]


def find_headings(grid: Grid) -> int | None:
    for row, keys in first_rows(grid, COUNTS_FORM):
        if len(set(keys) & set(_KEYS)) > len(_KEYS) / 2 and _KEYS[0] in keys:
            return row
    return None


def read(grid: Grid, heading_row: int, choices: Choices, findings: Findings) -> tuple[Sheet, Ints]:
    """The sheet, and the line of the file that each of its rows came from."""
    table = OwnTable(
        grid, heading_row, COUNTS_FORM, counts.FIELDS, _KEYS, lambda it: it.startswith("q5 prior")
    )
    columns, lines = table.read(choices, findings, lambda field: not field.required)
    numbers = np.array([numerals.parse(text) or 0 for each in _COUNTS for text in columns[each]])
    if (scale := units.multiple_of(numbers, table.titles, choices, findings)) != 1:
        for column in _COUNTS:
            columns[column] = scaled(columns[column], scale)
    findings.layout = "a row for each population, in TFR Desk's own columns"
    return Sheet(counts.FIELDS, tuple(zip(*columns, strict=True))), lines
