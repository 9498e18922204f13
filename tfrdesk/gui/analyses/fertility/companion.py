"""Beside the counts: each row's estimate, and the selected row's density and ages."""

from PySide6.QtWidgets import QTabWidget

from tfrdesk.analyses.fertility.study import FertilityStudy
from tfrdesk.gui import widgets
from tfrdesk.gui.analyses.fertility.age_structure import AgeStructureView
from tfrdesk.gui.analyses.fertility.live import LiveEstimates
from tfrdesk.gui.analyses.fertility.live_views import LiveColumns, LiveDensity
from tfrdesk.gui.document import Document
from tfrdesk.gui.editor.companion import Companion
from tfrdesk.gui.editor.view import SheetView


class CountsCompanion(Companion):
    def __init__(self, view: SheetView, document: Document) -> None:
        super().__init__(view, document)
        self.live = LiveEstimates(document, self)
        self.pinned = LiveColumns(view, self.live)
        self.density, self.age_structure = LiveDensity(view, self.live), AgeStructureView()
        self.tabs = QTabWidget(documentMode=True, tabPosition=QTabWidget.TabPosition.South)
        self.tabs.addTab(self.density, "Estimate")
        self.tabs.addTab(self.age_structure, "Ages")
        self.setLayout(widgets.column(self.tabs))

    def follow(self, typing: dict[tuple[int, int], str]) -> None:
        row = self.view.currentIndex().row()
        self.live.look_at(max(self.view.rowAt(0), 0), row, typing)
        self.age_structure.show_row(self.document.project.study(FertilityStudy).counts.row(row))
