"""The Data tab."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from tfrdesk.core.sheet import NAME
from tfrdesk.gui import widgets
from tfrdesk.gui.activity import Activity
from tfrdesk.gui.document import Document
from tfrdesk.gui.editor.commands import EditCommands
from tfrdesk.gui.editor.companion import Companion
from tfrdesk.gui.editor.find_bar import FindBar
from tfrdesk.gui.editor.view import SheetView
from tfrdesk.gui.per_analysis import PerAnalysis
from tfrdesk.project.analysis import Analysis
from tfrdesk.running.verdict import Level


class DataPage(QWidget):
    def __init__(
        self, document: Document, activity: Activity, companions: Mapping[Analysis, type[Companion]]
    ) -> None:
        super().__init__()
        self._document, self._kinds_of_companion = document, companions
        self._typing: dict[tuple[int, int], str] = {}
        self.view = SheetView(document)
        self.commands = EditCommands(self.view, document, activity)
        self.find_bar = FindBar(self.view, document)
        self._columns = widgets.row((self.view, 1), spacing=0)
        self._pinned: list[QWidget] = []
        self._companions = PerAnalysis(document, self._make_companion)
        self.splitter = QSplitter(handleWidth=10)
        self.splitter.addWidget(widgets.holder(self._columns))
        self.splitter.addWidget(self._companions)
        self.splitter.setCollapsible(0, False)
        self.splitter.setStretchFactor(0, 5)
        self.splitter.setStretchFactor(1, 1)
        self.splitter.setSizes([760, 190])
        self.problem = widgets.Banner()
        self._description = widgets.Label(muted=True)
        self._help = widgets.Label(muted=True)
        self._help.setContentsMargins(0, 5, 0, 5)
        parts = (self._description, self.find_bar, (self.splitter, 1), self.problem, self._help)
        self.setLayout(widgets.column(*parts, margin=8))
        self.view.selectionModel().currentChanged.connect(self._follow_cursor)
        self.view.verticalScrollBar().valueChanged.connect(self._look)
        self.view.typed.connect(self._try_out)
        document.sheet_changed.connect(self._follow_sheet)
        document.changed.connect(self._look)
        document.selection_changed.connect(self._follow_selection)
        document.analysis_changed.connect(self._start_afresh)

    @property
    def companion(self) -> Companion:
        return self._companions.current

    def show_cell(self, row: int, column: int) -> None:
        self.view.fit_columns()
        self.view.go_to(row, column)
        self.view.setFocus()

    def _make_companion(self, analysis: Analysis) -> Companion:
        companion = self._kinds_of_companion[analysis](self.view, self._document)
        if companion.pinned:
            self._pinned.append(companion.pinned)
            self._columns.addWidget(companion.pinned)
        return companion

    def _start_afresh(self) -> None:
        companion, policy = self.companion, Qt.ScrollBarPolicy
        self._companions.setVisible(companion.layout() is not None)
        for each in self._pinned:
            each.setVisible(each is companion.pinned)
        # The pinned columns' scroll bar stands in for the sheet's, so the two read as one table.
        self.view.setVerticalScrollBarPolicy(
            policy.ScrollBarAlwaysOff if companion.pinned else policy.ScrollBarAsNeeded
        )
        self.view.setHorizontalScrollBarPolicy(
            policy.ScrollBarAlwaysOn if companion.pinned else policy.ScrollBarAsNeeded
        )
        self.view.reset()
        self.view.fit_columns()
        self.view.go_to(self._document.selection.row_in(self._document.sheet) or 0, NAME)

    def _try_out(self, typing: dict[tuple[int, int], str]) -> None:
        self._typing = typing
        self._look()

    def _look(self) -> None:
        self.companion.follow(self._typing)

    def _follow_sheet(self) -> None:
        document = self._document
        description = document.project.description if document.sheet.rows else ""
        self._description.setText(description or document.analysis.guidance)
        if not self.view.currentIndex().isValid():
            self.view.go_to(0, NAME)
        self._follow_cursor()

    def _follow_cursor(self) -> None:
        self._look()
        here, sheet, cells = self.view.currentIndex(), self._document.sheet, self.view.cells
        if not here.isValid():
            return
        if here.row() < len(sheet.rows) and self.isVisible():
            self._document.select_row(sheet, here.row())
        row = cells.row(here.row())
        # What stops a run comes first. Of equals, the cell's own comes before its row's others.
        remarks = (cells.remark_on(row, column) for column in (here.column(), *range(len(row))))
        remark = min(filter(None, remarks), key=lambda each: each.level != Level.BAD, default=None)
        self.problem.say(*remark or ("",))
        self._help.setText(cells.column_help(here.column()))
        self._help.setVisible(remark is None)

    def _follow_selection(self) -> None:
        if self.view.hasFocus():
            return
        row = self._document.selection.row_in(self._document.sheet)
        here = self.view.currentIndex()
        if row is not None and row != here.row():
            self.view.go_to(row, max(here.column(), 0))
