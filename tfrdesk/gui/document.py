"""The open project, its undo history, and the one selection that every view follows."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from tfrdesk.fertility.parameterisation import POOL_PARAMETERS
from tfrdesk.project.document import Project
from tfrdesk.sampling.run import AnyRun, RunState
from tfrdesk.sheet import IDENTITY, Row, Sheet


@dataclass(frozen=True)
class Selection:
    run_id: str | None = None
    row: int = 0
    identity: Row = ()
    """The row's code, name and year, which find it again in a sheet whose rows have moved."""
    parameter: str = "tfr"
    pool: int = 0
    other_run_id: str | None = None
    """The run to compare with."""

    def row_in(self, sheet: Sheet) -> int | None:
        rows = sheet.rows
        if self.row < len(rows) and self.identity in ((), rows[self.row][IDENTITY]):
            return self.row
        matches = (number for number, row in enumerate(rows) if row[IDENTITY] == self.identity)
        return next(matches, None)

    def population_in(self, run: AnyRun) -> int:
        """The selected population's place in the run, or 0 if the run doesn't have it."""
        row, rows = self.row_in(run.spec.counts), run.spec.populations.rows
        return rows.index(row) if row in rows else 0

    def subject_in(self, run: AnyRun) -> tuple[str, int]:
        """The selected parameter and its entry, as far as the run has them."""
        labels = run.spec.labels
        if self.parameter in POOL_PARAMETERS and self.parameter in labels:
            return self.parameter, min(self.pool, len(labels[self.parameter]) - 1)
        return self.parameter if self.parameter in labels else "tfr", self.population_in(run)


class Document(QObject):
    replaced = Signal()
    """Another project was opened. The signals below follow."""
    counts_changed = Signal()
    runs_changed = Signal()
    changed = Signal()
    """Anything in the project, or where it is saved."""
    selection_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.project = Project()
        self.path: Path | None = None
        self.selection = Selection()
        self._saved: Project | None = self.project

    @property
    def is_modified(self) -> bool:
        return self.project != self._saved

    @property
    def selected_run(self) -> AnyRun | None:
        return self.project.find_run(self.selection.run_id)

    @property
    def selected_row(self) -> Row | None:
        row = self.selection.row_in(self.project.counts)
        return None if row is None else self.project.counts.rows[row]

    def open(self, project: Project, path: Path | None, is_saved: bool = True) -> None:
        self.history.clear()
        self.project, self._saved = project, project if is_saved else None
        self.path = path
        runs = project.finished_runs or project.runs
        self.selection = Selection(run_id=runs[-1].id if runs else None)
        for signal in (self.replaced, self.counts_changed, self.runs_changed, self.changed):
            signal.emit()
        self.selection_changed.emit()

    def mark_saved(self, project: Project, path: Path) -> None:
        self._saved, self.path = project, path
        self.changed.emit()

    def edit(self, description: str, *, merges: bool = False, **changes: Any) -> None:
        """Change fields of the project as one undo step.

        With ``merges``, a series of edits with the same description is one step.
        """
        if replace(self.project, **changes) != self.project:
            self.history.push(_Edit(self, description, changes, merges))

    def apply(self, **changes: Any) -> None:
        """Change fields of the project, outside the undo history."""
        before, self.project = self.project, replace(self.project, **changes)
        if self.project.counts is not before.counts:
            self.counts_changed.emit()
        if self.project.runs is not before.runs:
            self.runs_changed.emit()
        self.changed.emit()

    def put_run(self, run: AnyRun) -> None:
        self.apply(runs=self.project.with_run(run).runs)

    def move_run(self, run: AnyRun, place: int) -> None:
        others = [each for each in self.project.runs if each.id != run.id]
        self.apply(runs=(*others[:place], run, *others[place:]))

    def delete_run(self, run: AnyRun) -> None:
        self.history.push(_DeleteRun(self, run))

    def select(self, **changes: Any) -> None:
        before, self.selection = self.selection, replace(self.selection, **changes)
        if self.selection != before:
            self.selection_changed.emit()

    def select_row(self, sheet: Sheet, row: int, **changes: Any) -> None:
        self.select(row=row, identity=sheet.rows[row][IDENTITY], **changes)

    def select_subject(self, run: AnyRun, parameter: str, entry: int) -> None:
        if parameter in POOL_PARAMETERS:
            self.select(parameter=parameter, pool=entry)
        else:
            self.select_row(run.spec.counts, run.spec.populations.rows[entry], parameter=parameter)


class _Edit(QUndoCommand):
    def __init__(
        self, document: Document, description: str, changes: dict[str, Any], merges: bool
    ) -> None:
        super().__init__(description)
        self._document, self._merges = document, merges
        self._before = {name: getattr(document.project, name) for name in changes}
        self._after = changes

    def id(self) -> int:
        return 1 if self._merges else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other.text() != self.text():
            return False
        self._after = other._after
        self.setObsolete(self._after == self._before)
        return True

    def redo(self) -> None:
        self._document.apply(**self._after)

    def undo(self) -> None:
        self._document.apply(**self._before)


class _DeleteRun(QUndoCommand):
    def __init__(self, document: Document, run: AnyRun) -> None:
        super().__init__("delete run")
        self._document, self._run, self._place = document, run, 0

    def redo(self) -> None:
        runs = list(self._document.project.runs)
        self._place = [run.id for run in runs].index(self._run.id)
        self._run = runs.pop(self._place)
        self._document.apply(runs=tuple(runs))
        self._document.select(run_id=runs[min(self._place, len(runs) - 1)].id if runs else None)

    def undo(self) -> None:
        run = self._run
        self._document.move_run(
            replace(run, state=RunState.STOPPED) if run.state.is_active else run, self._place
        )
        self._document.select(run_id=run.id)
