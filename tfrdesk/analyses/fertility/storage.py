"""Fertility in a project file."""

from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.model.exact.draws import COUNT
from tfrdesk.analyses.fertility.model.exact.posterior import SCORES, ExactPosterior
from tfrdesk.analyses.fertility.model.parameterisation import POOL_PARAMETERS
from tfrdesk.analyses.fertility.run.spec import FertilityResult, FertilitySpec
from tfrdesk.project.storage import (
    DOUBLE,
    SINGLE,
    Arrays,
    ReadArray,
    Storage,
    Stored,
    Upgrade,
    arrays_of_steps,
    read_steps,
    rename_sampler,
)
from tfrdesk.running.run import STATISTICS


def _arrays(result: FertilityResult) -> Arrays:
    yield "exact/tfr", result.exact.quantiles, SINGLE
    if result.exact.apparent:
        yield "exact/apparent_tfr", result.exact.apparent.quantiles, SINGLE
    for name, draws in result.draws.items():
        yield f"draws/{name}", draws, SINGLE
    for name, statistics in result.statistics.items():
        yield f"checks/{name}", statistics, DOUBLE
    if result.steps:
        yield "exact/gaps", result.gaps, DOUBLE
        yield from arrays_of_steps(result.steps)


def _result(read: ReadArray, spec: FertilitySpec, record: Stored) -> FertilityResult:
    size, sizes = len(spec.populations), {name: len(each) for name, each in spec.labels.items()}
    apparent = None
    if "counted" in sizes:
        apparent = ExactPosterior(read("exact/apparent_tfr", SINGLE, size, len(SCORES)))
    exact = ExactPosterior(read("exact/tfr", SINGLE, size, len(SCORES)), apparent)
    if spec.is_exact:
        names = [name for name in POOL_PARAMETERS if name in sizes]
        draws = {name: read(f"draws/{name}", SINGLE, 1, COUNT, sizes[name]) for name in names}
        return FertilityResult(exact, draws, **record)
    chains, length = spec.settings.chains, spec.settings.draws
    draws = {name: read(f"draws/{name}", SINGLE, chains, length, sizes[name]) for name in sizes}
    checks = {name: read(f"checks/{name}", DOUBLE, len(STATISTICS), sizes[name]) for name in sizes}
    steps, gaps = read_steps(read, spec.settings), read("exact/gaps", DOUBLE, size)
    return FertilityResult(exact, draws, statistics=checks, steps=steps, gaps=gaps, **record)


def _to_format_3(manifest: Stored) -> None:
    own = manifest["fertility"]
    own |= {key: manifest.pop(key) for key in ("percentiles", "threshold", "references")}
    _study_or_run_to_format_3(own)


def _study_or_run_to_format_3(stored: Stored) -> None:
    rename_sampler(stored)
    stored["priors"] |= {
        "model": {"name": "published", "country": "", "has_own_error": True},
        "refinements": {"covariates": False, "years": False, "neighbours": [], "total_tfr": 0},
    }


_SHEETS = {"counts": [counts.FIELDS]}
STORAGE = Storage(
    since=1,
    sheets=_SHEETS,
    spec=FertilitySpec,
    run_sheets=_SHEETS,
    arrays=_arrays,
    result=_result,
    upgrades={3: Upgrade(_to_format_3, _study_or_run_to_format_3)},
)
