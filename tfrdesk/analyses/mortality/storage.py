"""Mortality in a project file."""

from typing import Any

import numpy as np

from tfrdesk.analyses.mortality.inputs import areas, deaths
from tfrdesk.analyses.mortality.run.spec import MortalityResult, MortalitySpec, array_shapes
from tfrdesk.project import storage


class _Record(storage.ResultRecord):
    components_origin: str


def _type_of(name: str) -> str:
    """Single precision has more digits than the draws can vouch for, and halves the file."""
    if name == "jumps":
        return "?"
    return storage.DOUBLE if name.startswith(("statistics/", "direct_e0")) else storage.SINGLE


def _arrays(result: MortalityResult) -> storage.Arrays:
    for field, value in vars(result).items():
        if isinstance(value, np.ndarray):
            yield field, value, _type_of(field)
    for field in ("draws", "statistics"):
        for name, value in getattr(result, field).items():
            yield f"{field}/{name}", value, _type_of(f"{field}/{name}")
    yield from storage.arrays_of_steps(result.steps)


def _result(
    read: storage.ReadArray, spec: MortalitySpec, record: storage.Stored
) -> MortalityResult:
    fields: dict[str, Any] = {
        "draws": {},
        "statistics": {},
        "steps": storage.read_steps(read, spec.settings),
    }
    for name, shape in array_shapes(spec).items():
        field, _, key = name.rpartition("/")
        if field != "steps":
            (fields[field] if field else fields)[key] = read(name, _type_of(name), *shape)
    return MortalityResult(**fields, **record)


_SHEETS: storage.Layouts = {"deaths": [deaths.FIELDS], "areas": [areas.FIELDS]}
STORAGE = storage.Storage(
    since=2,
    sheets=_SHEETS,
    spec=MortalitySpec,
    run_sheets=_SHEETS,
    arrays=_arrays,
    result=_result,
    result_record=_Record,
    upgrades={
        3: storage.Upgrade(
            lambda manifest: storage.rename_sampler(manifest["mortality"]), storage.rename_sampler
        )
    },
)
