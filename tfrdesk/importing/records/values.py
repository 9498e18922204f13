"""Turns cells into numbers, or into the reason that they have none."""

import math
import re
from collections.abc import Sequence
from enum import IntEnum

import numpy as np
import pandas as pd

from tfrdesk.core import numerals
from tfrdesk.core.arrays import Floats
from tfrdesk.importing.choices import Choices, Doubt, Findings
from tfrdesk.importing.grids.grid import Grid, Ints
from tfrdesk.importing.words import cells

_DASH_IS_ZERO = re.compile(
    r"(?:^|\s)[\"'(]?[-–—][\"')]?\s*[=:]?\s*(?:represents |means |indicates )?"
    r"(?:zero|nil|cero|nichts|néant|dado numérico igual a zero|magnitude zero)",
    re.I,
)


class State(IntEnum):
    GIVEN = 0
    MISSING = 1
    SUPPRESSED = 2


def settle_decimal_mark(
    grid: Grid, rows: Ints, columns: Sequence[int], choices: Choices, findings: Findings
) -> numerals.DecimalMark:
    codes = grid.codes[np.ix_(rows, np.array(columns))]
    used = (grid.texts[code] for code in np.flatnonzero(np.bincount(codes.ravel())).tolist())
    texts = {text: cells.without_flag(text) for text in used if text not in grid.typed}
    marked = {text: bare for text, bare in texts.items() if "." in bare or "," in bare}
    mark: numerals.DecimalMark | None = {"point": ".", "comma": ","}.get(choices.decimal or "")  # type: ignore[assignment]
    if mark is None:
        unsure = [text for text, bare in marked.items() if numerals.is_ambiguous(bare)]
        mark = _evident_mark(list(marked.values()), bool(unsure))
        if mark is None and unsure:
            mark = _likely_mark(unsure, list(texts.values()), grid.guesses.get("separator"))
        if mark is None and unsure:
            row, column = np.argwhere(codes == grid.texts.index(unsure[0]))[0]
            raise Doubt(
                f"“{unsure[0]}” at {grid.place(rows[row], columns[column])} could be thousands "
                "or a decimal, and the other numbers don't tell.",
                "--decimal point or --decimal comma",
            )
    findings.guesses["decimal"] = "comma" if mark == "," else "point"
    return mark or "."


def _evident_mark(numbers: list[str], needs_unanimity: bool) -> numerals.DecimalMark | None:
    if not needs_unanimity:
        return numerals.evident_mark(numbers[:: len(numbers) // 5000 + 1])
    marks = {numerals.evident_mark([text]) for text in numbers} - {None}
    return marks.pop() if len(marks) == 1 else None


def _likely_mark(
    unsure: list[str], numbers: list[str], separator: str | None
) -> numerals.DecimalMark | None:
    signs = {
        sign
        for text in numbers
        if cells.classify(text) == cells.NUMBER
        for sign in ".,"
        if sign in text
    }
    if signs == {","} and separator == "comma":
        return "."  # A file that parts cells with commas doesn't use them for decimals too.
    whole = [int(text) for text in numbers if text.isdecimal() and len(text) < 16]
    # Numbers under 1,000 that have no decimals show that the others' three digits are a group.
    # So do semicolons, which are the separator where the comma is the decimal mark.
    is_hinted = any(whole) or (signs == {"."} and separator == "semicolon")
    if len(signs) == 1 and len(unsure) >= 5 and is_hinted and max(whole, default=0) < 1000:
        return "," if signs == {"."} else "."
    return None


def read_values(
    grid: Grid,
    rows: Ints,
    columns: Ints,
    mark: numerals.DecimalMark,
    footnotes: list[str],
    choices: Choices,
    findings: Findings,
) -> tuple[Floats, Ints]:
    """The value and the ``State`` of each cell, row after row. NaN where there is no value."""
    places, used = pd.factorize(grid.codes[np.ix_(rows, columns)].ravel())
    texts = [grid.texts[code] for code in used.tolist()]
    values = np.array([_value(text, "." if text in grid.typed else mark) for text in texts])
    if (values < 0).any():
        values, places, texts = _unmirrored(values, places.reshape(len(rows), -1), texts, findings)
    states = np.zeros(len(texts), np.int8)
    unreadable = []
    for place in np.flatnonzero(~(values >= 0)).tolist():
        text = texts[place]
        values[place] = math.nan
        states[place] = State.SUPPRESSED if cells.is_suppressed(text) else State.MISSING
        if text in cells.DASHES and _dashes_are_zero(footnotes, choices, findings):
            values[place], states[place] = 0, State.GIVEN
        elif cells.classify(text) in (cells.TEXT, cells.NUMBER):
            unreadable.append(place)
    if unreadable:
        cells_affected = np.flatnonzero(np.isin(places, unreadable))
        row, column = divmod(int(cells_affected[0]), len(columns))
        more = f", as are {len(cells_affected) - 1:,} more" if len(cells_affected) > 1 else ""
        findings.note(
            f"“{texts[unreadable[0]][:40]}” at {grid.place(rows[row], columns[column])} "
            f"can't be a count or a rate. It is left blank{more}."
        )
    return values[places], states[places]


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
    plain = numerals.plain_form(cells.without_flag(text), mark)
    return float(plain) if plain and len(plain) < 300 else math.nan


def _dashes_are_zero(footnotes: list[str], choices: Choices, findings: Findings) -> bool:
    is_explained = any(map(_DASH_IS_ZERO.search, footnotes))
    meaning = findings.guesses["dashes"] = choices.dashes or ("zero" if is_explained else "missing")
    if not (choices.dashes or is_explained):
        findings.note(
            "Some cells hold a dash. They were read as missing, not as zero.", "--dashes zero"
        )
    return meaning == "zero"
