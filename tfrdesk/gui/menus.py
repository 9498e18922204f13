"""The menus and the toolbar, and which of their commands can be used just now."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from tfrdesk.analyses.samples import SAMPLES
from tfrdesk.gui import theme, widgets
from tfrdesk.gui.help import pages
from tfrdesk.gui.help.manual import Manual
from tfrdesk.gui.look import Action, Look
from tfrdesk.gui.shell import Shell

_Key = QKeySequence.StandardKey


class Menus(QObject):
    def __init__(self, window: Shell) -> None:
        super().__init__(window)
        self._window = window
        files, history = window.files, window.document.history
        action = partial(widgets.action, window)
        self.new = action("&New project", files.new, _Key.New, "new")
        self.open = action("&Open…", files.choose_and_open, _Key.Open, "open")
        imports = window.imports
        self.import_file = action("&Import…", imports.choose_and_start, "Ctrl+I", "import")
        self._own_actions: dict[QAction, Action] = {}
        self.save = action("&Save", files.save, _Key.Save, "save")
        self.save_as = action("Save &as…", files.save_as, "Ctrl+Shift+S")
        self.export = action("&Export to Excel…", window.exports.workbook, "Ctrl+E", "export")
        self.export_csv = action("Export as CS&V…", window.export_csv)
        self.export_report = action(
            "Export a re&port (HTML)…", window.exports.report, icon="report"
        )
        self.export_pdf = action("Export a report (P&DF)…", window.exports.report_pdf)
        self.export_profiles = action(
            "Export a pro&file of each area (PDF)…", window.exports.profiles
        )
        self._exports = [
            self.export,
            self.export_csv,
            self.export_report,
            self.export_pdf,
            self.export_profiles,
        ]
        self.close = action("&Close project", window.close_project, "Ctrl+W", "close")
        self.run = action("&Run", window.run, "F5")
        self.run.setShortcuts([QKeySequence("F5"), QKeySequence("Ctrl+R")])
        self.send = action("", self._send, icon="send")
        self.analyses = {}
        choices = QActionGroup(self)
        for number, analysis in enumerate(window.looks, start=1):
            show = partial(window.workspace.show_analysis, analysis)
            choice = self.analyses[analysis] = action(analysis.name.title(), show, f"Alt+{number}")
            choice.setCheckable(True)
            choice.setToolTip(f"{analysis.purpose} (Alt+{number})")
            choices.addAction(choice)
        self.stop = action("&Stop", window.queue.stop_all, "Shift+F5", "stop")
        self.stop.setToolTip("Stop every unfinished run (Shift+F5)")
        self.undo, self.redo = history.createUndoAction(self), history.createRedoAction(self)
        for each, name, key in ((self.undo, "Undo", _Key.Undo), (self.redo, "Redo", _Key.Redo)):
            each.setShortcuts(key)
            each.setIcon(theme.icon(name.lower()))
            each.setIconText(name)

        bar = window.menuBar()
        self._fill_file_menu(bar.addMenu("&File"))
        self._fill_edit_menu(bar.addMenu("&Edit"))
        self._fill_run_menu(bar.addMenu("&Run"))
        self._fill_view_menu(bar.addMenu("&View"))
        self._fill_help_menu(bar.addMenu("&Help"))
        self._fill_toolbar()

    def update(self) -> None:
        window = self._window
        is_open, is_free = window.has_project, not window.activity.is_busy
        run = window.document.selected_run
        for each in (self.new, self.open, self.import_file, *self._openers):
            each.setEnabled(is_free)
        for each in (self.save, self.save_as, self.close):
            each.setEnabled(is_open and is_free)
        for each in (*self._exports, self.send):
            each.setEnabled(is_free and bool(run and run.result))
        analysis, look = window.document.analysis, window.looks[window.document.analysis]
        self.analyses[analysis].setChecked(True)
        for each in self.analyses.values():
            each.setEnabled(is_open and window.workspace.isEnabled())
        self.run.setToolTip(f"{analysis.run_tip} (F5)")
        self.send.setVisible(look.send is not None)
        if look.send:
            self.send.setText(look.send.title)
            self.send.setToolTip(look.send.tip)
        for each, own in self._own_actions.items():
            each.setEnabled(is_free and own.is_enabled(window.context))
        self.run.setEnabled(is_open and window.workspace.isEnabled())
        self.stop.setEnabled(bool(window.queue.active_runs))
        for each in self._need_a_project:
            each.setEnabled(is_open)
        is_editing = is_open and window.workspace.tabs.currentWidget() is window.workspace.data
        history, is_unlocked = window.document.history, window.workspace.isEnabled()
        for each in window.workspace.data.view.actions():
            each.setEnabled(is_editing and is_unlocked)
        if not window.document.form.sum_rows:
            window.workspace.data.commands.sum.setEnabled(False)
        self.undo.setEnabled(is_unlocked and history.canUndo())
        self.redo.setEnabled(is_unlocked and history.canRedo())
        self._toolbar.setVisible(is_open)

    def _send(self) -> None:
        if send := self._window.looks[self._window.document.analysis].send:
            send.effect(self._window.context)

    def _actions(self, of_look: Callable[[Look], Iterable[Action]]) -> list[QAction]:
        window = self._window
        made = {
            widgets.action(window, own.title, partial(own.effect, window.context)): own
            for look in window.looks.values()
            for own in of_look(look)
        }
        self._own_actions |= made
        return list(made)

    def _fill_file_menu(self, menu: QMenu) -> None:
        menu.addActions([self.new, self.open])
        self.recent = menu.addMenu("Open &recent")
        self.recent.aboutToShow.connect(self._list_recent)
        samples = menu.addMenu("Open a sa&mple")
        for sample in SAMPLES:
            opening = partial(self._window.files.open, sample.path)
            samples.addAction(widgets.action(samples, sample.title, opening))
        recover = widgets.action(
            menu, "Recover &unsaved work…", self._window.recovery.offer_on_request
        )
        menu.addAction(recover)
        self._openers = [self.recent.menuAction(), samples.menuAction(), recover]
        leave = widgets.action(self._window, "&Quit", self._window.close, "Ctrl+Q")
        leave.setMenuRole(QAction.MenuRole.QuitRole)
        imports = [self.import_file, *self._actions(lambda look: look.file_actions)]
        _add_groups(menu, imports, [self.save, self.save_as], self._exports, [self.close, leave])

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._window.preferences.recent_projects:
            opening = partial(self._window.files.open, path)
            self.recent.addAction(
                widgets.action(self.recent, str(path).replace("&", "&&"), opening)
            )
        if self.recent.isEmpty():
            self.recent.addAction("No recent projects").setEnabled(False)

    def _fill_edit_menu(self, menu: QMenu) -> None:
        workspace = self._window.workspace
        of_tables = self._actions(lambda look: filter(None, [look.table_action]))
        find = widgets.action(menu, "&Find…", workspace.start_finding, _Key.Find, "search")
        self._need_a_project = [find, *of_tables]
        _add_groups(
            menu, [self.undo, self.redo], *workspace.data.commands.groups, [find, *of_tables]
        )

    def _fill_run_menu(self, menu: QMenu) -> None:
        onward = [*self._actions(lambda look: look.run_actions), self.send]
        _add_groups(menu, [self.run, self.stop], onward, self._window.workspace.runs.list.actions())

    def _fill_view_menu(self, menu: QMenu) -> None:
        window, tabs = self._window, self._window.workspace.tabs
        tab_actions = [
            widgets.action(menu, tabs.tabText(i), partial(tabs.setCurrentIndex, i), f"Ctrl+{i + 1}")
            for i in range(tabs.count())
        ]
        docks = [dock.toggleViewAction() for dock in window.workspace.docks]
        docks.append(widgets.action(menu, "&Reset the layout", window.workspace.reset_layout))
        self._need_a_project += tab_actions + docks
        themes = QActionGroup(self)
        for name in theme.THEMES:
            choice = widgets.action(menu, f"{name} theme", partial(window.choose_theme, name))
            choice.setCheckable(True)
            choice.setChecked(name == window.preferences.theme)
            themes.addAction(choice)
        _add_groups(menu, list(self.analyses.values()), tab_actions, docks, themes.actions())

    def _fill_help_menu(self, menu: QMenu) -> None:
        window = self._window
        about = widgets.action(
            menu, "&About", partial(pages.show_about, window), icon="information"
        )
        about.setMenuRole(QAction.MenuRole.AboutRole)

        def method() -> None:
            pages.show_method(window, window.document.analysis)

        log = widgets.action(menu, "Show the &log file", partial(pages.show_log, window))
        self.manual = widgets.action(
            menu, "&Manual", lambda: Manual(window).show(), "F1", "question"
        )
        citations = widgets.action(menu, "Method and &citations", method)
        menu.addActions([self.manual, citations, log, about])

    def _fill_toolbar(self) -> None:
        toolbar = self._toolbar = self._window.addToolBar("Toolbar")
        toolbar.setObjectName("main")
        toolbar.setMovable(False)
        toolbar.toggleViewAction().setVisible(False)
        toolbar.setIconSize(QSize(16, 16))
        toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.open.setIconText("Open")
        self.import_file.setIconText("Import")
        self.export.setIconText("Export to Excel")
        choices = widgets.holder(
            widgets.row(*map(_button, self.analyses.values()), margin=2, spacing=0)
        )
        choices.setObjectName("analyses")
        toolbar.addWidget(choices)
        files, history = [self.open, self.save, self.import_file], [self.undo, self.redo]
        _add_groups(toolbar, files, history, [self.run, self.stop])
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        toolbar.addWidget(gap)
        toolbar.addActions([self.send, self.export])
        side = widgets.action(
            toolbar,
            "Show or hide the settings and runs",
            self._window.workspace.toggle_side,
            "F9",
            "settings",
        )
        _add_groups(toolbar, [side])
        buttons = {each.defaultAction(): each for each in toolbar.findChildren(QToolButton)}
        for each in (*history, side):
            buttons[each].setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
        buttons[self.run].setObjectName("primary")
        self.run.setIcon(theme.icon("run", "#ffffff"))
        self.run.setIconVisibleInMenu(False)


def _button(action: QAction) -> QToolButton:
    button = QToolButton()
    button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    button.setDefaultAction(action)
    return button


def _add_groups(place: QMenu | QToolBar, *groups: list[QAction]) -> None:
    for group in groups:
        if place.actions():
            place.addSeparator()
        place.addActions(group)
