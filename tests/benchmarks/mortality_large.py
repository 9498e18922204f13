"""A simulated state of 200 areas over 38 years, with the default settings."""

from sample_projects.simulation import simulate
from tests.benchmarks.mortality import measure
from tests.benchmarks.report import Report
from tests.validation.mortality_cases import covered_shares, spec_of


def main():
    report, simulated = Report(), simulate(areas=200, years=38)
    result = measure(spec_of(simulated.sheet), report, None, 8)
    for what, share in covered_shares(simulated, result).items():
        report.add(f"True {what} inside the 95% intervals", 100 * share, "%", 99, 90)
    report.finish()


if __name__ == "__main__":
    main()
