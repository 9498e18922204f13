from dataclasses import replace

import numpy as np
import pytest
from arviz_stats.base import array_stats
from scipy import signal

from tests.support import judge
from tfrdesk.running import diagnostics
from tfrdesk.running.diagnostics import convergence_statistics
from tfrdesk.running.run import STATISTICS
from tfrdesk.running.verdict import Level


def autoregressive(rho, shape=(4, 20_000)):
    """Chains with unit variance, whose correlation at lag k is rho ** k."""
    noise = np.random.default_rng(2).normal(size=shape)
    return signal.lfilter([np.sqrt(1 - rho**2)], [1, -rho], noise)


def statistics_of(chains):
    values = diagnostics.convergence_statistics({"x": chains[..., None]})["x"]
    return dict(zip(STATISTICS, values[:, 0], strict=True))


def test_statistics_match_the_theory_of_an_autoregressive_chain():
    found, effective = statistics_of(autoregressive(0.6)), 80_000 * 0.4 / 1.6
    assert found["r_hat"] == pytest.approx(1, abs=0.001)
    assert found["ess_bulk"] == pytest.approx(effective, rel=0.08)
    assert effective < found["ess_tail"] < 80_000
    assert found["naive_se"] == pytest.approx(80_000**-0.5, rel=0.02)
    assert found["time_series_se"] == pytest.approx(effective**-0.5, rel=0.05)


def test_r_hat_sees_a_chain_that_differs_only_in_spread():
    assert statistics_of(autoregressive(0) * [[1], [1], [1], [3]])["r_hat"] > 1.1


def test_autocorrelation_and_energy_match_the_theory():
    chains = autoregressive(0.6)
    assert diagnostics.autocorrelation(chains[0], 5) == pytest.approx(0.6 ** np.arange(6), abs=0.03)
    assert diagnostics.energy_fraction(chains) == pytest.approx([2 * (1 - 0.6)] * 4, abs=0.04)


@pytest.mark.parametrize(
    ("statistic", "value", "level"),
    [
        ("r_hat", 1.02, Level.DOUBTFUL),
        ("r_hat", 1.2, Level.BAD),
        ("r_hat", np.nan, Level.BAD),
        ("ess_tail", 300, Level.DOUBTFUL),
        ("ess_bulk", 30, Level.BAD),
    ],
)
def test_one_poor_parameter_decides_the_verdict(georgia, statistic, value, level):
    run = georgia.runs[-1]
    spoilt = run.result.statistics["k"].copy()
    spoilt[STATISTICS.index(statistic), 2] = value
    result = replace(run.result, statistics=run.result.statistics | {"k": spoilt})
    verdict = judge(replace(run, result=result))
    assert verdict.level is level
    assert "Double the draws" in verdict.next_step
    assert ("k, Bacon" in verdict.checks[0].finding) == (statistic == "r_hat")


@pytest.mark.parametrize(
    ("name", "spoil", "advice"),
    [
        ("diverging", np.ones_like, "target acceptance"),
        ("tree_depth", lambda depth: depth + 10, "extreme counts"),
        ("energy", lambda energy: np.sort(energy, axis=1), "extreme counts"),
    ],
)
def test_trouble_in_the_steps_gets_its_own_advice(georgia, name, spoil, advice):
    run = georgia.runs[-1]
    steps = replace(run.result.steps, **{name: spoil(getattr(run.result.steps, name))})
    verdict = judge(replace(run, result=replace(run.result, steps=steps)))
    assert verdict.level > Level.GOOD
    assert advice in verdict.next_step


def test_chains_that_agree_with_each_other_but_not_with_integration_are_caught(georgia):
    run = georgia.runs[-1]
    verdict = judge(replace(run, result=replace(run.result, gaps=run.result.gaps + 1)))
    assert (verdict.level, "exact method" in verdict.next_step) == (Level.BAD, True)


@pytest.mark.parametrize(("chains", "length"), [(4, 1250), (2, 101), (1, 20), (1, 51), (3, 21)])
def test_the_statistics_are_those_of_arviz(chains, length):
    random = np.random.default_rng(length)
    memory = np.array([-0.6, 0, 0, 0.3, 0.9, 0.999, 0, 0.5])
    draws = random.standard_normal((chains, length, len(memory)))
    for step in range(1, length):
        draws[:, step] += memory * draws[:, step - 1]
    draws[0, :, 2] += 1  # A chain that disagrees.
    draws[..., -2:] = draws[..., -2:].round()  # Many ties.
    draws = draws.astype(np.float32)
    given, axes = draws.astype(float), {"chain_axis": 0, "draw_axis": 1}
    compared = given if chains > 1 else np.stack(np.split(given[0, : length // 2 * 2], 2))
    sd = given.std(axis=(0, 1), ddof=1)
    with np.errstate(all="ignore"):
        expected = [
            array_stats.rhat(compared, method="rank", **axes),
            array_stats.ess(given, method="bulk", **axes),
            array_stats.ess(given, method="tail", prob=(0.05, 0.95), **axes),
            sd / np.sqrt(chains * length),
            sd / np.sqrt(array_stats.ess(given, method="mean", **axes)),
        ]
    assert convergence_statistics({"x": draws})["x"] == pytest.approx(np.array(expected), rel=1e-6)
