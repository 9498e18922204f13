"""Life tables for small areas, as a function."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tfrdesk.analyses.mortality.inputs.areas import areas_in
from tfrdesk.analyses.mortality.inputs.kinds import DEATHS
from tfrdesk.analyses.mortality.inputs.readers.area_tables import read_groups
from tfrdesk.analyses.mortality.inputs.readers.death_schedules import read_reference_schedules
from tfrdesk.analyses.mortality.outputs.output import check_destination, write_regions
from tfrdesk.api import common
from tfrdesk.api.common import PathLike, Watcher
from tfrdesk.core.errors import InputError
from tfrdesk.core.places.boundaries import read_boundaries
from tfrdesk.core.progress import Report
from tfrdesk.core.sheet import CellError
from tfrdesk.importing.choices import Choices
from tfrdesk.project import inputs, planning
from tfrdesk.project.document import Project
from tfrdesk.project.references import with_death_rates
from tfrdesk.results.output import table_for_programs
from tfrdesk.running.capacity import check_memory
from tfrdesk.running.run import RunState

if TYPE_CHECKING:
    import pandas as pd


class Mortality(common.Results):
    """The life tables of one or more regions. ``mortality_tables`` and ``load`` make these."""

    def table(self) -> "pd.DataFrame":
        """Every region's and sex's life tables, with the 22 columns of the CSV files."""
        import pandas as pd  # noqa: PLC0415  (slow to import)

        frames = (table_for_programs(self._project, run).to_frame() for run in self._runs)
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
    report, choices = common.reporting_to(progress), Choices(**reading)
    found = inputs.read_input(Path(deaths), DEATHS, choices, report)
    project = found.project
    if population:
        project = inputs.with_file(project, Path(population), DEATHS, choices, report)
    project = _with_files(project, matching_file, reference, boundaries, report)
    priors = project.mortality_priors
    sampler = {"seed": seed, "chains": chains, "warmup": warmup, "draws": draws, "thin": thin}
    project = replace(
        project,
        mortality_priors=replace(
            priors, components=common.with_given(priors.components, count=components)
        ),
        mortality_settings=common.with_given(project.mortality_settings, **sampler),
        small_numbers=common.with_given(project.small_numbers, hide_counts=hide_small_counts),
    )
    if out:
        check_destination(project, Path(out))
    try:
        runs = planning.runs_of_regions(project, report)
    except CellError as error:
        raise InputError(f"{found.path.name}: {error.without_row}") from error
    for run in runs:
        if run.result is None:
            check_memory(run.spec)

    from tfrdesk.analyses.mortality.run.engine import sample  # noqa: PLC0415  (slow to import)

    for number, run in enumerate(runs):
        if run.result is None:
            region = f"{run.spec.observations.region}: " * (len(runs) > 1)
            result = sample(run.spec, common.reporting_to(progress, region))
            runs[number] = replace(run, state=RunState.DONE, result=result)
        project = project.with_run(runs[number])
        if out:
            write_regions(project, runs, Path(out), just_finished=number)
    return Mortality(project, *runs)


def _with_files(
    project: Project,
    matching_file: PathLike | None,
    reference: PathLike | None,
    boundaries: PathLike | None,
    report: Report,
) -> Project:
    if matching_file:
        facts = read_groups(Path(matching_file), areas_in(project.deaths), report)
        common.log.warning("%s", facts.summary)
        project = replace(project, areas=facts.added_to(project.areas))
    if reference:
        project = with_death_rates(project, read_reference_schedules(Path(reference), report))
    if boundaries:
        project = replace(project, boundaries=read_boundaries(Path(boundaries)))
    return project
