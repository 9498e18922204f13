"""The recommended model: against registered fertility, and one method against the other."""

import numpy as np
import pytest

from tests.analyses.fertility.simulated import exact_run, recommended, row_of, with_columns
from tests.support import KANAMARI_WOMEN, area, fertility_of, sampled, sheet_of
from tests.validation import registers
from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.model.priors import PoolingPrior, Priors
from tfrdesk.analyses.fertility.model.recommended.migration import FITTED
from tfrdesk.analyses.fertility.run import summaries

TARGETS = {
    "Europe's regions": (1.9, 88),
    "Sweden's counties": (2.3, 90),
    "US counties": (3.0, 88),
    "Nations": (1.8, 88),
}


def test_the_calibration_is_the_fit_and_holds_for_countries_and_states_left_out(outside):
    table, fit = registers.both_models(registers.read_registers(outside / "validation"))
    for name, (error, most_held) in TARGETS.items():
        found = table.loc["Recommended", name]
        assert found["Median error, %"] <= error, name
        assert 72 <= found["80% holds"] <= most_held, name
    assert table.loc["Recommended", "US counties"]["RMSE, %"] <= 6
    shipped, fitted = (np.hstack(list(vars(each).values())) for each in (FITTED, fit))
    assert shipped == pytest.approx(fitted, rel=0.02)


def surveyed():
    rng = np.random.default_rng(0)
    tfr = rng.lognormal(1.5, 0.2, 16)
    rows = [row_of(each, 600, "KEN", name=f"A{n}", rng=rng) for n, each in enumerate(tfr)]
    columns = dict.fromkeys(counts.ERRORS, [25] * 8) | {counts.COVARIATES[0]: tfr}
    return with_columns(sheet_of(*rows), columns | {counts.COUNTRY: ["NER"] * 5 + ["?"]})


@pytest.mark.parametrize(
    ("sheet", "priors"),
    [
        pytest.param(surveyed(), recommended("KEN"), id="not pooled"),
        pytest.param(surveyed(), recommended("KEN", True, covariates=True), id="a covariate"),
        pytest.param(
            sheet_of(*(row_of(1.8, 20, rng=np.random.default_rng(n)) for n in range(30))),
            recommended(pooled=True, total_tfr=2),
            id="tiny areas, and a total",
        ),
    ],
)
def test_both_methods_agree_on_every_parameter(sheet, priors):
    runs = sampled(sheet, priors, draws=2000), exact_run(sheet, priors)
    assert runs[0].result.gaps.max() < 0.2
    assert not runs[0].result.steps.diverging.any()
    for name, labels in runs[0].spec.labels.items():
        draws = [summaries.draws_of_one(run, name, len(labels) - 1) for run in runs]
        by_sampling, by_integration = (np.percentile(each, [10, 50, 90]) for each in draws)
        assert by_sampling == pytest.approx(by_integration, abs=0.2 * float(draws[0].std())), name


@pytest.mark.parametrize("priors", [Priors(pooling=PoolingPrior(True)), recommended("USA", True)])
def test_both_methods_agree_on_outliers_at_either_end(georgia, priors):
    unlike = (191, KANAMARI_WOMEN), (13, [550] * 7), (26, [1.5] * 7)
    outliers = [area(*each, year=2010) for each in unlike]
    run = sampled(sheet_of(*fertility_of(georgia).counts.rows[:80], *outliers), priors)
    assert run.result.gaps.max() < 0.2
    assert not run.result.steps.diverging.any()
