"""The streaming sampler, on densities whose answers are known."""

import functools
import threading

import numba
import numpy as np
import pytest
from scipy import stats

from tfrdesk.core.errors import WorkError
from tfrdesk.core.progress import ignore
from tfrdesk.running.sampling.engine import follow_chains
from tfrdesk.running.sampling.native import NativeModel
from tfrdesk.running.sampling.streaming.chain import StreamingChain
from tfrdesk.running.settings import SamplerSettings

NORMAL, AWKWARD, WALLED, NOWHERE = (np.array([kind], float) for kind in range(4))


@functools.cache
def model():
    doubles = numba.types.CPointer(numba.float64)

    @numba.cfunc(numba.int64(numba.int64, doubles, doubles, doubles, doubles))
    def log_density(size, x, gradient, value, kind):
        value[0] = 0
        for i in range(size):
            gradient[i] = -x[i]
            value[0] -= x[i] ** 2 / 2
        if kind[0] == 1:
            # The log of a Gamma(2), a normal about it, and a normal with an SD of 0.01.
            value[0] = 2 * x[0] - np.exp(x[0]) - 2 * (x[1] - x[0]) ** 2 - 5000 * x[2] ** 2
            gradient[1], gradient[2] = -4 * (x[1] - x[0]), -10_000 * x[2]
            gradient[0] = 2 - np.exp(x[0]) - gradient[1]
        return kind[0] == 3 or (kind[0] == 2 and x[0] > 1)

    return NativeModel(log_density, None)


def sampled(kind, size, **settings):
    settings = SamplerSettings(chains=1, **settings)
    parts = []
    chain = StreamingChain(model(), kind, size, settings, 0)
    steps = follow_chains([chain], size, lambda _, points: parts.append(points), ignore)
    return np.concatenate(parts)[settings.warmup :], steps


def test_a_skewed_correlated_and_badly_scaled_density_is_sampled_exactly():
    draws, steps = sampled(AWKWARD, 3, draws=10_000, thin=5)
    log_gamma, near, narrow = draws.T
    uniforms = (
        stats.gamma(2).cdf(np.exp(log_gamma)),
        *stats.norm.cdf([2 * (near - log_gamma), 100 * narrow]),
    )
    assert min(stats.kstest(each, "uniform").pvalue for each in uniforms) > 0.01
    assert steps.tree_depth.mean() < 4


def test_many_coordinates_get_the_right_spread_from_trajectories_that_stop_in_time():
    draws, steps = sampled(NORMAL, 500, draws=2000)
    assert draws.var() == pytest.approx(1, abs=0.01)
    assert steps.energy.mean() == pytest.approx(500, abs=5)
    assert steps.tree_depth.max() <= 5
    assert not steps.diverging.any()


def test_a_wall_is_reported_as_divergences_and_never_crossed():
    draws, steps = sampled(WALLED, 1, draws=5000, thin=5, target_accept=0.6)
    assert steps.diverging.any()
    assert stats.kstest(draws[:, 0], stats.truncnorm(-np.inf, 1).cdf).pvalue > 0.01


def test_thinning_keeps_every_nth_step_and_checks_them_all():
    thinned, steps = sampled(NORMAL, 4, draws=40, thin=3)
    assert np.array_equal(thinned, sampled(NORMAL, 4, draws=120)[0][2::3])
    assert steps.diverging.shape == (1, 120)


def test_a_density_that_is_nowhere_finite_is_an_error_in_words():
    with pytest.raises(WorkError, match="nowhere to start"):
        sampled(NOWHERE, 2)


def test_a_chain_that_nobody_reads_waits_and_can_still_be_cancelled():
    threads = set(threading.enumerate())
    chain = StreamingChain(model(), NORMAL, 300_000, SamplerSettings(warmup=50, draws=50), 0)
    (thread,) = set(threading.enumerate()) - threads
    while chain.fraction_done < 0.04:
        thread.join(0.01)
    thread.join(1)
    assert chain.fraction_done == 0.04  # Three points wait, and it holds the fourth.
    chain.cancel()
    assert not thread.is_alive()
