"""Exports the selected run's results, in the background."""

from collections.abc import Callable
from pathlib import Path

from tfrdesk.core.progress import Report
from tfrdesk.gui import widgets
from tfrdesk.gui.commands.context import Commands, Context
from tfrdesk.gui.commands.files import FileCommands
from tfrdesk.project.document import Project
from tfrdesk.project.output import write_output
from tfrdesk.results.records import workbook_contents
from tfrdesk.running.run import LIVE_RUN_ID, AnyRun

NOT_EXPORTED = "The results weren't exported."


class ExportCommands(Commands):
    def __init__(self, context: Context, files: FileCommands) -> None:
        super().__init__(context)
        self._files = files

    def workbook(self) -> None:
        def write(project: Project, run: AnyRun, path: Path, report: Report) -> None:
            contents = workbook_contents(project.exhibit(run), report)
            # openpyxl is pure Python, and on a thread it would starve the window.
            function = "tfrdesk.results.workbook:write_workbook"
            self._activity.call_in_child(function, (contents, path), report)

        self._export(".xlsx", "Excel workbook", write)

    def csv(self) -> None:
        self._export(".csv", "CSV file", write_output)

    def report(self) -> None:
        self._export(".html", "Web page", write_output)

    def _export(
        self, suffix: str, kind: str, write: Callable[[Project, AnyRun, Path, Report], None]
    ) -> None:
        widgets.commit_typing()
        project, run = self._document.project, self._document.selected_run
        ending, study = self._document.analysis.outputs.file_name, self._document.study
        if not (run and run.result):
            return
        path = self._files.ask_where("Export the results", f" {ending}{suffix}", kind)
        if path is None:
            return

        def work(report: Report) -> None:
            # What is on the screen may be an edit behind.
            write(project, study.live_run() if run.id == LIVE_RUN_ID else run, path, report)

        self._context.write("Exporting", work, f"Exported {run.name} to {path}", NOT_EXPORTED)
