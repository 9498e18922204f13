"""The Data tab."""

from PySide6.QtWidgets import QWidget

from tfrdesk.fertility import counts
from tfrdesk.gui import widgets
from tfrdesk.gui.document import Document
from tfrdesk.gui.editor.model import column_help
from tfrdesk.gui.editor.view import CountsView
from tfrdesk.sampling.verdict import Level

_GUIDANCE = (
    "Type or paste a row for each population: its children aged 0-4, and its women in each age "
    "group. The other columns are optional. Then press Run."
)


class DataPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.view = CountsView(document)
        self.problem = widgets.Banner()
        self._description = widgets.Label(muted=True)
        self._help = widgets.Label(muted=True)
        self._help.setContentsMargins(0, 5, 0, 5)
        self.setLayout(
            widgets.column(self._description, (self.view, 1), self.problem, self._help, margin=8)
        )
        self.view.selectionModel().currentChanged.connect(self._follow_cursor)
        document.counts_changed.connect(self._follow_cursor)
        document.selection_changed.connect(self._follow_selection)
        document.replaced.connect(self._start_afresh)

    def show_cell(self, row: int, column: int) -> None:
        self.view.go_to(row, column)
        self.view.setFocus()

    def _start_afresh(self) -> None:
        self.view.reset()
        self._description.setText(self._document.project.description or _GUIDANCE)
        self.view.fit_columns()
        self.view.go_to(0, counts.NAME)

    def _follow_cursor(self) -> None:
        here, sheet = self.view.currentIndex(), self._document.project.counts
        if not here.isValid():
            return
        is_filled = here.row() < len(sheet.rows)
        if is_filled and self.isVisible():
            self._document.select_row(sheet, here.row())
        problems = counts.row_problems(sheet.rows[here.row()]) if is_filled else {}
        self.problem.say(problems.get(here.column(), ""), Level.BAD)
        self._help.setText(column_help(here.column()))
        self._help.setVisible(here.column() not in problems)

    def _follow_selection(self) -> None:
        row = self._document.selection.row_in(self._document.project.counts)
        here = self.view.currentIndex()
        if row is not None and row != here.row() and not self.view.hasFocus():
            self.view.go_to(row, max(here.column(), 0))
