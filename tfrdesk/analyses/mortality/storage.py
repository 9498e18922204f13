"""Mortality in a project file."""

from typing import Any

import numpy as np

from tfrdesk.analyses.mortality.inputs import areas, deaths
from tfrdesk.analyses.mortality.run.spec import MortalityResult, MortalitySpec, array_shapes
from tfrdesk.project import storage


class _Record(storage.ResultRecord):
    components_origin: str
    has_comparisons: bool


def _type_of(name: str) -> str:
    """Single precision has more digits than the draws can vouch for, and halves the file."""
    if name in ("jumps", "rate_draws"):
        return "?" if name == "jumps" else "i1"
    return storage.DOUBLE if name.startswith(("statistics/", "direct_e0")) else storage.SINGLE


def _arrays(result: MortalityResult) -> storage.Arrays:
    for field, value in vars(result).items():
        if isinstance(value, np.ndarray) and value.size:
            yield field, value, _type_of(field)
    for field in ("draws", "statistics"):
        for name, value in getattr(result, field).items():
            yield f"{field}/{name}", value, _type_of(f"{field}/{name}")
    if result.steps:
        yield from storage.arrays_of_steps(result.steps)


def _result(
    read: storage.ReadArray, spec: MortalitySpec, record: storage.Stored
) -> MortalityResult:
    fields: dict[str, Any] = {
        "draws": {},
        "statistics": {},
        "steps": storage.read_steps(read, spec.settings) if spec.needs_sampler else None,
    }
    for name, shape in array_shapes(spec, record.pop("has_comparisons")).items():
        field, _, key = name.rpartition("/")
        (fields[field] if field else fields)[key] = read(name, _type_of(name), *shape)
    return MortalityResult(**fields, **record)


def _study_to_format_3(manifest: storage.Stored) -> None:
    _with_model(manifest["mortality"])
    manifest["mortality"]["published_tables"] = {"source": "", "figures": []}


def _run_to_format_3(run: storage.Stored) -> None:
    _with_model(run)
    if run["result"]:
        run["result"]["has_comparisons"] = False


def _with_model(stored: storage.Stored) -> None:
    storage.rename_sampler(stored)
    stored["model"] = {"name": "published", "method": "laplace", "pooled_years": 1}


_SHEETS: storage.Layouts = {"deaths": [deaths.FIELDS], "areas": [areas.FIELDS]}
STORAGE = storage.Storage(
    since=2,
    sheets=_SHEETS,
    spec=MortalitySpec,
    run_sheets=_SHEETS,
    arrays=_arrays,
    result=_result,
    result_record=_Record,
    upgrades={3: storage.Upgrade(_study_to_format_3, _run_to_format_3)},
)
