"""Exports the selected run's results, in the background."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from tfrdesk.analyses.mortality.outputs import life_table_files
from tfrdesk.analysis import Analysis
from tfrdesk.core.progress import Report
from tfrdesk.gui import dialogs, widgets
from tfrdesk.gui.activity import Activity
from tfrdesk.gui.commands.files import FileCommands
from tfrdesk.gui.document import Document
from tfrdesk.gui.preferences import Preferences
from tfrdesk.project import planning
from tfrdesk.project.document import Project
from tfrdesk.results.contents import workbook_contents
from tfrdesk.results.output import write_output
from tfrdesk.running.run import AnyRun

_FAILURE = "The results weren't exported."


class ExportCommands(QObject):
    def __init__(
        self,
        window: QWidget,
        document: Document,
        activity: Activity,
        preferences: Preferences,
        files: FileCommands,
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._activity = window, document, activity
        self._preferences, self._files = preferences, files

    def workbook(self) -> None:
        def write(project: Project, run: AnyRun, path: Path, report: Report) -> None:
            contents = workbook_contents(project, run, report)
            # openpyxl is pure Python, and on a thread it would starve the window.
            function = "tfrdesk.results.workbook:write_workbook"
            self._activity.call_in_child(function, (contents, path), report)

        self._export(".xlsx", "Excel workbook", write)

    def csv(self) -> None:
        if self._document.analysis is Analysis.MORTALITY:
            self._life_table_files()
        else:
            self._export(".csv", "CSV file", write_output)

    def report(self) -> None:
        self._export(".html", "Web page", write_output)

    def _export(
        self, suffix: str, kind: str, write: Callable[[Project, AnyRun, Path, Report], None]
    ) -> None:
        widgets.commit_typing()
        project, run = self._document.project, self._document.selected_run
        ending = (
            "results" if self._document.analysis is Analysis.FERTILITY else self._document.analysis
        )
        if not (run and run.result):
            return
        path = self._files.ask_where("Export the results", f" {ending}{suffix}", kind)
        if path is None:
            return

        def work(report: Report) -> None:
            # What is on the screen may be an edit behind.
            is_live = run.id == planning.LIVE_RUN_ID
            write(project, planning.live_run(project) if is_live else run, path, report)

        done = partial(self._files.announced.emit, f"Exported {run.name} to {path}")
        self._activity.start("Exporting", work, lambda _: done(), _FAILURE)

    def _life_table_files(self) -> None:
        """The protocol's files, which are named after each region and sex."""
        if not (run := self._document.selected_run):
            return
        runs = planning.batch_of(self._document.project, run)
        title = "Choose a folder for the life tables"
        if not (folder := dialogs.choose_folder(self._window, title, self._preferences.folder)):
            return
        names = [name for each in runs for name in life_table_files.names_of(each)]
        there = [name for name in names if (folder / name).exists()]
        headline = f"{folder.name} already has {len(there)} of these files."
        if there and not dialogs.ask(self._window, headline, "\n".join(there[:6]), "Replace"):
            return

        def work(report: Report) -> None:
            for each in runs:
                life_table_files.write_files(each, folder, report)

        done = partial(self._files.announced.emit, f"Exported {len(names)} files to {folder}")
        self._activity.start("Exporting", work, lambda _: done(), _FAILURE)
