"""A result table that can be sorted, searched and copied, and that follows the selection."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QItemSelectionModel, Qt, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit

from tfrdesk.core.letters import folded
from tfrdesk.core.progress import Report
from tfrdesk.gui import dialogs, widgets
from tfrdesk.gui.document import Document, main_parameter
from tfrdesk.gui.grid import Grid, as_block
from tfrdesk.gui.results.table_model import TableModel, cell_text
from tfrdesk.gui.tasks import Latest
from tfrdesk.gui.widgets import Index
from tfrdesk.results.table import Column, Table
from tfrdesk.running.run import AnyRun


class TableView(Grid):
    shown = Signal()

    def __init__(self, document: Document, accessible_name: str) -> None:
        super().__init__(accessible_name)
        self._document = document
        self.table: Table | None = None
        self._request: tuple[object, object, object] | None = None
        self.work = Latest(self, self._show)
        self._is_following = False
        self.rows = TableModel(self)
        self.setModel(self.rows)
        self.verticalHeader().hide()
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(Grid.SelectionBehavior.SelectRows)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.setAccessibleName(f"Search {accessible_name.lower()}")
        self.search.setMaximumWidth(200)
        self.search.textChanged.connect(self.rows.search)
        copy = widgets.action(self, "&Copy", self.copy, QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addAction(copy)
        self.selectionModel().currentRowChanged.connect(self._choose)
        self.rows.modelReset.connect(self._follow_selection)
        document.selection_changed.connect(self._follow_selection)
        document.analysis_changed.connect(self.search.clear)

    def load(self, build: Callable[..., Table], run: AnyRun, *options: Any) -> None:
        """Show ``build(run, *options)``, which is worked out in the background."""
        request = (run.result, build, options)
        if request == self._request:
            return
        self._forget()
        self._request = request
        self.work.start(partial(_prepare, partial(build, run, *options)))

    def copy(self) -> None:
        """The selected rows under their headings, ready to paste into Excel."""
        columns = self.rows.columns
        rows = [self.rows.order[place] for place in self.selected_rows()]
        cells = ([cell_text(column, row) for column in columns] for row in rows)
        QApplication.clipboard().setText(as_block([[column.title for column in columns], *cells]))

    def _forget(self) -> None:
        self.table = self._request = None
        self.rows.show((), [])

    def _show(self, prepared: Any, error: Exception | None) -> None:
        if self._request is None:
            return
        if error:
            dialogs.show_error(self, "The table can't be shown.", str(error))
            return
        self.table, columns, haystacks = prepared
        self.rows.show(columns, haystacks)
        for place, column in enumerate(columns):
            texts = (column.text(row) for row in range(len(haystacks)))
            self.fit_column(place, texts, padding=18)
        self.horizontalHeader().setSortIndicator(*self.rows.sort_indicator())
        self.shown.emit()

    def _choose(self, index: Index) -> None:
        run = self._document.selected_run
        is_users_choice = index.isValid() and not self._is_following
        if run and self.table and self.table.subjects and is_users_choice:
            name, entry = self.table.subjects[self.rows.order[index.row()]]
            if entry >= 0:
                self._document.select_subject(run, name, entry)

    def _follow_selection(self) -> None:
        run = self._document.selected_run
        if self._request and not (run and run.result is self._request[0]):
            self._forget()
        if not (run and self.table and self.table.subjects):
            return
        selection = self._document.selection
        wanted = (selection.subject_in(run), (main_parameter(run), selection.population_in(run)))
        here, subjects, order = self.currentIndex(), self.table.subjects, self.rows.order
        present = subjects[order[here.row()]] if here.isValid() else None
        if present == wanted[0]:
            return
        shown = list(map(subjects.__getitem__, order))
        place = next((shown.index(subject) for subject in wanted if subject in shown), None)
        if place is None or present == shown[place]:
            return
        flag = QItemSelectionModel.SelectionFlag
        # A row that only stands in for the selection must not become it.
        self._is_following = True
        index = self.rows.index(place, max(here.column(), 0))
        self.selectionModel().setCurrentIndex(index, flag.ClearAndSelect | flag.Rows)
        self._is_following = False
        if shown[place + 1 : place + 2] == [shown[place]]:  # Its other rows follow.
            self.scrollTo(index, Grid.ScrollHint.PositionAtTop)


def _prepare(
    build: Callable[[], Table], report: Report
) -> tuple[Table, tuple[Column, ...], list[str]]:
    table = build()
    texts = [column.values for column in table.columns if column.is_text]
    return table, table.filled_columns, [folded(" ".join(row)) for row in zip(*texts, strict=True)]
