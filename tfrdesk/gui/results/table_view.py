"""A result table that can be sorted, filtered and copied, and that follows the selection."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QItemSelectionModel, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QCheckBox, QLineEdit

from tfrdesk.core.letters import folded
from tfrdesk.core.progress import Report
from tfrdesk.gui import dialogs, theme, widgets
from tfrdesk.gui.document import Document, main_parameter
from tfrdesk.gui.grid import Grid, as_block
from tfrdesk.gui.results.table_model import TableModel, cell_text
from tfrdesk.gui.tasks import Latest
from tfrdesk.gui.widgets import Index
from tfrdesk.results.table import Column, Table
from tfrdesk.running.run import AnyRun

_ABOUT_THE_FILTER = (
    "<qt>Words that a row must have, or limits such as &gt;2.1 or &gt;=70 &lt;75. A limit applies "
    "to the sorted column of numbers, or else to the main one.</qt>"
)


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
        self.setIconSize(QSize(14, 14))
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.setSortingEnabled(True)
        self.search = QLineEdit(placeholderText="Filter", clearButtonEnabled=True)
        self.search.setAccessibleName(f"Filter {accessible_name.lower()}")
        self.search.setToolTip(_ABOUT_THE_FILTER)
        self.search.addAction(
            theme.icon("search", "muted"), QLineEdit.ActionPosition.LeadingPosition
        )
        self.search.setMaximumWidth(170)
        self.flagged_only = QCheckBox()
        self.flagged_only.setToolTip("Show only the rows that have a flag")
        self.flagged_only.toggled.connect(self.rows.keep_flagged)
        self.count = widgets.Label(muted=True)
        self.count.setWordWrap(False)
        self.filters = widgets.holder(widgets.row(self.count, self.flagged_only, self.search))
        self.search.textChanged.connect(self.rows.search)
        for action in (
            widgets.action(self, "&Copy", self.copy, QKeySequence.StandardKey.Copy, "copy"),
            widgets.action(self, "Copy with &headings", partial(self.copy, True), "Ctrl+Shift+C"),
            widgets.action(self, "Select &all", self.selectAll),
        ):
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self.addAction(action)
        self.selectionModel().currentRowChanged.connect(self._choose)
        self.rows.modelReset.connect(self._follow_selection)
        self.rows.modelReset.connect(self._count_rows)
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

    def copy(self, with_headings: bool = False) -> None:
        """The selected cells, ready to paste into Excel. A whole table brings its headings."""
        columns = [self.rows.columns[place] for place in self.selected_columns()]
        rows = [self.rows.order[place] for place in self.selected_rows()]
        cells = [[cell_text(column, row) for column in columns] for row in rows]
        is_all = (len(rows), len(columns)) == (self.rows.rowCount(), self.rows.columnCount())
        headings = [[column.title for column in columns]] * (with_headings or is_all)
        if cells:
            QApplication.clipboard().setText(as_block(headings + cells))

    def _count_rows(self) -> None:
        flagged = sum(map(bool, self.rows.doubts))
        self.flagged_only.setText(f"{flagged:,} flagged")
        self.flagged_only.setVisible(flagged > 0)
        shown, total = self.rows.rowCount(), len(self.table or ())
        self.count.setText(f"{shown:,} of {total:,}" if shown < total else "")

    def _forget(self) -> None:
        self.table = self._request = None
        self.rows.marked_row = -1
        self.rows.show((), [])

    def _show(self, prepared: Any, error: Exception | None) -> None:
        if self._request is None:
            return
        if error:
            dialogs.show_error(self, "The table can't be shown.", str(error))
            return
        self.table, columns, haystacks = prepared
        self.horizontalHeader().setStretchLastSection(False)
        self.rows.show(columns, haystacks)
        for place, column in enumerate(columns):
            texts = (column.text(row) for row in range(len(haystacks)))
            has_sign = place == self.rows.name_column and any(self.rows.doubts)
            self.fit_column(place, texts, padding=38 if has_sign else 20)
        if columns[-1].key == "flags":  # It takes what room is left, and shows the rest as a tip.
            self.setColumnWidth(len(columns) - 1, 5 * self.fontMetrics().height())
        self.horizontalHeader().setStretchLastSection(columns[-1].is_text)
        self.freeze(self._count_naming_columns())
        self.horizontalHeader().setSortIndicator(*self.rows.sort_indicator())
        self.shown.emit()
        # The headings, and what stands around the table, have yet to take their room.
        QTimer.singleShot(0, self, self._show_current_row)

    def _show_current_row(self) -> None:
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        self.updateGeometries()
        self.scrollTo(self.currentIndex())

    def _count_naming_columns(self) -> int:
        """Up to the name, and on over the year, sex and so on if rows differ in them."""
        columns = self.rows.columns
        count = self.rows.name_column + columns[0].is_text
        for column in columns[count:]:
            is_narrow = sum(map(self.columnWidth, range(count + 1))) < 0.45 * self.width()
            if not (column.is_text and is_narrow and len(set(column.values)) > 1):
                break
            count += 1
        return count

    def _choose(self, index: Index) -> None:
        self.rows.mark(self.rows.order[index.row()] if index.isValid() else -1)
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
        index = self.rows.index(place, here.column() if here.isValid() else self.rows.name_column)
        self.selectionModel().setCurrentIndex(index, flag.ClearAndSelect)
        self._is_following = False
        if shown[place + 1 : place + 2] == [shown[place]]:  # Its other rows follow.
            self.scrollTo(index, Grid.ScrollHint.PositionAtTop)


def _prepare(
    build: Callable[[], Table], report: Report
) -> tuple[Table, tuple[Column, ...], list[str]]:
    table = build()
    texts = [column.values for column in table.columns if column.is_text]
    return table, table.filled_columns, [folded(" ".join(row)) for row in zip(*texts, strict=True)]
