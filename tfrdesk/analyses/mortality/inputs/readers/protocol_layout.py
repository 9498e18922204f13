"""Spells out what the US Mortality DataBase's input files say in a way of their own."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from tfrdesk.importing.grids.grid import Grid
from tfrdesk.importing.words.cells import as_label
from tfrdesk.importing.words.vocabulary import tokens

_ROWS_TO_SEARCH = 20
_AGE, _INTERVAL, _DEATHS, _AREA = ("age",), ("age", "interval"), ("deaths",), ("pop", "code")


def spelt_out(grid: Grid) -> Grid:
    """Any other grid stays as it is."""
    for row in range(min(len(grid.lines), _ROWS_TO_SEARCH)):
        columns = {tokens(text): column for column, text in enumerate(grid.row(row))}
        if _AGE in columns:
            if _AREA in columns and _DEATHS in columns:
                grid = _rewritten(grid, columns[_DEATHS], columns[_AGE], _deaths)
            if _INTERVAL in columns:
                grid = _rewritten(grid, columns[_AGE], columns[_INTERVAL], _age_group)
            break
    return grid


def _rewritten(grid: Grid, column: int, other: int, rewrite: Callable[[str, str], str]) -> Grid:
    """With each cell of the column made anew from itself and the other column's."""
    pairs = grid.codes[:, column].astype(np.int64) * len(grid.texts) + grid.codes[:, other]
    distinct, places = np.unique(pairs, return_inverse=True)
    texts, new = {text: code for code, text in enumerate(grid.texts)}, []
    for pair in distinct.tolist():
        text = rewrite(*(grid.texts[code] for code in divmod(pair, len(grid.texts))))
        new.append(texts.setdefault(text, len(texts)))
    codes = grid.codes.copy()
    codes[:, column] = np.array(new)[places]
    return replace(grid, texts=list(texts), codes=codes)


def _deaths(count: str, age: str) -> str:
    """A row with a blank count would be dropped, and then pass for one without deaths."""
    return "missing" if not count and age[:1].isdigit() else count


def _age_group(age: str, width: str) -> str:
    start, width = as_label(age), as_label(width)
    if not (start.isdecimal() and len(start) <= 3):
        return age
    if width == "+":
        return f"{start}+"
    is_closed = width.isdecimal() and len(width) <= 2 and int(width) > 0
    return f"{start} to under {int(start) + int(width)}" if is_closed else age
