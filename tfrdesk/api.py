"""The command line's jobs, as functions."""

import logging
import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO, TypeAlias

import numpy as np

from tfrdesk.arrays import Floats
from tfrdesk.errors import require
from tfrdesk.exporting.fertility import posterior_tables
from tfrdesk.exporting.output import write_output
from tfrdesk.exporting.sheets import frame_of_sheet, sheet_as_csv, write_sheet
from tfrdesk.exporting.text import aligned_text
from tfrdesk.fertility.count_error import count_error_named
from tfrdesk.fertility.priors import ChildMortalityPrior
from tfrdesk.importing.choices import Choices, Kind
from tfrdesk.progress import Progress, Report
from tfrdesk.project import inputs
from tfrdesk.project.document import Project, tidy_percentiles
from tfrdesk.project.extras import with_extras
from tfrdesk.project.file import load_project
from tfrdesk.sampling.fertility import summaries
from tfrdesk.sampling.fertility.exact_run import integrate
from tfrdesk.sampling.fertility.run import FertilityRun
from tfrdesk.sampling.methods import judge
from tfrdesk.sampling.run import RunState
from tfrdesk.sheet import CellError

if TYPE_CHECKING:
    import pandas as pd

PathLike: TypeAlias = str | os.PathLike[str]
Watcher: TypeAlias = Callable[[str, float | None], None]

_log = logging.getLogger("tfrdesk")


class Estimate:
    """A finished run. ``estimate`` and ``load`` make these."""

    def __init__(self, project: Project, run: FertilityRun) -> None:
        self._project, self._run = project, run

    @property
    def verdict(self) -> str:
        """In plain words, whether the sampler converged and what to do next."""
        verdict = judge(self._run)
        return f"{verdict.headline} {verdict.next_step}"

    @property
    def converged(self) -> bool:
        return not judge(self._run).level

    @property
    def cautions(self) -> tuple[str, ...]:
        """What to know about the counts and priors, such as an estimate at its bound."""
        return self._run.require_result().cautions

    def table(self, percentiles: Iterable[float] | None = None) -> "pd.DataFrame":
        """The estimates as in the CSV file, with any further percentiles after them."""
        chosen = self._with(percentiles).percentiles
        return posterior_tables.estimates_for_programs(self._run, chosen).to_frame()

    def draws(self, parameter: str = "tfr") -> Floats:
        """An array of (chain, draw, population); for ``mu`` and ``sigma``, (chain, draw, year)."""
        names = self._run.spec.labels
        require(parameter in names, f"This run's parameters are {', '.join(names)}.")
        entries = range(len(names[parameter]))
        return np.stack([summaries.draws_of_one(self._run, parameter, i) for i in entries], axis=-1)

    def save(self, path: PathLike, percentiles: Iterable[float] | None = None) -> None:
        """Write a workbook (.xlsx), the estimates (.csv), a report (.html) or the project."""
        write_output(self._with(percentiles), self._run, Path(path))

    def __str__(self) -> str:
        percentiles = self._project.percentiles
        return aligned_text(posterior_tables.estimates_for_programs(self._run, percentiles))

    def _with(self, percentiles: Iterable[float] | None) -> Project:
        if percentiles is None:
            return self._project
        return replace(self._project, percentiles=tidy_percentiles(percentiles))


def estimate(
    source: PathLike,
    *,
    method: str | None = None,
    count_error: str | float | None = None,
    pool: bool | None = None,
    q5: float | None = None,
    seed: int | None = None,
    chains: int | None = None,
    warmup: int | None = None,
    draws: int | None = None,
    thin: int | None = None,
    progress: Watcher | None = None,
    skip_invalid: bool = False,
    q5_file: PathLike | None = None,
    tfr_file: PathLike | None = None,
    age_pattern: Iterable[float] | None = None,
    fertility_schedules: PathLike | None = None,
    life_tables: PathLike | None = None,
    refit: bool = False,
    hiv_prevalence: float | None = None,
    boundaries: PathLike | None = None,
    **reading: Any,
) -> Estimate:
    """Estimate TFR for each population in a project, or in any file that ``import_table`` reads.

    An option left at None is as the project has it, or else the default. ``q5`` takes the place
    of every population's own. ``progress`` is called with the stage and its fraction done.
    """
    report = _reporting_to(progress)
    found = inputs.read_input(Path(source), Choices(**reading), _joins(q5_file, tfr_file), report)
    project = _with_priors(found.project, pool, q5, count_error)
    extras = (
        Path(each) if each else None for each in (fertility_schedules, life_tables, boundaries)
    )
    project = with_extras(
        project, *extras, refit=refit, hiv_prevalence=hiv_prevalence, age_pattern=age_pattern
    )
    given: dict[str, Any] = {
        "method": method,
        "seed": seed,
        "chains": chains,
        "warmup": warmup,
        "draws": draws,
        "thin": thin,
    }
    changes = {name: value for name, value in given.items() if value is not None}
    project = replace(project, settings=replace(project.settings, **changes))
    # An office's file has empty areas as a matter of course; in the user's own they are slips.
    if skip_invalid or found.was_reshaped:
        project = inputs.without_invalid_rows(project)
    run = project.new_run(project.spec)
    try:
        run.spec.check()
    except CellError as error:
        raise found.explain(error) from error

    if run.spec.is_exact:
        result = integrate(run.spec, report)
    else:
        from tfrdesk.sampling.fertility.engine import sample  # noqa: PLC0415  (slow, and only this needs it)

        result = sample(run.spec, report)
    run = replace(run, state=RunState.DONE, result=result)
    return Estimate(project.with_run(run), run)


def load(project: PathLike, *, run: str | None = None) -> Estimate:
    """A saved project's last finished run, or the one named ``run``. Nothing is sampled."""
    opened = load_project(Path(project))
    finished = opened.finished_runs
    require(bool(finished), f"{Path(project).name} has no finished run. Estimate it first.")
    matching = [each for each in finished if run in (None, each.name)]
    names = ", ".join(f"“{each.name}”" for each in finished)
    require(bool(matching), f"There is no finished run “{run}”. The project has {names}.")
    if changes := opened.changes_since(matching[-1]):
        _log.warning("The project's %s have changed since %s.", changes, matching[-1].name)
    return Estimate(opened, matching[-1])


def export(
    project: PathLike,
    out: PathLike,
    *,
    run: str | None = None,
    percentiles: Iterable[float] | None = None,
) -> None:
    """Write a saved run's results to ``out``, in the format that its suffix names."""
    load(project, run=run).save(out, percentiles)


def import_table(
    source: PathLike,
    kind: str = "counts",
    *,
    out: PathLike | TextIO | None = None,
    progress: Watcher | None = None,
    q5_file: PathLike | None = None,
    tfr_file: PathLike | None = None,
    **reading: Any,
) -> "pd.DataFrame":
    """A published file as one of the app's tables; also written as CSV if ``out`` is given.

    ``reading`` takes the choices that docs/importing.md lists.
    """
    require(kind in tuple(Kind), f"The kind must be one of {', '.join(Kind)}.")
    path, choices, report = Path(source), Choices(**reading), _reporting_to(progress)
    if kind == Kind.COUNTS:
        sheet = inputs.read_input(path, choices, _joins(q5_file, tfr_file), report).project.counts
    else:
        require(not (q5_file or tfr_file), "A second file can be joined only to counts.")
        sheet = inputs.read_table(path, Kind(kind), choices, report).require_sheet()
    if isinstance(out, str | os.PathLike):
        write_sheet(sheet, Path(out))
    elif out is not None:
        out.write(sheet_as_csv(sheet))
    return frame_of_sheet(sheet)


def _joins(q5_file: PathLike | None, tfr_file: PathLike | None) -> dict[Kind, Path]:
    return {kind: Path(file) for kind, file in ((Kind.Q5, q5_file), (Kind.TFR, tfr_file)) if file}


def _reporting_to(progress: Watcher | None) -> Report:
    def report(message: object) -> None:
        if progress and isinstance(message, Progress):
            progress(message.stage, message.fraction)

    return report


def _with_priors(
    project: Project, pool: bool | None, q5: float | None, count_error: str | float | None
) -> Project:
    priors = project.priors
    if count_error is not None:
        priors = replace(priors, count_error=count_error_named(count_error))
    if pool is not None:
        priors = replace(priors, pooling=replace(priors.pooling, enabled=pool))
    if q5 is not None:
        priors = replace(priors, child_mortality=ChildMortalityPrior("estimates", q5, q5))
    return replace(project, priors=priors)
