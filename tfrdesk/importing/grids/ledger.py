"""Keeps the fate of every cell of a file while the stages settle it.

A cell goes by one number: sheet after sheet, row after row. Its first fate stands.
"""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tfrdesk.importing.account import Entry, Fate
from tfrdesk.importing.choices import column_letter

Ints: TypeAlias = NDArray[np.integer[Any]]
Mask: TypeAlias = NDArray[np.bool_]

_OPEN = 0
_MOST_ENTRIES = 250
"""So that a cell's entry takes one byte."""


@dataclass(frozen=True, eq=False)
class _Page:
    name: str
    start: int
    lines: Ints
    is_number: Mask
    entries: NDArray[np.uint8]


class Ledger:
    def __init__(self, names_sheets: bool = False) -> None:
        self._names_sheets = names_sheets
        self._pages: list[_Page] = []
        self._entries = {Entry(Fate.IN_DOUBT, "not reached"): _OPEN}
        self._following: list[tuple[Ints, Ints]] = []
        self._doubts: dict[int, str] = {}

    @property
    def size(self) -> int:
        return self._pages[-1].start + self._pages[-1].entries.size if self._pages else 0

    def add_sheet(self, name: str, lines: Ints, is_number: Mask) -> None:
        entries = np.zeros(is_number.size, np.uint8)
        self._pages.append(_Page(name, self.size, lines, is_number, entries))

    def mark(self, cells: Ints, fate: Fate, reason: str = "", overrules: bool = False) -> None:
        if not cells.size:
            return
        entry = self._number_of(Entry(fate, reason))
        lowest, highest = cells.min(), cells.max()
        for page in self._pages:
            if page.start <= highest and lowest < (end := page.start + page.entries.size):
                own = cells[(cells >= page.start) & (cells < end)] - page.start
                page.entries[own if overrules else own[page.entries[own] == _OPEN]] = entry

    def leave_out_sheet(self, name: str, reason: str) -> None:
        for page in (each for each in self._pages if each.name == name):
            page.entries[:] = self._number_of(Entry(Fate.LEFT_OUT, reason))

    def follow(self, cells: Ints, leaders: Ints) -> None:
        """The parts of a sum share the fate of the one cell that stands for it."""
        self._following.append((cells, leaders))

    def doubt(self, cell: int, reason: str) -> None:
        self._doubts[cell] = reason

    def place(self, cell: int, with_column: bool = True) -> str:
        page = next(each for each in reversed(self._pages) if each.start <= cell)
        row, column = divmod(cell - page.start, page.is_number.shape[1])
        sheet = f"sheet “{page.name}”, " * self._names_sheets
        return f"{sheet}line {page.lines[row]}" + f", column {column_letter(column)}" * with_column

    def close(self) -> tuple[dict[Entry, int], Ints]:
        """How many numbers have each entry, and the cells of any that have none."""
        if not self._pages:
            return {}, np.zeros(0, int)
        entries = np.concatenate([page.entries for page in self._pages])
        for cells, leaders in reversed(self._following):
            entries[cells] = np.where(entries[cells] == _OPEN, entries[leaders], entries[cells])
        for page in self._pages:
            page.entries[:] = entries[page.start : page.start + page.entries.size]
        is_number = np.concatenate([page.is_number.ravel() for page in self._pages])
        counts = np.bincount(entries[is_number], minlength=len(self._entries)).tolist()
        tally = {entry: counts[n] for entry, n in self._entries.items() if counts[n]}
        return tally, np.flatnonzero(is_number & (entries == _OPEN))

    def corner(self, name: str, rows: int, columns: int) -> dict[tuple[int, int], Entry]:
        """The settled numbers at the top left of a sheet, and any cell there that is in doubt."""
        known, found = list(self._entries), {}
        for page in (each for each in self._pages if each.name == name):
            entries = page.entries.reshape(page.is_number.shape)[:rows, :columns]
            is_settled = page.is_number[:rows, :columns] & (entries != _OPEN)
            for row, column in np.argwhere(is_settled).tolist():
                found[row, column] = known[entries[row, column]]
            for cell, reason in self._doubts.items():
                row, column = divmod(cell - page.start, max(page.is_number.shape[1], 1))
                if 0 <= row < len(entries) and column < columns:
                    found[row, column] = Entry(Fate.IN_DOUBT, reason)
        return found

    def _number_of(self, entry: Entry) -> int:
        if entry not in self._entries and len(self._entries) >= _MOST_ENTRIES - len(Fate):
            entry = Entry(entry.fate, "further reasons")
        return self._entries.setdefault(entry, len(self._entries))
