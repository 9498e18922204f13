"""A simulated state of 200 areas over 38 years, with the default settings."""

from tests.benchmarks.mortality import measure
from tests.benchmarks.report import Report
from tests.validation.mortality_cases import covered_shares, spec_of
from tfrdesk.analyses.mortality.inputs.simulation import simulate


def main():
    report, simulated = Report(), simulate(areas=200, years=38)
    result = measure(spec_of(simulated.sheet), report, None, 8)
    for what, share in covered_shares(simulated, result).items():
        report.add(f"True {what} inside the 95% intervals", 100 * share, "%", 99, 90)
    report.finish()


if __name__ == "__main__":
    main()
