"""The exact method, on Georgia and on simulated counties and tracts, in processor time."""

import resource
import sys
import time
from functools import partial

import numpy as np

from tests.benchmarks.report import Report
from tests.support import area, fertility_of, load_project, sheet_of
from tfrdesk.analyses.fertility.model.priors import ModelChoice, PoolingPrior, Priors, fit_beta
from tfrdesk.analyses.fertility.run.exact_run import integrate
from tfrdesk.analyses.fertility.run.spec import FertilitySpec
from tfrdesk.analyses.samples import GEORGIA
from tfrdesk.running.settings import SamplerSettings


def simulated(count, typical_group, spread):
    rng = np.random.default_rng(0)
    women = rng.poisson(rng.lognormal(np.log(typical_group), spread, (count, 1)), (count, 7)) + 1
    children = rng.poisson(women.sum(axis=1) * rng.normal(2.05, 0.27, count) / 7)
    q5 = rng.uniform(0.004, 0.02, count).round(6)
    return sheet_of(*map(partial(area, year=2010), children, women, q5))


def seconds(sheet, model, pooled, fresh=True):
    if fresh:
        fit_beta.cache_clear()
    priors = Priors(pooling=PoolingPrior(pooled), model=ModelChoice(model, "USA"))
    started = time.process_time()
    integrate(FertilitySpec(sheet, priors, SamplerSettings(method="exact")))
    return time.process_time() - started


def main():
    report, georgia = Report(), fertility_of(load_project(GEORGIA.path)).counts
    edited, one = georgia.with_cells({(0, 3): "1400"}), simulated(1, 500, 0)
    counties, tracts = simulated(3221, 800, 1.4), simulated(85_000, 130, 0.5)
    for model in ("published", "recommended"):
        report.add(f"Georgia, pooled, {model}", seconds(georgia, model, True), "s", at_most=1)
        report.add(
            "  after one edit", 1000 * seconds(edited, model, True, False), "ms", at_most=100
        )
        report.add("One population", 1000 * seconds(one, model, False), "ms", at_most=20)
        report.add("3,221 counties, pooled", seconds(counties, model, True), "s", at_most=5)
        report.add("85,000 tracts, unpooled", seconds(tracts, model, False), "s", at_most=60)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )
    report.add("Peak memory", peak, "MB", at_most=1000)
    report.finish()


if __name__ == "__main__":
    main()
