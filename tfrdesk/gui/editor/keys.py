"""A grid whose keys move as Excel's do."""

from PySide6.QtCore import QEvent, QItemSelectionModel, QModelIndex, QObject, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QLineEdit, QStyledItemDelegate

from tfrdesk.gui.grid import Grid

_Key, _Move, _Hint = Qt.Key, Grid.CursorAction, QAbstractItemDelegate.EndEditHint
_ENTER = (_Key.Key_Return, _Key.Key_Enter)
_TABS = (_Key.Key_Tab, _Key.Key_Backtab)
_ARROWS = (_Key.Key_Left, _Key.Key_Right, _Key.Key_Up, _Key.Key_Down)
_STEPS = {
    _Move.MoveUp: (-1, 0),
    _Move.MoveDown: (1, 0),
    _Move.MoveLeft: (0, -1),
    _Move.MoveRight: (0, 1),
}


class ExcelKeysGrid(Grid):
    """Subclasses say which cells are filled, and use an ``ExcelKeysDelegate``."""

    def __init__(self, accessible_name: str) -> None:
        super().__init__(accessible_name)
        self.is_typing_over = False
        """When typing over a cell, arrows move on to the next; after F2 they move in the text."""
        self._tabbed_from: int | None = None

    def is_filled(self, row: int, column: int) -> bool:
        raise NotImplementedError

    def last_filled_row(self) -> int:
        raise NotImplementedError

    def go_to(self, row: int, column: int) -> None:
        command = QItemSelectionModel.SelectionFlag.ClearAndSelect
        self.selectionModel().setCurrentIndex(self.model().index(row, column), command)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        here, key = self.currentIndex(), event.key()
        is_shifted = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if key in _ENTER:
            # After a row typed with Tab, Enter goes back to the column where it began.
            column = here.column() if self._tabbed_from is None else self._tabbed_from
            self._tabbed_from = None
            row = here.row() + (-1 if is_shifted else 1)
            self.go_to(min(max(row, 0), self.model().rowCount() - 1), column)
            return
        if key == _Key.Key_Tab and self._tabbed_from is None:
            self._tabbed_from = here.column()
        elif key in _ARROWS:
            self._tabbed_from = None
        self.is_typing_over = event.text().isprintable() and bool(event.text())
        super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._tabbed_from, self.is_typing_over = None, False
        super().mousePressEvent(event)

    def moveCursor(self, action: Grid.CursorAction, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        if not modifiers & Qt.KeyboardModifier.ControlModifier:
            return super().moveCursor(action, modifiers)
        if action == _Move.MoveEnd:
            return self.model().index(
                max(self.last_filled_row(), 0), self.model().columnCount() - 1
            )
        return (
            self._edge(*_STEPS[action])
            if action in _STEPS
            else super().moveCursor(action, modifiers)
        )

    def _edge(self, down: int, across: int) -> QModelIndex:
        """The end of this run of filled cells, or else the start of the next."""
        row, column = self.currentIndex().row(), self.currentIndex().column()
        rows, columns = max(self.last_filled_row(), row) + 1, self.model().columnCount()
        within_run = self.is_filled(row, column) and self.is_filled(row + down, column + across)
        while 0 <= row + down < rows and 0 <= column + across < columns:
            is_filled = self.is_filled(row + down, column + across)
            if within_run and not is_filled:
                break
            row, column = row + down, column + across
            if is_filled and not within_run:
                break
        return self.model().index(row, column)


class ExcelKeysDelegate(QStyledItemDelegate):
    """Ends an edit on a key that moves, and hands that key to the grid."""

    def __init__(self, grid: ExcelKeysGrid) -> None:
        super().__init__(grid)
        self._grid = grid

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        if (
            event.type() == QEvent.Type.KeyPress
            and isinstance(event, QKeyEvent)
            and isinstance(editor, QLineEdit)
        ):
            if event.key() == _Key.Key_F2:
                self._grid.is_typing_over = False
            moves = (*_ENTER, *_TABS, *(_ARROWS if self._grid.is_typing_over else _ARROWS[2:]))
            if event.key() in moves:
                self.commitData.emit(editor)
                self.closeEditor.emit(editor, _Hint.NoHint)
                self._grid.keyPressEvent(event)
                return True
        return super().eventFilter(editor, event)
