"""Default runs against posteriors that were worked out without sampling."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from tests.support import KANAMARI_WOMEN, area, fertility_of, judge, load_project, sampled, sheet_of
from tfrdesk.analyses.fertility.model.priors import (
    AgePatternPrior,
    ChildMortalityPrior,
    PoolingPrior,
    Priors,
)
from tfrdesk.analyses.fertility.outputs.posterior_tables import estimates
from tfrdesk.analyses.samples import SAMPLES
from tfrdesk.running.verdict import Level

GEORGIA = pd.read_csv(
    Path(__file__).parent / "reference" / "georgia_posteriors.csv", comment="#", dtype={"id": str}
)
KANAMARI = Priors(child_mortality=ChildMortalityPrior("beta", a=3.99, b=114.26))
# By numerical integration of the published equations: mean, sd, and the 10%, 50% and 90% points.
CASES = {
    "Kanamari": (area(191, KANAMARI_WOMEN), KANAMARI, (8.506, 0.909, 7.369, 8.460, 9.707)),
    "Kanamari, β unbounded": (
        area(191, KANAMARI_WOMEN),
        replace(KANAMARI, age_pattern=AgePatternPrior(cut=False)),
        (8.544, 1.004, 7.325, 8.476, 9.833),
    ),
    "no children": (
        area(0, (3, 2, 2, 1, 1, 1, 1), 0.02),
        Priors(),
        (0.674, 0.678, 0.071, 0.466, 1.554),
    ),
    "high mortality": (
        area(2400, (1500, 1300, 1100, 900, 700, 550, 450), 0.15),
        Priors(),
        (2.794, 0.213, 2.531, 2.781, 3.074),
    ),
}


def assert_matches(run, reference):
    found = estimates(run, (10, 50, 90)).to_frame()
    for key in ("mean", "q10", "q50", "q90"):
        assert np.abs((found[key] - reference[key]) / reference["sd"]).max() < 0.2, key
    assert np.abs(found["sd"] / reference["sd"] - 1).max() < 0.1


def assert_well_sampled(run):
    result = run.result
    assert not result.steps.diverging.any()
    assert result.gaps.max() < 0.2
    assert max(result.statistic(name, "r_hat").max() for name in result.draws) <= 1.01
    assert min(result.statistic(name, "ess_bulk").min() for name in result.draws) >= 2000


def georgia_reference(model):
    return GEORGIA[GEORGIA.model == model].reset_index()


@pytest.mark.parametrize("model", ["pooled", "unpooled"])
def test_georgia(georgia, model):
    run = sampled(
        fertility_of(georgia).counts, Priors(pooling=PoolingPrior(enabled=model == "pooled"))
    )
    assert list(run.spec.populations.ids) == list(georgia_reference(model).id)
    assert_matches(run, georgia_reference(model))
    assert_well_sampled(run)
    if model == "pooled":
        assert run.result.draws["mu"].mean() == pytest.approx(2.186, abs=0.002)
        assert run.result.draws["sigma"].mean() == pytest.approx(0.213, abs=0.002)


def case_reference(name):
    return dict(zip(("mean", "sd", "q10", "q50", "q90"), CASES[name][2], strict=True))


@pytest.mark.parametrize("name", CASES)
def test_single_populations(name):
    row, priors, _ = CASES[name]
    run = sampled(sheet_of(row), priors)
    assert_matches(run, case_reference(name))
    assert_well_sampled(run)


@pytest.mark.parametrize(
    ("sample", "reference"),
    list(zip(SAMPLES[:2], [georgia_reference("pooled"), case_reference("Kanamari")], strict=True)),
    ids=[sample.title for sample in SAMPLES[:2]],
)
def test_each_fertility_sample_opens_with_a_right_and_current_run(sample, reference):
    project = load_project(sample.path)
    run = project.runs[-1]
    assert sample.path.stat().st_size < 10e6
    assert_matches(run, reference)
    assert judge(run).level is Level.GOOD
    assert not project.changes_since(run)
    assert "Schmertmann and Hauer" in project.description
