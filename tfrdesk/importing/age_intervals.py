"""Reads an age together with the width of its group, as the US Mortality DataBase gives them."""

from dataclasses import replace

import numpy as np

from tfrdesk.importing.cells import as_label
from tfrdesk.importing.grid import Grid
from tfrdesk.importing.vocabulary import tokens

_ROWS_TO_SEARCH = 20
_HEADINGS = (("age",), ("age", "interval"))


def spelt_out(grid: Grid) -> Grid:
    """The grid with each age and its interval as one label in the Age column."""
    for row in range(min(len(grid.lines), _ROWS_TO_SEARCH)):
        headings = [tokens(text) for text in grid.row(row)]
        if all(heading in headings for heading in _HEADINGS):
            age, width = map(headings.index, _HEADINGS)
            pairs = grid.codes[:, age].astype(np.int64) * len(grid.texts) + grid.codes[:, width]
            distinct, places = np.unique(pairs, return_inverse=True)
            texts, labels = {text: code for code, text in enumerate(grid.texts)}, []
            for pair in distinct.tolist():
                label = _label(*(grid.texts[code] for code in divmod(pair, len(grid.texts))))
                labels.append(texts.setdefault(label, len(texts)))
            codes = grid.codes.copy()
            codes[:, age] = np.array(labels)[places]
            return replace(grid, texts=list(texts), codes=codes)
    return grid


def _label(age: str, width: str) -> str:
    start, width = as_label(age), as_label(width)
    if not (start.isdecimal() and len(start) <= 3):
        return age
    if width == "+":
        return f"{start}+"
    is_closed = width.isdecimal() and len(width) <= 2 and int(width) > 0
    return f"{start} to under {int(start) + int(width)}" if is_closed else age
