"""Makes a grid out of whole columns, for the formats that don't come as rows of text."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from tfrdesk.core import numerals
from tfrdesk.core.arrays import Floats
from tfrdesk.importing.grids import limits
from tfrdesk.importing.grids.grid import Grid, Ints, tidy

MISSING, SUPPRESSED = "..", "suppressed"
_LONGEST_TEXT = 1000


class Column(NamedTuple):
    heading: str
    levels: Sequence[str]
    codes: Ints
    """For each row, its place in ``levels``."""
    is_typed: bool = False
    """Whether its numbers were stored as numbers, and so have a decimal point for certain."""


def number_text(value: float) -> str:
    if value.is_integer() and abs(value) < 1e18:
        return str(int(value))
    text = f"{value:.15g}"
    # The zero keeps the number 1.286 apart from any text "1.286", which may mean 1286.
    return text + "0" * numerals.is_ambiguous(text)


def of_numbers(heading: str, values: Floats, signs: Mapping[str, Ints] | None = None) -> Column:
    """NaN is missing. ``signs`` gives the rows in which some other text stands instead."""
    codes, distinct = pd.factorize(values)
    levels = [*map(number_text, distinct.tolist()), MISSING]
    codes[codes < 0] = len(distinct)
    for sign, rows in (signs or {}).items():
        codes[rows] = len(levels)
        levels.append(sign)
    return Column(heading, levels, codes, is_typed=True)


def check_size(rows: int, columns: int) -> None:
    limits.check(rows, limits.ROWS, "rows")
    limits.check(columns, limits.COLUMNS, "columns")
    limits.check(rows * columns, limits.CELLS, "cells")


def long_grid(name: str, titles: Sequence[str], columns: Sequence[Column]) -> Grid:
    """A line for each title, then the headings, then the rows."""
    pool = {"": 0}

    def pooled(texts: Sequence[str]) -> Ints:
        return np.array(
            [pool.setdefault(tidy(text[:_LONGEST_TEXT]), len(pool)) for text in texts], np.int32
        )

    titles = list(dict.fromkeys(filter(None, map(tidy, titles))))
    top = len(titles)
    codes = np.zeros((top + 1 + len(columns[0].codes), len(columns)), np.int32)
    codes[:top, 0] = pooled(titles)
    codes[top] = pooled([column.heading for column in columns])
    for place, column in enumerate(columns):
        codes[top + 1 :, place] = pooled(column.levels)[column.codes]
    lines = np.arange(1, len(codes) + 1, dtype=np.int32)
    grid = Grid(name, list(pool), codes, lines, np.full_like(lines, len(columns)))
    typed = {text for each in columns if each.is_typed for text in each.levels if "." in text}
    is_filled = codes.any(axis=1)
    grid = grid if is_filled.all() else grid.only(np.flatnonzero(is_filled))
    return replace(grid, typed=frozenset(typed - {MISSING}))
