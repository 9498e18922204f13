"""Life tables for small areas, as a function."""

from dataclasses import replace
from pathlib import Path
from typing import Any, Self

from tfrdesk.analyses import catalogue
from tfrdesk.analyses.mortality.analysis import MORTALITY
from tfrdesk.analyses.mortality.inputs.areas import areas_in
from tfrdesk.analyses.mortality.inputs.kinds import DEATHS
from tfrdesk.analyses.mortality.inputs.readers.area_tables import read_groups
from tfrdesk.analyses.mortality.regions import batch_of, check_destination, write_regions
from tfrdesk.analyses.mortality.side_files import DEATH_RATES
from tfrdesk.analyses.mortality.study import MortalityStudy
from tfrdesk.core.errors import InputError
from tfrdesk.core.sheet import CellError
from tfrdesk.importing.choices import Choices
from tfrdesk.project.document import Project
from tfrdesk.project.side_files import BOUNDARIES
from tfrdesk.running.method import check_memory
from tfrdesk.running.run import RunState
from tfrdesk.scripting import calls, inputs
from tfrdesk.scripting.calls import PathLike, Watcher


class Mortality(calls.Results):
    """The life tables of one or more regions. ``mortality_tables`` and ``load`` make these."""

    @classmethod
    def loaded(cls, project: Project, run: Any, is_named: bool) -> Self:
        return cls(project, *([run] if is_named else batch_of(project, run)))

    def save(self, path: PathLike) -> None:
        """Write the protocol's files into a folder; or .xlsx, .csv, .html or the project."""
        runs: Any = self._runs
        write_regions(self._project, runs, Path(path))


def mortality_tables(
    deaths: PathLike,
    population: PathLike | None = None,
    *,
    out: PathLike | None = None,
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
    study = project.study(MortalityStudy)
    if matching_file:
        facts = read_groups(Path(matching_file), areas_in(study.deaths), report)
        calls.log.warning("%s", facts.summary)
        study = replace(study, areas=facts.added_to(study.areas))
    priors = study.priors
    sampler = {"seed": seed, "chains": chains, "warmup": warmup, "draws": draws, "thin": thin}
    project = project.with_study(
        study,
        priors=replace(priors, components=calls.with_given(priors.components, count=components)),
        settings=calls.with_given(study.settings, **sampler),
        small_numbers=calls.with_given(study.small_numbers, hide_counts=hide_small_counts),
    )
    if out:
        check_destination(project, Path(out))
    try:
        runs = project.study(MortalityStudy).runs_of_regions(project.runs, report)
    except CellError as error:
        raise InputError(f"{found.path.name}: {error.without_row}") from error
    for run in runs:
        if run.result is None:
            check_memory(MORTALITY.method, run.spec)

    from tfrdesk.analyses.mortality.run.engine import sample  # noqa: PLC0415  (slow to import)

    for number, run in enumerate(runs):
        if run.result is None:
            region = f"{run.spec.observations.region}: " * (len(runs) > 1)
            result = sample(run.spec, calls.reporting_to(progress, region))
            runs[number] = replace(run, state=RunState.DONE, result=result)
        project = project.with_run(runs[number])
        if out:
            write_regions(project, runs, Path(out), just_finished=number)
    return Mortality(project, *runs)
