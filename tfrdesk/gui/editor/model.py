"""The sheet of the analysis that is showing, as Qt's views want it."""

from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QColor, QFont

from tfrdesk.core import numerals
from tfrdesk.core.form import FLAGS, IS_SUM, LEFT_OUT, SUM, USE, Derived, is_sum
from tfrdesk.core.sheet import NAME, Field, Row
from tfrdesk.gui import theme, widgets
from tfrdesk.gui.document import Document
from tfrdesk.gui.widgets import NO_PARENT, Index
from tfrdesk.importing import pasting
from tfrdesk.running.verdict import Level

_SPARE_ROWS = 40
_Role = Qt.ItemDataRole
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable


class Remark(NamedTuple):
    text: str
    level: Level


class SheetModel(QAbstractTableModel):
    """Ends in blank rows, so that a new population is added just by typing it."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._sheet, self.form = document.sheet, document.form
        struck_out = QFont()
        struck_out.setStrikeOut(True)
        self._answers: dict[int, Callable[[Row, int], Any]] = {
            _Role.DisplayRole: lambda row, column: (
                "" if self._has_a_box(column) else self.cell_text(row, column)
            ),
            _Role.EditRole: self.cell_text,
            _Role.CheckStateRole: self._tick,
            _Role.TextAlignmentRole: self._alignment,
            _Role.BackgroundRole: self._background,
            _Role.ForegroundRole: self._foreground,
            _Role.FontRole: lambda row, _: struck_out if row[USE] else None,
            _Role.ToolTipRole: lambda row, column: widgets.tooltip(self._remark_text(row, column)),
            _Role.AccessibleDescriptionRole: self._remark_text,
        }
        document.analysis_changed.connect(self._follow_document)
        document.sheet_changed.connect(self._follow_document)

    @property
    def derived_column(self) -> int:
        return len(self.form.fields)

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self._sheet.rows) + _SPARE_ROWS

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else self.derived_column + 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        if self._has_a_box(index.column()):
            return _READ_ONLY | Qt.ItemFlag.ItemIsUserCheckable
        return _READ_ONLY if index.column() == self.derived_column else _EDITABLE

    def row(self, number: int) -> Row:
        return self._sheet.row(number)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        answer = self._answers.get(role)
        return answer(self.row(index.row()), index.column()) if answer else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical:
            if role == _Role.ToolTipRole:
                return self.column_help(self.form.use_column)
            return str(section + 1) if role == _Role.DisplayRole else None
        if role == _Role.DisplayRole:
            return self._heading(section).title.replace(" ", "\n", 1)
        return self.column_help(section) if role == _Role.ToolTipRole else None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        if role == _Role.CheckStateRole:
            off, on = (LEFT_OUT, "") if index.column() == self.form.use_column else ("", IS_SUM)
            value = on if Qt.CheckState(value) == Qt.CheckState.Checked else off
        if value != self.data(index, _Role.EditRole):
            cell = {(index.row(), index.column()): str(value)}
            sheet = pasting.entered(self._sheet, cell, widgets.decimal_mark())
            self._document.edit_sheet("edit cell", sheet)
        return True

    def column_help(self, column: int) -> str:
        return self._heading(column).help

    def cell_text(self, row: Row, column: int) -> str:
        if column == self.derived_column:
            return widgets.localised(self.form.derived.text(row))
        is_number = self.form.fields[column].numeric and numerals.parse(row[column]) is not None
        return widgets.localised(row[column]) if is_number else row[column]

    def remark_on(self, row: Row, column: int) -> Remark | None:
        if problem := self.form.row_problems(row).get(column):
            return Remark(problem, Level.BAD)
        warning = self.form.row_warnings(row).get(column)
        # The flags' own column is seldom in sight, so the name bears them too.
        if column in (NAME, len(row) + FLAGS) and not row[USE]:
            warning = warning or row[FLAGS]
        return Remark(warning, Level.DOUBTFUL) if warning else None

    def _follow_document(self) -> None:
        sheet, form = self._document.sheet, self._document.form
        before, after = self.rowCount(), len(sheet.rows) + _SPARE_ROWS
        if form.fields != self.form.fields:
            self.beginResetModel()
            self._sheet, self.form = sheet, form
            self.endResetModel()
        elif after > before:
            self.beginInsertRows(NO_PARENT, before, after - 1)
            self._sheet = sheet
            self.endInsertRows()
        elif after < before:
            self.beginRemoveRows(NO_PARENT, after, before - 1)
            self._sheet = sheet
            self.endRemoveRows()
        self._sheet, self.form = sheet, form
        self.dataChanged.emit(self.index(0, 0), self.index(after - 1, self.derived_column))

    def _heading(self, column: int) -> Field | Derived:
        return self.form.fields[column] if column < self.derived_column else self.form.derived

    def _remark_text(self, row: Row, column: int) -> str:
        remark = self.remark_on(row, column)
        return remark.text if remark else ""

    def _has_a_box(self, column: int) -> bool:
        return column - self.derived_column in (SUM, USE)

    def _tick(self, row: Row, column: int) -> Qt.CheckState | None:
        if not (self._has_a_box(column) and any(row)):
            return None
        is_ticked = not row[USE] if column == self.form.use_column else is_sum(row)
        return Qt.CheckState.Checked if is_ticked else Qt.CheckState.Unchecked

    def _alignment(self, row: Row, column: int) -> Qt.AlignmentFlag:
        is_text = column < self.derived_column and not self.form.fields[column].numeric
        return widgets.LEFT if is_text else widgets.RIGHT

    def _background(self, row: Row, column: int) -> QColor | None:
        if column == self.derived_column:
            return QColor(theme.colours().window)
        remark = self.remark_on(row, column)
        return QColor(theme.colours().tints[remark.level]) if remark else None

    def _foreground(self, row: Row, column: int) -> QColor | None:
        if column in self.form.row_problems(row):
            return QColor(theme.colours().levels[Level.BAD])
        return QColor(theme.colours().muted) if row[USE] else None
