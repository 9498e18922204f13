"""From any file that a command is given to a project that can be run."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from tfrdesk.errors import InputError, TfrDeskError, require
from tfrdesk.fertility import counts
from tfrdesk.form import LEFT_OUT, is_used
from tfrdesk.identities import name_some
from tfrdesk.importing import joining, reader
from tfrdesk.importing.choices import Choices, Doubt, Kind
from tfrdesk.importing.reading import Reading
from tfrdesk.progress import Report
from tfrdesk.project.document import Project
from tfrdesk.project.file import SUFFIX, load_project
from tfrdesk.sheet import NAME, CellError, Sheet

_log = logging.getLogger("tfrdesk")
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
    """A reading that has a sheet. Its notes go to the log."""
    reading = reader.read_file(path, kind, choices, report)
    for text, flag in reading.findings.notes:
        _log.warning("%s%s", text, f" To change that: {flag}." if flag else "")
    if isinstance(reading.problem, InputError):
        raise InputError(f"{path.name}: {reading.problem}") from reading.problem
    reading.require_sheet()
    return reading


def read_input(path: Path, choices: Choices, joins: Mapping[Kind, Path], report: Report) -> Input:
    if path.suffix.lower() == SUFFIX:
        require(choices == Choices(), "The options for reading a file don't apply to a project.")
        found = Input(path, load_project(path))
    else:
        reading = read_table(path, Kind.COUNTS, choices, report)
        project = Project(title=path.stem, counts=reading.require_sheet())
        found = Input(path, project, reading.lines, was_reshaped=not reading.lines)
    sheet = found.project.counts
    for kind, other in joins.items():
        sheet = _joined(sheet, kind, other, report)
    return replace(found, project=replace(found.project, counts=sheet))


def _joined(sheet: Sheet, kind: Kind, path: Path, report: Report) -> Sheet:
    try:
        figures = read_table(path, kind, Choices(), report).require_sheet()
    except TfrDeskError as error:
        if isinstance(error.__cause__, Doubt):
            advice = f"Use it with tfrdesk import --kind {kind}, then join the file that gives."
            raise InputError(f"{error} {advice}") from error
        raise
    joined = joining.join(sheet, figures)
    require(joined.matched > 0, f"No code or name in {path.name} matches a row of the counts.")
    if joined.without_figure:
        _log.warning(
            "%s has nothing for %s.",
            path.name,
            name_some(joined.without_figure, _MOST_NAMES),
        )
    if joined.unused:
        _log.warning("Not matched in %s: %s.", path.name, name_some(joined.unused, _MOST_NAMES))
    return joined.sheet


def without_invalid_rows(project: Project) -> Project:
    """Marks the rows that can't be run as left out, and says which and why."""
    problems = project.spec.problems()
    if not problems or len(problems) == sum(map(is_used, project.counts.rows)):
        return project
    names = [project.counts.rows[each.row][NAME] or f"row {each.row + 1}" for each in problems]
    _log.warning("Left out: %s. The first: %s", name_some(names, 10), problems[0].without_row)
    cells = {(each.row, counts.USE): LEFT_OUT for each in problems}
    return replace(project, counts=project.counts.with_cells(cells))
