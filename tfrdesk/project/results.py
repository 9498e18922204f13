"""A finished run's arrays, as members of a project file."""

import zipfile
from typing import Any

from tfrdesk.fertility.exact.draws import COUNT
from tfrdesk.fertility.exact.posterior import SCORES, ExactPosterior
from tfrdesk.fertility.parameterisation import POOL_PARAMETERS
from tfrdesk.project.archive import read_array, write_array
from tfrdesk.project.manifest import ResultRecord
from tfrdesk.sampling.fertility.run import FertilityResult, FertilitySpec
from tfrdesk.sampling.run import STATISTICS, Steps

_SINGLE, _DOUBLE = "<f4", "<f8"
_STEP_TYPES = {"diverging": "?", "tree_depth": "u1", "energy": _DOUBLE}


def write_result(archive: zipfile.ZipFile, folder: str, result: FertilityResult) -> None:
    def write(name: str, array: Any, dtype: str) -> None:
        write_array(archive, f"{folder}/{name}.npy", array, dtype)

    write("exact/tfr", result.exact.quantiles, _SINGLE)
    if result.exact.apparent:
        write("exact/apparent_tfr", result.exact.apparent.quantiles, _SINGLE)
    for name, draws in result.draws.items():
        write(f"draws/{name}", draws, _SINGLE)
    for name, statistics in result.statistics.items():
        write(f"checks/{name}", statistics, _DOUBLE)
    if result.steps:
        write("exact/gaps", result.gaps, _DOUBLE)
        for name, dtype in _STEP_TYPES.items():
            write(f"steps/{name}", getattr(result.steps, name), dtype)


def read_result(
    archive: zipfile.ZipFile, folder: str, spec: FertilitySpec, record: ResultRecord
) -> FertilityResult:
    def read(name: str, dtype: str, *shape: int) -> Any:
        return read_array(archive, f"{folder}/{name}.npy", shape, dtype)

    size, sizes = len(spec.populations), {name: len(each) for name, each in spec.labels.items()}
    apparent = None
    if spec.priors.count_error.is_on:
        apparent = ExactPosterior(read("exact/apparent_tfr", _SINGLE, size, len(SCORES)))
    exact = ExactPosterior(read("exact/tfr", _SINGLE, size, len(SCORES)), apparent)
    if spec.is_exact:
        names = [name for name in POOL_PARAMETERS if name in sizes]
        draws = {name: read(f"draws/{name}", _SINGLE, 1, COUNT, sizes[name]) for name in names}
        return FertilityResult(exact, draws, **dict(record))
    chains, length, thin = spec.settings.chains, spec.settings.draws, spec.settings.thin
    steps = {
        name: read(f"steps/{name}", dtype, chains, length * thin)
        for name, dtype in _STEP_TYPES.items()
    }
    return FertilityResult(
        exact,
        {name: read(f"draws/{name}", _SINGLE, chains, length, sizes[name]) for name in sizes},
        statistics={
            name: read(f"checks/{name}", _DOUBLE, len(STATISTICS), sizes[name]) for name in sizes
        },
        steps=Steps(**steps),
        gaps=read("exact/gaps", _DOUBLE, size),
        **dict(record),
    )
