"""Life tables for small areas, as a function."""

import pkgutil
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from tfrdesk.analyses import catalogue
from tfrdesk.analyses.mortality.analysis import MORTALITY
from tfrdesk.analyses.mortality.inputs.areas import areas_in
from tfrdesk.analyses.mortality.inputs.kinds import DEATHS
from tfrdesk.analyses.mortality.inputs.readers.area_tables import read_groups
from tfrdesk.analyses.mortality.model.priors import ModelChoice, Suppression
from tfrdesk.analyses.mortality.outputs import gaps, standardised, tables
from tfrdesk.analyses.mortality.regions import batch_of, check_destination, write_regions
from tfrdesk.analyses.mortality.run.computing import compute
from tfrdesk.analyses.mortality.run.spec import MortalityRun
from tfrdesk.analyses.mortality.side_files import DEATH_RATES, PUBLISHED_TABLES
from tfrdesk.analyses.mortality.study import MortalityStudy
from tfrdesk.core.errors import InputError, require
from tfrdesk.core.progress import Report
from tfrdesk.core.sheet import CellError
from tfrdesk.importing.choices import Choices
from tfrdesk.project.document import Project
from tfrdesk.project.side_files import BOUNDARIES
from tfrdesk.results.outputs import TableMaker
from tfrdesk.running.method import check_memory
from tfrdesk.running.run import RunState
from tfrdesk.scripting import calls, inputs
from tfrdesk.scripting.calls import PathLike, Watcher

if TYPE_CHECKING:
    import pandas as pd

_OTHER_MODELS = (
    "This is the published model. The recommended one (--model recommended) is more accurate, and "
    "takes seconds."
)


class Mortality(calls.Results):
    """The life tables of one or more regions. ``mortality_tables`` and ``load`` make these."""

    @classmethod
    def loaded(cls, project: Project, run: Any, is_named: bool) -> Self:
        return cls(project, *([run] if is_named else batch_of(project, run)))

    def life_expectancy(self) -> "pd.DataFrame":
        """A row for each area and year: e0, the direct figure, e65, q5 and flags."""
        return self._frame(tables.life_expectancy)

    def standardised_rates(self) -> "pd.DataFrame":
        """Directly standardised rates and SMRs, by area, year and sex."""
        return self._frame(standardised.table)

    def gap(self, one: gaps.Named, other: gaps.Named) -> "pd.DataFrame":
        """The years that each age adds to the first e0 beyond the second, with 95% intervals.

        Each is an area's code or name, a year and a sex, such as ("Kent", 2019, "f"). The two must
        be of one region, and an area of None is that whole region.
        """
        runs: Any = self._runs
        options = self._project.options_for(runs[0])
        return gaps.between(runs, options, one, other).to_frame()

    def _frame(self, make: TableMaker) -> "pd.DataFrame":
        import pandas as pd  # noqa: PLC0415  (slow to import)

        frames = (self._project.exhibit(run).table(make).to_frame() for run in self._runs)
        return pd.concat(frames, ignore_index=True)

    def save(self, path: PathLike) -> None:
        """Write the protocol's files into a folder; or .xlsx, .csv, .html or the project."""
        runs: Any = self._runs
        write_regions(self._project, runs, Path(path))


def mortality_tables(
    deaths: PathLike,
    population: PathLike | None = None,
    *,
    out: PathLike | None = None,
    model: str | None = None,
    method: str | None = None,
    pool_years: int | None = None,
    suppressed: str | tuple[int, int] | None = None,
    compare_with: PathLike | None = None,
    matching_file: PathLike | None = None,
    reference: PathLike | None = None,
    boundaries: PathLike | None = None,
    components: int | None = None,
    hide_small_counts: bool | None = None,
    seed: int | None = None,
    chains: int | None = None,
    warmup: int | None = None,
    draws: int | None = None,
    thin: int | None = None,
    progress: Watcher | None = None,
    **reading: Any,
) -> Mortality:
    """Estimate each region of a project, or of files that ``import_table`` reads.

    ``out`` is as for ``Mortality.save``, but a folder or a project is written as each region ends.
    Given such a project as ``deaths``, only its unfinished regions are run.
    """
    report, choices = calls.reporting_to(progress), Choices(**reading)
    found = inputs.read_input(catalogue.ANALYSES, Path(deaths), DEATHS, choices, report)
    project = found.project
    if population:
        project = inputs.with_file(project, Path(population), DEATHS, choices, report)
    project = BOUNDARIES.added_to(DEATH_RATES.added_to(project, reference), boundaries)
    project = PUBLISHED_TABLES.added_to(project, compare_with)
    study = project.study(MortalityStudy)
    if matching_file:
        facts = read_groups(Path(matching_file), areas_in(study.deaths), report)
        calls.log.warning("%s", facts.summary)
        study = replace(study, areas=facts.added_to(study.areas))
    priors = calls.with_given(study.priors, suppression=_suppression(suppressed))
    sampler = {"seed": seed, "chains": chains, "warmup": warmup, "draws": draws, "thin": thin}
    choice = calls.with_given(study.model, name=model, method=method, pooled_years=pool_years)
    _check_options(choice, method, pool_years, components is not None or bool(reference), sampler)
    if not model and choice.name == "published":
        calls.log.warning("%s", _OTHER_MODELS)
    project = project.with_study(
        study,
        model=choice,
        priors=replace(priors, components=calls.with_given(priors.components, count=components)),
        settings=calls.with_given(study.settings, **sampler),
        small_numbers=calls.with_given(study.small_numbers, hide_counts=hide_small_counts),
    )
    if out:
        check_destination(project, Path(out))
    runs = _planned(project, found.path, report)
    carry_out = pkgutil.resolve_name(MORTALITY.method.engine) if choice.is_sampled else compute
    for number, run in enumerate(runs):
        if run.result is None:
            region = f"{run.spec.observations.region}: " * (len(runs) > 1)
            result = carry_out(run.spec, calls.reporting_to(progress, region))
            runs[number] = replace(run, state=RunState.DONE, result=result)
        project = project.with_run(runs[number])
        if out:
            write_regions(project, runs, Path(out), just_finished=number)
    return Mortality(project, *runs)


def _suppression(given: str | tuple[int, int] | None) -> Suppression | None:
    if given is None:
        return None
    return Suppression.written(given if isinstance(given, str) else "-".join(map(str, given)))


def _planned(project: Project, path: Path, report: Report) -> list[MortalityRun]:
    try:
        runs = project.study(MortalityStudy).runs_of_regions(project.runs, report)
    except CellError as error:
        raise InputError(f"{path.name}: {error.without_row}") from error
    for run in runs:
        if run.result is None:
            check_memory(MORTALITY.method, run.spec)
    return runs


def _check_options(
    choice: ModelChoice,
    method: str | None,
    pool_years: int | None,
    has_components: bool,
    sampler: dict[str, int | None],
) -> None:
    """No option is passed over in silence."""
    require(
        not has_components or choice.name == "published",
        "Only the published model has components, and reference rates to take them from.",
    )
    require(
        not method
        or choice.name == "recommended"
        or (choice.name, method) == ("published", "mcmc"),
        f"Only the recommended model has the method “{method}” to choose.",
    )
    require(
        pool_years in (None, 1) or choice.name == "direct",
        "Only the direct method pools years. The models borrow from other years by themselves.",
    )
    unused = [name for name, value in sampler.items() if value is not None and name != "seed"]
    if unused and not choice.is_sampled:
        advice = " To sample, add --method mcmc." * (choice.name == "recommended")
        calls.log.warning(
            "This run has no chains, so it doesn't use: %s.%s", ", ".join(unused), advice
        )
