"""Reproduction in a project file. Only a run that was sent from fertility is stored."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.model.schedules import AGES
from tfrdesk.analyses.fertility.run.spec import FertilitySpec
from tfrdesk.analyses.reproduction.inputs import rates
from tfrdesk.analyses.reproduction.model import indexes
from tfrdesk.analyses.reproduction.run.spec import (
    PERCENTILES,
    ReproductionResult,
    ReproductionRun,
    ReproductionSpec,
)
from tfrdesk.project.storage import DOUBLE, Arrays, ReadArray, Storage, Stored, Upgrade
from tfrdesk.running.run import AnyRun


def _arrays(result: ReproductionResult) -> Arrays:
    yield "rates", result.rates, DOUBLE
    for name, summary in result.summaries.items():
        yield f"indexes/{name}", summary, DOUBLE


def _result(read: ReadArray, spec: ReproductionSpec, record: Stored) -> ReproductionResult:
    size = len(spec.populations)
    summaries = {
        name: read(f"indexes/{name}", DOUBLE, 2 + len(PERCENTILES), size)
        for name in indexes.names(spec.settings)
    }
    return ReproductionResult(read("rates", DOUBLE, len(AGES), size), summaries, **record)


def _with_source(run: ReproductionRun, others: Sequence[AnyRun]) -> ReproductionRun:
    """So that an unfinished run can be retried."""
    if run.result or not run.spec.origin:
        return run
    finished: dict[str, Any] = {
        it.id: it for it in others if it.result and isinstance(it.spec, FertilitySpec)
    }
    return replace(run, spec=replace(run.spec, source=finished.get(run.spec.origin.run_id)))


def _to_format_3(manifest: Stored) -> None:
    manifest["reproduction"] = {"settings": manifest["reproduction"]}


STORAGE = Storage(
    since=2,
    sheets={"rates": [rates.BY_GROUP, rates.BY_SINGLE_YEAR]},
    spec=ReproductionSpec,
    run_sheets={"rates": [counts.FIELDS]},
    arrays=_arrays,
    result=_result,
    upgrades={3: Upgrade(_to_format_3)},
    reconnect=_with_source,
)
