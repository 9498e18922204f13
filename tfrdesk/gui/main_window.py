"""The window: a start page or a workspace, with menus above and a status bar below."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from tfrdesk.core.form import leaving_out
from tfrdesk.core.sheet import NAME, CellError
from tfrdesk.gui import dialogs, theme, widgets
from tfrdesk.gui.activity import Activity
from tfrdesk.gui.commands.autosave import Autosave
from tfrdesk.gui.commands.exports import ExportCommands
from tfrdesk.gui.commands.files import FileCommands
from tfrdesk.gui.commands.imports import ImportCommands
from tfrdesk.gui.commands.links import LinkCommands
from tfrdesk.gui.commands.recovery import RecoveryCommands
from tfrdesk.gui.commands.references import ReferenceCommands
from tfrdesk.gui.document import Document
from tfrdesk.gui.importing.dialog import ImportDialog
from tfrdesk.gui.menus import Menus
from tfrdesk.gui.preferences import Preferences
from tfrdesk.gui.queue.runner import RunQueue
from tfrdesk.gui.start_page import StartPage
from tfrdesk.gui.tasks import end_tasks
from tfrdesk.gui.workspace import Workspace
from tfrdesk.project.document import Project
from tfrdesk.project.planning import can_leave_out
from tfrdesk.version import APP_NAME

_FIRST_SIZE = QSize(1440, 860)
_ANNOUNCEMENT_MILLISECONDS = 15_000


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.preferences = Preferences()
        theme.apply_theme(self.preferences.theme)
        self.setWindowIcon(theme.app_icon())
        self.document = Document(self)
        self.queue = RunQueue(self.document, self)
        self.activity = Activity()
        self.files = FileCommands(self, self.document, self.activity, self.preferences)
        self.autosave = Autosave(self.document, self.files, self)
        self.recovery = RecoveryCommands(self, self.activity, self.files, self.autosave)
        self.imports = ImportCommands(
            self, self.document, self.activity, self.preferences, self.files
        )
        self.references = ReferenceCommands(self, self.document, self.activity, self.preferences)
        self.exports = ExportCommands(
            self, self.document, self.activity, self.preferences, self.files
        )
        self.links = LinkCommands(self, self.document, self.activity)
        self.start_page = StartPage(self.files, self.imports, self.preferences)
        self.workspace = Workspace(self.document, self.queue, self.activity)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(self.workspace)
        self.setCentralWidget(self._pages)
        self.sampler_state = widgets.Label(muted=True)
        self.sampler_state.setWordWrap(False)
        self.statusBar().addPermanentWidget(self.activity)
        self.statusBar().addPermanentWidget(self.sampler_state)
        self.menus = Menus(self)
        self._may_close = False
        self.setAcceptDrops(True)
        self._connect()
        self._restore_layout()
        self._update()

    @property
    def has_project(self) -> bool:
        return self._pages.currentWidget() is self.workspace

    def run(self) -> None:
        widgets.commit_typing()
        self.queue.add()

    def close_project(self) -> None:
        def show_start_page() -> None:
            self.document.open(Project(), None)
            self._pages.setCurrentWidget(self.start_page)

        self.files.when_safe(show_start_page)

    def choose_theme(self, name: str) -> None:
        self.preferences.theme = name
        theme.apply_theme(name)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        if len(urls) == 1 and urls[0].isLocalFile() and not self.activity.is_busy:
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = Path(event.mimeData().urls()[0].toLocalFile())
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        # Later, so that the program that the file came from isn't kept waiting on a question.
        QTimer.singleShot(0, self, lambda: self.imports.open_any(path))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._may_close:
            # Saving takes a while, so the window closes itself again once that is done.
            self.files.when_safe(self._close_for_good)
        event.setAccepted(self._may_close)

    def shut_down(self) -> None:
        """End every thread and process, and give up every claim."""
        for dialog in self.findChildren(ImportDialog):
            dialog.reject()
        self.queue.shut_down()
        end_tasks(self)
        for part in (self.autosave, self.recovery, self.files):
            part.shut_down()

    def _close_for_good(self) -> None:
        self._may_close = True
        remember = self.preferences.remember_layout
        remember("window", self.saveGeometry())
        remember("docks", self.workspace.saved_docks())
        remember("data", self.workspace.data.splitter.saveState())
        remember("results", self.workspace.results.splitter.saveState())
        self.autosave.discard()
        self.shut_down()
        self.close()

    def _connect(self) -> None:
        self.document.replaced.connect(self._show_workspace)
        self.queue.refused.connect(self._explain_refusal)
        self.queue.sampler_state_changed.connect(self.sampler_state.setText)
        self.workspace.file_wanted.connect(self.references.load)
        self.links.results_wanted.connect(self.workspace.show_results)
        self.links.cell_wanted.connect(self.workspace.show_cell)
        self.imports.imported.connect(lambda: self.workspace.show_cell(0, NAME))
        self.files.announced.connect(self._announce)
        self.autosave.failed.connect(self._warn_of_autosave)
        for signal in (
            self.activity.busy_changed,
            self.document.changed,
            self.document.selection_changed,
            self.workspace.tabs.currentChanged,
            self._pages.currentChanged,
        ):
            signal.connect(self._update)

    def _restore_layout(self) -> None:
        layout = self.preferences.layout
        if not self.restoreGeometry(layout("window")):
            self.resize(_FIRST_SIZE.boundedTo(self.screen().availableSize() - QSize(0, 30)))
        self.workspace.restore_layout(layout("docks"), layout("data"), layout("results"))

    def _show_workspace(self) -> None:
        self._pages.setCurrentWidget(self.workspace)
        self.workspace.data.view.setFocus()
        self.statusBar().clearMessage()

    def _update(self) -> None:
        document = self.document
        name = document.path.stem if document.path else document.project.title
        # Qt shows "[*]" as the mark of unsaved changes, and a doubled one as itself.
        title = f"{name.replace('[*]', '[*][*]')}[*] – {APP_NAME}"
        self.setWindowTitle(title if self.has_project else f"{APP_NAME}[*]")
        self.setWindowModified(document.is_modified)
        was_locked = not self.workspace.isEnabled()
        self.workspace.setEnabled(not self.activity.is_locking)
        if was_locked and self.workspace.data.isVisible():
            self.workspace.data.view.setFocus()
        self.menus.update()

    def _announce(self, text: str) -> None:
        self.statusBar().showMessage(text, _ANNOUNCEMENT_MILLISECONDS)

    def _warn_of_autosave(self, reason: str) -> None:
        headline = "Unsaved work isn't being kept for recovery, so save it often."
        dialogs.show_error(self, headline, reason)

    def _explain_refusal(self, errors: list[Exception]) -> None:
        first, headline = errors[0], "The run can't start yet."
        wrong = [error for error in errors if isinstance(error, CellError)]
        if wrong:
            self.workspace.show_cell(wrong[0].row, wrong[0].column)
        if not can_leave_out(self.document.project, self.document.analysis, wrong):
            dialogs.show_error(self, headline, str(first))
            return
        leave_out = (
            f"Leave out {len(wrong):,} such rows and run" if wrong[1:] else "Leave it out and run"
        )
        if dialogs.ask(self, headline, str(first), "Put it right", leave_out) == leave_out:
            sheet = leaving_out(self.document.sheet, (error.row for error in wrong))
            self.document.edit_sheet("leave out rows", sheet)
            self.run()
