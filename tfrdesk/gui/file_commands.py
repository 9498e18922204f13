"""New, open and save. None of them blocks the window or drops unsaved work."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from tfrdesk.files import as_file_name
from tfrdesk.gui import dialogs, widgets
from tfrdesk.gui.activity import Activity
from tfrdesk.gui.document import Document
from tfrdesk.gui.preferences import Preferences
from tfrdesk.project.document import Project
from tfrdesk.project.file import SUFFIX, load_project, save_project
from tfrdesk.project.samples import is_sample
from tfrdesk.version import APP_NAME

_UNTITLED = Project().title


class FileCommands(QObject):
    recent_changed = Signal()
    announced = Signal(str)

    def __init__(
        self, window: QWidget, document: Document, activity: Activity, preferences: Preferences
    ) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self._activity, self._preferences = activity, preferences

    def when_safe(self, proceed: Callable[[], object]) -> None:
        """Call ``proceed`` once the open project can be left, unless the user cancels."""
        widgets.commit_typing()
        document = self._document
        if self._activity.is_busy:
            self.announced.emit("Wait for the file to finish, or cancel it.")
            return
        is_running = any(run.state.is_active for run in document.project.runs)
        if not (document.is_modified or is_running):
            proceed()
            return
        question = f"Save the changes to “{document.project.title}”?"
        detail = "Runs that haven't finished will be stopped." if is_running else ""
        match dialogs.ask(self._window, question, detail, "Save", "Don't save"):
            case "Save":
                self.save(then=proceed)
            case "Don't save":
                proceed()

    def new(self) -> None:
        self.when_safe(lambda: self._document.open(Project(), None))

    def choose_and_open(self) -> None:
        kinds = f"{APP_NAME} projects (*{SUFFIX})"
        folder = self._preferences.folder
        if path := dialogs.choose_file_to_open(self._window, "Open a project", folder, kinds):
            self.open(path)

    def open(self, path: Path) -> None:
        self.when_safe(partial(self._start_opening, path))

    def save(self, then: Callable[[], object] | None = None) -> None:
        path = self._document.path
        if path is None:
            self.save_as(then)
        else:
            self._write_project(path, then)

    def save_as(self, then: Callable[[], object] | None = None) -> None:
        path = self.ask_where("Save the project", SUFFIX, f"{APP_NAME} project")
        if path and is_sample(path):
            dialogs.show_error(self._window, "That folder holds the samples.", "Choose another.")
        elif path:
            if self._document.project.title == _UNTITLED:
                self._document.apply(title=path.stem)
            self._write_project(path, then)

    def ask_where(self, title: str, ending: str, kind: str) -> Path | None:
        document = self._document
        stem = as_file_name(document.project.title) or _UNTITLED
        place = document.path or self._preferences.folder / f"{stem}{SUFFIX}"
        suggestion = place.with_name(place.stem + ending)
        if path := dialogs.choose_file_to_write(self._window, title, suggestion, kind):
            self._preferences.folder = path.parent
        return path

    def _write_project(self, path: Path, then: Callable[[], object] | None) -> None:
        widgets.commit_typing()
        project = self._document.project

        def saved(_: None) -> None:
            self._document.mark_saved(project, path)
            self._remember(path)
            self.announced.emit(f"Saved {path}")
            if then:
                edited_meanwhile = replace(self._document.project, runs=project.runs) != project
                self.when_safe(then) if edited_meanwhile else then()

        work = partial(save_project, project, path)
        self._activity.start("Saving", work, saved, "The project wasn't saved.")

    def _start_opening(self, path: Path) -> None:
        if not path.exists():
            self._preferences.forget_project(path)
            self.recent_changed.emit()
        work, then = partial(load_project, path), partial(self._opened, path)
        self._activity.start("Opening", work, then, f"{path.name} wasn't opened.", locks=True)

    def _opened(self, path: Path, project: Project) -> None:
        # A sample has no path of its own, so saving it asks for one.
        self._document.open(project, None if is_sample(path) else path)
        if not is_sample(path):
            self._remember(path)

    def _remember(self, path: Path) -> None:
        self._preferences.remember_project(path)
        self._preferences.folder = path.parent
        self.recent_changed.emit()
