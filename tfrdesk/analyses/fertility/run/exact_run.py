"""Carries out a run by numerical integration. It is quick, and needs no PyMC."""

import time

import numpy as np

from tfrdesk.analyses.fertility.model import cautions
from tfrdesk.analyses.fertility.model.exact.draws import COUNT
from tfrdesk.analyses.fertility.model.exact.posterior import ExactPosterior, exact_posterior
from tfrdesk.analyses.fertility.run.spec import FertilityResult, FertilitySpec
from tfrdesk.core.progress import Report, ignore
from tfrdesk.version import library_versions


def integrate(spec: FertilitySpec, report: Report = ignore) -> FertilityResult:
    spec.check()
    started = time.perf_counter()
    exact, pools = exact_posterior(spec.populations, spec.priors, report=report)
    rng = np.random.default_rng(spec.settings.seed)
    draws = {}
    if pools:
        mu, sigma = np.stack([pool.draws(COUNT, rng) for pool in pools], axis=-1).astype(np.float32)
        draws = {"mu": mu[None], "sigma": sigma[None]}
    seconds = time.perf_counter() - started
    return FertilityResult(exact, draws, cautions_for(spec, exact), seconds, library_versions())


def cautions_for(spec: FertilitySpec, exact: ExactPosterior) -> tuple[str, ...]:
    _, sd, *ends = (exact.apparent or exact).summary([1, 99])
    about_bounds = cautions.about_bounds(spec.populations, spec.priors, sd, np.array(ends))
    return (*about_bounds, *cautions.about_priors(spec.populations, spec.priors))
