"""The sheet of counts, as Qt's views want it."""

from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QColor, QFont

from tfrdesk import numerals
from tfrdesk.fertility import classical, counts
from tfrdesk.fertility.plausibility import row_warnings
from tfrdesk.form import LEFT_OUT
from tfrdesk.gui import theme, widgets
from tfrdesk.gui.document import Document
from tfrdesk.gui.widgets import NO_PARENT, Index
from tfrdesk.importing import pasting
from tfrdesk.sampling.verdict import Level
from tfrdesk.sheet import Row

ITFR_COLUMN = len(counts.FIELDS)
_ITFR_HELP = "A first rough estimate, worked out as you type: 7 × children ÷ women."
_SPARE_ROWS = 40
_Role = Qt.ItemDataRole
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable
_FLAGS = {ITFR_COLUMN: _READ_ONLY, counts.USE: _READ_ONLY | Qt.ItemFlag.ItemIsUserCheckable}


class Remark(NamedTuple):
    text: str
    level: Level


class CountsModel(QAbstractTableModel):
    """Ends in blank rows, so that a new population is added just by typing it."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._sheet = document.project.counts
        struck_out = QFont()
        struck_out.setStrikeOut(True)
        self._answers: dict[int, Callable[[Row, int], Any]] = {
            _Role.DisplayRole: lambda row, column: (
                "" if column == counts.USE else cell_text(row, column)
            ),
            _Role.EditRole: cell_text,
            _Role.CheckStateRole: _tick,
            _Role.TextAlignmentRole: _alignment,
            _Role.BackgroundRole: _background,
            _Role.ForegroundRole: _foreground,
            _Role.FontRole: lambda row, _: struck_out if row[counts.USE] else None,
            _Role.ToolTipRole: lambda row, column: widgets.tooltip(_remark_text(row, column)),
            _Role.AccessibleDescriptionRole: _remark_text,
        }
        document.counts_changed.connect(self._follow_document)

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self._sheet.rows) + _SPARE_ROWS

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else ITFR_COLUMN + 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS.get(index.column(), _EDITABLE)

    def row(self, number: int) -> Row:
        return self._sheet.row(number)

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
        if role == _Role.CheckStateRole:
            value = "" if Qt.CheckState(value) == Qt.CheckState.Checked else LEFT_OUT
        if value != self.data(index, _Role.EditRole):
            cell = {(index.row(), index.column()): str(value)}
            self._document.edit(
                "edit cell", counts=pasting.entered(self._sheet, cell, widgets.decimal_mark())
            )
        return True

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
    numbers = counts.children_and_women(row)
    return widgets.localised(f"{classical.implied_tfr(*numbers):.2f}") if numbers else ""


def remark_on(row: Row, column: int) -> Remark | None:
    if problem := counts.row_problems(row).get(column):
        return Remark(problem, Level.BAD)
    warning = row_warnings(row).get(column)
    return Remark(warning, Level.DOUBTFUL) if warning else None


def _remark_text(row: Row, column: int) -> str:
    remark = remark_on(row, column)
    return remark.text if remark else ""


def _tick(row: Row, column: int) -> Qt.CheckState | None:
    if column != counts.USE or not any(row):
        return None
    return Qt.CheckState.Unchecked if row[counts.USE] else Qt.CheckState.Checked


def _alignment(row: Row, column: int) -> Qt.AlignmentFlag:
    return widgets.LEFT if column < counts.CHILDREN else widgets.RIGHT


def _background(row: Row, column: int) -> QColor | None:
    if column == ITFR_COLUMN:
        return QColor(theme.colours().window)
    remark = remark_on(row, column)
    return QColor(theme.colours().tints[remark.level]) if remark else None


def _foreground(row: Row, column: int) -> QColor | None:
    if column in counts.row_problems(row):
        return QColor(theme.colours().levels[Level.BAD])
    return QColor(theme.colours().muted) if row[counts.USE] else None
