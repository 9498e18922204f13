"""Adds rows of counts up into one for a larger area."""

import math
from collections.abc import Sequence

from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.core import numerals
from tfrdesk.core.form import IS_SUM, SUM
from tfrdesk.core.identities import name_some
from tfrdesk.core.sheet import ID, NAME, YEAR, Row


def summed_row(rows: Sequence[Row]) -> Row:
    """A count is left blank if any of the rows lacks it.

    q5 is averaged over the children, and standard errors are added in quadrature.
    """

    def numbers(column: int) -> list[float] | None:
        values = [value for row in rows if (value := numerals.parse(row[column])) is not None]
        return values if len(values) == len(rows) and min(values) >= 0 else None

    cells = list(counts.EMPTY_SHEET.blank_row)
    cells[NAME] = f"Sum of {name_some([row[NAME] or row[ID] or '?' for row in rows])}"
    cells[SUM] = IS_SUM
    for column in (YEAR, counts.COUNTRY):
        if len({row[column] for row in rows}) == 1:
            cells[column] = rows[0][column]
    for column in (counts.CHILDREN, *counts.WOMEN):
        if values := numbers(column):
            cells[column] = f"{sum(values):.12g}"
    for column, errors in zip(
        counts.ERRORS, zip(*map(counts.standard_errors, rows), strict=True), strict=True
    ):
        if any(row[column] for row in rows):
            cells[column] = f"{math.hypot(*errors):.6g}"
    children = numbers(counts.CHILDREN)
    for column in (counts.Q5, counts.Q5_LOW, counts.Q5_HIGH):
        if children and sum(children) and (values := numbers(column)):
            deaths = sum(q5 * weight for q5, weight in zip(values, children, strict=True))
            cells[column] = f"{deaths / sum(children):.4g}"
    return tuple(cells)
