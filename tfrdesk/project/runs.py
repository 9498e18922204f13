"""A run, as a record in the manifest and members of a project file."""

import zipfile
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.run.spec import FertilitySpec
from tfrdesk.analyses.mortality.inputs import areas, deaths
from tfrdesk.analyses.mortality.run.spec import MortalitySpec
from tfrdesk.analyses.reproduction.run.spec import ReproductionSpec
from tfrdesk.core.progress import Report
from tfrdesk.core.sheet import Field, Sheet
from tfrdesk.project import manifest as records
from tfrdesk.project import results
from tfrdesk.project.archive import read_sheet, write_sheet
from tfrdesk.project.document import SHEETS
from tfrdesk.running.run import AnyRun, Run, RunState, Spec


def record_of(run: AnyRun) -> records.RunRecord:
    kind = (
        records.MortalityResultRecord
        if isinstance(run.spec, MortalitySpec)
        else records.ResultRecord
    )
    result = run.result and kind.model_validate(run.result, from_attributes=True)
    shared: dict[str, Any] = {
        "id": run.id,
        "name": run.name,
        "analysis": run.spec.analysis.value,
        "created": run.created,
        "state": RunState.STOPPED if run.state.is_active else run.state,
        "failure": run.failure,
        "result": result,
    }
    match spec := run.spec:
        case FertilitySpec():
            return records.FertilityRunRecord(priors=spec.priors, sampler=spec.settings, **shared)
        case ReproductionSpec() if spec.origin:
            return records.ReproductionRunRecord(
                settings=spec.settings, origin=spec.origin, **shared
            )
        case MortalitySpec():
            return records.MortalityRunRecord(
                priors=spec.priors,
                sampler=spec.settings,
                smallest_population=spec.smallest_population,
                **shared,
            )
    raise TypeError(spec)


def write_run(archive: zipfile.ZipFile, run: AnyRun, report: Report) -> None:
    folder = f"runs/{run.id}"
    write_sheet(archive, f"{folder}/{SHEETS[run.spec.analysis]}.csv", run.spec.sheet, report)
    if isinstance(run.spec, MortalitySpec):
        write_sheet(archive, f"{folder}/areas.csv", run.spec.areas)
    if run.result:
        results.write_result(archive, folder, run)


def read_run(archive: zipfile.ZipFile, record: records.RunRecord, report: Report) -> AnyRun:
    folder = f"runs/{record.id}"
    spec = _read_spec(archive, folder, record, report)
    spec.populations  # noqa: B018  (raises here, not in a view, if the run's input isn't valid)
    if record.state.is_active or (record.state is RunState.DONE) != bool(record.result):
        raise ValueError("its state doesn't match its results")
    result = results.read_result(archive, folder, spec, record.result) if record.result else None
    return Run(record.name, spec, record.state, result, record.failure, record.id, record.created)


def _read_spec(
    archive: zipfile.ZipFile, folder: str, record: records.RunRecord, report: Report
) -> Spec:
    def read(name: str, *layouts: tuple[Field, ...]) -> Sheet:
        return read_sheet(archive, f"{folder}/{name}.csv", *layouts, report=report)

    match record:
        case records.FertilityRunRecord():
            sheet = read("counts", counts.FIELDS)
            return FertilitySpec(sheet, record.priors, record.sampler)
        case records.ReproductionRunRecord():
            return ReproductionSpec(read("rates", counts.FIELDS), record.settings, record.origin)
        case records.MortalityRunRecord():
            return MortalitySpec(
                read("deaths", deaths.FIELDS),
                read("areas", areas.FIELDS),
                record.priors,
                record.sampler,
                record.smallest_population,
            )


def with_sources(runs: Sequence[AnyRun]) -> tuple[AnyRun, ...]:
    """Gives each run that was sent from another that other back, so that it can be retried."""
    finished: dict[str, Any] = {
        run.id: run for run in runs if run.result and isinstance(run.spec, FertilitySpec)
    }
    return tuple(
        replace(run, spec=replace(run.spec, source=finished.get(run.spec.origin.run_id)))
        if isinstance(run.spec, ReproductionSpec) and run.spec.origin and not run.result
        else run
        for run in runs
    )
