"""A result table as Qt's views want it: sorted, and narrowed to what matches a search."""

from collections.abc import Callable
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtGui import QColor, QFont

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


class TableModel(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.columns: tuple[Column, ...] = ()
        self.order: list[int] = []
        """The table's rows that match the search, as sorted."""
        self._haystacks: list[str] = []
        self._alignments: dict[str, Qt.AlignmentFlag] = {}
        self._search = ""
        self._sorting: tuple[str, bool] | None = None
        bold = QFont()
        bold.setBold(True)
        self._answers: dict[int, Callable[[Column, int], Any]] = {
            _Role.DisplayRole: cell_text,
            _Role.TextAlignmentRole: lambda column, _: self._alignments[column.key],
            _Role.FontRole: lambda column, _: bold if column.prominent else None,
            _Role.BackgroundRole: _warning_tint,
        }

    def show(self, columns: tuple[Column, ...], haystacks: list[str]) -> None:
        self.beginResetModel()
        self.columns, self._haystacks = columns, haystacks
        self._alignments = _alignments(columns)
        self._arrange()
        self.endResetModel()

    def search(self, text: str) -> None:
        self._search = folded(text)
        self.show(self.columns, self._haystacks)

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
            _Role.DisplayRole: column.title,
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
        for word in self._search.split():
            order = [row for row in order if word in self._haystacks[row]]
        self.order = order


def cell_text(column: Column, row: int) -> str:
    return column.text(row) if column.is_text else widgets.localised(column.text(row))


def _alignments(columns: tuple[Column, ...]) -> dict[str, Qt.AlignmentFlag]:
    """Text after a number is centred, or the two would run together."""
    found, is_after_number = {}, False
    for column in columns:
        text = widgets.CENTRE if is_after_number else widgets.LEFT
        found[column.key] = text if column.is_text else widgets.RIGHT
        is_after_number = not column.is_text
    return found


def _warning_tint(column: Column, row: int) -> QColor | None:
    is_good = _IS_GOOD.get(column.key)
    if is_good and not is_good(column.values[row]):
        return QColor(theme.colours().tints[Level.DOUBTFUL])
    return None
