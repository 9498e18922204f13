"""Total fertility, as a function."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from tfrdesk.analyses import links
from tfrdesk.analyses.fertility.model.count_error import count_error_named
from tfrdesk.analyses.fertility.model.priors import ChildMortalityPrior
from tfrdesk.analyses.fertility.outputs import posterior_tables
from tfrdesk.analyses.fertility.run import summaries
from tfrdesk.analyses.fertility.run.exact_run import integrate
from tfrdesk.analyses.fertility.run.spec import FertilityRun
from tfrdesk.analysis import Analysis
from tfrdesk.api import common
from tfrdesk.api.common import PathLike, Watcher
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import require
from tfrdesk.core.sheet import CellError
from tfrdesk.importing.choices import Choices
from tfrdesk.project import inputs, planning
from tfrdesk.project.document import Project, tidy_percentiles
from tfrdesk.project.extras import with_extras
from tfrdesk.project.file import load_project
from tfrdesk.results.output import write_output
from tfrdesk.running.capacity import check_memory
from tfrdesk.running.run import RunState

if TYPE_CHECKING:
    import pandas as pd


class Estimate(common.Results):
    """A finished fertility run. ``estimate`` and ``load`` make these."""

    def __init__(self, project: Project, run: FertilityRun) -> None:
        super().__init__(project, run)
        self._run = run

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
    q5_from: PathLike | None = None,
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
    require(
        q5 is None or not q5_from, "Give one q5 for all, or a project to take it from: not both."
    )
    report = common.reporting_to(progress)
    found = inputs.read_counts(
        Path(source), Choices(**reading), common.joins(q5_file, tfr_file), report
    )
    project = _with_priors(found.project, pool, q5, count_error)
    extras = (
        Path(each) if each else None for each in (fertility_schedules, life_tables, boundaries)
    )
    project = with_extras(
        project, *extras, refit=refit, hiv_prevalence=hiv_prevalence, age_pattern=age_pattern
    )
    if q5_from:
        project = _with_q5_from(project, Path(q5_from))
    sampler = {"seed": seed, "chains": chains, "warmup": warmup, "draws": draws, "thin": thin}
    project = replace(
        project, settings=common.with_given(project.settings, method=method, **sampler)
    )
    # An office's file has empty areas as a matter of course; in the user's own they are slips.
    if skip_invalid or found.was_reshaped:
        project = common.without_invalid_rows(project, Analysis.FERTILITY)
    run = project.new_run(project.spec)
    try:
        run.spec.check()
    except CellError as error:
        raise found.explain(error) from error
    check_memory(run.spec)

    if run.spec.is_exact:
        result = integrate(run.spec, report)
    else:
        from tfrdesk.analyses.fertility.run.engine import sample  # noqa: PLC0415  (slow, and only this needs it)

        result = sample(run.spec, report)
    run = replace(run, state=RunState.DONE, result=result)
    return Estimate(project.with_run(run), run)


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


def _with_q5_from(project: Project, path: Path) -> Project:
    other = load_project(path)
    runs = other.finished_runs(Analysis.MORTALITY)
    require(bool(runs), f"{path.name} has no finished mortality run.")
    linked = links.with_q5_priors(project, planning.batch_of(other, runs[-1]))
    for note in linked.notes:
        common.log.warning("%s", note)
    return linked.project
