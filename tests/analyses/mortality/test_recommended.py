"""The recommended model's algebra against plain dense matrices, and its fit against the truth."""

import numpy as np
import pytest
from scipy import linalg, stats

from sample_projects.simulation import simulate
from tests.validation.mortality_cases import carried_out, covered_shares, spec_of
from tests.validation.mortality_truths import Truth, simulate_truth
from tfrdesk.analyses.mortality.inputs.deaths import DEATHS
from tfrdesk.analyses.mortality.model.recommended import equations, spreads
from tfrdesk.analyses.mortality.model.recommended.terms import design_of
from tfrdesk.analyses.mortality.run.comparisons import Comparer, Whose
from tfrdesk.analyses.mortality.run.mixing import worst_mixing
from tfrdesk.analyses.mortality.run.spec import array_shapes
from tfrdesk.analyses.mortality.run.verdict import judge
from tfrdesk.demography.life_table import life_table, with_both_sexes

REGION = simulate_truth(Truth(areas=24, years=14), seed=0)


@pytest.fixture(scope="module")
def run():
    return carried_out(spec_of(REGION.sheet, model="recommended"))


def true_e0(simulated):
    seen = simulated.observations
    return life_table(with_both_sexes(simulated.rates, seen.exposure), seen.ages).ex[..., 0]


def test_eliminating_the_areas_is_solving_the_whole_system():
    design, random = (
        design_of(simulate(3, 4, ages=(0, 1, 15, 45, 65)).observations),
        np.random.default_rng(0),
    )
    weights, scores = random.gamma(2, 20, (3, 4, 10)), random.normal(0, 5, (3, 4, 10))
    sds = random.uniform(0.01, 0.3, (3, design.area.size))
    region, area = (
        (it.curves[:, None] * it.shapes).reshape(40, -1) for it in (design.region, design.area)
    )
    shared, own = np.tile(region, (3, 1)), linalg.block_diag(*(area * each for each in sds))
    precision = np.linalg.inv(np.diag(1 / weights.ravel()) + own @ own.T)

    system = equations.equations_of(design, equations.Quadratic(weights, scores))
    found = equations.without_areas(system, equations.roots_of(system.areas.information, sds), sds)
    assert found.information == pytest.approx(shared.T @ precision @ shared, abs=1e-7)
    assert found.score == pytest.approx(shared.T @ precision @ (scores / weights).ravel(), abs=1e-7)


def test_the_evidence_on_a_variance_is_the_marginal_likelihood_after_earlier_changes():
    random = np.random.default_rng(0)
    columns, observed = random.normal(size=(9, 6)), random.normal(0, 3, 9)
    covariance = np.linalg.inv(np.eye(6) + columns.T @ columns)
    posterior = spreads._Posterior(covariance[None], (covariance @ columns.T @ observed)[None])
    for first, end, ratio in ((0, 5, 3.0), (0, 2, 0.2)):
        posterior.evidence_on(first, end)
        posterior.rescale(np.array([ratio]))

    def likelihood(ratio):
        variances = [0.6, 0.6, 3 * ratio, 3 * ratio, 3, 1]
        spread = np.eye(9) + columns * variances @ columns.T
        return stats.multivariate_normal(cov=spread).logpdf(observed)

    expected = [likelihood(ratio) - likelihood(1) for ratio in spreads._RATIOS]
    assert posterior.evidence_on(2, 4)[0] == pytest.approx(expected, abs=1e-6)


def test_the_intervals_hold_a_truth_of_another_family(run):
    assert all(0.92 <= share <= 0.98 for share in covered_shares(REGION, run.result).values())
    assert (judge(run).word, judge(run).level) == ("fitted", 0)


def test_unlike_counties_and_a_shock_year_survive(run):
    errors = run.result.life_table.ex[..., 0] - true_e0(REGION)
    assert abs(errors[:3].mean()) < 0.5
    assert run.result.below_region[:3, :, 2].mean() > 0.9
    true_fall = np.diff(true_e0(REGION)[:, -3:-1]).mean()
    assert true_fall < -1
    assert np.diff(run.result.life_table.ex[:, -3:-1, :, 0], axis=1).mean() == pytest.approx(
        np.diff(true_e0(REGION)[:, -3:-1], axis=1).mean(), abs=0.3
    )


def test_a_gap_has_the_interval_that_the_draws_of_e0_give(run):
    e0 = run.result.draws["e0"].astype(float).reshape(-1, 24, 14)
    for one, other in (((0, 5), (7, 5)), ((0, 5), (0, 6))):
        low, gap, high = Comparer(run).gap(Whose(*one, -1), Whose(*other, -1))[:, -1]
        draws = e0[:, *one] - e0[:, *other]
        assert gap == pytest.approx(np.median(draws), abs=0.3 * draws.std())
        assert high - low == pytest.approx(3.92 * draws.std(), rel=0.2)


@pytest.mark.parametrize(
    "options",
    [
        {"areas": 1, "years": 1},
        {"areas": 2, "years": 2, "sexes": ("f",)},
        {"areas": 2, "years": 3, "sexes": ("b",), "ages": (0, 45, 65)},
        {"areas": 2, "years": 1, "sexes": ("m",), "ages": range(91)},
    ],
    ids=["one area and year", "one sex", "three age groups", "single years of age"],
)
def test_any_shape_of_region_is_fitted(options):
    simulated = simulate(**options, size=[1e6] * options["areas"])
    run = carried_out(spec_of(simulated.sheet, model="recommended"))
    assert run.result.life_table.ex[..., 0] == pytest.approx(true_e0(simulated), abs=0.6)
    assert run.result.rate_draws.shape == array_shapes(run.spec)["rate_draws"]


def test_suppressed_counts_are_not_taken_for_zeros():
    simulated = simulate(areas=6, years=2, size=[100_000] * 6)
    rows = enumerate(simulated.sheet.rows)
    hidden = {(i, DEATHS): "1-9" for i, row in rows if 0 < int(row[DEATHS]) < 10}
    result = carried_out(spec_of(simulated.sheet.with_cells(hidden), model="recommended")).result
    young = result.life_table.mx[:, :, :2, :9].sum()
    assert young == pytest.approx(simulated.rates[..., :9].sum(), rel=0.15)


def test_mixing_is_measured_as_theory_has_it():
    noise = np.random.default_rng(0).normal(size=(4, 4000, 1))
    for step in range(1, 4000):
        noise[:, step] += 0.5 * noise[:, step - 1]
    assert worst_mixing(noise) == (pytest.approx(1, abs=0.005), pytest.approx(16000 / 3, rel=0.12))
    assert worst_mixing(noise + np.arange(4)[:, None, None])[0] > 1.3
