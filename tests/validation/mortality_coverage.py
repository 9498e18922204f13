"""How often the 95% intervals hold the truth that simulated deaths were drawn from.

python -m tests.validation.mortality_coverage
"""

from sample_projects.simulation import simulate
from tests.benchmarks.report import Report
from tests.validation.mortality_cases import covered_shares, spec_of
from tfrdesk.analyses.mortality.run import engine

MEDIAN_POPULATIONS = (3000, 30_000, 300_000)
SEEDS = range(1, 5)
"""An area's years hit or miss together, so the share in one region of 20 is itself noisy."""


def main():
    report = Report()
    for size in MEDIAN_POPULATIONS:
        shares, divergences = [], 0
        for seed in SEEDS:
            simulated = simulate(areas=20, years=12, seed=seed, size=size)
            result = engine.sample(spec_of(simulated.sheet))
            shares.append(covered_shares(simulated, result))
            divergences += result.steps.diverging.sum()
        for what in shares[0]:
            each = [100 * found[what] for found in shares]
            report.add(
                f"Areas of about {size:,}: true {what} covered", sum(each) / len(each), "%", 99, 90
            )
            print("  by seed:", *(f"{share:.1f}" for share in each))
        report.add("  divergences", divergences, at_most=0)
    report.finish()


if __name__ == "__main__":
    main()
