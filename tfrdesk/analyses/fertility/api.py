"""Total fertility, as a function."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from tfrdesk.analyses import catalogue, links
from tfrdesk.analyses.fertility import side_files
from tfrdesk.analyses.fertility.analysis import FERTILITY
from tfrdesk.analyses.fertility.inputs import counts, kinds
from tfrdesk.analyses.fertility.model.count_error import count_error_named
from tfrdesk.analyses.fertility.model.priors import ChildMortalityPrior, Priors
from tfrdesk.analyses.fertility.model.recommended.nations import FROM_CODES
from tfrdesk.analyses.fertility.model.references import centred_on
from tfrdesk.analyses.fertility.neighbours import require_neighbours
from tfrdesk.analyses.fertility.outputs import posterior_tables
from tfrdesk.analyses.fertility.run import summaries
from tfrdesk.analyses.fertility.run.exact_run import integrate
from tfrdesk.analyses.fertility.run.spec import FertilityRun
from tfrdesk.analyses.fertility.study import FertilityStudy
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import require
from tfrdesk.core.places.boundaries import Boundaries
from tfrdesk.core.sheet import CellError
from tfrdesk.demography.countries import require_country
from tfrdesk.importing.choices import Choices
from tfrdesk.project.document import Project
from tfrdesk.project.file import load_project
from tfrdesk.project.output import write_output
from tfrdesk.project.side_files import BOUNDARIES
from tfrdesk.running.method import check_memory
from tfrdesk.running.run import RunState
from tfrdesk.scripting import calls, inputs
from tfrdesk.scripting.calls import PathLike, Watcher

if TYPE_CHECKING:
    import pandas as pd


class Estimate(calls.Results):
    """A finished fertility run. ``estimate`` and ``load`` make these."""

    def __init__(self, project: Project, run: FertilityRun) -> None:
        super().__init__(project, run)
        self._run = run

    @property
    def model(self) -> str:
        """Either "published" or "recommended"."""
        return self._run.spec.priors.model.name

    def table(self, percentiles: Iterable[float] | None = None) -> "pd.DataFrame":
        """The estimates as in the CSV file, with any further percentiles after them."""
        chosen = self._with(percentiles).study(FertilityStudy).percentiles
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
        return self._project.with_study(
            self._project.study(FertilityStudy), percentiles=percentiles
        )


def estimate(
    source: PathLike,
    *,
    model: str | None = None,
    country: str | None = None,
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
    undercount: float | None = None,
    undercount_sd: float | None = None,
    total_tfr: float | None = None,
    covariates: bool | Iterable[str] | None = None,
    smooth: Iterable[str] | None = None,
    **reading: Any,
) -> Estimate:
    """Estimate TFR for each population in a project, or in any file that ``import_table`` reads.

    An option left at None is as the project has it, or else the default. ``q5`` takes the place
    of every population's own. ``progress`` is called with the stage and its fraction done.
    ``covariates`` are the headings of further columns, or True for the sheet's own covariates.
    ``smooth`` may hold "neighbours" and "years". Both turn pooling on.
    """
    require(
        q5 is None or not q5_from, "Give one q5 for all, or a project to take it from: not both."
    )
    report = calls.reporting_to(progress)
    headings = [] if isinstance(covariates, bool | None) else _listed(covariates)
    if headings:
        reading["read_as"] = {**reading.get("read_as", {}), **_as_covariates(headings)}
    found = inputs.read_input(
        catalogue.ANALYSES, Path(source), kinds.COUNTS, Choices(**reading), report
    )
    project = inputs.with_joins(found.project, {kinds.Q5: q5_file, kinds.TFR: tfr_file}, report)
    project = _with_references(project, fertility_schedules, life_tables, refit)
    study = project.study(FertilityStudy)
    sampler = {"seed": seed, "chains": chains, "warmup": warmup, "draws": draws, "thin": thin}
    priors = _with_given(
        _with_model(study.priors, model, country), pool, q5, count_error, age_pattern
    )
    error = calls.with_given(priors.count_error, undercount=undercount, sd=undercount_sd)
    project = BOUNDARIES.added_to(project, boundaries).with_study(
        study,
        priors=replace(priors, count_error=error),
        settings=calls.with_given(study.settings, method=method, **sampler),
        references=calls.with_given(study.references, hiv_prevalence=hiv_prevalence),
    )
    study = (_with_q5_from(project, Path(q5_from)) if q5_from else project).study(FertilityStudy)
    # An office's file has empty areas as a matter of course; in the user's own they are slips.
    if skip_invalid or found.was_reshaped:
        study = calls.without_invalid_rows(study)
    try:
        _require_covariates(study, headings)
        uses_covariates = None if covariates is None else bool(headings or covariates is True)
        study = _refined(study, project.boundaries, pool, total_tfr, uses_covariates, smooth)
        (run,) = study.plan(project.runs)
    except CellError as error:
        raise found.explain(error) from error
    check_memory(FERTILITY.method, run.spec)

    if run.spec.is_exact:
        result = integrate(run.spec, report)
    else:
        from tfrdesk.analyses.fertility.run.engine import sample  # noqa: PLC0415  (slow, and only this needs it)

        result = sample(run.spec, report)
    run = replace(run, state=RunState.DONE, result=result)
    return Estimate(project.with_study(study).with_run(run), run)


def _with_references(
    project: Project, schedules: PathLike | None, life_tables: PathLike | None, refit: bool
) -> Project:
    project = side_files.SCHEDULES.added_to(project, schedules)
    project = side_files.LIFE_TABLES.added_to(project, life_tables)
    known = project.study(FertilityStudy).references
    has_any = bool(known.fertility_schedules or known.life_tables)
    require(has_any or not refit, "Refitting needs fertility schedules or life tables.")
    if refit and known.fertility_schedules:
        project = side_files.with_refitted_pattern(project)
    return side_files.with_refitted_mortality(project) if refit and known.life_tables else project


def _with_model(priors: Priors, model: str | None, country: str | None) -> Priors:
    if country and country != FROM_CODES:
        country = require_country(country).code
    priors = priors.with_model(calls.with_given(priors.model, name=model, country=country))
    if country and not priors.model.is_recommended:
        calls.log.warning("The published model makes no use of the country.")
    return priors


def _listed(names: Iterable[str]) -> list[str]:
    parts = names.split(",") if isinstance(names, str) else names
    return [name.strip() for name in parts if name.strip()]


def _as_covariates(headings: list[str]) -> dict[str, str]:
    keys = [counts.FIELDS[column].key for column in counts.COVARIATES]
    require(len(headings) <= len(keys), f"Give at most {len(keys)} covariates.")
    return dict(zip(headings, keys, strict=False))


def _require_covariates(study: FertilityStudy, headings: list[str]) -> None:
    for heading, column in zip(headings, counts.COVARIATES, strict=False):
        require(
            any(row[column] for row in study.counts.rows),
            f"The counts have no column “{heading}” of figures. Covariates can be read only from "
            "a table with a row for each population, such as tfrdesk import writes.",
        )


def _refined(
    study: FertilityStudy,
    boundaries: Boundaries | None,
    pool: bool | None,
    total_tfr: float | None,
    covariates: bool | None,
    smooth: Iterable[str] | None,
) -> FertilityStudy:
    require(total_tfr != 0, "The TFR of all the areas together can't be 0.")
    priors, over = study.priors, _listed(smooth or ())
    wanted = calls.with_given(priors.refinements, total_tfr=total_tfr, covariates=covariates)
    require(set(over) <= {"neighbours", "years"}, "Smoothing is over neighbours, years or both.")
    if covariates or over:
        require(
            priors.model.is_recommended and pool is not False,
            "Covariates and smoothing are options of the recommended model, pooled.",
        )
        priors = replace(priors, pooling=replace(priors.pooling, enabled=True))
    if smooth is not None:
        pairs = require_neighbours(study.counts, boundaries) if "neighbours" in over else ()
        wanted = replace(wanted, years="years" in over, neighbours=pairs)
    return replace(study, priors=replace(priors, refinements=wanted))


def _with_given(
    priors: Priors,
    pool: bool | None,
    q5: float | None,
    count_error: str | float | None,
    age_pattern: Iterable[float] | None,
) -> Priors:
    if count_error is not None:
        # The user's own takes the place of the recommended model's.
        model = replace(priors.model, has_own_error=not priors.model.is_recommended)
        priors = replace(priors, model=model, count_error=count_error_named(count_error))
    if pool is not None:
        priors = replace(priors, pooling=replace(priors.pooling, enabled=pool))
    if q5 is not None:
        priors = replace(priors, child_mortality=ChildMortalityPrior("estimates", q5, q5))
    if age_pattern is not None:
        priors = replace(priors, age_pattern=centred_on(priors.age_pattern, tuple(age_pattern)))
    return priors


def _with_q5_from(project: Project, path: Path) -> Project:
    other = load_project(path, project.analyses)
    linked = links.with_q5_from(project, other, path.name)
    for note in linked.notes:
        calls.log.warning("%s", note)
    return linked.project
