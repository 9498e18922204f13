"""The grid of counts, with the keys and clipboard of a spreadsheet."""

import csv
import io
from collections.abc import Callable

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPoint, Qt
from PySide6.QtGui import QAction, QColor, QKeyEvent, QKeySequence, QPainter, QPolygon
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QApplication,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from tfrdesk import csv_text
from tfrdesk.fertility import counts
from tfrdesk.gui import dialogs, theme, widgets
from tfrdesk.gui.document import Document
from tfrdesk.gui.editor.model import ITFR_COLUMN, CountsModel, cell_text
from tfrdesk.gui.grid import Grid, copy_block
from tfrdesk.sampling.verdict import Level

_Key = QKeySequence.StandardKey
_Hint = QAbstractItemDelegate.EndEditHint
_ROOMY_ROW = ("000000", "Name of an area", "0000", *["000000"] * 8, "0.000000", *["0.000"] * 3)


class CountsView(Grid):
    def __init__(self, document: Document) -> None:
        super().__init__("Counts of children and women")
        self._document = document
        self.counts = CountsModel(document)
        self.setModel(self.counts)
        self.setItemDelegate(_CornerMarks(self))
        self.edit_actions = [
            self._action("Cu&t", self.cut, _Key.Cut),
            self._action("&Copy", self.copy, _Key.Copy),
            self._action("&Paste", self.paste, _Key.Paste),
            self._action("C&lear cells", self.clear_cells, _Key.Delete),
            self._action("&Insert rows", self.insert_rows, "Ctrl++"),
            self._action("&Delete rows", self.delete_rows, "Ctrl+-"),
        ]
        self.fit_columns()

    def fit_columns(self) -> None:
        rows = [_ROOMY_ROW, *self._document.project.counts.rows[:200]]
        for column in range(ITFR_COLUMN):
            self.fit_column(column, (row[column] for row in rows), padding=8)
        self.fit_column(ITFR_COLUMN, ["00.00"], padding=8)

    def go_to(self, row: int, column: int) -> None:
        command = QItemSelectionModel.SelectionFlag.ClearAndSelect
        self.selectionModel().setCurrentIndex(self.counts.index(row, column), command)

    def copy(self) -> None:
        columns = self.selected_columns()
        rows = map(self.counts.row, self.selected_rows())
        copy_block([cell_text(row, column) for column in columns] for row in rows)

    def cut(self) -> None:
        self.copy()
        self.clear_cells()

    def paste(self) -> None:
        text = QApplication.clipboard().text().rstrip("\r\n")
        block = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t"))
        if not block or not self.selected_rows():
            return
        top, left = self.selected_rows()[0], self.selected_columns()[0]
        # Our own rows end in iTFR, which is worked out afresh; anything further would be lost.
        if any(any(cells[ITFR_COLUMN + 1 - left :]) for cells in block):
            advice = "Start further left, or copy fewer columns."
            dialogs.show_error(self, "The copied cells don't fit to the right of here.", advice)
            return
        cells = {
            (top + down, left + across): csv_text.unguard(cell)
            for down, line in enumerate(block)
            for across, cell in enumerate(line)
        }
        if len(cells) == 1:
            cells = dict.fromkeys(self._selected_cells(), cells.popitem()[1])
        self.counts.enter("paste", cells)
        bottom, right = max(row for row, _ in cells), max(column for _, column in cells)
        corners = self.counts.index(top, left), self.counts.index(bottom, min(right, ITFR_COLUMN))
        command = QItemSelectionModel.SelectionFlag.ClearAndSelect
        self.selectionModel().select(QItemSelection(*corners), command)

    def clear_cells(self) -> None:
        self.counts.enter("clear cells", dict.fromkeys(self._selected_cells(), ""))

    def insert_rows(self) -> None:
        sheet, rows = self._document.project.counts, self.selected_rows()
        if rows and rows[0] < len(sheet.rows):
            grown = sheet.with_rows_inserted(rows[0], [sheet.blank_row] * len(rows))
            self._document.edit("insert rows", counts=grown)

    def delete_rows(self) -> None:
        sheet = self._document.project.counts
        self._document.edit("delete rows", counts=sheet.without_rows(self.selected_rows()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if is_enter and self.state() != Grid.State.EditingState:
            self._step_down()
        elif event.key() == Qt.Key.Key_Backspace:
            self.clear_cells()
        else:
            super().keyPressEvent(event)

    def closeEditor(self, editor: QWidget, hint: QAbstractItemDelegate.EndEditHint) -> None:
        super().closeEditor(editor, hint)
        if hint == _Hint.SubmitModelCache:  # Enter
            self._step_down()

    def _step_down(self) -> None:
        here = self.currentIndex()
        self.go_to(min(here.row() + 1, self.counts.rowCount() - 1), here.column())

    def _selected_cells(self) -> list[tuple[int, int]]:
        return [
            (row, column)
            for block in self.selected_blocks()
            for row in range(block.top(), block.bottom() + 1)
            for column in range(block.left(), block.right() + 1)
        ]

    def _action(self, text: str, effect: Callable[[], None], shortcut: _Key | str) -> QAction:
        action = widgets.action(self, text, effect, shortcut)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addAction(action)
        return action


class _CornerMarks(QStyledItemDelegate):
    """Marks a wrong cell by shape as well as colour, and even while it is selected."""

    def __init__(self, view: CountsView) -> None:
        super().__init__(view)
        self._counts = view.counts

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: widgets.Index) -> None:
        super().paint(painter, option, index)
        if index.column() in counts.row_problems(self._counts.row(index.row())):
            corner = option.rect.topLeft()
            painter.save()
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme.colours().levels[Level.BAD]))
            painter.drawPolygon(QPolygon([corner, corner + QPoint(8, 0), corner + QPoint(0, 8)]))
            painter.restore()
