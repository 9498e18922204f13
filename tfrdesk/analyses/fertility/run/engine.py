"""Carries out a fertility run in this process by sampling."""

import time
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.model import parameterisation
from tfrdesk.analyses.fertility.model.exact.posterior import SCORES, exact_posterior
from tfrdesk.analyses.fertility.model.priors import Priors
from tfrdesk.analyses.fertility.run.exact_run import cautions_for, flags_for
from tfrdesk.analyses.fertility.run.spec import FertilityResult, FertilitySpec
from tfrdesk.core.arrays import Floats
from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.running.diagnostics import convergence_statistics
from tfrdesk.running.run import Steps
from tfrdesk.running.sampling import native, packing
from tfrdesk.running.sampling.chains import Chain
from tfrdesk.running.sampling.engine import follow_chains
from tfrdesk.running.settings import SamplerSettings
from tfrdesk.running.summaries import summarise_in_parts
from tfrdesk.running.trace import NewDraws, Trace
from tfrdesk.version import library_versions

_CHECKED_POINTS = (10, 50, 90)
_SOURCES = (
    "analyses/fertility/model/pymc_model.py",
    "analyses/fertility/model/parameterisation.py",
    "analyses/fertility/model/schedules.py",
    "demography/log_quadratic.py",
)

_ANY_SPEC = FertilitySpec(
    counts.EMPTY_SHEET.with_cells(
        {(row, column): "100" for row in (0, 1) for column in (counts.CHILDREN, *counts.WOMEN)}
    ),
    Priors(),
    SamplerSettings(chains=2, warmup=50, draws=20),
)
_loaded: dict[str, native.NativeModel] = {}


def warm_up(report: Report = ignore) -> None:
    """Do all the slow things that a first run would have to."""
    fertility_model(report)
    sample(_ANY_SPEC)


def fertility_model(report: Report = ignore) -> native.NativeModel:
    if "fertility" not in _loaded:
        report(Progress("Loading the model"))
        _loaded["fertility"] = native.load_or_compile(
            "fertility", _SOURCES, partial(_build, report)
        )
    return _loaded["fertility"]


def _build(report: Report) -> Any:
    report(Progress("Compiling the model (first time only, about a minute)"))
    from tfrdesk.analyses.fertility.model.pymc_model import build_model  # noqa: PLC0415  (only when nothing is cached)
    from tfrdesk.running.sampling.graph import log_density_function  # noqa: PLC0415

    data = parameterisation.model_data(_ANY_SPEC.assumed)
    return log_density_function(build_model(data), data)


def sample(spec: FertilitySpec, report: Report = ignore) -> FertilityResult:
    """Sample the posterior, reporting ``Progress`` and ``NewDraws`` on the way."""
    spec.check()
    model = fertility_model(report)
    started = time.perf_counter()
    draws, steps = _run_chains(model, spec, report)
    seconds = time.perf_counter() - started
    statistics = convergence_statistics(draws, report)
    exact, *_ = integrated = exact_posterior(spec.assumed, report=report)
    _, sd, *expected = exact.summary(_CHECKED_POINTS)
    found = summarise_in_parts(draws["tfr"], _CHECKED_POINTS)[2:]
    gaps = abs(found - expected).max(axis=0) / np.maximum(sd, 1e-6)
    cautions, flags = cautions_for(spec, integrated), flags_for(spec, integrated)
    return FertilityResult(
        exact, draws, cautions, seconds, library_versions(), statistics, steps, gaps, flags
    )


def sample_for_listener(spec: FertilitySpec, report: Report) -> FertilityResult:
    """As ``sample``, less the draws: the listener has had them all through ``report``."""
    return replace(sample(spec, report), draws={})


def _run_chains(
    model: native.NativeModel, spec: FertilitySpec, report: Report
) -> tuple[dict[str, Floats], Steps]:
    data = parameterisation.model_data(spec.assumed)
    lengths = packing.dimension_lengths(data)
    size = sum(lengths[dimension] for dimension in parameterisation.DIMENSIONS.values())
    packed = packing.pack_data(data)
    trace = Trace(spec)
    errors = np.random.default_rng(spec.settings.seed).spawn(spec.settings.chains)

    def take(number: int, points: Floats) -> None:
        values = _with_count_error(_parameters_at(points, data), spec, errors[number])
        trace.add(new := NewDraws(number, values))
        report(new)

    chains = (Chain(model, packed, size, spec.settings, i) for i in range(spec.settings.chains))
    steps = follow_chains(chains, size, take, report)
    return trace.after_warmup(), steps


def _parameters_at(points: Floats, data: packing.DataByDimension) -> dict[str, Floats]:
    lengths = packing.dimension_lengths(data)
    free = packing.split(points.astype(float), parameterisation.DIMENSIONS, lengths)
    named = {name: values for group in data.values() for name, values in group.items()}
    with np.errstate(all="ignore"):  # Early in warm-up a chain can be anywhere.
        parameters, _ = parameterisation.transform(free, named)
        values = {name: each.value.astype(np.float32) for name, each in parameters.items()}
    pooled = named["pooled"].astype(bool)
    for name in parameterisation.POOL_PARAMETERS:
        every_pool = values.pop(name)
        if pooled.any():
            values[name] = every_pool[:, pooled]
    return values


def _with_count_error(
    values: dict[str, Floats], spec: FertilitySpec, rng: np.random.Generator
) -> dict[str, Floats]:
    """The counts say nothing of their own error, so it is drawn straight from its prior."""
    if not spec.assumed.errors.is_on:
        return values
    scores = rng.standard_normal(values["tfr"].shape)
    if spec.priors.model.is_recommended:
        # As far as the exact method goes. Beyond it, one draw of a wide error could sway the mean.
        scores = scores.clip(SCORES[0], SCORES[-1])
    counted = spec.assumed.errors.share_counted(scores)
    return values | {
        "tfr": (values["tfr"] / counted).astype(np.float32),
        "counted": counted.astype(np.float32),
    }
