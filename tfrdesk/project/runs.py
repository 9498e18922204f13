"""A run's own sheets and arrays, as members of a project file."""

import zipfile
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from tfrdesk.core.progress import Report
from tfrdesk.project import manifest
from tfrdesk.project.archive import read_array, read_sheet, write_array, write_sheet
from tfrdesk.project.document import Project
from tfrdesk.project.storage import Storage
from tfrdesk.running.run import AnyRun, Run, RunState


def write_run(archive: zipfile.ZipFile, storage: Storage, run: AnyRun, report: Report) -> None:
    for number, name in enumerate(storage.run_sheets):
        sheet = getattr(run.spec, name) if number else run.spec.sheet
        write_sheet(archive, f"runs/{run.id}/{name}.csv", sheet, report)
    for name, array, dtype in storage.arrays(run.result) if run.result else ():
        write_array(archive, f"runs/{run.id}/{name}.npy", array, dtype)


def read_run(archive: zipfile.ZipFile, storage: Storage, record: Any, report: Report) -> AnyRun:
    def read(name: str, dtype: str, *shape: int) -> Any:
        return read_array(archive, f"runs/{record.id}/{name}.npy", shape, dtype)

    (_, main), *others = (
        (name, read_sheet(archive, f"runs/{record.id}/{name}.csv", *layouts, report=report))
        for name, layouts in storage.run_sheets.items()
    )
    spec = storage.spec(main, **dict(others), **manifest.fields_of(storage.spec, record))
    size = len(spec.populations)  # Raises here, not in a view, if the run's input isn't valid.
    if record.result and not all(0 <= place < size for place in record.result.flags):
        raise ValueError("it flags a population that it doesn't have")
    if record.state.is_active or (record.state is RunState.DONE) != bool(record.result):
        raise ValueError("its state doesn't match its results")
    result = storage.result(read, spec, dict(record.result)) if record.result else None
    return Run(record.name, spec, record.state, result, record.failure, record.id, record.created)


def with_runs(project: Project, runs: Sequence[AnyRun]) -> Project:
    """With these runs, which were just read."""
    reconnected = (project.analysis_of(run).storage.reconnect(run, runs) for run in runs)
    return replace(project, runs=tuple(reconnected))
