"""What the functions of the three analyses share."""

import logging
import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

from tfrdesk.analyses.fertility.inputs.kinds import Q5, TFR
from tfrdesk.analysis import Analysis
from tfrdesk.core.errors import require
from tfrdesk.core.progress import Progress, Report
from tfrdesk.importing.kinds import Kind
from tfrdesk.project import planning
from tfrdesk.project.document import Project
from tfrdesk.results.output import table_for_programs
from tfrdesk.results.text import aligned_text
from tfrdesk.running.methods import judge
from tfrdesk.running.run import AnyRun

PathLike: TypeAlias = str | os.PathLike[str]
Watcher: TypeAlias = Callable[[str, float | None], None]
_Settings = TypeVar("_Settings")

log = logging.getLogger("tfrdesk")


class Results:
    """One or more finished runs of an analysis."""

    def __init__(self, project: Project, *runs: AnyRun) -> None:
        self._project, self._runs = project, runs

    @property
    def verdict(self) -> str:
        """In plain words, whether the results can be used and what to do next."""
        verdicts = ((run, judge(run)) for run in self._runs)
        return "\n".join(self._of(run, f"{it.headline} {it.next_step}") for run, it in verdicts)

    @property
    def converged(self) -> bool:
        return not any(judge(run).convergence for run in self._runs)

    @property
    def cautions(self) -> tuple[str, ...]:
        """What to know about the inputs and priors, such as an estimate at its bound."""
        return tuple(self._of(run, text) for run in self._runs for text in judge(run).cautions)

    def __str__(self) -> str:
        return "\n\n".join(aligned_text(table_for_programs(self._project, it)) for it in self._runs)

    def _of(self, run: AnyRun, text: str) -> str:
        return f"{run.name}. {text}" if len(self._runs) > 1 else text


def reporting_to(progress: Watcher | None, prefix: str = "") -> Report:
    def report(message: object) -> None:
        if progress and isinstance(message, Progress):
            progress(prefix + message.stage, message.fraction)

    return report


def with_given(settings: _Settings, **given: Any) -> _Settings:
    """An option left at None stays as it was."""
    changes = {name: value for name, value in given.items() if value is not None}
    return replace(settings, **changes)  # type: ignore[type-var]


def joins(q5_file: PathLike | None, tfr_file: PathLike | None) -> dict[Kind, Path]:
    return {kind: Path(file) for kind, file in ((Q5, q5_file), (TFR, tfr_file)) if file}


def without_invalid_rows(project: Project, analysis: Analysis) -> Project:
    project, left_out = planning.without_invalid_rows(project, analysis)
    if left_out:
        log.warning("%s", left_out)
    return project


def last_finished(runs: list[AnyRun], name: str | None, path: Path) -> Any:
    require(bool(runs), f"{path.name} has no finished run. Estimate it first.")
    matching = [run for run in runs if name in (None, run.name)]
    names = ", ".join(f"“{run.name}”" for run in runs)
    require(bool(matching), f"There is no finished run “{name}”. The project has {names}.")
    return matching[-1]
