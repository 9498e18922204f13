"""How near the Laplace approximation comes to the same model sampled in PyMC.

python -m tests.validation.mortality_agreement
"""

import time

import numpy as np

from tests.benchmarks.report import Report
from tests.validation.mortality_cases import carried_out, spec_of
from tests.validation.mortality_truths import Truth, simulate_truth
from tfrdesk.analyses.mortality.run import engine


def main():
    report, sheet = Report(), simulate_truth(Truth(areas=12, years=12, extreme=1), seed=1).sheet
    engine.recommended_model()
    results = []
    for method in ("laplace", "mcmc"):
        started = time.process_time()
        results.append(carried_out(spec_of(sheet, model="recommended", method=method)).result)
        report.add(f"Processor time: {method}", time.process_time() - started, "s")
    approximate, sampled = results
    sds = [np.sqrt(each.uncertainty("ex").variance[..., 0]) for each in results]
    gaps = abs(approximate.life_table.ex - sampled.life_table.ex)[..., 0] / sds[1]
    report.add("Life expectancies", gaps.size)
    report.add("Gap between their medians: the mean", gaps.mean(), "SD")
    report.add("  the largest", gaps.max(), "SD", at_most=0.2)
    report.add("  the share within 0.2", 100 * (gaps < 0.2).mean(), "%")
    report.add("Mean ratio of their SDs", (sds[0] / sds[1]).mean(), at_most=1.05, at_least=0.95)
    report.add("Divergences", sampled.steps.diverging.sum(), at_most=0)
    report.add("Highest R-hat of e0", sampled.statistic("e0", "r_hat").max(), at_most=1.01)
    report.finish()


if __name__ == "__main__":
    main()
