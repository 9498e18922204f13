"""Saves and opens ``.tfrproj`` files. docs/file-format.md describes them."""

import csv
import tokenize
import zipfile
import zlib
from pathlib import Path

from pydantic import ValidationError

from tfrdesk import files
from tfrdesk.boundaries import Boundaries
from tfrdesk.errors import FileError
from tfrdesk.fertility import counts
from tfrdesk.progress import Progress, Report, ignore
from tfrdesk.project import archive as members
from tfrdesk.project import manifest as records
from tfrdesk.project import results
from tfrdesk.project.document import Project, tidy_percentiles
from tfrdesk.sampling.fertility.run import FertilityRun, FertilitySpec
from tfrdesk.sampling.run import Run, RunState
from tfrdesk.version import APP_NAME, VERSION

SUFFIX = ".tfrproj"

_MANIFEST = "manifest.json"
_COUNTS = "fertility/counts.csv"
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
        members.write_sheet(archive, _COUNTS, project.counts)
        if project.boundaries:
            members.write_text(archive, _BOUNDARIES, project.boundaries.geojson)
        for number, run in enumerate(project.runs):
            report(Progress("Saving", number / len(project.runs)))
            _write_run(archive, run)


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
        fertility=records.AnalysisRecord(priors=project.priors, sampler=project.settings),
        runs=tuple(map(_run_record, project.runs)),
    )


def _run_record(run: FertilityRun) -> records.RunRecord:
    result = run.result
    return records.RunRecord(
        id=run.id,
        name=run.name,
        analysis="fertility",
        created=run.created,
        state=RunState.STOPPED if run.state.is_active else run.state,
        failure=run.failure,
        priors=run.spec.priors,
        sampler=run.spec.settings,
        result=records.ResultRecord.model_validate(result, from_attributes=True)
        if result
        else None,
    )


def _write_run(archive: zipfile.ZipFile, run: FertilityRun) -> None:
    folder = f"runs/{run.id}"
    members.write_sheet(archive, f"{folder}/counts.csv", run.spec.counts)
    if run.result:
        results.write_result(archive, folder, run.result)


def _read_project(archive: zipfile.ZipFile, report: Report) -> Project:
    manifest = records.parse_manifest(members.read_bytes(archive, _MANIFEST))
    if len({record.id for record in manifest.runs}) < len(manifest.runs):
        raise ValueError("two runs share an id")
    runs, source = [], manifest.boundaries_source
    for number, record in enumerate(manifest.runs):
        report(Progress("Opening", number / len(manifest.runs)))
        runs.append(_read_run(archive, record))
    return Project(
        title=manifest.title,
        description=manifest.description,
        counts=members.read_sheet(archive, _COUNTS, counts.FIELDS),
        priors=manifest.fertility.priors,
        settings=manifest.fertility.sampler,
        percentiles=tidy_percentiles(manifest.percentiles),
        runs=tuple(runs),
        threshold=manifest.threshold,
        references=manifest.references,
        boundaries=None
        if source is None
        else Boundaries(source, members.read_bytes(archive, _BOUNDARIES).decode()),
    )


def _read_run(archive: zipfile.ZipFile, record: records.RunRecord) -> FertilityRun:
    folder = f"runs/{record.id}"
    sheet = members.read_sheet(archive, f"{folder}/counts.csv", counts.FIELDS)
    spec = FertilitySpec(sheet, record.priors, record.sampler)
    spec.labels  # noqa: B018  (raises here, not in a view, if the run's counts aren't valid)
    if record.state.is_active or (record.state is RunState.DONE) != bool(record.result):
        raise ValueError(f"the state of {record.name} doesn't match its results")
    result = results.read_result(archive, folder, spec, record.result) if record.result else None
    return Run(record.name, spec, record.state, result, record.failure, record.id, record.created)
