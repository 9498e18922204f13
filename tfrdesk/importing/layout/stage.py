"""From a grid to the first table in it."""

from dataclasses import replace

from tfrdesk.importing.choices import COLUMN_FLAG, Choices, Doubt, Findings, Role
from tfrdesk.importing.grids.grid import Grid
from tfrdesk.importing.layout import blocks, columns, outline
from tfrdesk.importing.layout.table import Table


def find_table(grid: Grid, is_sequel: bool, choices: Choices, findings: Findings) -> Table:
    if is_sequel:
        table = outline.find_outline(grid, None, findings)
    else:
        table = outline.find_outline(blocks.stacked(grid), choices.first_line, findings)
    table = replace(table, columns=columns.classify_columns(table, choices), is_sequel=is_sequel)
    findings.roles = {column.number: column.role or Role.IGNORE for column in table.columns}
    if not table.value_columns:
        raise Doubt("No column of counts or rates was found.", COLUMN_FLAG.format("value"))
    return table
