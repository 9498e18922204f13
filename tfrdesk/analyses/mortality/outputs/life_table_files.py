"""The life tables as the protocol publishes them: a CSV file for each region and sex."""

from pathlib import Path

from tfrdesk.analyses.mortality.outputs import tables
from tfrdesk.analyses.mortality.run.spec import MortalityRun
from tfrdesk.core.files import as_file_name
from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.results.text import write_csv

_NO_REGION = "XX"


def region_in_names(run: MortalityRun) -> str:
    return as_file_name(run.spec.observations.region) or _NO_REGION


def names_of(run: MortalityRun) -> dict[str, str]:
    """Each file's name, and its sex."""
    return {f"{region_in_names(run)}_{sex}_county_lt.csv": sex for sex in run.spec.table_sexes}


def write_files(
    run: MortalityRun, folder: Path, hide_counts: bool, report: Report = ignore
) -> None:
    names = names_of(run)
    for number, (name, sex) in enumerate(names.items()):
        report(Progress(f"Writing {name}", number / len(names)))
        write_csv(tables.as_published(run, hide_counts, [sex]), folder / name)
