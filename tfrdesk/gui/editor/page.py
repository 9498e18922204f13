"""The Data tab."""

from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from tfrdesk.gui import widgets
from tfrdesk.gui.activity import Activity
from tfrdesk.gui.document import Document
from tfrdesk.gui.editor.age_structure import AgeStructureView
from tfrdesk.gui.editor.commands import EditCommands
from tfrdesk.gui.editor.find_bar import FindBar
from tfrdesk.gui.editor.live import LiveEstimates
from tfrdesk.gui.editor.live_views import LiveColumns, LiveDensity
from tfrdesk.gui.editor.model import column_help, remark_on
from tfrdesk.gui.editor.view import CountsView
from tfrdesk.sheet import NAME

_GUIDANCE = (
    "Type or paste a row for each population: its children aged 0-4, and its women in each age "
    "group. The other columns are optional. Then press Run."
)


class DataPage(QWidget):
    def __init__(self, document: Document, activity: Activity) -> None:
        super().__init__()
        self._document = document
        self.view = CountsView(document)
        self.commands = EditCommands(self.view, document, activity)
        self.find_bar = FindBar(self.view, document)
        self.age_structure = AgeStructureView()
        self.splitter = QSplitter(handleWidth=10)
        self.live = LiveEstimates(document, self)
        self.live_columns, self.density = (
            LiveColumns(self.view, self.live),
            LiveDensity(self.view, self.live),
        )
        self.side = QTabWidget(documentMode=True, tabPosition=QTabWidget.TabPosition.South)
        self.side.addTab(self.density, "Estimate")
        self.side.addTab(self.age_structure, "Ages")
        self.splitter.addWidget(
            widgets.holder(widgets.row((self.view, 1), self.live_columns, spacing=0))
        )
        self.splitter.addWidget(self.side)
        self.splitter.setCollapsible(0, False)
        self.splitter.setStretchFactor(0, 1)
        self.splitter.setSizes([760, 190])
        self.problem = widgets.Banner()
        self._description = widgets.Label(muted=True)
        self._help = widgets.Label(muted=True)
        self._help.setContentsMargins(0, 5, 0, 5)
        parts = (self._description, self.find_bar, (self.splitter, 1), self.problem, self._help)
        self.setLayout(widgets.column(*parts, margin=8))
        self.view.selectionModel().currentChanged.connect(self._follow_cursor)
        self.view.verticalScrollBar().valueChanged.connect(self._look)
        self.view.typed.connect(self.live.try_out)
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
        self.view.go_to(0, NAME)

    def _look(self) -> None:
        self.live.look_at(max(self.view.rowAt(0), 0), self.view.currentIndex().row())

    def _follow_cursor(self) -> None:
        self._look()
        here, sheet = self.view.currentIndex(), self._document.project.counts
        if not here.isValid():
            return
        is_filled = here.row() < len(sheet.rows)
        if is_filled and self.isVisible():
            self._document.select_row(sheet, here.row())
        row = sheet.row(here.row())
        # The cell's own remark comes first, then any other of its row's.
        columns = (here.column(), *range(len(row)))
        remark = next(filter(None, (remark_on(row, column) for column in columns)), None)
        self.problem.say(*remark or ("",))
        self._help.setText(column_help(here.column()))
        self._help.setVisible(remark is None)
        self.age_structure.show_row(row)

    def _follow_selection(self) -> None:
        row = self._document.selection.row_in(self._document.project.counts)
        here = self.view.currentIndex()
        if row is not None and row != here.row() and not self.view.hasFocus():
            self.view.go_to(row, max(here.column(), 0))
