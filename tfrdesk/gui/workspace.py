"""The tabs and docks in which an open project is worked on."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

from tfrdesk.gui import widgets
from tfrdesk.gui.commands.context import Context
from tfrdesk.gui.editor.page import DataPage
from tfrdesk.gui.look import Looks
from tfrdesk.gui.per_analysis import PerAnalysis
from tfrdesk.gui.plots.chains import ChainsView
from tfrdesk.gui.priors.sidebar import Sidebar
from tfrdesk.gui.queue.live_run import LiveRun
from tfrdesk.gui.queue.runner import RunQueue
from tfrdesk.gui.queue.view import RunsView
from tfrdesk.gui.results.diagnostics_page import DiagnosticsPage
from tfrdesk.gui.results.plots_page import PlotsPage
from tfrdesk.gui.results.results_page import ResultsPage
from tfrdesk.project.analysis import Analysis

_Area = Qt.DockWidgetArea


class Workspace(QMainWindow):
    def __init__(self, context: Context, queue: RunQueue, looks: Looks) -> None:
        super().__init__()
        self.setWindowFlags(Qt.WindowType.Widget)
        document, self._context, self._looks = context.document, context, looks
        companions = {analysis: look.companion for analysis, look in looks.items()}
        self.data = DataPage(document, context.activity, companions)
        self.results = ResultsPage(context, queue, looks)
        self.plots = PlotsPage(context, queue, looks)
        self.diagnostics = DiagnosticsPage(document, queue)
        self._document = document
        self._sidebars = PerAnalysis(document, self._make_sidebar)
        self.live_run = LiveRun(document, self)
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
            self._dock("Priors and settings", self._sidebars),
            self._dock("Runs", self.runs),
            self._dock("Chains", self.chains),
        ]
        self._put_away: set[QDockWidget] = set()
        self.reset_layout()

        document.analysis_changed.connect(self._put_away_idle_docks)
        document.runs_changed.connect(self._put_away_idle_docks)
        queue.added.connect(self.show_results)
        document.replaced.connect(self._show_first_tab)
        context.results_wanted.connect(self.show_results)
        context.topic_wanted.connect(self.show_topic)
        context.cell_wanted.connect(self.show_cell)

    @property
    def priors(self) -> Sidebar:
        return self._sidebars.current

    def reset_layout(self) -> None:
        priors, runs, chains = self.docks
        areas = (_Area.RightDockWidgetArea, _Area.BottomDockWidgetArea, _Area.BottomDockWidgetArea)
        for dock, area in zip(self.docks, areas, strict=True):
            self.addDockWidget(area, dock)
            dock.show()
        self.resizeDocks([priors, runs, chains], [290, 260, 720], Qt.Orientation.Horizontal)
        self.resizeDocks([runs, chains], [220, 220], Qt.Orientation.Vertical)

    def saved_docks(self) -> QByteArray:
        for dock in self._put_away:
            dock.show()
        return self.saveState()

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

    def show_topic(self, name: str) -> None:
        self.results.choice.setCurrentText(name)
        self.plots.choose(name)
        self.tabs.setCurrentWidget(self.plots)

    def show_analysis(self, analysis: Analysis) -> None:
        widgets.commit_typing()
        self._document.show_analysis(analysis)
        if self._document.selected_run is None:
            self.tabs.setCurrentWidget(self.data)

    def _show_first_tab(self) -> None:
        """A run sent from another analysis has no sheet, which would look like lost work."""
        is_sent = self._document.selected_run and not self._document.sheet.rows
        self.tabs.setCurrentWidget(self.results if is_sent else self.data)

    def _put_away_idle_docks(self) -> None:
        """A live study has no chains, and seldom a run. A dock that the user closed stays so."""
        _, runs, chains = self.docks
        idle = set()
        if self._document.study.is_live:
            idle = {chains} if self._document.project.runs else {runs, chains}
        for dock in self._put_away - idle:
            dock.show()
        self._put_away = {dock for dock in idle if dock in self._put_away or not dock.isHidden()}
        for dock in self._put_away:
            dock.hide()

    def _make_sidebar(self, analysis: Analysis) -> Sidebar:
        look = self._looks[analysis]
        sidebar = Sidebar(self._document, look.panels, look.first_panel)
        for panel in sidebar.panels.values():
            panel.file_wanted.connect(self._context.load_side_file)
        return sidebar

    def show_results(self) -> None:
        if self.tabs.currentWidget() is self.data:
            self.tabs.setCurrentWidget(self.results)

    def _dock(self, title: str, content: QWidget) -> QDockWidget:
        dock = QDockWidget(title, self)
        dock.setObjectName(title)
        feature = QDockWidget.DockWidgetFeature
        dock.setFeatures(feature.DockWidgetClosable | feature.DockWidgetMovable)
        dock.setWidget(content)
        return dock
