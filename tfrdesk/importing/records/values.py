"""Turns cells into numbers, or into the reason that they have none."""

import math

import numpy as np
import pandas as pd

from tfrdesk.core import numerals
from tfrdesk.core.arrays import Floats
from tfrdesk.importing.choices import MULTIPLES, Choices, Findings
from tfrdesk.importing.grids.decimals import settle_decimal_mark
from tfrdesk.importing.grids.dimension import Dimension
from tfrdesk.importing.grids.grid import Ints, Mask
from tfrdesk.importing.labels.labelled import ALL_AGES, Identified, Labelled
from tfrdesk.importing.records.records import State
from tfrdesk.importing.words import cells
from tfrdesk.importing.words.labels import ERRORS
from tfrdesk.importing.words.units import stated_multiple
from tfrdesk.importing.words.vocabulary import MEASURE, mentions

_CONTROLLED = "*****"
"""The Census Bureau's margin for an estimate that is fixed, and so has no sampling error."""
_UNIT_HEADINGS = MEASURE | {"scalar", "unidad", "unidade", "unite", "einheit"}


def read_values(labelled: Labelled, choices: Choices, findings: Findings) -> tuple[Floats, Ints]:
    """The value and the ``State`` of each cell, row after row. NaN where there is no value."""
    table, grid = labelled.table, labelled.table.grid
    rows, columns = labelled.rows.facets.places, labelled.headings.facets.places
    mark = settle_decimal_mark(grid, table.data, table.value_columns, choices, findings)
    places, used = pd.factorize(grid.codes[np.ix_(rows, columns)].ravel())
    texts = [grid.texts[code] for code in used.tolist()]
    values = np.array([_value(text, "." if text in grid.typed else mark) for text in texts])
    if (values < 0).any():
        values, places, texts = _unmirrored(values, places.reshape(len(rows), -1), texts, findings)
    states = np.zeros(len(texts), np.int8)
    has_errors = np.isin(labelled.headings.facets.measure, ERRORS).any()
    unreadable = []
    for place in np.flatnonzero(~(values >= 0)).tolist():
        text = texts[place]
        values[place] = math.nan
        states[place] = State.SUPPRESSED if cells.is_suppressed(text) else State.MISSING
        if text in cells.DASHES:
            states[place] = State.DASH
        elif text == _CONTROLLED and has_errors:
            values[place], states[place] = 0, State.GIVEN
        elif cells.classify(text) in (cells.TEXT, cells.NUMBER):
            unreadable.append(place)
    is_counted = np.logical_and.outer(*map(_is_counted, (labelled.rows, labelled.headings)))
    cells_affected = np.flatnonzero(np.isin(places, unreadable) & is_counted.ravel())
    if len(cells_affected):
        row, column = divmod(int(cells_affected[0]), len(columns))
        text = texts[places[cells_affected[0]]]
        more = f", as are {len(cells_affected) - 1:,} more" if len(cells_affected) > 1 else ""
        findings.note(
            f"“{text[:40]}” at {grid.place(rows[row], columns[column])} "
            f"can't be a count or a rate. It is left blank{more}."
        )
    multiples = None if choices.unit else _mixed_multiples(labelled.rows.facets.others, findings)
    scale = 1 if multiples is None else np.repeat(multiples, len(columns))
    return values[places] * scale, states[places]


def _is_counted(side: Identified) -> Mask:
    return np.asarray((side.facets.age != ALL_AGES) & ~np.isin(side.facets.measure, ERRORS))


def _unmirrored(
    values: Floats, places: Ints, texts: list[str], findings: Findings
) -> tuple[Floats, Ints, list[str]]:
    """A column that is negative throughout was made so to draw one side of a pyramid."""
    is_mirrored = [
        not (values[column] > 0).any() and (values[np.unique(column)] < 0).sum() >= 8
        for column in places.T
    ]
    if not any(is_mirrored):
        return values, places.ravel(), texts
    findings.note("A column is all negative, as for drawing a pyramid. The signs were dropped.")
    moved, used = pd.factorize((places + len(texts) * np.array(is_mirrored)).ravel())
    both_ways = np.concatenate([values, abs(values)])
    return both_ways[used], moved, [texts[place % len(texts)] for place in used]


def _value(text: str, mark: numerals.DecimalMark) -> float:
    plain = numerals.plain_form(cells.without_flag(text).removeprefix("±"), mark)
    return float(plain) if plain and len(plain) < 300 else math.nan


def _mixed_multiples(columns: list[Dimension], findings: Findings) -> Ints | None:
    """Each row's multiple, if a column such as "Unit" says that they differ."""
    for column in columns:
        if len(column.levels) <= 10 and mentions(column.title, _UNIT_HEADINGS):
            stated = [
                stated_multiple(f"{column.title}: {level}\n{level}") for level in column.levels
            ]
            if len(set(stated)) > 1:
                findings.note(f"Each count was multiplied out by its “{column.title}”.", "--unit")
                return np.array([MULTIPLES[unit or "persons"] for unit in stated])[column.codes]
    return None
