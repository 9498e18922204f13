"""Carries out a mortality run in this process."""

import time
from functools import partial
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from tfrdesk.analyses.mortality.model import checks
from tfrdesk.analyses.mortality.model.components import principal_components
from tfrdesk.analyses.mortality.model.model_data import DIMENSIONS, model_data
from tfrdesk.analyses.mortality.model.observations import Observations
from tfrdesk.analyses.mortality.model.pilot import fit_pilot
from tfrdesk.analyses.mortality.model.priors import VariationPrior
from tfrdesk.analyses.mortality.run.draws import Draws
from tfrdesk.analyses.mortality.run.spec import UNCERTAIN_COLUMNS, MortalityResult, MortalitySpec
from tfrdesk.analyses.mortality.run.summaries import summarise
from tfrdesk.core.arrays import Floats
from tfrdesk.core.identities import Identities
from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.demography.life_table import LifeTable
from tfrdesk.running.diagnostics import convergence_statistics
from tfrdesk.running.run import Steps
from tfrdesk.running.sampling import native, packing
from tfrdesk.running.sampling.engine import follow_chains
from tfrdesk.running.sampling.streaming.chain import StreamingChain, compiled_transition
from tfrdesk.version import library_versions

_SOURCES = tuple(
    f"analyses/mortality/model/{name}.py"
    for name in ("kernels", "pymc_model", "model_data", "operations")
)
_loaded: dict[str, native.NativeModel] = {}


def mortality_model(report: Report = ignore) -> native.NativeModel:
    if "mortality" not in _loaded:
        report(Progress("Loading the model"))
        _loaded["mortality"] = native.load_or_compile(
            "mortality", _SOURCES, partial(_build, report)
        )
        compiled_transition()
    return _loaded["mortality"]


def _build(report: Report) -> Any:
    report(Progress("Compiling the model (first time only, up to a minute)"))
    from tfrdesk.analyses.mortality.model.pymc_model import build_model  # noqa: PLC0415  (only when nothing is cached)
    from tfrdesk.running.sampling.graph import log_density_function  # noqa: PLC0415

    deaths, years = np.full((2, 3, 2, 4), 50.0), ("1", "2", "3")  # Any counts will do.
    anyone = Identities.of([("", "", year) for year in 2 * years], range(6))
    observations = Observations(
        "", anyone, ((), ()), years, ("f", "m"), (0, 1, 5, 10), 100 * deaths, deaths, deaths
    )
    prior = VariationPrior()
    components = np.eye(2, len(observations.ages))
    data = model_data(observations, components, prior, fit_pilot(observations, components, prior))
    return log_density_function(build_model(data), data, simplify=False)


def sample(spec: MortalitySpec, report: Report = ignore) -> MortalityResult:
    """Sample the posterior, reporting ``Progress`` and ``NewDraws`` on the way."""
    spec.check()
    observations = spec.observations
    components = principal_components(observations, spec.priors.components)
    model = mortality_model(report)
    started = time.perf_counter()
    with threadpool_limits(1):  # The chains already have a thread each.
        draws, steps = _run_chains(model, spec, components.vectors, report)
    seconds = time.perf_counter() - started

    random = np.random.default_rng(spec.settings.seed)
    summaries = summarise(draws.kept_rates, observations, random, report)
    e0 = LifeTable(*summaries.medians).ex[..., 0]
    _, *e0_bounds = summaries.uncertainties[UNCERTAIN_COLUMNS.index("ex"), ..., 0]
    jumps = checks.jumps(e0, *e0_bounds)
    return MortalityResult(
        **summaries._asdict(),
        direct_e0=checks.direct_life_expectancy(observations),
        jumps=jumps,
        components=components.vectors,
        components_origin=components.origin,
        draws=draws.kept_watched(),
        statistics=convergence_statistics(draws.checked, report),
        steps=steps,
        cautions=(*observations.notes, *checks.cautions_of_jumps(observations, jumps)),
        sampling_seconds=seconds,
        versions=library_versions(),
    )


def _run_chains(
    model: native.NativeModel, spec: MortalitySpec, components: Floats, report: Report
) -> tuple[Draws, Steps]:
    observations, prior, settings = spec.observations, spec.priors.variation, spec.settings
    pilot = fit_pilot(observations, components, prior, report)
    data = model_data(observations, components, prior, pilot)
    packed, lengths = packing.pack_data(data), packing.dimension_lengths(data)
    size = sum(lengths[dimension] for dimension in DIMENSIONS.values())
    draws = Draws(spec)

    def take(number: int, points: Floats) -> None:
        values = np.array([model.evaluate(packed, point).parameters for point in points])
        report(draws.add(number, packing.split(values, DIMENSIONS, lengths)))

    chains = (StreamingChain(model, packed, size, settings, i) for i in range(settings.chains))
    return draws, follow_chains(chains, size, take, report)
