"""Exports the selected run's results, in the background."""

import pkgutil
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeAlias

from tfrdesk.core.progress import Report
from tfrdesk.gui import widgets
from tfrdesk.gui.commands.context import Commands, Context
from tfrdesk.gui.commands.files import FileCommands
from tfrdesk.project.document import Project
from tfrdesk.project.output import PDF_WRITER, write_output
from tfrdesk.results import pages
from tfrdesk.results.outputs import Exhibit
from tfrdesk.results.records import workbook_contents
from tfrdesk.running.run import LIVE_RUN_ID, AnyRun

NOT_EXPORTED = "The results weren't exported."
_WORKBOOK_WRITER = "tfrdesk.results.workbook:write_workbook"
_MOST_ROWS_ON_A_THREAD = 10_000
"""Fewer are written sooner than a child could start. More would keep Python's lock too long."""
_Write: TypeAlias = Callable[[Project, AnyRun, Path, Report], None]


class ExportCommands(Commands):
    def __init__(self, context: Context, files: FileCommands) -> None:
        super().__init__(context)
        self._files = files

    def workbook(self) -> None:
        def write(project: Project, run: AnyRun, path: Path, report: Report) -> None:
            contents = workbook_contents(project.exhibit(run), report)
            if sum(map(len, contents.tables)) > _MOST_ROWS_ON_A_THREAD:
                self._activity.call_in_child(_WORKBOOK_WRITER, (contents, path), report)
            else:
                pkgutil.resolve_name(_WORKBOOK_WRITER)(contents, path, report)

        self._export(".xlsx", "Excel workbook", write)

    def csv(self) -> None:
        self._export(".csv", "CSV file", write_output)

    def report(self) -> None:
        self._export(".html", "Web page", write_output)

    def report_pdf(self) -> None:
        write = self._as_pdf(partial(pages.report_of, with_details=False))
        self._export(".pdf", "PDF document", write)

    def profiles(self) -> None:
        self._export(" profiles.pdf", "PDF document", self._as_pdf(pages.profiles_of))

    def _as_pdf(self, contents_of: Callable[[Exhibit, Report], object]) -> _Write:
        def write(project: Project, run: AnyRun, path: Path, report: Report) -> None:
            contents = contents_of(project.exhibit(run), report)
            self._activity.call_in_child(PDF_WRITER, (contents, path), report)

        return write

    def _export(self, ending: str, kind: str, write: _Write) -> None:
        widgets.commit_typing()
        project, run, study = (
            self._document.project,
            self._document.selected_run,
            self._document.study,
        )
        if not (run and run.result and self._context.may_export([run])):
            return
        ending = f" {self._document.analysis.outputs.file_name}{ending}"
        if (path := self._files.ask_where("Export the results", ending, kind)) is None:
            return

        def work(report: Report) -> None:
            # What is on the screen may be an edit behind.
            write(project, study.live_run() if run.id == LIVE_RUN_ID else run, path, report)

        self._context.write("Exporting", work, f"Exported {run.name} to {path}", NOT_EXPORTED, path)
