"""How often the 95% intervals hold a simulated truth that neither model shares.

python -m tests.validation.mortality_coverage [published]
"""

import sys

import numpy as np

from tests.benchmarks.report import Report
from tests.validation.mortality_cases import carried_out, root_mean_square, spec_of
from tests.validation.mortality_truths import Truth, simulate_truth
from tfrdesk.demography.life_table import life_table

TRUTHS = {
    "30 areas of about 30,000, 15 years": Truth(),
    "About 3,000": Truth(size=3000),
    "About 300,000, with noise in every cell": Truth(size=300_000, noise=0.03),
    "No drift": Truth(drift=0),
    "Twice the differences, drift and shock": Truth(lasting=0.24, drift=0.03, shock=0.4),
    "One year, 60 areas": Truth(areas=60, years=1),
}
SEEDS = range(11, 14)
"""An area's years hit or miss together, so the share in one region is itself noisy."""


def errors_and_hits(truth, seed, model):
    """Of (area, year, sex)."""
    simulated = simulate_truth(truth, seed)
    result = carried_out(spec_of(simulated.sheet, model=model, chains=2, draws=300)).result
    true = life_table(simulated.rates, simulated.observations.ages).ex[..., 0]
    _, lower, upper = (each[:, :, :2, 0] for each in result.uncertainty("ex"))
    return result.life_table.ex[:, :, :2, 0] - true, (lower <= true) & (true <= upper)


def main():
    report, model = Report(), [*sys.argv[1:], "recommended"][0]
    for name, truth in list(TRUTHS.items())[: 1 if model == "published" else None]:
        errors, hits = np.stack([errors_and_hits(truth, seed, model) for seed in SEEDS], axis=1)
        extreme = slice(None), slice(truth.extreme)
        report.add(f"{name}: true e0 held", 100 * hits.mean(), "%", 98, 92)
        report.add("  RMSE", root_mean_square(errors), "yr")
        report.add("  held in the extreme areas", 100 * hits[extreme].mean(), "%", at_least=85)
        report.add("  bias there", errors[extreme].mean(), "yr", 1, -1)
    report.finish()


if __name__ == "__main__":
    main()
