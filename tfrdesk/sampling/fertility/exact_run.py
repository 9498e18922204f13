"""Carries out a run by numerical integration. It is quick, and needs no PyMC."""

import time

import numpy as np

from tfrdesk.fertility import cautions
from tfrdesk.fertility.exact.draws import COUNT
from tfrdesk.fertility.exact.posterior import ExactPosterior, exact_posterior
from tfrdesk.progress import Report, ignore
from tfrdesk.sampling.fertility.run import FertilityResult, FertilitySpec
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
