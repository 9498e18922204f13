"""The window: a start page or a workspace, with menus above and a status bar below."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent

from tfrdesk.gui import dialogs, theme, widgets
from tfrdesk.gui.analyses.catalogue import LOOKS
from tfrdesk.gui.importing.dialog import ImportDialog
from tfrdesk.gui.look import Looks
from tfrdesk.gui.menus import Menus
from tfrdesk.gui.shell import Shell
from tfrdesk.gui.tasks import end_tasks
from tfrdesk.version import APP_NAME

_FIRST_SIZE = QSize(1440, 860)
_ANNOUNCEMENT_MILLISECONDS = 15_000


class MainWindow(Shell):
    def __init__(self, looks: Looks = LOOKS) -> None:
        super().__init__(looks)
        self.setWindowIcon(theme.app_icon())
        self.sampler_state = widgets.Label(muted=True)
        self.sampler_state.setWordWrap(False)
        self.sampler_state.setContentsMargins(0, 0, 8, 0)
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().addPermanentWidget(self.activity)
        self.statusBar().addPermanentWidget(self.sampler_state)
        self.menus = Menus(self)
        self._may_close = False
        self.setAcceptDrops(True)
        theme.apply_theme(self.preferences.theme)
        self._connect()
        self._restore_layout()
        self._update()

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
        self.queue.sampler_state_changed.connect(self.sampler_state.setText)
        self.context.announced.connect(self._announce)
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
