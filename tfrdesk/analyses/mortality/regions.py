"""The runs of several regions together, and their files."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from tfrdesk.analyses.mortality.outputs import life_table_files, tables
from tfrdesk.analyses.mortality.run.spec import MortalityRun, MortalitySpec
from tfrdesk.analyses.mortality.study import MortalityStudy
from tfrdesk.core import files
from tfrdesk.core.errors import require
from tfrdesk.project import output
from tfrdesk.project.document import Project
from tfrdesk.project.file import SUFFIX
from tfrdesk.results.table import stacked
from tfrdesk.results.text import write_csv
from tfrdesk.running.run import AnyRun


def batch_of(project: Project, run: AnyRun) -> list[MortalityRun]:
    """This mortality run, and the last finished run of each other region that the deaths have."""
    runs: list[Any] = [*project.finished_runs(MortalitySpec.analysis), run]
    latest = {each.spec.observations.region: each for each in runs}
    regions = project.study(MortalityStudy).specs
    return [each for region, each in latest.items() if region in regions or each is run]


def check_destination(project: Project, path: Path) -> None:
    """Raise what can be foreseen, before any time is spent on the results."""
    if _is_folder(path):
        require(path.is_dir() or not path.exists(), f"{path} is a file, and not a folder.")
        files.make_folder(path)
    else:
        output.check_destination(path)
    require(
        not (
            project.study(MortalityStudy).small_numbers.hide_counts
            and path.suffix.lower() == SUFFIX
        ),
        "A project holds every count, small ones too. Choose another format.",
    )


def write_regions(
    project: Project, runs: Sequence[MortalityRun], path: Path, just_finished: int | None = None
) -> None:
    """With ``just_finished``, the place of a run in a batch, write only what that run adds."""
    check_destination(project, path)
    names = [life_table_files.region_in_names(run).casefold() for run in runs]
    require(len(set(names)) == len(names), "Two regions have names too alike to name files after.")
    new = runs if just_finished is None else [runs[just_finished]]
    hide_counts = project.study(MortalityStudy).small_numbers.hide_counts
    if _is_folder(path):
        for run in new:
            life_table_files.write_files(run, path, hide_counts)
    elif path.suffix.lower() == SUFFIX:
        output.write_output(project, new[0], path)
    elif path.suffix.lower() != ".csv":
        for run in new:
            ending = f" {life_table_files.region_in_names(run)}" * (len(runs) > 1)
            output.write_output(project, run, path.with_stem(path.stem + ending))
    elif new[-1] is runs[-1]:
        write_csv(stacked([tables.as_published(run, hide_counts) for run in runs]), path)


def _is_folder(path: Path) -> bool:
    return path.is_dir() or not path.suffix[1:].isalpha()
