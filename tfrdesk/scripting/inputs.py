"""From any file that a command is given to a project that can be run."""

import contextlib
import logging
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from tfrdesk.core.errors import InputError, TfrDeskError, require
from tfrdesk.core.identities import name_some
from tfrdesk.core.progress import Report
from tfrdesk.core.sheet import CellError, Sheet
from tfrdesk.importing import joining, reader
from tfrdesk.importing.choices import Choices, Doubt
from tfrdesk.importing.kinds import Kind
from tfrdesk.importing.reading import Reading
from tfrdesk.project.analysis import Analysis
from tfrdesk.project.document import Project
from tfrdesk.project.file import SUFFIX, load_project
from tfrdesk.project.study import Study
from tfrdesk.scripting.calls import PathLike

_log = logging.getLogger("tfrdesk")
_accounts = logging.getLogger("tfrdesk.account")
_accounts.setLevel(logging.INFO)
_MOST_NAMES = 30


@dataclass(frozen=True)
class Input:
    path: Path
    project: Project
    lines: tuple[int, ...] = ()
    was_reshaped: bool = False

    def explain(self, error: CellError) -> InputError:
        place = f"line {self.lines[error.row]}" if self.lines else f"row {error.row + 1}"
        advice = "To leave such rows out, add --skip-invalid."
        return InputError(f"{self.path.name}, {place}: {error.without_row} {advice}")


def read_table(path: Path, kind: Kind, choices: Choices, report: Report) -> Reading:
    """A reading that has a sheet. Its account and its notes go to the log."""
    reading = reader.read_file(path, kind, choices, report)
    for line in reading.findings.account.lines() if reading.sheet else ():
        _accounts.info("%s", line)
    for text, flag in reading.findings.notes:
        _log.warning("%s%s", text, f" To change that: {flag}." if flag else "")
    if isinstance(reading.problem, InputError):
        raise InputError(f"{path.name}: {reading.problem}") from reading.problem
    reading.require_sheet()
    return reading


@contextlib.contextmanager
def printing_accounts() -> Iterator[None]:
    """Meanwhile each file's account goes to standard error as it is, since it is no warning."""
    handler = logging.StreamHandler()
    _accounts.addHandler(handler)
    _accounts.propagate = False
    try:
        yield
    finally:
        _accounts.removeHandler(handler)
        _accounts.propagate = True


def read_input(
    analyses: Sequence[Analysis], path: Path, kind: Kind, choices: Choices, report: Report
) -> Input:
    """A project as it is, or a new one with the file's table."""
    if path.suffix.lower() == SUFFIX:
        require(choices == Choices(), "The options for reading a file don't apply to a project.")
        return Input(path, load_project(path, analyses))
    reading = read_table(path, kind, choices, report)
    project = _with_table(Project.new(analyses, title=path.stem), kind, reading, path)
    return Input(path, project, reading.lines, was_reshaped=not reading.lines)


def with_file(
    project: Project, path: Path, kind: Kind, choices: Choices, report: Report
) -> Project:
    return _with_table(project, kind, read_table(path, kind, choices, report), path)


def _with_table(project: Project, kind: Kind, reading: Reading, path: Path) -> Project:
    try:
        return project.with_table(kind, reading.require_sheet())
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from error


def with_joins(project: Project, files: Mapping[Kind, PathLike | None], report: Report) -> Project:
    """With each file's figures in their column, matched by code or name."""
    for kind, file in files.items():
        if file:
            study = project.study(project.importer_of(kind).study)
            project = project.with_study(study.with_sheet(_joined(study, kind, Path(file), report)))
    return project


def _joined(study: Study, kind: Kind, path: Path, report: Report) -> Sheet:
    try:
        figures = read_table(path, kind, Choices(), report).require_sheet()
    except TfrDeskError as error:
        if isinstance(error.__cause__, Doubt):
            advice = (
                f"Use it with tfrdesk import --kind {kind.name}, then join the file that gives."
            )
            raise InputError(f"{error} {advice}") from error
        raise
    joined = joining.join(study.sheet, figures)
    require(
        joined.matched > 0,
        f"No code or name in {path.name} matches a row of the {study.sheet_name}.",
    )
    if joined.without_figure:
        _log.warning(
            "%s has nothing for %s.", path.name, name_some(joined.without_figure, _MOST_NAMES)
        )
    if joined.unused:
        _log.warning("Not matched in %s: %s.", path.name, name_some(joined.unused, _MOST_NAMES))
    return joined.sheet
