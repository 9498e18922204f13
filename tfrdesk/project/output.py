"""Writes a run's results in the format that a file's name asks for."""

import pkgutil
from pathlib import Path

from tfrdesk.core.errors import FileError, require
from tfrdesk.core.progress import Report, ignore
from tfrdesk.project.document import Project
from tfrdesk.project.file import SUFFIX, save_beside_changes
from tfrdesk.results import pages
from tfrdesk.results.records import workbook_contents
from tfrdesk.results.report import write_html
from tfrdesk.results.text import write_csv
from tfrdesk.running.run import AnyRun

SUFFIXES = (".xlsx", ".csv", SUFFIX, ".html", ".pdf")
PDF_WRITER = "tfrdesk.gui.results.pdf:write_pdf"
"""By name, since it needs Qt, and nothing else that a script does should load that."""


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
            write_html(pages.report_of(project.exhibit(run), report), path)
        case ".pdf":
            _write_pdf(
                pages.report_of(project.exhibit(run), report, with_details=False), path, report
            )
        case _:
            save_beside_changes(project, path, report)


def write_profiles(project: Project, run: AnyRun, path: Path, report: Report = ignore) -> None:
    require(path.suffix.lower() in (".pdf", ".html"), "Profiles go into a .pdf or .html file.")
    check_destination(path)
    write = _write_pdf if path.suffix.lower() == ".pdf" else write_html
    write(pages.profiles_of(project.exhibit(run), report), path, report)


def _write_pdf(content: pages.Pages, path: Path, report: Report) -> None:
    try:
        write = pkgutil.resolve_name(PDF_WRITER)
    except ImportError as error:
        problem = f"A PDF needs the window's system libraries ({error})."
        raise FileError(f"{problem} Install them, or export as .html and print that.") from error
    write(content, path, report)
