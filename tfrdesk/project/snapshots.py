"""Unsaved work, kept in a folder from which it can be recovered.

Each sheet and each run is a project file of its own, so an edit rewrites only what it changed.
An index names the files that belong together. It is replaced last, so a snapshot is always whole.
"""

import contextlib
import json
import uuid
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from pydantic import BaseModel

from tfrdesk.core import files
from tfrdesk.core.errors import FileError
from tfrdesk.core.progress import Report
from tfrdesk.core.sheet import Sheet
from tfrdesk.project import runs
from tfrdesk.project.analysis import Analysis
from tfrdesk.project.document import Project
from tfrdesk.project.file import SUFFIX, Opened, open_project, save_project
from tfrdesk.project.study import Study
from tfrdesk.running.run import RunState

_INDEX = "index.json"
_SETTINGS = "settings"


class Index(BaseModel):
    title: str
    path: Path | None
    """Where the project was last saved or opened."""
    stamp: files.Stamp | None
    damaged_file: files.Stamp | None
    written: datetime
    parts: dict[str, str]
    """The file of the settings, of each large input that isn't empty, and of each run's id."""
    run_names: dict[str, str]
    """By id and in order. Here, so that renaming or moving a run doesn't rewrite its draws."""


class _Part(NamedTuple):
    project: Project
    version: object
    """Equal for as long as the part's file would be."""


class Snapshots:
    """Use it from one thread at a time."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._versions: dict[str, object] = {}
        self._files: dict[str, str] = {}

    @property
    def exists(self) -> bool:
        return (self.folder / _INDEX).exists()

    def write(
        self, project: Project, path: Path | None, stamp: files.Stamp | None, report: Report
    ) -> None:
        files.make_folder(self.folder)
        parts = dict(_parts_of(project))
        for key, part in parts.items():
            is_there = key in self._files and (self.folder / self._files[key]).exists()
            if not is_there or self._versions[key] != part.version:
                name = f"{key}-{uuid.uuid4().hex[:8]}{SUFFIX}"
                save_project(part.project, self.folder / name, report)
                self._versions[key], self._files[key] = part.version, name
        self._versions = {key: self._versions[key] for key in parts}
        self._files = {key: self._files[key] for key in parts}
        index = Index(
            title=project.title,
            path=path and path.absolute(),
            stamp=stamp,
            damaged_file=project.damaged_file,
            written=datetime.now().astimezone(),
            parts=self._files,
            run_names={run.id: run.name for run in project.runs},
        )
        with files.replacing(self.folder / _INDEX) as file:
            file.write(json.dumps(index.model_dump(), indent=2, default=str).encode())
        self._remove_unused()

    def clear(self) -> None:
        with contextlib.suppress(OSError):
            (self.folder / _INDEX).unlink()
        self._versions, self._files = {}, {}
        self._remove_unused()

    def read_index(self) -> Index:
        with files.opened(self.folder / _INDEX) as file:
            try:
                return Index.model_validate(json.load(file))
            except ValueError as error:
                advice = f"Each {SUFFIX} file there holds a part of the work, and can be opened."
                raise FileError(f"The index in {self.folder} is damaged. {advice}") from error

    def read(self, analyses: Sequence[Analysis], report: Report) -> Opened:
        """With the stamp of the file that the work was based on."""
        index, parts, losses = self.read_index(), dict[str, Project](), list[str]()
        for key, name in index.parts.items():
            try:
                parts[key], _, lost = open_project(self.folder / name, analyses, report)
                losses += lost
            except FileError as error:
                losses.append(f"Recovered without “{index.run_names.get(key, key)}”. {error}")
        project = parts.pop(_SETTINGS, None) or Project.new(analyses)
        for part in parts.values():
            project = replace(project, boundaries=part.boundaries or project.boundaries)
            for kind, name, sheet in _filled_sheets(part):
                project = project.with_study(project.study(kind), **{name: sheet})
        found = [
            replace(run, name=name)
            for key, name in index.run_names.items()
            for run in (parts[key].runs if key in parts else ())
        ]
        project = runs.with_runs(replace(project, damaged_file=index.damaged_file), found)
        return Opened(project, index.stamp, tuple(losses))

    def _remove_unused(self) -> None:
        used = set(self._files.values())
        for path in self.folder.glob(f"*{SUFFIX}"):
            if path.name not in used:
                with contextlib.suppress(OSError):
                    path.unlink()


def _filled_sheets(project: Project) -> Iterator[tuple[type[Study], str, Sheet]]:
    for analysis, study in zip(project.analyses, project.studies, strict=True):
        for name in analysis.storage.sheets:
            if (sheet := getattr(study, name)) != getattr(analysis.study, name):
                yield analysis.study, name, sheet


def _parts_of(project: Project) -> Iterator[tuple[str, _Part]]:
    empty = project.emptied()
    settings = replace(project, boundaries=None, runs=(), damaged_file=None)
    for kind, name, sheet in _filled_sheets(project):
        settings = settings.with_study(settings.study(kind), **{name: getattr(kind, name)})
        yield f"{name}-{kind.__name__}", _Part(empty.with_study(kind(), **{name: sheet}), sheet)
    yield _SETTINGS, _Part(settings, settings)
    if boundaries := project.boundaries:
        yield "boundaries", _Part(replace(empty, boundaries=boundaries), boundaries)
    for run in project.runs:
        has_failed = run.state is RunState.FAILED
        version = run.spec, run.result, has_failed, run.failure
        yield run.id, _Part(replace(empty, runs=(run,)), version)
