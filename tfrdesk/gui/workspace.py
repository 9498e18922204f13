"""The tabs and docks in which an open project is worked on."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

from tfrdesk.gui.activity import Activity
from tfrdesk.gui.document import Document
from tfrdesk.gui.editor.page import DataPage
from tfrdesk.gui.plots.chains import ChainsView
from tfrdesk.gui.priors.sidebar import Sidebar
from tfrdesk.gui.queue.runner import RunQueue
from tfrdesk.gui.queue.view import RunsView
from tfrdesk.gui.results.diagnostics_page import DiagnosticsPage
from tfrdesk.gui.results.plots_page import PlotsPage
from tfrdesk.gui.results.results_page import ResultsPage

_Area = Qt.DockWidgetArea


class Workspace(QMainWindow):
    def __init__(self, document: Document, queue: RunQueue, activity: Activity) -> None:
        super().__init__()
        self.setWindowFlags(Qt.WindowType.Widget)
        self.data = DataPage(document, activity)
        self.results = ResultsPage(document, queue)
        self.plots = PlotsPage(document, queue)
        self.diagnostics = DiagnosticsPage(document, queue)
        self.priors = Sidebar(document)
        self.runs = RunsView(document, queue)
        self.chains = ChainsView(document, queue)

        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(self.data, "Data")
        self.tabs.addTab(self.results, "Results")
        self.tabs.addTab(self.plots, "Plots")
        self.tabs.addTab(self.diagnostics, "Diagnostics")
        self.setCentralWidget(self.tabs)
        self.setCorner(Qt.Corner.BottomRightCorner, _Area.RightDockWidgetArea)
        self.docks = [
            self._dock("Priors and settings", self.priors),
            self._dock("Runs", self.runs),
            self._dock("Chains", self.chains),
        ]
        self.reset_layout()

        queue.added.connect(self._show_results)
        document.replaced.connect(lambda: self.tabs.setCurrentWidget(self.data))

    def reset_layout(self) -> None:
        priors, runs, chains = self.docks
        areas = (_Area.RightDockWidgetArea, _Area.BottomDockWidgetArea, _Area.BottomDockWidgetArea)
        for dock, area in zip(self.docks, areas, strict=True):
            self.addDockWidget(area, dock)
            dock.show()
        self.resizeDocks([priors, runs, chains], [290, 260, 720], Qt.Orientation.Horizontal)
        self.resizeDocks([runs, chains], [220, 220], Qt.Orientation.Vertical)

    def restore_layout(self, docks: QByteArray, data: QByteArray, results: QByteArray) -> None:
        self.restoreState(docks)
        self.data.splitter.restoreState(data)
        self.results.splitter.restoreState(results)

    def show_cell(self, row: int, column: int) -> None:
        self.tabs.setCurrentWidget(self.data)
        self.data.show_cell(row, column)

    def start_finding(self) -> None:
        page = self.tabs.currentWidget()
        if isinstance(page, ResultsPage | DiagnosticsPage):
            page.table.search.setFocus()
        else:
            self.tabs.setCurrentWidget(self.data)
            self.data.find_bar.start()

    def show_sensitivity(self) -> None:
        self.results.choice.setCurrentText("Sensitivity to priors")
        self.plots.choose("Sensitivity to priors")
        self.tabs.setCurrentWidget(self.plots)

    def _show_results(self) -> None:
        if self.tabs.currentWidget() is self.data:
            self.tabs.setCurrentWidget(self.results)

    def _dock(self, title: str, content: QWidget) -> QDockWidget:
        dock = QDockWidget(title, self)
        dock.setObjectName(title)
        feature = QDockWidget.DockWidgetFeature
        dock.setFeatures(feature.DockWidgetClosable | feature.DockWidgetMovable)
        dock.setWidget(content)
        return dock
