"""The share of areas that each check flags, where the simulated counts have nothing wrong.

python -m tests.validation.mortality_false_alarms [MODEL ...]
"""

import sys
from collections import defaultdict

from sample_projects.simulation import simulate
from tests.benchmarks.report import Report
from tests.validation.mortality_cases import carried_out, spec_of
from tests.validation.mortality_truths import Truth, simulate_truth
from tfrdesk.analyses.mortality.run.verdict import judge


def regions(model):
    """The published model is known to miss lasting differences, and takes minutes."""
    yield simulate(areas=12, years=12, seed=3, last_year=2020, size=40_000)
    yield simulate_truth(Truth(areas=50, years=6, extreme=0), 0)
    if model != "published":
        yield simulate(areas=60, years=10, seed=1, size=10_000)
        yield simulate_truth(Truth(areas=60, years=20, extreme=0), 1)
        yield simulate_truth(Truth(areas=60, years=10, size=3000, extreme=0), 2)
        yield simulate_truth(Truth(areas=60, years=10, size=300_000, extreme=0, noise=0.03), 3)
        yield simulate_truth(Truth(areas=100, years=1, extreme=0), 4)


def main():
    report = Report()
    for model in sys.argv[1:] or ("recommended", "direct"):
        flagged, areas, unfit = defaultdict(set), 0, 0
        for simulated in regions(model):
            run = carried_out(spec_of(simulated.sheet, model=model, chains=2, draws=300))
            for place, reasons in run.result.flags.items():
                area = areas + place // len(run.spec.observations.years)
                for reason in (it for it in reasons if not it.startswith("No direct")):
                    flagged[reason.split(". ")[0][:56]].add(area)
            areas += len(run.spec.observations.members)
            unfit += any(check.level for check in judge(run).checks if check.is_of_fit)
        report.add(f"{model}: areas", areas)
        for finding, found in flagged.items():
            report.add(f"  {finding}", 100 * len(found) / areas, "%", at_most=2)
        report.add("  Any check", 100 * len(set().union(*flagged.values())) / areas, "%", at_most=2)
        report.add("  Regions that fail a check of the fit", unfit, at_most=0)
    report.finish()


if __name__ == "__main__":
    main()
