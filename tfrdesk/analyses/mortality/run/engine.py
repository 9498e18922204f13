"""Carries out a mortality run that samples, in this process."""

import math
import time
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from threadpoolctl import threadpool_limits

from tfrdesk.analyses.mortality.model import model_data as published
from tfrdesk.analyses.mortality.model.components import principal_components
from tfrdesk.analyses.mortality.model.contrasts import sex_contrasts
from tfrdesk.analyses.mortality.model.observations import Observations
from tfrdesk.analyses.mortality.model.pilot import fit_pilot
from tfrdesk.analyses.mortality.model.priors import VariationPrior
from tfrdesk.analyses.mortality.model.recommended import laplace
from tfrdesk.analyses.mortality.model.recommended import model_data as recommended
from tfrdesk.analyses.mortality.model.recommended.terms import design_of
from tfrdesk.analyses.mortality.run.computing import finished
from tfrdesk.analyses.mortality.run.draws import Draws
from tfrdesk.analyses.mortality.run.spec import MortalityResult, MortalitySpec
from tfrdesk.analyses.mortality.run.summaries import summarise
from tfrdesk.core.arrays import Floats
from tfrdesk.core.identities import Identities
from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.running.diagnostics import convergence_statistics
from tfrdesk.running.run import Steps
from tfrdesk.running.sampling import native, packing
from tfrdesk.running.sampling.engine import follow_chains
from tfrdesk.running.sampling.streaming.chain import StreamingChain, compiled_transition

_SOURCES = {
    "published": ("pymc_model", "model_data"),
    "recommended": tuple(
        f"recommended/{it}" for it in ("pymc_model", "model_data", "kernels", "terms")
    ),
}
_loaded: dict[str, native.NativeModel] = {}


def warm_up(report: Report = ignore) -> None:
    """Only the sampler: most runs need neither model compiled, and the others just one."""
    compiled_transition()


def published_model(report: Report = ignore) -> native.NativeModel:
    return _model("published", report)


def recommended_model(report: Report = ignore) -> native.NativeModel:
    return _model("recommended", report)


def _model(name: str, report: Report) -> native.NativeModel:
    if name not in _loaded:
        report(Progress("Loading the model"))
        modules = ("kernels", "operations", *_SOURCES[name])
        _loaded[name] = native.load_or_compile(
            "mortality" if name == "published" else name,
            [f"analyses/mortality/model/{module}.py" for module in modules],
            partial(_build, name, report),
        )
        compiled_transition()
    return _loaded[name]


def _build(name: str, report: Report) -> Any:
    report(Progress("Compiling the model (first time only, about a minute)"))
    # Only when nothing is cached, since they are slow to import.
    from tfrdesk.analyses.mortality.model import pymc_model as of_published  # noqa: PLC0415
    from tfrdesk.analyses.mortality.model.recommended import pymc_model  # noqa: PLC0415
    from tfrdesk.running.sampling.graph import log_density_function  # noqa: PLC0415

    deaths, years = np.full((2, 3, 2, 4), 50.0), ("1", "2", "3")  # Any counts will do.
    anyone = Identities.of([("", "", year) for year in 2 * years], range(6))
    seen = Observations(
        "", anyone, ((), ()), years, ("f", "m"), (0, 1, 5, 10), 100 * deaths, deaths, deaths
    )
    if name == "published":
        prior, components = VariationPrior(), np.eye(2, len(seen.ages))
        data = published.model_data(seen, components, prior, fit_pilot(seen, components, prior))
        return log_density_function(of_published.build_model(data), data, simplify=False)
    pilot = laplace.fit(seen, design_of(seen), np.random.default_rng(0))
    data = recommended.model_data(seen, pilot)
    return log_density_function(pymc_model.build_model(data), data, simplify=False)


class _Prepared(NamedTuple):
    data: packing.DataByDimension
    dimensions: dict[str, str]
    arranged: Callable[[dict[str, Floats]], dict[str, Floats]]
    """Those parameters that ``Draws`` takes in another form than the model gives."""
    fields: dict[str, Any]
    """Of the result."""


def sample(spec: MortalitySpec, report: Report = ignore) -> MortalityResult:
    """Sample the posterior, reporting ``Progress`` and ``NewDraws`` on the way."""
    spec.check()
    with threadpool_limits(1):  # The chains already have a thread each.
        prepared = (_published if spec.model.name == "published" else _recommended)(spec, report)
        model = _model(spec.model.name, report)
        started = time.perf_counter()
        draws, steps = _run_chains(model, spec, prepared, report)
    seconds = time.perf_counter() - started

    random, count = np.random.default_rng(spec.settings.seed), math.prod(spec.stored_draws)
    summaries, _ = summarise(draws.rates_of, count, spec.observations, random, report)
    return finished(
        spec,
        seconds,
        **summaries._asdict(),
        **prepared.fields,
        draws=draws.kept_watched(),
        statistics=convergence_statistics(draws.checked, report),
        mixing=draws.mixing(report),
        steps=steps,
    )


def _published(spec: MortalitySpec, report: Report) -> _Prepared:
    seen, prior = spec.observations, spec.priors.variation
    components = principal_components(seen, spec.priors.components)
    pilot = fit_pilot(seen, components.vectors, prior, report)
    areas, years, sexes, ages = seen.deaths.shape

    def by_sex(contrasts: Floats, each: int) -> Floats:
        return (sex_contrasts(sexes) @ contrasts.reshape(-1, sexes, each)).reshape(contrasts.shape)

    def arranged(values: dict[str, Floats]) -> dict[str, Floats]:
        coefficients = by_sex(values["coefficient"], areas * years)
        by_component = coefficients.reshape(len(coefficients), spec.component_count, -1)
        return {
            "log_rate": np.moveaxis(
                values["log_rate"].reshape(-1, sexes, areas, years, ages), 1, 3
            ),
            "trend": by_sex(values["trend"], years),
            "coefficient": by_component.swapaxes(1, 2),
        }

    data = published.model_data(seen, components.vectors, prior, pilot)
    fields = {"components": components.vectors, "components_origin": components.origin}
    return _Prepared(data, published.DIMENSIONS, arranged, fields)


def _recommended(spec: MortalitySpec, report: Report) -> _Prepared:
    seen = spec.observations
    pilot = laplace.fit(seen, spec.design, np.random.default_rng(spec.settings.seed), report)

    def arranged(values: dict[str, Floats]) -> dict[str, Floats]:
        return {"log_rate": values["log_rate"].reshape(-1, *seen.deaths.shape)}

    return _Prepared(recommended.model_data(seen, pilot), recommended.DIMENSIONS, arranged, {})


def _run_chains(
    model: native.NativeModel, spec: MortalitySpec, prepared: _Prepared, report: Report
) -> tuple[Draws, Steps]:
    settings, (data, dimensions, arranged, _) = spec.settings, prepared
    packed, lengths = packing.pack_data(data), packing.dimension_lengths(data)
    size = sum(lengths[dimension] for dimension in dimensions.values())
    draws = Draws(spec)

    def take(number: int, points: Floats) -> None:
        flat = np.array([model.evaluate(packed, point).parameters for point in points])
        values = packing.split(flat, dimensions, lengths)
        with np.errstate(all="ignore"):  # Early in warm-up a chain can be anywhere.
            values |= arranged(values)
        report(draws.add(number, values))

    chains = (StreamingChain(model, packed, size, settings, i) for i in range(settings.chains))
    return draws, follow_chains(chains, size, take, report)
