"""Writes a run's results in the format that a file's name asks for."""

from pathlib import Path

from tfrdesk.core.errors import require
from tfrdesk.core.progress import Report, ignore
from tfrdesk.project.document import Project
from tfrdesk.project.file import SUFFIX, save_project
from tfrdesk.results.catalogue import OUTPUTS
from tfrdesk.results.contents import workbook_contents
from tfrdesk.results.options import Options
from tfrdesk.results.report import write_report
from tfrdesk.results.table import Table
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


def table_for_programs(project: Project, run: AnyRun) -> Table:
    return OUTPUTS[run.spec.analysis].for_programs(run, Options.of(project, run))


def write_output(project: Project, run: AnyRun, path: Path, report: Report = ignore) -> None:
    check_destination(path)
    match path.suffix.lower():
        case ".xlsx":
            from tfrdesk.results.workbook import write_workbook  # noqa: PLC0415  (slow to import)

            write_workbook(workbook_contents(project, run, report), path, report)
        case ".csv":
            write_csv(table_for_programs(project, run), path)
        case ".html":
            write_report(project, run, path, report)
        case _:
            save_project(project, path, report)
