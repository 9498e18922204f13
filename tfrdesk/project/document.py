"""A project as a value: a study for each analysis, and all the runs."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self, TypeVar

from tfrdesk.core.files import Stamp
from tfrdesk.core.places.boundaries import Boundaries
from tfrdesk.core.sheet import Sheet
from tfrdesk.importing.kinds import Kind
from tfrdesk.project.analysis import Analysis
from tfrdesk.project.study import Study
from tfrdesk.results.outputs import Exhibit, Options
from tfrdesk.running.run import AnyRun
from tfrdesk.running.verdict import Verdict

_Study = TypeVar("_Study", bound=Study)


@dataclass(frozen=True)
class Project:
    analyses: tuple[Analysis, ...] = field(repr=False)
    studies: tuple[Study, ...]
    title: str = "Untitled"
    description: str = ""
    """What the data are and where they come from."""
    boundaries: Boundaries | None = None
    runs: tuple[AnyRun, ...] = ()
    damaged_file: Stamp | None = field(default=None, compare=False)
    """The file that this is the readable part of. Saving over it keeps a copy."""

    @classmethod
    def new(cls, analyses: Sequence[Analysis], **fields: Any) -> Self:
        return cls(tuple(analyses), tuple(each.study() for each in analyses), **fields)

    def emptied(self) -> Self:
        return self.new(self.analyses)

    def started_afresh(self) -> Self:
        """As a new project in the window."""
        studies = tuple(each.study.for_new_project() for each in self.analyses)
        return replace(self.emptied(), studies=studies)

    def study(self, kind: type[_Study]) -> _Study:
        return next(each for each in self.studies if isinstance(each, kind))

    def with_study(self, study: Study, **changes: Any) -> Self:
        """With this study, and any changes to its fields, in place of the one of its kind."""
        study = replace(study, **changes) if changes else study
        studies = (study if type(each) is type(study) else each for each in self.studies)
        return replace(self, studies=tuple(studies))

    def analysis_of(self, run: AnyRun) -> Analysis:
        return next(each for each in self.analyses if each.name == run.spec.analysis)

    def importer_of(self, kind: Kind) -> Analysis:
        return next(each for each in self.analyses if kind in each.kinds)

    def with_table(self, kind: Kind, table: Sheet) -> Self:
        return self.with_study(self.study(self.importer_of(kind).study).with_table(table))

    def finished_runs(self, analysis: str) -> tuple[AnyRun, ...]:
        return tuple(run for run in self.runs if run.result and run.spec.analysis == analysis)

    def find_run(self, run_id: str | None) -> AnyRun | None:
        return next((run for run in self.runs if run.id == run_id), None)

    def with_run(self, run: AnyRun) -> Self:
        """The project with this run in place of its earlier self, or else added last."""
        if self.find_run(run.id) is None:
            return replace(self, runs=(*self.runs, run))
        return replace(self, runs=tuple(run if each.id == run.id else each for each in self.runs))

    def changes_since(self, run: AnyRun) -> str:
        """What makes the run out of date, such as "counts and priors", or "" for nothing."""
        study = self._study_of(run)
        changed = [name for name, differs in study.changes(run.spec).items() if differs]
        if source_id := study.source_of(run.spec):
            source = self.find_run(source_id)
            changed.append(self.changes_since(source) if source else "runs that it came from")
        return " and ".join(filter(None, changed))

    def alarms_of(self, run: AnyRun) -> tuple[str, ...]:
        """That it is out of date, or that it or the run it was made from hasn't converged."""
        source = self.find_run(self._study_of(run).source_of(run.spec))
        verdicts = {each.name: self.judge(each) for each in (run, source) if each and each.result}
        alarms = [f"“{name}”: {it.headline}" for name, it in verdicts.items() if it.convergence]
        if changes := self.changes_since(run):
            alarms.insert(0, f"“{run.name}” is out of date: the {changes} have changed since.")
        return tuple(alarms)

    def judge(self, run: AnyRun) -> Verdict:
        return self.analysis_of(run).method.judge(run)

    def options_for(self, run: AnyRun, other_id: str | None = None) -> Options:
        """The run to compare with is ``other_id``, or else the last of the same analysis."""
        others = {it.id: it for it in self.finished_runs(run.spec.analysis) if it.id != run.id}
        other = others.get(other_id or "") or next(reversed(others.values()), None)
        return Options(self._study_of(run).view, self.boundaries, other)

    def exhibit(self, run: AnyRun, other_id: str | None = None) -> Exhibit:
        outputs, options = self.analysis_of(run).outputs, self.options_for(run, other_id)
        verdict, alarms = self.judge(run), self.alarms_of(run)
        return Exhibit(self.title, self.description, run, verdict, outputs, options, alarms)

    def _study_of(self, run: AnyRun) -> Study:
        return self.study(self.analysis_of(run).study)
