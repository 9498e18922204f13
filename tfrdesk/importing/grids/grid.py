"""A file's cells as text, held compactly: each distinct text once, and a matrix of indexes."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain, islice
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tfrdesk.core import csv_text
from tfrdesk.core.errors import InputError
from tfrdesk.importing.account import Fate
from tfrdesk.importing.choices import column_letter
from tfrdesk.importing.grids import limits
from tfrdesk.importing.grids.ledger import Ledger
from tfrdesk.importing.words import cells

Ints: TypeAlias = NDArray[np.integer[Any]]
Mask: TypeAlias = NDArray[np.bool_]
NumberedRows: TypeAlias = Iterable[tuple[int, Sequence[str]]]

_ROWS_AT_A_TIME = 2000
_MOST_DIGITS = 400
"""Still too large for a float, and so refused, but few enough for ``int`` to take."""
_ENDLESS_NUMBER = re.compile(rf"(\d{{{_MOST_DIGITS}}})\d+")
_LOOKALIKES: dict[int, int | None] = {
    **dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u00ad\x1a\x00")),  # Invisible.
    **{full_width: full_width - 0xFEE0 for full_width in range(0xFF01, 0xFF5F)},
}


@dataclass(frozen=True, eq=False)
class Grid:
    """Blank rows are left out. The text with index 0 is the empty one."""

    name: str
    texts: list[str]
    codes: Ints
    lines: Ints
    """The number of each row's line in the file."""
    lengths: Ints
    """How many cells each row had there."""
    guesses: dict[str, str] = field(default_factory=dict)
    typed: frozenset[str] = frozenset()
    """Fractions that a spreadsheet stored as numbers, and so have a decimal point for certain."""
    ledger: Ledger = field(default_factory=Ledger)
    origins: Ints | None = None
    """The ledger's number for each row's first cell, once the grid is ``entered_in`` one."""

    @property
    def width(self) -> int:
        return int(self.codes.shape[1])

    @cached_property
    def kinds(self) -> NDArray[np.int8]:
        """``cells.classify`` of every cell."""
        return np.fromiter(map(cells.classify, self.texts), np.int8, len(self.texts))[self.codes]

    def row(self, number: int) -> list[str]:
        return [self.texts[code] for code in self.codes[number].tolist()]

    def only(self, rows: Ints) -> "Grid":
        return replace(
            self,
            codes=self.codes[rows],
            lines=self.lines[rows],
            lengths=self.lengths[rows],
            origins=None if self.origins is None else self.origins[rows],
        )

    def entered_in(self, ledger: Ledger, name: str) -> "Grid":
        origins = ledger.size + self.width * np.arange(len(self.lines))
        grid = replace(self, ledger=ledger, origins=origins)
        ledger.add_sheet(name, self.lines, grid.kinds == cells.NUMBER)
        return grid

    def numbered(self, rows: ArrayLike, columns: ArrayLike) -> Ints:
        """The ledger's numbers for the cells where these cross."""
        origins = np.zeros(len(self.lines), int) if self.origins is None else self.origins
        return np.asarray(np.add.outer(origins[np.asarray(rows, int)], np.asarray(columns, int)))

    def mark(self, rows: ArrayLike, columns: ArrayLike, fate: Fate, reason: str = "") -> None:
        is_filled = self.codes[np.ix_(np.asarray(rows, int), np.asarray(columns, int))] != 0
        self.ledger.mark(self.numbered(rows, columns)[is_filled], fate, reason)

    def place(self, row: int, column: int) -> str:
        if self.origins is not None:
            return self.ledger.place(int(self.origins[row] + column))
        return f"line {self.lines[row]}, column {column_letter(column)}"

    def check_row_lengths(self, headings: list[int], data: Ints) -> None:
        """A separator inside a cell would shift every number after it into the wrong column."""
        allowed = int(self.lengths[headings].max())
        lengths = self.lengths[data]
        overflows = self.codes[data, allowed:].any(axis=1)
        is_odd = lengths > max(allowed, int(np.median(lengths)))
        for row in data[overflows | is_odd][:1]:
            raise InputError(
                f"Line {self.lines[row]} has {self.lengths[row]} cells, but the headings have "
                f"{allowed}. Put quotes around any name or number that has the separator in it."
            )

    def relabelled(self, labels: Mapping[str, str]) -> "Grid":
        """Numbers stay as they are, since the code 1 would take every count of 1 with it."""
        swaps = {tidy(old).casefold(): new for old, new in labels.items() if not old.isdigit()}
        if not swaps:
            return self
        pool = _Pool()
        codes = np.array(
            [pool[swaps.get(text.casefold(), text) if text else ""] for text in self.texts]
        )
        return replace(self, texts=pool.texts, codes=codes.astype(np.int32)[self.codes])


def tidy(text: str) -> str:
    if not text.isascii() or not text.isprintable():
        text = unicodedata.normalize("NFC", text.translate(_LOOKALIKES))
    text = " ".join(text.split())
    # ="007" is how some programs keep Excel from dropping the zeros.
    return text[2:-1] if text.startswith('="') and text.endswith('"') else csv_text.unguard(text)


class _Pool(dict[str, int]):
    def __init__(self) -> None:
        super().__init__({"": 0})
        self.texts = [""]

    def __missing__(self, raw: str) -> int:
        text = raw if raw.isdigit() and raw.isascii() else tidy(raw)
        if len(text) > _MOST_DIGITS:
            text = _ENDLESS_NUMBER.sub(r"\1", text)
        if text not in self:
            self[text] = len(self.texts)
            self.texts.append(text)
        code = self[raw] = self[text]
        return code


def build_grid(name: str, rows: NumberedRows, tick: Callable[[], None]) -> Grid:
    """``tick`` is called every few thousand rows."""
    pool, remaining = _Pool(), iter(rows)
    blocks, lines, lengths = [], [np.zeros(0, np.int32)], [np.zeros(0, np.int32)]
    count = width = 0
    while chunk := list(islice(remaining, _ROWS_AT_A_TIME)):
        tick()
        numbers, texts = zip(*chunk, strict=True)
        sizes = np.fromiter(map(len, texts), np.int32)
        limits.check(int(sizes.max()), limits.COLUMNS, "columns")
        block = np.zeros((len(texts), sizes.max()), np.int32)
        is_there = np.arange(sizes.max()) < sizes[:, None]
        block[is_there] = np.fromiter(map(pool.__getitem__, chain.from_iterable(texts)), np.int32)
        filled = block.any(axis=1)
        used = int(np.flatnonzero(block.any(axis=0)).max(initial=-1)) + 1
        blocks.append(block[filled, :used])
        lines.append(np.array(numbers, np.int32)[filled])
        lengths.append(sizes[filled])
        count, width = count + int(filled.sum()), max(width, used)
        limits.check(count, limits.ROWS, "rows")
        limits.check(count * width, limits.CELLS, "cells")
    codes, start = np.zeros((count, width), np.int32), 0
    for block in blocks:
        codes[start : start + len(block), : block.shape[1]] = block
        start += len(block)
    return Grid(name, pool.texts, codes, np.concatenate(lines), np.concatenate(lengths))
