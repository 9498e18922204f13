"""Saves and opens ``.tfrproj`` files. docs/file-format.md describes them."""

import csv
import json
import logging
import struct
import tokenize
import zipfile
import zlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from tfrdesk.core import files
from tfrdesk.core.errors import FileError, require
from tfrdesk.core.places.boundaries import Boundaries
from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.project import archive as members
from tfrdesk.project import limits, runs
from tfrdesk.project import manifest as records
from tfrdesk.project.analysis import Analysis
from tfrdesk.project.document import Project
from tfrdesk.running.run import AnyRun
from tfrdesk.version import APP_NAME

_log = logging.getLogger(__name__)

SUFFIX = ".tfrproj"
DAMAGED = "damaged"
"""Goes in the name of the copy that is kept when a damaged file is saved over."""

_MANIFEST = "manifest.json"
_BOUNDARIES = "boundaries.geojson"
_LONGEST_REASON = 200
_SIGNS_OF_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    csv.Error,
    tokenize.TokenError,
    struct.error,
    ArithmeticError,
    AttributeError,
    EOFError,
    LookupError,
    RuntimeError,
    SyntaxError,
    TypeError,
    ValueError,
)
_versions_seen: dict[Path, files.Stamp | None] = {}


class Opened(NamedTuple):
    project: Project
    stamp: files.Stamp | None
    """Of the file, as it was read."""
    losses: tuple[str, ...] = ()
    """A sentence for each damaged part that the project is without."""


def save_project(project: Project, path: Path, report: Report = ignore) -> None:
    if project.damaged_file and project.damaged_file == files.stamp_of(path):
        files.check_replaceable(path)
        _log.warning("The damaged original is kept as %s.", files.keep_copy(path, DAMAGED))
    try:
        with files.replacing(path) as file, zipfile.ZipFile(file, "w") as archive:
            _write_project(archive, project, report)
            limits.check_sizes(archive)
    except limits.TooLargeError as error:
        advice = "Delete some runs or rows, or divide them between two projects."
        raise FileError(f"{path.name} would be too large to open: {error}. {advice}") from error


def note_version(path: Path) -> None:
    """Of a file that a script may later save over, perhaps hours later."""
    _versions_seen[files.resolved(path)] = files.stamp_of(path)


def save_beside_changes(project: Project, path: Path, report: Report = ignore) -> None:
    """As ``save_project``, for a script, which can't ask whose version to keep: it keeps both."""
    stamp = files.stamp_of(path)
    if stamp and stamp != _versions_seen.get(files.resolved(path), stamp):
        copy = files.keep_copy(path, "changed meanwhile")
        _log.warning("%s changed while this ran. That version is kept as %s.", path.name, copy)
    save_project(project, path, report)
    note_version(path)


def load_project(path: Path, analyses: Sequence[Analysis], report: Report = ignore) -> Project:
    """As ``open_project``, for a script: any losses go to the log."""
    note_version(path)
    project, _, losses = open_project(path, analyses, report)
    for loss in losses:
        _log.warning("%s: %s", path.name, loss)
    return project


def open_project(path: Path, analyses: Sequence[Analysis], report: Report = ignore) -> Opened:
    """All that can be read of the project, so long as its inputs are whole."""
    stamp, losses = files.stamp_of(path), list[str]()
    with files.opened(path) as file:
        try:
            with zipfile.ZipFile(file) as archive:
                limits.check_sizes(archive)
                limits.check_room_for(archive)
                project = _read_project(archive, analyses, losses, report)
        except limits.TooLargeError as error:
            raise FileError(f"{path.name} is too large to be a project: {error}.") from error
        except MemoryError:
            advice = "Close other programs, or use a computer with more memory."
            raise FileError(f"{path.name} doesn't fit in the free memory. {advice}") from None
        except _SIGNS_OF_DAMAGE as error:
            problem = f"{path.name} is damaged, or isn't a {APP_NAME} project ({_reason(error)})."
            raise FileError(f"{problem} Look for a backup or another copy.") from error
    return Opened(replace(project, damaged_file=stamp if losses else None), stamp, tuple(losses))


def _reason(error: Exception) -> str:
    reason = str(error).rstrip(".") or type(error).__name__
    if isinstance(error, ValidationError):
        first = error.errors()[0]
        reason = f"{'.'.join(map(str, first['loc']))}: {first['msg']}"
    return reason[:_LONGEST_REASON]


def _write_project(archive: zipfile.ZipFile, project: Project, report: Report) -> None:
    # pydantic's own writer fails on a title that came from a file name in another encoding.
    manifest = json.dumps(records.manifest_of(project), indent=2, ensure_ascii=False)
    members.write_text(archive, _MANIFEST, manifest)
    for analysis, study in zip(project.analyses, project.studies, strict=True):
        for name in analysis.storage.sheets:
            members.write_sheet(
                archive, f"{analysis.name}/{name}.csv", getattr(study, name), report
            )
    if project.boundaries:
        members.write_text(archive, _BOUNDARIES, project.boundaries.geojson)
    for number, run in enumerate(project.runs):
        report(Progress("Saving", number / len(project.runs)))
        runs.write_run(archive, project.analysis_of(run).storage, run, report)


def _read_project(
    archive: zipfile.ZipFile, analyses: Sequence[Analysis], losses: list[str], report: Report
) -> Project:
    manifest, stored_runs = records.parse_manifest(members.read_bytes(archive, _MANIFEST), analyses)
    project = Project.new(analyses, title=manifest.title, description=manifest.description)
    for analysis in analyses:
        if record := getattr(manifest, analysis.name, None):
            sheets: dict[str, Any] = {
                name: members.read_sheet(archive, f"{analysis.name}/{name}.csv", *it, report=report)
                for name, it in analysis.storage.sheets.items()
            }
            project = project.with_study(analysis.study(**sheets, **dict(record)))
    found: dict[str, AnyRun] = {}
    for number, stored in enumerate(stored_runs):
        report(Progress("Opening", number / len(stored_runs)))
        try:
            analysis, record = records.parse_run(stored, analyses, manifest.format_version)
            require(record.id not in found, "it has the id of another run")
            found[record.id] = runs.read_run(archive, analysis.storage, record, report)
        except _SIGNS_OF_DAMAGE as error:
            name = stored.get("name") if isinstance(stored, dict) else None
            run = f"“{name[:_LONGEST_REASON]}”" if isinstance(name, str) else f"number {number + 1}"
            losses.append(f"The run {run} is damaged, and was left out ({_reason(error)}).")
    boundaries = _read_boundaries(archive, manifest.boundaries_source, losses)
    return runs.with_runs(replace(project, boundaries=boundaries), list(found.values()))


def _read_boundaries(
    archive: zipfile.ZipFile, source: str | None, losses: list[str]
) -> Boundaries | None:
    if source is None:
        return None
    try:
        return Boundaries(source, members.read_bytes(archive, _BOUNDARIES).decode())
    except _SIGNS_OF_DAMAGE as error:
        losses.append(f"The map's boundaries are damaged, and were left out ({_reason(error)}).")
        return None
