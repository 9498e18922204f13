"""A result table as Qt's views want it: sorted, and narrowed to what matches a search."""

import operator
import re
import textwrap
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtGui import QColor, QFont, QIcon

from tfrdesk.core import numerals
from tfrdesk.core.letters import folded
from tfrdesk.gui import theme, widgets
from tfrdesk.gui.widgets import NO_PARENT, Index
from tfrdesk.results.table import Column
from tfrdesk.running.verdict import HIGHEST_GOOD_R_HAT, LOWEST_GOOD_ESS, Level

_Role = Qt.ItemDataRole
_IS_GOOD: dict[str, Callable[[float], bool]] = {
    "r_hat": lambda value: value <= HIGHEST_GOOD_R_HAT,
    "ess_bulk": lambda value: value >= LOWEST_GOOD_ESS,
    "ess_tail": lambda value: value >= LOWEST_GOOD_ESS,
}
_COMPARISON = re.compile(r"([<>]=?) *(-?[\d.,]*)")
_OPERATORS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_HEADING_LETTERS = 14
_FEWEST_LETTERS_FOR_A_TIP = 25


class TableModel(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.columns: tuple[Column, ...] = ()
        self.order: list[int] = []
        """The table's rows that match the search, as sorted."""
        self._haystacks: list[str] = []
        self._alignments: dict[str, Qt.AlignmentFlag] = {}
        self._search = ""
        self.doubts: Sequence[str] = ()
        """Each row's, if the table has such a column."""
        self.name_column = 0
        self._flagged_only = False
        self.marked_row = -1
        """Among the table's rows, the one that the other views are showing."""
        self._sign = theme.icon("warning", "doubt")
        self._sorting: tuple[str, bool] | None = None
        bold = QFont()
        bold.setBold(True)
        self._answers: dict[int, Callable[[Column, int], Any]] = {
            _Role.DisplayRole: cell_text,
            _Role.TextAlignmentRole: lambda column, _: self._alignments[column.key],
            _Role.FontRole: lambda column, _: bold if column.prominent else None,
            _Role.BackgroundRole: self._tint,
            _Role.DecorationRole: self._decoration,
            _Role.ToolTipRole: self._tip,
        }

    def show(self, columns: tuple[Column, ...], haystacks: list[str]) -> None:
        self.beginResetModel()
        self.columns, self._haystacks = columns, haystacks
        self._alignments = _alignments(columns)
        keys = [column.key for column in columns]
        self.doubts = list(columns[keys.index("flags")].values) if "flags" in keys else ()
        self.name_column = keys.index("name") if "name" in keys else 0
        self._arrange()
        self.endResetModel()

    def search(self, text: str) -> None:
        self._search = folded(text)
        self.show(self.columns, self._haystacks)

    def keep_flagged(self, only: bool) -> None:
        self._flagged_only = only
        self.show(self.columns, self._haystacks)

    def mark(self, row: int) -> None:
        self.marked_row = row
        if self.order:
            self.dataChanged.emit(
                self.index(0, 0), self.index(len(self.order) - 1, len(self.columns) - 1)
            )

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        descending = order == Qt.SortOrder.DescendingOrder
        is_column = 0 <= column < len(self.columns)
        self._sorting = (self.columns[column].key, descending) if is_column else None
        self.show(self.columns, self._haystacks)

    def sort_indicator(self) -> tuple[int, Qt.SortOrder]:
        key, descending = self._sorting or ("", False)
        keys = [column.key for column in self.columns]
        order = Qt.SortOrder.DescendingOrder if descending else Qt.SortOrder.AscendingOrder
        return keys.index(key) if key in keys else -1, order

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        answer = self._answers.get(role)
        return answer(self.columns[index.column()], self.order[index.row()]) if answer else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical or section >= len(self.columns):
            return None
        column = self.columns[section]
        answers: dict[int, Any] = {
            _Role.DisplayRole: _wrapped(column.title),
            _Role.ToolTipRole: column.help,
            _Role.TextAlignmentRole: self._alignments[column.key],
        }
        return answers.get(role)

    def _arrange(self) -> None:
        order = list(range(len(self._haystacks)))
        key, descending = self._sorting or ("", False)
        column = {column.key: column for column in self.columns}.get(key)
        if column and column.is_text:
            order.sort(key=lambda row: folded(column.values[row]), reverse=descending)
        elif column:
            # NumPy puts NaN last, so blanks stay at the bottom either way.
            signed = np.multiply(column.values, -1 if descending else 1)
            order = np.argsort(signed, kind="stable").tolist()
        if self._flagged_only and any(self.doubts):
            order = [row for row in order if self.doubts[row]]
        numbers = [each for each in self.columns if not each.is_text]
        main = next((each for each in numbers if each.prominent), numbers[0] if numbers else None)
        compared = column if column in numbers else main
        for sign, text in _COMPARISON.findall(self._search):
            mark = widgets.decimal_mark() if "," in text else "."
            if compared and (plain := numerals.plain_form(text, mark)):
                passes = _OPERATORS[sign](np.asarray(compared.values), float(plain))
                order = [row for row in order if passes[row]]
        for word in _COMPARISON.sub("", self._search).split():
            order = [row for row in order if word in self._haystacks[row]]
        self.order = order

    def _tint(self, column: Column, row: int) -> QColor | None:
        is_good = _IS_GOOD.get(column.key)
        if (self.doubts and self.doubts[row]) or (is_good and not is_good(column.values[row])):
            return QColor(theme.colours().tints[Level.DOUBTFUL])
        return theme.faded(theme.colours().selection, 130) if row == self.marked_row else None

    def _decoration(self, column: Column, row: int) -> QIcon | None:
        is_name = column is self.columns[self.name_column]
        return self._sign if is_name and self.doubts and self.doubts[row] else None

    def _tip(self, column: Column, row: int) -> str:
        text = column.text(row)
        is_long = len(text) >= _FEWEST_LETTERS_FOR_A_TIP
        return widgets.tooltip(text if is_long else self.doubts[row] if self.doubts else "")


def cell_text(column: Column, row: int) -> str:
    return column.text(row) if column.is_text else widgets.localised(column.text(row))


def _wrapped(title: str) -> str:
    """On up to three lines, so that a column of short numbers stays narrow."""
    widths = range(_HEADING_LETTERS, len(title) + _HEADING_LETTERS + 1)
    trials = (
        textwrap.wrap(title, n, break_long_words=False, break_on_hyphens=False) for n in widths
    )
    return "\n".join(next(lines for lines in trials if len(lines) <= 3))


def _alignments(columns: tuple[Column, ...]) -> dict[str, Qt.AlignmentFlag]:
    """Text after a number is centred, or the two would run together. Flags are too long."""
    found, is_after_number = {}, False
    for column in columns:
        text = widgets.CENTRE if is_after_number and column.key != "flags" else widgets.LEFT
        found[column.key] = text if column.is_text else widgets.RIGHT
        is_after_number = not column.is_text
    return found
