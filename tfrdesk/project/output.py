"""Writes a run's results in the format that a file's name asks for."""

from pathlib import Path

from tfrdesk.core.errors import require
from tfrdesk.core.progress import Report, ignore
from tfrdesk.project.document import Project
from tfrdesk.project.file import SUFFIX, save_project
from tfrdesk.results.records import workbook_contents
from tfrdesk.results.report import write_report
from tfrdesk.results.text import write_csv
from tfrdesk.running.run import AnyRun

SUFFIXES = (".xlsx", ".csv", SUFFIX, ".html")


def check_destination(path: Path) -> None:
    """Raise what can be foreseen, before any time is spent on the results."""
    require(
        path.suffix.lower() in SUFFIXES,
        f"Can't tell what to write to “{path.name}”. End its name with {', '.join(SUFFIXES)}.",
    )
    require(path.parent.is_dir(), f"Can't write {path}: there is no folder {path.parent}.")


def write_output(project: Project, run: AnyRun, path: Path, report: Report = ignore) -> None:
    check_destination(path)
    match path.suffix.lower():
        case ".xlsx":
            from tfrdesk.results.workbook import write_workbook  # noqa: PLC0415  (slow to import)

            write_workbook(workbook_contents(project.exhibit(run), report), path, report)
        case ".csv":
            write_csv(project.exhibit(run).for_programs, path)
        case ".html":
            write_report(project.exhibit(run), path, report)
        case _:
            save_project(project, path, report)
