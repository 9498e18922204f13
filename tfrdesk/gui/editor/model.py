"""The sheet of counts, as Qt's views want it."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QColor

from tfrdesk import numerals
from tfrdesk.fertility import classical, counts
from tfrdesk.gui import theme, widgets
from tfrdesk.gui.document import Document
from tfrdesk.gui.widgets import NO_PARENT, Index
from tfrdesk.sampling.verdict import Level
from tfrdesk.sheet import Row

ITFR_COLUMN = len(counts.FIELDS)
_ITFR_HELP = "A first rough estimate, worked out as you type: 7 × children ÷ women."
_SPARE_ROWS = 40
_Role = Qt.ItemDataRole
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable


class CountsModel(QAbstractTableModel):
    """Ends in blank rows, so that a new population is added just by typing it."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._sheet = document.project.counts
        self._answers: dict[int, Callable[[Row, int], Any]] = {
            _Role.DisplayRole: cell_text,
            _Role.EditRole: cell_text,
            _Role.TextAlignmentRole: _alignment,
            _Role.BackgroundRole: _background,
            _Role.ForegroundRole: _foreground,
            _Role.ToolTipRole: lambda row, column: widgets.tooltip(_problem(row, column)),
            _Role.AccessibleDescriptionRole: _problem,
        }
        document.counts_changed.connect(self._follow_document)

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self._sheet.rows) + _SPARE_ROWS

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else ITFR_COLUMN + 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _READ_ONLY if index.column() == ITFR_COLUMN else _EDITABLE

    def row(self, number: int) -> Row:
        rows = self._sheet.rows
        return rows[number] if 0 <= number < len(rows) else self._sheet.blank_row

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        answer = self._answers.get(role)
        return answer(self.row(index.row()), index.column()) if answer else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return str(section + 1) if role == _Role.DisplayRole else None
        if role == _Role.DisplayRole:
            title = "iTFR" if section == ITFR_COLUMN else counts.FIELDS[section].title
            return title.replace(" ", "\n")
        return column_help(section) if role == _Role.ToolTipRole else None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        if value != self.data(index):
            self.enter("edit cell", {(index.row(), index.column()): str(value)})
        return True

    def enter(self, description: str, typed: Mapping[tuple[int, int], str]) -> None:
        """Put typed or pasted text into cells, as one undo step."""
        cells = {place: text.strip() for place, text in typed.items() if place[1] < ITFR_COLUMN}
        numeric = [place for place in cells if counts.FIELDS[place[1]].numeric]
        mark = numerals.evident_mark(cells[place] for place in numeric) or widgets.decimal_mark()
        cells |= {place: numerals.stored_form(cells[place], mark) for place in numeric}
        self._document.edit(description, counts=self._sheet.with_cells(cells))

    def _follow_document(self) -> None:
        sheet = self._document.project.counts
        before, after = self.rowCount(), len(sheet.rows) + _SPARE_ROWS
        if after > before:
            self.beginInsertRows(NO_PARENT, before, after - 1)
            self._sheet = sheet
            self.endInsertRows()
        elif after < before:
            self.beginRemoveRows(NO_PARENT, after, before - 1)
            self._sheet = sheet
            self.endRemoveRows()
        self._sheet = sheet
        self.dataChanged.emit(self.index(0, 0), self.index(after - 1, ITFR_COLUMN))


def column_help(column: int) -> str:
    return _ITFR_HELP if column == ITFR_COLUMN else counts.FIELDS[column].help


def cell_text(row: Row, column: int) -> str:
    if column == ITFR_COLUMN:
        return _implied_tfr(row)
    is_number = counts.FIELDS[column].numeric and numerals.parse(row[column]) is not None
    return widgets.localised(row[column]) if is_number else row[column]


def _implied_tfr(row: Row) -> str:
    needed = (counts.CHILDREN, *counts.WOMEN)
    if not any(row) or not counts.row_problems(row).keys().isdisjoint(needed):
        return ""
    children, *women_by_age = (float(row[column]) for column in needed)
    return widgets.localised(f"{classical.implied_tfr(children, women_by_age):.2f}")


def _problem(row: Row, column: int) -> str:
    return counts.row_problems(row).get(column, "")


def _alignment(row: Row, column: int) -> Qt.AlignmentFlag:
    return widgets.LEFT if column < counts.CHILDREN else widgets.RIGHT


def _background(row: Row, column: int) -> QColor | None:
    if column == ITFR_COLUMN:
        return QColor(theme.colours().window)
    return QColor(theme.colours().tints[Level.BAD]) if _problem(row, column) else None


def _foreground(row: Row, column: int) -> QColor | None:
    return QColor(theme.colours().levels[Level.BAD]) if _problem(row, column) else None
