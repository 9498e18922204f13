"""Carries out a run by numerical integration. It is quick, and needs no PyMC."""

import time

import numpy as np

from tfrdesk.analyses.fertility.model import cautions
from tfrdesk.analyses.fertility.model.exact.draws import COUNT
from tfrdesk.analyses.fertility.model.exact.posterior import Integrated, exact_posterior
from tfrdesk.analyses.fertility.model.recommended import doubts
from tfrdesk.analyses.fertility.run.spec import FertilityResult, FertilitySpec
from tfrdesk.core.flags import Flags, merged_flags
from tfrdesk.core.progress import Report, ignore
from tfrdesk.version import library_versions


def integrate(spec: FertilitySpec, report: Report = ignore) -> FertilityResult:
    spec.check()
    started = time.perf_counter()
    exact, pools, _ = found = exact_posterior(spec.assumed, report=report)
    rng = np.random.default_rng(spec.settings.seed)
    draws = {}
    if pools:
        mu, sigma = np.stack([pool.draws(COUNT, rng) for pool in pools], axis=-1).astype(np.float32)
        draws = {"mu": mu[None], "sigma": sigma[None]}
    seconds = time.perf_counter() - started
    return FertilityResult(
        exact,
        draws,
        cautions_for(spec, found),
        seconds,
        library_versions(),
        flags=flags_for(spec, found),
    )


def cautions_for(spec: FertilitySpec, found: Integrated) -> tuple[str, ...]:
    populations, priors, nations = spec.populations, spec.priors, spec.assumed.nations
    _, sd, *ends = (found.posterior.apparent or found.posterior).summary([1, 99])
    return (
        *cautions.about_bounds(populations, priors, sd, np.array(ends)),
        *(doubts.cautions(populations, priors, nations) if nations else ()),
        *cautions.about_priors(spec.assumed),
    )


def flags_for(spec: FertilitySpec, found: Integrated) -> Flags:
    assumed, apparent = spec.assumed, found.posterior.apparent or found.posterior
    return merged_flags(
        doubts.flags(spec.populations, assumed.nations, assumed.shifts) if assumed.nations else {},
        cautions.moved_by_pooling(assumed, apparent.summary([50])[2], found.unpooled),
    )
