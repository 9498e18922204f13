"""The open project, its undo history, and the one selection that every view follows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from tfrdesk.core.form import Form
from tfrdesk.core.sheet import IDENTITY, Row, Sheet
from tfrdesk.project.analysis import Analysis
from tfrdesk.project.document import Project
from tfrdesk.project.study import Study
from tfrdesk.running.run import LIVE_RUN_ID, AnyRun, RunState


@dataclass(frozen=True)
class Selection:
    run_id: str | None = None
    row: int = 0
    identity: Row = ()
    """The row's code, name and year, which find it again in a sheet whose rows have moved."""
    parameter: str = ""
    pool: int = 0
    """The entry, if the parameter is a shared one."""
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
        rows, firsts = run.spec.sheet.rows, run.spec.populations.rows
        if self.row in firsts and self.identity in ((), rows[self.row][IDENTITY]):
            return firsts.index(self.row)
        matches = (i for i, row in enumerate(firsts) if rows[row][IDENTITY] == self.identity)
        return next(matches, 0)

    def subject_in(self, run: AnyRun) -> tuple[str, int]:
        """The selected parameter and its entry, as far as the run has them."""
        parameter = run.spec.parameters.get(self.parameter)
        if parameter and parameter.is_shared:
            return self.parameter, min(self.pool, len(run.spec.labels[self.parameter]) - 1)
        return self.parameter if parameter else main_parameter(run), self.population_in(run)


def main_parameter(run: AnyRun) -> str:
    return next(iter(run.spec.parameters), "")


class Document(QObject):
    replaced = Signal()
    """Another project was opened. The signals below follow."""
    analysis_changed = Signal()
    sheet_changed = Signal()
    """The sheet of the analysis that is showing, or the rules for it."""
    runs_changed = Signal()
    changed = Signal()
    """Anything in the project, or where it is saved."""
    selection_changed = Signal()

    def __init__(self, analyses: Sequence[Analysis], parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.project = Project.new(analyses)
        self.path: Path | None = None
        self.analysis = analyses[0]
        self.selection = Selection()
        self.live_run: AnyRun | None = None
        self.live_problem = ""
        """Why the entered rows have no results."""
        self._run_left_at: dict[Analysis, str | None] = {}
        self._saved: Project | None = self.project

    @property
    def is_modified(self) -> bool:
        return self.project != self._saved

    @property
    def study(self) -> Study:
        return self.project.study(self.analysis.study)

    @property
    def sheet(self) -> Sheet:
        return self.study.sheet

    @property
    def form(self) -> Form:
        return self.study.form

    @property
    def selected_run(self) -> AnyRun | None:
        if self.selection.run_id == LIVE_RUN_ID:
            return self.live_run
        return self.project.find_run(self.selection.run_id)

    def open(self, project: Project, path: Path | None, is_saved: bool = True) -> None:
        self.history.clear()
        self.project, self._saved = project, project if is_saved else None
        self.path = path
        self.live_run, self.live_problem, self._run_left_at = None, "", {}
        filled = [each for each in project.analyses if project.study(each.study).sheet.rows]
        self.analysis = (filled or project.analyses)[0]
        if project.runs:
            self.analysis = project.analysis_of(project.runs[-1])
        self.selection = Selection(run_id=self._run_to_show())
        self._announce_analysis()
        for signal in (self.replaced, self.runs_changed, self.changed, self.selection_changed):
            signal.emit()

    def show_analysis(self, analysis: Analysis) -> None:
        if analysis is not self.analysis:
            self._go_to(analysis, None)

    def show_live_run(self, run: AnyRun | None, problem: str) -> None:
        self.live_run, self.live_problem = run, problem
        if self.selection.run_id == LIVE_RUN_ID:
            self.selection_changed.emit()

    def mark_saved(self, project: Project, path: Path) -> None:
        self._saved, self.path = project, path
        self.changed.emit()

    def edit(self, description: str, *, merges: bool = False, **changes: Any) -> None:
        """Change fields of the study that is showing."""
        self.adopt(description, self.project.with_study(self.study, **changes), merges)

    def edit_sheet(self, description: str, sheet: Sheet) -> None:
        self.adopt(description, self.project.with_study(self.study.with_sheet(sheet)))

    def adopt(self, description: str, project: Project, merges: bool = False) -> None:
        """Take this project's studies and boundaries, as one undo step.

        With ``merges``, a series of edits with the same description is one step.
        """
        if _undoable(project) != _undoable(self.project):
            self.history.push(_Edit(self, description, _undoable(project), merges))

    def apply(self, **changes: Any) -> None:
        """Change fields of the project, outside the undo history."""
        study, runs = self.study, self.project.runs
        self.project = replace(self.project, **changes)
        if self.sheet is not study.sheet or self.form != study.form:
            self.sheet_changed.emit()
            if study.is_live and self.sheet is not study.sheet:
                self.select(run_id=LIVE_RUN_ID)
        if self.project.runs is not runs:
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
        run = self.project.find_run(changes.get("run_id"))
        if run and run.spec.analysis != self.analysis.name:
            self._go_to(self.project.analysis_of(run), run.id)
        elif "run_id" in changes and changes["run_id"] is None:
            changes["run_id"] = self._run_to_show()
        before, self.selection = self.selection, replace(self.selection, **changes)
        if self.selection != before:
            self.selection_changed.emit()

    def select_row(self, sheet: Sheet, row: int, **changes: Any) -> None:
        self.select(row=row, identity=sheet.rows[row][IDENTITY], **changes)

    def select_population(self, run: AnyRun, place: int, **changes: Any) -> None:
        self.select_row(run.spec.sheet, run.spec.populations.rows[place], **changes)

    def select_subject(self, run: AnyRun, parameter: str, entry: int) -> None:
        if parameter and run.spec.parameters[parameter].is_shared:
            self.select(parameter=parameter, pool=entry)
        else:
            self.select_population(run, entry, parameter=parameter)

    def _go_to(self, analysis: Analysis, run_id: str | None) -> None:
        self._run_left_at[self.analysis] = self.selection.run_id
        self.analysis = analysis
        self.selection = replace(self.selection, run_id=run_id or self._run_to_show(), parameter="")
        self._announce_analysis()
        self.selection_changed.emit()

    def _announce_analysis(self) -> None:
        # The editor takes the new sheet first, since the rest of the window looks at it.
        self.analysis_changed.emit()
        self.sheet_changed.emit()

    def _run_to_show(self) -> str | None:
        if run := self.project.find_run(self._run_left_at.get(self.analysis)):
            return run.id
        own = [run for run in self.project.runs if run.spec.analysis == self.analysis.name]
        if self.study.is_live and (self.sheet.rows or not own):
            return LIVE_RUN_ID
        return ([run for run in own if run.result] or own)[-1].id if own else None


def _undoable(project: Project) -> dict[str, Any]:
    return {"studies": project.studies, "boundaries": project.boundaries}


class _Edit(QUndoCommand):
    def __init__(
        self, document: Document, description: str, changes: dict[str, Any], merges: bool
    ) -> None:
        super().__init__(description)
        self._document, self._merges = document, merges
        self._before = _undoable(document.project)
        self._after, self._analysis = changes, document.analysis
        self._subject = (description, document.analysis)

    def id(self) -> int:
        return 1 if self._merges else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other._subject != self._subject:
            return False
        self._after = other._after
        self.setObsolete(self._after == self._before)
        return True

    def redo(self) -> None:
        self._apply(self._after)

    def undo(self) -> None:
        self._apply(self._before)

    def _apply(self, changes: dict[str, Any]) -> None:
        self._document.show_analysis(self._analysis)  # Nothing should change out of sight.
        self._document.apply(**changes)


class _DeleteRun(QUndoCommand):
    def __init__(self, document: Document, run: AnyRun) -> None:
        super().__init__("delete run")
        self._document, self._run, self._place = document, run, 0

    def redo(self) -> None:
        runs = list(self._document.project.runs)
        self._place = [run.id for run in runs].index(self._run.id)
        self._run = runs.pop(self._place)
        self._document.apply(runs=tuple(runs))
        near = runs[max(self._place - 1, 0) : self._place + 1][::-1]
        alike = (run.id for run in near if run.spec.analysis == self._document.analysis.name)
        self._document.select(run_id=next(alike, None))

    def undo(self) -> None:
        run = self._run
        self._document.move_run(
            replace(run, state=RunState.STOPPED) if run.state.is_active else run, self._place
        )
        self._document.select(run_id=run.id)
