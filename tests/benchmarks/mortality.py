"""Sweden's 21 counties over 34 years, with the default settings."""

import resource
import sys
import time

from tests.benchmarks.report import Report
from tests.validation.mortality_cases import sheet_of_counts, spec_of, swedish_counts
from tfrdesk.analyses.mortality.model import checks
from tfrdesk.analyses.mortality.run import engine
from tfrdesk.analyses.mortality.run.memory import bytes_needed
from tfrdesk.analyses.mortality.run.spec import PARAMETERS


def peak_gigabytes(whose=resource.RUSAGE_SELF):
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(whose).ru_maxrss * unit / 1e9


def measure(spec, report, most_seconds, most_gigabytes):
    """Add a run's time, memory and convergence to the report, and give its result."""
    engine.published_model()
    started, cpu = time.perf_counter(), time.process_time()
    result = engine.sample(spec)
    report.add("Cells", spec.observations.deaths.size)
    report.add(
        "From the sheet to the life tables", time.perf_counter() - started, "s", most_seconds
    )
    report.add("  of which sampling", result.sampling_seconds, "s")
    report.add("  processor time", time.process_time() - cpu, "s")
    report.add("Peak memory", peak_gigabytes(), "GB", most_gigabytes)
    report.add("  as estimated beforehand", bytes_needed(spec) / 1e9, "GB", None, peak_gigabytes())
    report.add("Divergences", result.steps.diverging.sum(), at_most=0)
    for name in spec.checked_labels:
        most, fewest = (1.05, None) if PARAMETERS[name].is_shared else (1.01, 400)
        report.add(f"{name}: highest R-hat", result.statistic(name, "r_hat").max(), at_most=most)
        report.add("  lowest bulk ESS", result.statistic(name, "ess_bulk").min(), at_least=fewest)
    within = checks.cells_within(spec.observations, result.predicted_deaths)
    report.add("Cells inside their 95% predictive intervals", 100 * within.mean(), "%", None, 95)
    within = checks.totals_within(spec.observations, result.predicted_totals)
    report.add("Totals inside theirs", 100 * within.mean(), "%")
    return result


def main():
    report = Report()
    result = measure(spec_of(sheet_of_counts(swedish_counts())), report, 300, 3)
    gaps = abs(checks.gaps_from_direct(result.region_e0[1], result.direct_e0))
    report.add("National e0 from the direct figure: the largest gap", gaps.max(), "yr", at_most=0.1)
    report.add("  the mean gap", gaps.mean(), "yr")
    report.finish()


if __name__ == "__main__":
    main()
