"""Saves and opens ``.tfrproj`` files. docs/file-format.md describes them."""

import csv
import tokenize
import zipfile
import zlib
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from tfrdesk import files
from tfrdesk.boundaries import Boundaries
from tfrdesk.errors import FileError
from tfrdesk.fertility import counts
from tfrdesk.mortality import areas, deaths
from tfrdesk.progress import Progress, Report, ignore
from tfrdesk.project import archive as members
from tfrdesk.project import manifest as records
from tfrdesk.project import runs
from tfrdesk.project.document import Project, tidy_percentiles
from tfrdesk.reproduction import rates
from tfrdesk.sheet import Field
from tfrdesk.version import APP_NAME, VERSION

SUFFIX = ".tfrproj"

_MANIFEST = "manifest.json"
_SHEETS: dict[str, tuple[str, list[tuple[Field, ...]]]] = {
    "counts": ("fertility/counts.csv", [counts.FIELDS]),
    "rates": ("reproduction/rates.csv", [rates.BY_GROUP, rates.BY_SINGLE_YEAR]),
    "deaths": ("mortality/deaths.csv", [deaths.FIELDS]),
    "areas": ("mortality/areas.csv", [areas.FIELDS]),
}
"""For each of a project's sheets, its member and the columns that it may have."""
_BOUNDARIES = "boundaries.geojson"
_SIGNS_OF_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    csv.Error,
    tokenize.TokenError,
    EOFError,
    KeyError,
    RuntimeError,
    SyntaxError,
    ValueError,
)


def save_project(project: Project, path: Path, report: Report = ignore) -> None:
    with files.replacing(path) as file, zipfile.ZipFile(file, "w") as archive:
        members.write_text(archive, _MANIFEST, _manifest(project).model_dump_json(indent=2))
        for field, (member, _) in _SHEETS.items():
            members.write_sheet(archive, member, getattr(project, field))
        if project.boundaries:
            members.write_text(archive, _BOUNDARIES, project.boundaries.geojson)
        for number, run in enumerate(project.runs):
            report(Progress("Saving", number / len(project.runs)))
            runs.write_run(archive, run)


def load_project(path: Path, report: Report = ignore) -> Project:
    with files.opened(path) as file:
        try:
            with zipfile.ZipFile(file) as archive:
                return _read_project(archive, report)
        except _SIGNS_OF_DAMAGE as error:
            problem = f"{path.name} is damaged, or isn't a {APP_NAME} project"
            raise FileError(f"{problem} ({_reason(error)}).") from error


def _reason(error: Exception) -> str:
    if isinstance(error, ValidationError):
        first = error.errors()[0]
        return f"{'.'.join(map(str, first['loc']))}: {first['msg']}"
    return str(error.args[0] if error.args else type(error).__name__).rstrip(".")


def _manifest(project: Project) -> records.Manifest:
    return records.Manifest(
        format=records.FORMAT,
        format_version=records.FORMAT_VERSION,
        app_version=VERSION,
        title=project.title,
        description=project.description,
        percentiles=project.percentiles,
        threshold=project.threshold,
        boundaries_source=project.boundaries.source if project.boundaries else None,
        references=project.references,
        fertility=records.FertilityRecord(priors=project.priors, sampler=project.settings),
        reproduction=project.reproduction,
        mortality=records.mortality_record(project),
        runs=tuple(map(runs.record_of, project.runs)),
    )


def _read_project(archive: zipfile.ZipFile, report: Report) -> Project:
    manifest = records.parse_manifest(members.read_bytes(archive, _MANIFEST))
    if len({record.id for record in manifest.runs}) < len(manifest.runs):
        raise ValueError("two runs share an id")
    found, source = [], manifest.boundaries_source
    for number, record in enumerate(manifest.runs):
        report(Progress("Opening", number / len(manifest.runs)))
        found.append(runs.read_run(archive, record))
    sheets: dict[str, Any] = {
        field: members.read_sheet(archive, member, *layouts)
        for field, (member, layouts) in _SHEETS.items()
        if field == "counts" or manifest.format_version > 1
    }
    return Project(
        title=manifest.title,
        description=manifest.description,
        **sheets,
        priors=manifest.fertility.priors,
        settings=manifest.fertility.sampler,
        percentiles=tidy_percentiles(manifest.percentiles),
        reproduction=manifest.reproduction,
        mortality_priors=manifest.mortality.priors,
        mortality_settings=manifest.mortality.sampler,
        small_numbers=manifest.mortality.small_numbers,
        runs=runs.with_sources(found),
        threshold=manifest.threshold,
        references=manifest.references,
        boundaries=None
        if source is None
        else Boundaries(source, members.read_bytes(archive, _BOUNDARIES).decode()),
    )
