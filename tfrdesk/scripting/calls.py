"""What the public functions take, and the results that they give."""

import logging
import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self, TypeAlias, TypeVar

from tfrdesk.core.errors import require
from tfrdesk.core.files import as_file_name
from tfrdesk.core.progress import Progress, Report
from tfrdesk.project.document import Project
from tfrdesk.project.output import write_output, write_profiles
from tfrdesk.project.study import Study
from tfrdesk.results.summary import sentences_of
from tfrdesk.results.table import Table
from tfrdesk.results.text import aligned_text
from tfrdesk.running.run import AnyRun

if TYPE_CHECKING:
    import pandas as pd

PathLike: TypeAlias = str | os.PathLike[str]
Watcher: TypeAlias = Callable[[str, float | None], None]
_Settings = TypeVar("_Settings")
_Study = TypeVar("_Study", bound=Study)

log = logging.getLogger("tfrdesk")


class Results:
    """One or more finished runs of an analysis."""

    def __init__(self, project: Project, *runs: AnyRun) -> None:
        self._project, self._runs = project, runs

    @classmethod
    def loaded(cls, project: Project, run: Any, is_named: bool) -> Self:
        """For a saved run, which the caller asked for by name or else was the last."""
        return cls(project, run)

    @property
    def verdict(self) -> str:
        """In plain words, whether the results can be used and what to do next."""
        verdicts = ((run, self._project.judge(run)) for run in self._runs)
        return "\n".join(self._of(run, f"{it.headline} {it.next_step}") for run, it in verdicts)

    @property
    def summary(self) -> str:
        """The answer, in a few plain sentences."""
        headlines = ((run, self._project.exhibit(run).headline) for run in self._runs)
        return "\n".join(self._of(run, " ".join(sentences_of(it))) for run, it in headlines)

    @property
    def converged(self) -> bool:
        return not any(self._project.judge(run).convergence for run in self._runs)

    @property
    def cautions(self) -> tuple[str, ...]:
        """What to know about the inputs and priors, such as an estimate at its bound."""
        return tuple(
            self._of(run, text) for run in self._runs for text in self._project.judge(run).cautions
        )

    def table(self) -> "pd.DataFrame":
        """The main results, with the columns of the CSV file."""
        import pandas as pd  # noqa: PLC0415  (slow to import)

        return pd.concat((table.to_frame() for table in self._tables()), ignore_index=True)

    def save(self, path: PathLike) -> None:
        """Write a workbook (.xlsx), the table (.csv), a report (.html, .pdf) or the project."""
        write_output(self._project, self._runs[0], Path(path))

    def save_profiles(self, path: PathLike) -> None:
        """Write a page for each area, as .pdf or .html. Several runs get a file each."""
        for run in self._runs:
            ending = f" {as_file_name(run.name)}" * (len(self._runs) > 1)
            write_profiles(self._project, run, Path(path).with_stem(Path(path).stem + ending))

    def __str__(self) -> str:
        return "\n\n".join(map(aligned_text, self._tables()))

    def _tables(self) -> list[Table]:
        return [self._project.exhibit(run).for_programs for run in self._runs]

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


def without_invalid_rows(study: _Study) -> _Study:
    study, left_out = study.without_invalid_rows()
    if left_out:
        log.warning("%s", left_out)
    return study


def last_finished(runs: list[AnyRun], name: str | None, path: Path) -> Any:
    require(bool(runs), f"{path.name} has no finished run. Estimate it first.")
    matching = [run for run in runs if name in (None, run.name)]
    names = ", ".join(f"“{run.name}”" for run in runs)
    require(bool(matching), f"There is no finished run “{name}”. The project has {names}.")
    return matching[-1]
