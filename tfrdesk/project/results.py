"""A finished run's arrays, as members of a project file."""

import zipfile
from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

import numpy as np

from tfrdesk.analyses.fertility.model.exact.draws import COUNT
from tfrdesk.analyses.fertility.model.exact.posterior import SCORES, ExactPosterior
from tfrdesk.analyses.fertility.model.parameterisation import POOL_PARAMETERS
from tfrdesk.analyses.fertility.model.schedules import AGES
from tfrdesk.analyses.fertility.run.spec import FertilityResult, FertilitySpec
from tfrdesk.analyses.mortality.run.spec import MortalityResult, MortalitySpec, array_shapes
from tfrdesk.analyses.reproduction.model import indexes
from tfrdesk.analyses.reproduction.run.spec import PERCENTILES, ReproductionResult, ReproductionSpec
from tfrdesk.analysis import Analysis
from tfrdesk.project.archive import read_array, write_array
from tfrdesk.project.manifest import ResultRecord
from tfrdesk.running.run import STATISTICS, AnyRun, Spec, Steps
from tfrdesk.running.settings import SamplerSettings

_SINGLE, _DOUBLE = "<f4", "<f8"
_STEP_TYPES = {"diverging": "?", "tree_depth": "u1", "energy": _DOUBLE}

_Arrays: TypeAlias = Iterator[tuple[str, Any, str]]
"""Each one's name, values and type."""
_Read: TypeAlias = Callable[..., Any]
"""Takes an array's name and type, and then the length of each axis."""


def write_result(archive: zipfile.ZipFile, folder: str, run: AnyRun) -> None:
    arrays, _ = _LAYOUTS[run.spec.analysis]
    for name, array, dtype in arrays(run.result):
        write_array(archive, f"{folder}/{name}.npy", array, dtype)


def read_result(archive: zipfile.ZipFile, folder: str, spec: Spec, record: ResultRecord) -> Any:
    def read(name: str, dtype: str, *shape: int) -> Any:
        return read_array(archive, f"{folder}/{name}.npy", shape, dtype)

    _, result_from = _LAYOUTS[spec.analysis]
    return result_from(read, spec, dict(record))


def _arrays_of_steps(steps: Steps) -> _Arrays:
    return ((f"steps/{name}", getattr(steps, name), dtype) for name, dtype in _STEP_TYPES.items())


def _steps(read: _Read, settings: SamplerSettings) -> Steps:
    shape = settings.chains, settings.draws * settings.thin
    return Steps(*(read(f"steps/{name}", dtype, *shape) for name, dtype in _STEP_TYPES.items()))


def _arrays_of_fertility(result: FertilityResult) -> _Arrays:
    yield "exact/tfr", result.exact.quantiles, _SINGLE
    if result.exact.apparent:
        yield "exact/apparent_tfr", result.exact.apparent.quantiles, _SINGLE
    for name, draws in result.draws.items():
        yield f"draws/{name}", draws, _SINGLE
    for name, statistics in result.statistics.items():
        yield f"checks/{name}", statistics, _DOUBLE
    if result.steps:
        yield "exact/gaps", result.gaps, _DOUBLE
        yield from _arrays_of_steps(result.steps)


def _fertility(read: _Read, spec: FertilitySpec, record: dict[str, Any]) -> FertilityResult:
    size, sizes = len(spec.populations), {name: len(each) for name, each in spec.labels.items()}
    apparent = None
    if spec.priors.count_error.is_on:
        apparent = ExactPosterior(read("exact/apparent_tfr", _SINGLE, size, len(SCORES)))
    exact = ExactPosterior(read("exact/tfr", _SINGLE, size, len(SCORES)), apparent)
    if spec.is_exact:
        names = [name for name in POOL_PARAMETERS if name in sizes]
        draws = {name: read(f"draws/{name}", _SINGLE, 1, COUNT, sizes[name]) for name in names}
        return FertilityResult(exact, draws, **record)
    chains, length = spec.settings.chains, spec.settings.draws
    return FertilityResult(
        exact,
        {name: read(f"draws/{name}", _SINGLE, chains, length, sizes[name]) for name in sizes},
        statistics={
            name: read(f"checks/{name}", _DOUBLE, len(STATISTICS), sizes[name]) for name in sizes
        },
        steps=_steps(read, spec.settings),
        gaps=read("exact/gaps", _DOUBLE, size),
        **record,
    )


def _arrays_of_reproduction(result: ReproductionResult) -> _Arrays:
    yield "rates", result.rates, _DOUBLE
    for name, summary in result.summaries.items():
        yield f"indexes/{name}", summary, _DOUBLE


def _reproduction(
    read: _Read, spec: ReproductionSpec, record: dict[str, Any]
) -> ReproductionResult:
    size = len(spec.populations)
    summaries = {
        name: read(f"indexes/{name}", _DOUBLE, 2 + len(PERCENTILES), size)
        for name in indexes.names(spec.settings)
    }
    return ReproductionResult(read("rates", _DOUBLE, len(AGES), size), summaries, **record)


def _mortality_type(name: str) -> str:
    """Single precision has more digits than the draws can vouch for, and halves the file."""
    if name == "jumps":
        return "?"
    return _DOUBLE if name.startswith(("statistics/", "direct_e0")) else _SINGLE


def _arrays_of_mortality(result: MortalityResult) -> _Arrays:
    for field, value in vars(result).items():
        if isinstance(value, np.ndarray):
            yield field, value, _mortality_type(field)
    for field in ("draws", "statistics"):
        for name, value in getattr(result, field).items():
            yield f"{field}/{name}", value, _mortality_type(f"{field}/{name}")
    yield from _arrays_of_steps(result.steps)


def _mortality(read: _Read, spec: MortalitySpec, record: dict[str, Any]) -> MortalityResult:
    fields: dict[str, Any] = {"draws": {}, "statistics": {}, "steps": _steps(read, spec.settings)}
    for name, shape in array_shapes(spec).items():
        field, _, key = name.rpartition("/")
        if field != "steps":
            (fields[field] if field else fields)[key] = read(name, _mortality_type(name), *shape)
    return MortalityResult(**fields, **record)


_LAYOUTS: dict[Analysis, tuple[Callable[[Any], _Arrays], Callable[..., Any]]] = {
    Analysis.FERTILITY: (_arrays_of_fertility, _fertility),
    Analysis.REPRODUCTION: (_arrays_of_reproduction, _reproduction),
    Analysis.MORTALITY: (_arrays_of_mortality, _mortality),
}
