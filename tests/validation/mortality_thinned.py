"""Keeps 8% of Sweden's deaths and people, and asks how near the estimates come to the whole.

python -m tests.validation.mortality_thinned [MODEL ...]
"""

import sys
from collections import defaultdict

import numpy as np

from tests.benchmarks.report import Report
from tests.validation.mortality_cases import (
    carried_out,
    root_mean_square,
    sheet_of_counts,
    spec_of,
    swedish_counts,
)
from tfrdesk.analyses.mortality.model import direct
from tfrdesk.demography.life_table import life_table

SHARE, SEEDS = 0.08, range(3)
BASELINE = "national rates times each county's ratio"


def without_a_model(seen):
    """Death rates from the thinned counts."""
    national = seen.deaths.sum(axis=0) / seen.exposure.sum(axis=0)
    ratios = seen.deaths.sum(axis=(1, 2, 3)) / (national * seen.exposure).sum(axis=(1, 2, 3))
    return {
        BASELINE: ratios[:, None, None, None] * national,
        "national rates": national,
        "direct": seen.deaths / seen.exposure,
    }


def main():
    report, counts = Report(), swedish_counts().query("1994 <= Year <= 2003")
    whole, models = spec_of(sheet_of_counts(counts)).observations, sys.argv[1:] or ["recommended"]
    wanted = life_table(whole.deaths / whole.exposure, whole.ages).ex[..., 0]
    errors, held = defaultdict(list), defaultdict(list)
    for seed in SEEDS:
        kept = np.random.default_rng(seed).binomial(counts.Deaths.astype(int), SHARE)
        sheet = sheet_of_counts(counts.assign(Deaths=kept, Population=counts.Population * SHARE))
        seen = spec_of(sheet).observations
        for name, rates in without_a_model(seen).items():
            error = life_table(rates, seen.ages).ex[..., 0] - wanted
            errors[name].append(error[np.isfinite(error)])  # An open group may have no deaths.
        people = whole.exposure - seen.exposure
        unseen = life_table((whole.deaths - seen.deaths) / people, seen.ages)
        for model in models:
            result = carried_out(spec_of(sheet, model=model, chains=2, draws=300)).result
            e0, variance = (
                each[:, :, :2, 0] for each in (result.life_table.ex, result.uncertainty("ex")[0])
            )
            errors[model].append((e0 - wanted).ravel())
            sd = np.sqrt(variance + direct.variances(unseen, people)[1][..., 0])
            held[model].append(abs(e0 - unseen.ex[..., 0]) < direct.Z_95 * sd)
    rmse = {name: root_mean_square(np.concatenate(each)) for name, each in errors.items()}
    for name, error in rmse.items():
        most = min(0.53, rmse[BASELINE]) if name == "recommended" else None
        report.add(f"RMSE of e0: {name}", error, "yr", at_most=most)
    for model, shares in held.items():
        report.add(
            f"Unseen deaths' e0 inside the 95% interval: {model}", 100 * np.mean(shares), "%"
        )
    report.finish()


if __name__ == "__main__":
    main()
