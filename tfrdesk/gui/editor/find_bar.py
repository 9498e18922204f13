"""Finds text in the sheet."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QToolButton, QWidget

from tfrdesk.gui import widgets
from tfrdesk.gui.document import Document
from tfrdesk.gui.editor.view import SheetView
from tfrdesk.gui.tasks import Latest

ROWS_SEARCHED_AT_ONCE = 5_000
"""More are searched on a thread, where a second Enter would replace the first."""


class FindBar(QWidget):
    def __init__(self, view: SheetView, document: Document) -> None:
        super().__init__()
        self._view, self._document = view, document
        self.work = Latest(self, self._show)
        self.text = widgets.named(QLineEdit(placeholderText="Find, then press Enter"), "Find")
        self.outcome = widgets.Label(muted=True)
        buttons = []
        for title, effect in (
            ("Next", self.find_next),
            ("Previous", partial(self.find_next, True)),
            ("Close", self._leave),
        ):
            buttons.append(button := QToolButton(autoRaise=True))
            button.setDefaultAction(widgets.action(self, title, effect))
        self.setLayout(widgets.row((self.text, 1), *buttons, (self.outcome, 2)))
        self.text.textChanged.connect(self.outcome.clear)
        self.hide()

    def start(self) -> None:
        self.show()
        self.text.setFocus()
        self.text.selectAll()

    def find_next(self, backwards: bool = False) -> None:
        here, sheet = self._view.currentIndex(), self._document.sheet
        search = partial(sheet.find, self.text.text(), (here.row(), here.column()), backwards)
        if len(sheet.rows) <= ROWS_SEARCHED_AT_ONCE:
            self._show(search())
        else:
            self.outcome.setText("Searching…")
            self.work.start(lambda _: search())

    def _show(self, found: tuple[int, int] | None, error: Exception | None = None) -> None:
        self.outcome.setText("" if found else "Not found")
        if found:
            self._view.go_to(*found)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._leave()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.find_next(bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        else:
            super().keyPressEvent(event)

    def _leave(self) -> None:
        self._view.setFocus()
        self.hide()
