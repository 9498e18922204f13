"""Keeps a tenth of Sweden's deaths and people, and asks how near the estimates come to the whole.

python -m tests.validation.mortality_thinned
"""

import numpy as np

from tests.benchmarks.report import Report
from tests.validation.mortality_cases import (
    root_mean_square,
    sheet_of_counts,
    spec_of,
    swedish_counts,
)
from tfrdesk.analyses.mortality.run import engine
from tfrdesk.demography.life_table import life_table

SHARE = 0.1


def direct_e0(deaths, exposure, ages):
    return life_table(deaths / exposure, ages).ex[..., 0]


def main():
    report, counts = Report(), swedish_counts()
    whole = spec_of(sheet_of_counts(counts)).observations
    kept = np.random.default_rng(0).binomial(counts.Deaths.astype(int), SHARE)
    spec = spec_of(
        sheet_of_counts(counts.assign(Deaths=kept, Population=counts.Population * SHARE))
    )
    thinned, ages = spec.observations, whole.ages
    result = engine.sample(spec)

    wanted = direct_e0(whole.deaths, whole.exposure, ages)
    direct = direct_e0(thinned.deaths, thinned.exposure, ages)
    estimates = {
        "the model": result.life_table.ex[:, :, :2, 0],
        "direct estimates": direct,
        "the national figure": direct_e0(thinned.deaths.sum(0), thinned.exposure.sum(0), ages),
        "the unthinned national figure": direct_e0(
            whole.deaths.sum(0), whole.exposure.sum(0), ages
        ),
    }
    # With no deaths in the open age group, a direct estimate is infinite.
    usable = np.isfinite(direct)
    report.add("Figures by county, year and sex", usable.sum())
    report.add("  left out, for want of a direct estimate", (~usable).sum())
    errors = {name: root_mean_square((each - wanted)[usable]) for name, each in estimates.items()}
    for name, error in errors.items():
        report.add(f"RMSE of e0: {name}", error, "yr")
    ours = errors.pop("the model")
    for name, error in errors.items():
        wanted_gain = 40 if name == "direct estimates" else 0
        report.add(f"Closer than {name} by", 100 * (1 - ours / error), "%", at_least=wanted_gain)
    report.add("Divergences", result.steps.diverging.sum(), at_most=0)
    report.finish()


if __name__ == "__main__":
    main()
