"""How often the 95% intervals hold the truth that simulated deaths were drawn from.

python -m tests.validation.mortality_coverage
"""

from tests.benchmarks.report import Report
from tests.validation.mortality_cases import covered_shares, spec_of
from tfrdesk.mortality.simulation import simulate
from tfrdesk.sampling.mortality import engine

MEDIAN_POPULATIONS = (3000, 30_000, 300_000)


def main():
    report = Report()
    for seed, size in enumerate(MEDIAN_POPULATIONS, start=1):
        simulated = simulate(areas=20, years=12, seed=seed, size=size)
        result = engine.sample(spec_of(simulated.sheet))
        for what, share in covered_shares(simulated, result).items():
            report.add(f"Areas of about {size:,}: true {what} covered", 100 * share, "%", 99, 90)
        report.add("  divergences", result.steps.diverging.sum(), at_most=0)
    report.finish()


if __name__ == "__main__":
    main()
