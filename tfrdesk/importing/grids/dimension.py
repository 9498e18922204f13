"""A way in which a table's rows, or its columns of numbers, differ from each other."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from tfrdesk.importing.grids.grid import Grid, Ints, Mask
from tfrdesk.importing.words.cells import as_label


@dataclass(frozen=True, eq=False)
class Dimension:
    title: str
    codes: Ints
    """For each row or column, its place in ``levels``."""
    levels: list[str]
    column: int | None = None
    """The column of the grid that it was read from, if any."""

    def where(self, keep: Mask | slice) -> "Dimension":
        codes, kept = pd.factorize(self.codes[keep])
        return replace(self, codes=codes, levels=[self.levels[code] for code in kept])

    @property
    def is_blank(self) -> Mask:
        return np.array([not level for level in self.levels], bool)[self.codes]


def of_column(grid: Grid, rows: Ints, column: int, title: str) -> Dimension:
    return Dimension(title, grid.codes[rows, column], grid.texts, column).where(slice(None))


def of_labels(grid: Grid, rows: Ints, column: int, title: str) -> Dimension:
    """As ``of_column``, with "Total" and "TOTAL" as one level."""
    written = of_column(grid, rows, column, title)
    labels = [as_label(level) for level in written.levels]
    same = of_texts(title, [label.casefold() for label in labels]).codes
    return replace(
        written, codes=same[written.codes], levels=[labels[i] for i in first_of_each(same)]
    )


def of_texts(title: str, texts: Sequence[str]) -> Dimension:
    codes, levels = pd.factorize(np.array(texts, object))
    return Dimension(title, codes, list(levels))


def crossed(parts: Iterable[Ints], size: int) -> Ints:
    """A number for each combination of the parts, counting from 0 in order of appearance."""
    key: Ints = np.zeros(size, np.int64)
    for part in parts:
        shifted = part.astype(np.int64) - part.min(initial=0)
        key = pd.factorize(key * (shifted.max(initial=0) + 1) + shifted)[0]
    return key


def distinct(key: Ints) -> int:
    """How many combinations ``crossed`` found."""
    return int(key.max(initial=-1)) + 1


def first_of_each(key: Ints) -> Ints:
    first = np.zeros(distinct(key), np.int64)
    first[key[::-1]] = np.arange(len(key))[::-1]
    return first
