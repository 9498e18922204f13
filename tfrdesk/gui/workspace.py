"""The tabs and docks in which an open project is worked on."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QMainWindow, QTabWidget

from tfrdesk.gui import widgets
from tfrdesk.gui.commands.context import Context
from tfrdesk.gui.docks import Dock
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
_LAYOUT_VERSION = 1
"""A layout saved under another number is passed over."""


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

        self.tabs = QTabWidget()
        self.tabs.setObjectName("pages")
        self.tabs.addTab(self.data, "Data")
        self.tabs.addTab(self.results, "Results")
        self.tabs.addTab(self.plots, "Plots")
        self.tabs.addTab(self.diagnostics, "Diagnostics")
        self.setCentralWidget(widgets.on_white(widgets.holder(widgets.column(self.tabs))))
        self.setCorner(Qt.Corner.BottomRightCorner, _Area.RightDockWidgetArea)
        self.docks = [
            Dock("Settings", self._sidebars),
            Dock("Runs", self.runs, self.runs.list.actions()),
            Dock("Chains", widgets.on_white(self.chains)),
        ]
        self._put_away: set[Dock] = set()
        self._wants_chains = False
        self.reset_layout()

        document.analysis_changed.connect(self._put_away_idle_docks)
        document.runs_changed.connect(self._put_away_idle_docks)
        for signal in (document.runs_changed, document.selection_changed, self.tabs.currentChanged):
            signal.connect(self._fold_chains)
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
        areas = (_Area.RightDockWidgetArea, _Area.RightDockWidgetArea, _Area.BottomDockWidgetArea)
        for dock, area in zip(self.docks, areas, strict=True):
            self.addDockWidget(area, dock)
            dock.setVisible(dock is not chains or self._wants_chains)
        self.resizeDocks([priors], [290], Qt.Orientation.Horizontal)
        self.resizeDocks([priors, runs, chains], [430, 180, 220], Qt.Orientation.Vertical)

    def toggle_side(self) -> None:
        """Give the tabs the whole width, or give it back."""
        side = [dock for dock in self.docks[:2] if dock not in self._put_away]
        is_wanted = all(dock.isHidden() for dock in side)
        for dock in side:
            dock.setVisible(is_wanted)

    def saved_docks(self) -> QByteArray:
        for dock in self._put_away:
            dock.show()
        return self.saveState(_LAYOUT_VERSION)

    def restore_layout(self, docks: QByteArray, data: QByteArray, results: QByteArray) -> None:
        self.restoreState(docks, _LAYOUT_VERSION)
        self.docks[2].setVisible(self._wants_chains)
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

    def _fold_chains(self) -> None:
        """They show while they grow, and under their diagnostics. The user may overrule."""
        run = self._document.selected_run
        is_examined = run and run.result and self.tabs.currentWidget() is self.diagnostics
        is_watched = run and run.state.is_active
        is_wanted = bool(run and run.spec.needs_sampler and (is_examined or is_watched))
        if is_wanted != self._wants_chains:
            self._wants_chains = is_wanted
            self.docks[2].setVisible(is_wanted)

    def _put_away_idle_docks(self) -> None:
        """A live study seldom has a run. A dock that the user closed stays so."""
        is_idle = self._document.study.is_live and not self._document.project.runs
        idle = {self.docks[1]} if is_idle else set()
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
