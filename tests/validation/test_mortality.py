"""Whole mortality runs on small simulated regions."""

import contextlib
import re
import threading
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from sample_projects.simulation import simulate
from tests.support import judge
from tests.validation.mortality_cases import covered_shares, root_mean_square, spec_of
from tfrdesk.analyses.mortality.analysis import MORTALITY
from tfrdesk.analyses.mortality.inputs import deaths
from tfrdesk.analyses.mortality.model.priors import ComponentsPrior, MortalityPriors
from tfrdesk.analyses.mortality.run import engine
from tfrdesk.analyses.mortality.run.spec import array_shapes
from tfrdesk.analyses.mortality.run.summaries import summarise, unpacked
from tfrdesk.core.errors import InputError
from tfrdesk.core.progress import Progress, Stopped, ignore
from tfrdesk.demography.life_table import life_table
from tfrdesk.running.process import Sampler
from tfrdesk.running.run import Run
from tfrdesk.running.trace import NewDraws
from tfrdesk.running.verdict import Level

STATE = simulate(areas=12, years=5)
SMALL = simulate(areas=2, years=3, ages=(0, 1, 15, 45, 65, 85))
SHORT = {"chains": 2, "warmup": 60, "draws": 40}


@pytest.fixture(scope="module")
def run():
    spec = spec_of(STATE.sheet)
    return Run("Simulated", spec, result=engine.sample(spec))


def arrays_of(result):
    groups = {"draws": result.draws, "statistics": result.statistics}
    named = {f"{group}/{name}": each for group in groups for name, each in groups[group].items()}
    return named | {name: each for name, each in vars(result).items() if hasattr(each, "shape")}


def summaries_of(rates, observations, seed):
    def rates_of(areas, year):
        return rates[:, areas, year]

    return summarise(rates_of, len(rates), observations, np.random.default_rng(seed))[0]


def test_the_default_run_passes_every_check(run):
    assert [check for check in judge(run).checks if check.level] == []


def test_the_intervals_cover_the_simulated_truth(run):
    assert all(0.9 <= share <= 0.99 for share in covered_shares(STATE, run.result).values())


def test_the_estimates_are_nearer_the_truth_than_direct_ones(run):
    observations = STATE.observations
    rates = STATE.rates, observations.deaths / observations.exposure
    true, direct = (life_table(each, observations.ages).ex[..., 0] for each in rates)
    estimates = run.result.life_table.ex[:, :, :2, 0]
    assert root_mean_square(estimates - true) < 0.8 * root_mean_square(direct - true)


def test_the_stored_draws_are_those_behind_the_life_tables(run):
    result = run.result
    e0, q5 = np.median(result.draws["e0"], axis=(0, 1)), np.median(result.under_five_mortality, 0)
    assert e0 == pytest.approx(result.life_table.ex[:, :, 2, 0].ravel(), abs=1e-4)
    assert q5 == pytest.approx(1 - result.life_table.lx[:, :, 2, 2] / 100_000, abs=1e-6)


def test_the_trend_is_labelled_by_component_sex_and_year(run):
    result = run.result
    trend = dict(zip(run.spec.labels["trend"], result.draws["trend"].mean((0, 1)), strict=True))
    for sex, name in enumerate(("female", "male")):
        mean_curve = np.log(result.life_table.mx[:, -1, sex]).mean(axis=0)
        found = [trend[f"Component {number}, {name}, 2019"] for number in (1, 2, 3)]
        assert found == pytest.approx(result.components @ mean_curve, abs=0.2)


@pytest.mark.parametrize(
    ("field", "change", "question"),
    [
        ("predicted_deaths", lambda deaths: 2 * deaths + 1, "each cell's deaths"),
        ("predicted_totals", lambda deaths: 1.2 * deaths, "the region's deaths"),
        ("region_e0", lambda years: years + 2, "add up"),
    ],
)
def test_a_misfit_fails_its_own_check_and_no_other(run, field, change, question):
    result = replace(run.result, **{field: change(getattr(run.result, field))})
    verdict = judge(replace(run, result=result))
    (failed,) = (check for check in verdict.checks if check.level)
    assert question in failed.question
    assert (failed.level, verdict.convergence) == (Level.BAD, Level.GOOD)


def test_a_correlation_that_has_not_converged_is_named(run):
    statistics = {name: rows.copy() for name, rows in run.result.statistics.items()}
    statistics["correlation"][0, 20] = 1.2
    verdict = judge(replace(run, result=replace(run.result, statistics=statistics)))
    assert verdict.word == "not converged"
    assert any("1.200 (ρ, 2016, age 1-4)" in check.finding for check in verdict.checks)


def test_summaries_in_parts_are_those_of_the_whole():
    observations = STATE.observations
    rates = STATE.rates * np.random.default_rng(0).lognormal(0, 0.1, (1000, *STATE.rates.shape))
    found = summaries_of(rates, observations, 1)
    expected = rates * observations.exposure
    both = expected.sum(axis=3, keepdims=True) / observations.exposure.sum(axis=2, keepdims=True)
    table = life_table(np.concatenate([rates, both], axis=3), observations.ages)
    np.testing.assert_allclose(found.medians, [np.median(each, 0) for each in table], rtol=1e-6)
    for column, ours in zip((table.mx, table.qx, table.ex), found.uncertainties, strict=True):
        spread = [column.var(axis=0, ddof=1), *np.quantile(column, [0.025, 0.975], axis=0)]
        np.testing.assert_allclose(ours, spread, rtol=1e-6)
    region = life_table(expected.sum(axis=1) / observations.exposure.sum(axis=0), observations.ages)
    points = np.quantile(region.ex[..., 0], [0.025, 0.5, 0.975], axis=0)
    np.testing.assert_allclose(found.region_e0[..., :2], points)
    below = (table.ex[..., :2, 0] < region.ex[:, None, ..., 0]).mean(axis=0)
    np.testing.assert_allclose(found.below_region[..., :2], below, atol=1e-6)
    stored = unpacked(
        found.rate_draws, found.medians[0, :, :, :2], found.uncertainties[0, 1:, :, :, :2]
    )
    np.testing.assert_allclose(stored, rates[::10], rtol=0.003)


def test_with_known_rates_the_predicted_deaths_are_poisson():
    observations = SMALL.observations
    rates = np.broadcast_to(SMALL.rates, (20_000, *SMALL.rates.shape))
    found = summaries_of(rates, observations, 0)
    cells = SMALL.rates * observations.exposure
    for ours, mean in (found.predicted_deaths, cells), (found.predicted_totals, cells.sum((0, 3))):
        exact = [stats.poisson(mean).ppf(share) for share in (0.025, 0.5, 0.975)]
        assert abs(ours - exact).max() <= 1


@pytest.mark.parametrize(
    ("options", "components"),
    [
        ({"areas": 1, "years": 1}, 3),
        ({"areas": 3, "years": 2, "sexes": ("f",)}, 5),
        ({"areas": 3, "years": 3, "sexes": ("b",), "ages": range(0, 90, 10)}, 1),
        ({"areas": 2, "years": 1, "ages": range(91)}, 3),
    ],
    ids=["one area and year", "one sex", "ten-year groups", "single years of age"],
)
def test_any_shape_of_region_gives_arrays_of_the_stated_shapes_near_the_truth(options, components):
    simulated = simulate(**options, size=500_000)
    priors = MortalityPriors(ComponentsPrior(components))
    spec = spec_of(simulated.sheet, priors, **SHORT)
    result = engine.sample(spec)
    assert {name: each.shape for name, each in arrays_of(result).items()} == array_shapes(spec)
    true = life_table(simulated.rates, spec.observations.ages).ex[..., 0]
    assert result.life_table.ex[:, :, :2, 0] == pytest.approx(true, abs=1)
    assert all(
        check.finding and "nan" not in check.finding
        for check in judge(Run("", spec, result=result)).checks
    )


def test_suppressed_counts_are_not_taken_for_zeros():
    simulated = simulate(areas=6, years=2, size=[100_000] * 6)

    def young_rates(shown):
        rows = enumerate(simulated.sheet.rows)
        small = {(i, deaths.DEATHS): shown for i, row in rows if int(row[deaths.DEATHS]) < 10}
        spec = spec_of(simulated.sheet.with_cells(small), chains=2, draws=200)
        return engine.sample(spec).life_table.mx[:, :, :2, 6:11]

    true = simulated.rates[..., 6:11].sum()
    assert young_rates("<10").sum() == pytest.approx(true, rel=0.15)
    assert young_rates("0").sum() < 0.7 * true


def test_a_region_whose_every_count_may_be_zero_is_refused():
    hidden = {(row, deaths.DEATHS): "<10" for row in range(len(SMALL.sheet.rows))}
    with pytest.raises(InputError, match="Too few age groups are known to have any deaths"):
        engine.sample(spec_of(SMALL.sheet.with_cells(hidden)))


def test_a_year_of_doubled_deaths_is_flagged_without_quoting_a_count():
    simulated = simulate(areas=5, years=6, size=[100_000] * 5)
    doubled = {
        (i, deaths.DEATHS): str(2 * int(row[deaths.DEATHS]))
        for i, row in enumerate(simulated.sheet.rows)
        if row[1:3] == ("Simulated 2", "2016")
    }
    result = engine.sample(spec_of(simulated.sheet.with_cells(doubled), chains=2, draws=100))
    assert np.flatnonzero(result.jumps[1, :, 2]).tolist() == [2]
    assert "Simulated 2 2016" in result.cautions[-1]
    assert not re.search(r"\d deaths", result.cautions[-1])


def test_a_seed_repeats_a_run_in_a_child_process_too_and_another_seed_differs():
    spec = spec_of(SMALL.sheet, **SHORT)
    ours = arrays_of(engine.sample(spec))
    with contextlib.closing(Sampler()) as sampler:
        theirs = arrays_of(sampler.sample(MORTALITY.method, spec, ignore, lambda: False))
    assert all(np.array_equal(ours[name], theirs[name], equal_nan=True) for name in ours)
    other = engine.sample(spec_of(SMALL.sheet, **SHORT, seed=2)).draws["e0"]
    assert len({chain.tobytes() for chain in (*ours["draws/e0"], *other)}) == 4


def test_every_draw_of_the_watched_parameters_is_reported_and_a_thousand_are_kept():
    heard = []
    spec = spec_of(SMALL.sheet, chains=1, warmup=50, draws=2000)
    result = engine.sample(spec, heard.append)
    news = [each.values for each in heard if isinstance(each, NewDraws)]
    assert all(values.keys() == spec.labels.keys() for values in news)
    reported = np.concatenate([values["e0"] for values in news])
    assert np.array_equal(reported[51::2], result.draws["e0"][0])


@pytest.mark.parametrize(
    "stage", ["Making a rough fit", "Warming up", "Making life tables", "Checking the chains"]
)
def test_a_run_can_be_stopped_at_any_stage_and_leaves_no_thread(stage):
    def stop(message):
        if isinstance(message, Progress) and message.stage == stage:
            raise Stopped

    threads = set(threading.enumerate())
    with pytest.raises(Stopped):
        engine.sample(spec_of(SMALL.sheet, **SHORT), stop)
    assert set(threading.enumerate()) == threads
