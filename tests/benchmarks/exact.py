"""The exact method, on Georgia and on simulated counties and tracts."""

import resource
import sys
import time

import numpy as np

from tests.benchmarks.report import Report
from tests.support import area, load_project, sheet_of
from tfrdesk.analyses.fertility.model.priors import PoolingPrior, Priors, fit_beta
from tfrdesk.analyses.fertility.run.exact_run import integrate
from tfrdesk.analyses.fertility.run.spec import FertilitySpec
from tfrdesk.analyses.samples import GEORGIA
from tfrdesk.running.settings import SamplerSettings


def simulated(count, typical_group, spread):
    rng = np.random.default_rng(0)
    women = rng.poisson(rng.lognormal(np.log(typical_group), spread, (count, 1)), (count, 7)) + 1
    children = rng.poisson(women.sum(axis=1) * rng.normal(2.05, 0.27, count) / 7)
    return sheet_of(*map(area, children, women, rng.uniform(0.004, 0.02, count).round(6)))


def seconds(sheet, pooled, fresh=True):
    if fresh:
        fit_beta.cache_clear()
    started = time.perf_counter()
    integrate(
        FertilitySpec(sheet, Priors(pooling=PoolingPrior(pooled)), SamplerSettings(method="exact"))
    )
    return time.perf_counter() - started


def main():
    report, georgia = Report(), load_project(GEORGIA.path).counts
    report.add("Georgia, pooled", seconds(georgia, True), "s", at_most=1)
    edited = georgia.with_cells({(0, 3): "1400"})
    report.add("  after one edit", 1000 * seconds(edited, True, fresh=False), "ms", at_most=100)
    report.add("One population", 1000 * seconds(simulated(1, 500, 0), False), "ms", at_most=20)
    report.add("3,221 counties, pooled", seconds(simulated(3221, 800, 1.4), True), "s", at_most=5)
    report.add(
        "85,000 tracts, unpooled", seconds(simulated(85_000, 130, 0.5), False), "s", at_most=60
    )
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )
    report.add("  peak memory", peak, "MB", at_most=1000)
    report.finish()


if __name__ == "__main__":
    main()
