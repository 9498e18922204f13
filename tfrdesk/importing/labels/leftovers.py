"""Accounts for the numbers outside a table's rows and columns of figures."""

from tfrdesk.core.age import Age
from tfrdesk.importing.account import Fate
from tfrdesk.importing.choices import Doubt, Findings, Role
from tfrdesk.importing.labels.labelled import Needs
from tfrdesk.importing.layout.table import Table
from tfrdesk.importing.words import cells, vocabulary
from tfrdesk.importing.words.ages import gaps_in, overlaps
from tfrdesk.importing.words.labels import read_label

_NOT_FIGURES = (
    vocabulary.DETAILS | vocabulary.CODE | vocabulary.AREA_CODE | vocabulary.AGE | vocabulary.SEX
)


def settle(table: Table, ages_down: list[Age], needs: Needs, findings: Findings) -> None:
    grid = table.grid
    if ages_down:
        _ask_about_ages_outside(table, gaps_in(needs.ages, ages_down))
    grid.mark(table.around, range(grid.width), Fate.METADATA)
    for column in (each for each in table.columns if each.role is not Role.VALUE):
        rows = table.body[grid.kinds[table.body, column.number] == cells.NUMBER]
        is_label = findings.roles[column.number] is not Role.IGNORE
        if is_label or vocabulary.mentions(column.heading, _NOT_FIGURES | vocabulary.PERIOD):
            grid.mark(rows, [column.number], Fate.METADATA)
        else:
            grid.mark(rows, [column.number], Fate.LEFT_OUT, f"the column “{column.title[:40]}”")


def _ask_about_ages_outside(table: Table, gaps: list[Age]) -> None:
    """A first row of counts that happen to look like years could pass for headings."""
    grid, columns = table.grid, [each.number for each in table.columns if each.role is Role.AGE]
    numbers = (grid.kinds[table.around][:, table.value_columns] == cells.NUMBER).sum(axis=1)
    for row in table.around[numbers > 0][:500] if columns and gaps else ():
        text = grid.texts[grid.codes[row, columns[0]]]
        if (label := read_label(text)).age and not label.rest and overlaps(label.age.age, gaps):
            grid.ledger.doubt(int(grid.numbered(row, columns[0])), "an age outside the table")
            raise Doubt(
                f"“{text}” ({grid.place(row, columns[0])}) is an age that the table lacks, but its "
                "row doesn't fit the table.",
                f"--first-line {grid.lines[row]}" if row < table.data[0] else "a corrected row",
            )
