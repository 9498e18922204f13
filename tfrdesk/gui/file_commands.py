"""New, open, save and export. None of them blocks the window or drops unsaved work."""

import contextlib
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from tfrdesk.exporting.contents import workbook_contents
from tfrdesk.exporting.fertility.posterior_tables import estimates_for_programs
from tfrdesk.exporting.report import write_report
from tfrdesk.exporting.text import write_csv
from tfrdesk.gui import dialogs, widgets
from tfrdesk.gui.activity import Activity
from tfrdesk.gui.document import Document
from tfrdesk.gui.preferences import Preferences
from tfrdesk.progress import Report
from tfrdesk.project.document import Project
from tfrdesk.project.file import SUFFIX, load_project, save_project
from tfrdesk.project.samples import is_sample
from tfrdesk.sampling.run import AnyRun, Run
from tfrdesk.version import APP_NAME
from tfrdesk.worker import Worker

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
        path = self._ask_where("Save the project", SUFFIX, f"{APP_NAME} project")
        if path and is_sample(path):
            dialogs.show_error(self._window, "That folder holds the samples.", "Choose another.")
        elif path:
            if self._document.project.title == _UNTITLED:
                self._document.apply(title=path.stem)
            self._write_project(path, then)

    def export_workbook(self) -> None:
        def write(project: Project, run: AnyRun, path: Path, report: Report) -> None:
            arguments = (workbook_contents(project, run, report), path)
            # openpyxl is pure Python, and on a thread it would starve the window.
            with contextlib.closing(Worker()) as worker:
                function = "tfrdesk.exporting.workbook:write_workbook"
                worker.call(function, arguments, report, self._activity.is_stopping)

        self._export(".xlsx", "Excel workbook", write)

    def export_csv(self) -> None:
        def write(project: Project, run: AnyRun, path: Path, report: Report) -> None:
            write_csv(estimates_for_programs(run, project.percentiles), path)

        self._export(".csv", "CSV file", write)

    def export_report(self) -> None:
        self._export(".html", "Web page", write_report)

    def _export(
        self, suffix: str, kind: str, write: Callable[[Project, Run, Path, Report], None]
    ) -> None:
        project, run = self._document.project, self._document.selected_run
        if run and run.result and (path := self._ask_where("Export the results", suffix, kind)):
            self._activity.start(
                "Exporting",
                partial(write, project, run, path),
                lambda _: self.announced.emit(f"Exported {run.name} to {path}"),
                "The results weren't exported.",
            )

    def _ask_where(self, title: str, suffix: str, kind: str) -> Path | None:
        document = self._document
        stem = re.sub(r'[\\/:*?"<>|\x00-\x1f]', " ", document.project.title).strip() or _UNTITLED
        place = document.path or self._preferences.folder / f"{stem}{SUFFIX}"
        suggestion = place.with_name(place.stem + ("" if suffix == SUFFIX else " results") + suffix)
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
