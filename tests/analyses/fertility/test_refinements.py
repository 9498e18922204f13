"""Covariates, neighbours, other years and a known total, on simulated truth."""

import numpy as np
import pytest
from scipy import ndimage

from tests.analyses.fertility.simulated import exact_run, points, recommended, row_of, with_columns
from tests.support import sheet_of
from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.core.errors import InputError

SIDE = 16
PAIRS = tuple(
    (f"A{n}", f"A{n + step}")
    for n in range(SIDE**2)
    for step in (1, SIDE)
    if n + step < SIDE**2 and (step > 1 or (n + 1) % SIDE)
)


def simulated(structure, rng, years=(2010,)):
    """Small areas whose log TFRs are ``structure`` and a little of their own."""
    truth = 1.8 * np.exp(np.tile(structure, len(years)))
    truth *= rng.lognormal(0, 0.04, len(truth))
    areas = [(year, f"A{n}") for year in years for n in range(len(structure))]
    rows = (
        row_of(tfr, 200, year=year, name=name, rng=rng)
        for tfr, (year, name) in zip(truth, areas, strict=True)
    )
    return sheet_of(*rows), truth


def judged(sheet, truth, **refinements):
    low, median, high = points(sheet, recommended(pooled=True, has_own_error=False, **refinements))
    return np.sqrt(np.mean(np.log(median / truth) ** 2)), np.mean((low < truth) & (truth < high))


def assert_it_helps(sheet, truth, **refinements):
    (before, _), (after, coverage) = judged(sheet, truth), judged(sheet, truth, **refinements)
    assert after < 0.85 * before
    assert 0.72 < coverage < 0.88


def test_a_covariate():
    rng = np.random.default_rng(0)
    scores = rng.normal(size=SIDE**2)
    sheet, truth = simulated(-0.15 * scores, rng)
    sheet = with_columns(sheet, {counts.COVARIATES[1]: 50_000 + 9000 * scores})
    assert_it_helps(sheet, truth, covariates=True)
    run = exact_run(sheet, recommended(pooled=True, covariates=True))
    ((name, slope, error),) = run.spec.assumed.smoothed.effects
    assert name == "Covariate 2"
    assert abs(slope + 0.15) < 2.5 * error < 0.03


def test_neighbours():
    rng = np.random.default_rng(1)
    field = ndimage.gaussian_filter(rng.normal(size=(SIDE, SIDE)), 2.5).ravel()
    assert_it_helps(*simulated(0.15 * field / field.std(), rng), neighbours=PAIRS)


def test_other_years():
    rng = np.random.default_rng(2)
    sheet, truth = simulated(rng.normal(0, 0.15, 80), rng, (2000, 2005, 2010, 2015))
    assert_it_helps(sheet, truth, years=True)


def test_what_tells_nothing_does_no_harm():
    rng = np.random.default_rng(3)
    sheet, truth = simulated(rng.normal(0, 0.15, SIDE**2), rng)
    sheet = with_columns(sheet, {column: rng.normal(size=SIDE**2) for column in counts.COVARIATES})
    error, coverage = judged(sheet, truth, covariates=True, neighbours=PAIRS)
    assert error < 1.02 * judged(sheet, truth)[0]
    assert 0.72 < coverage < 0.88


def test_an_option_that_has_nothing_to_go_on_says_so():
    sheet, _ = simulated(np.zeros(4), np.random.default_rng(0), (2010, 2012))
    priors = recommended(pooled=True, covariates=True, years=True, neighbours=(("X", "Y"),))
    run = exact_run(sheet, priors)
    assert len(run.result.cautions) == 3
    assert not run.spec.assumed.smoothed.offsets.any()


def test_a_known_total_undoes_an_undercount():
    truth, sizes = np.array([3.0, 4, 5, 6]), np.array([400_000, 200_000, 100_000, 50_000])
    rows = [row_of(0.88 * tfr, size, "KEN") for tfr, size in zip(truth, sizes, strict=True)]
    priors = recommended("KEN", total_tfr=np.average(truth, weights=sizes))
    assert points(rows, priors)[1] == pytest.approx(truth, rel=0.005)
    assert "moved by +14%" in exact_run(rows, priors).result.cautions[0]
    with pytest.raises(InputError, match="one country and year"):
        exact_run([*rows, row_of(4, year=2000)], priors)
