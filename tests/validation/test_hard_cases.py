"""Counts at the edges, against importance sampling, and intervals against simulated truth."""

import numpy as np
import pytest
from scipy import optimize, special, stats

from tests.support import KANAMARI_WOMEN, area, sampled, sheet_of
from tfrdesk.analyses.fertility.model.priors import PoolingPrior, Priors, TfrBounds, fit_beta
from tfrdesk.analyses.fertility.model.schedules import children_per_unit_tfr
from tfrdesk.core.sheet import CellError

US_WOMEN = (10750296, 10535714, 10472174, 9915798, 10188603, 10524538, 11520805)


def kappa_from_the_prior(women, q5, count, rng):
    beta1, beta2 = stats.truncnorm(-2, 2).rvs((2, count), rng)
    q5s = rng.beta(*fit_beta(q5, q5), count)
    return children_per_unit_tfr(women, beta1, beta2, q5s, rng.normal(size=count))


def gamma_mixture_quantiles(children, women, q5, bounds):
    """Given κ, TFR is Gamma(C + 1, κ) within its bounds, and κ is weighted by 1 / κ."""
    kappa = kappa_from_the_prior(women, q5, 20_000, np.random.default_rng(3))

    def mass_below(tfr):
        return (special.gammainc(children + 1, kappa * tfr) / kappa).sum()

    first, last = mass_below(bounds.lower), mass_below(bounds.upper)
    return [
        optimize.brentq(lambda x, t=target: mass_below(x) - t, bounds.lower, bounds.upper)
        for target in first + np.array([0.1, 0.5, 0.9]) * (last - first)
    ]


@pytest.mark.parametrize(
    ("children", "women", "bounds", "caution"),
    [
        pytest.param(20_222_463, US_WOMEN, TfrBounds(), None, id="300 million people"),
        pytest.param(7.35, (4.2, 3.9, 3.1, 2.8, 2.2, 2.5, 1.9), TfrBounds(), None, id="fractions"),
        pytest.param(30, (0, 25, 0, 0, 31, 0, 12), TfrBounds(), None, id="empty age groups"),
        pytest.param(2, (0, 0, 1, 0, 0, 0, 0), TfrBounds(), "upper bound of 20", id="one woman"),
        pytest.param(460, KANAMARI_WOMEN, TfrBounds(), "upper bound of 20", id="at the upper"),
        pytest.param(191, KANAMARI_WOMEN, TfrBounds(9, 20), "lower bound of 9", id="at the lower"),
    ],
)
def test_an_edge_case_gets_the_right_posterior(children, women, bounds, caution):
    result = sampled(sheet_of(area(children, women, 0.01)), Priors(bounds)).result
    tfr = result.draws["tfr"].astype(float)
    expected = gamma_mixture_quantiles(children, women, 0.01, bounds)
    assert np.quantile(tfr, [0.1, 0.5, 0.9]) == pytest.approx(expected, abs=0.2 * tfr.std())
    assert result.exact.points([10, 50, 90], 0) == pytest.approx(expected, abs=0.03 * tfr.std())
    assert not result.steps.diverging.any()
    assert result.statistic("tfr", "r_hat") <= 1.01
    assert [caution in each for each in result.cautions] == ([True] if caution else [])


def test_counts_that_no_allowed_tfr_could_explain_are_refused_with_the_reason():
    sheet = sheet_of(area(191, KANAMARI_WOMEN), area(191_000, KANAMARI_WOMEN, name="Typo"))
    with pytest.raises(CellError, match=r"Row 2.*Typo.*upper bound of 20.*same units"):
        sampled(sheet)


def test_pooled_intervals_cover_simulated_truth_and_each_year_has_its_own_pool():
    rng = np.random.default_rng(7)
    truth = np.concatenate([rng.normal(2, 0.3, 100), rng.normal(4.5, 0.6, 100)])
    women = rng.poisson(np.exp(rng.uniform(1.5, 7, 200)), (7, 200))
    children = rng.poisson(truth * kappa_from_the_prior(list(women), 0.04, 200, rng))
    rows = [area(children[i], women[:, i], 0.04, year=2000 + i // 100) for i in range(200)]
    draws = sampled(sheet_of(*rows), Priors(pooling=PoolingPrior(True)), draws=400).result.draws
    low, high = np.quantile(draws["tfr"], [0.1, 0.9], axis=(0, 1))
    # Three binomial standard deviations either side of 80%.
    assert ((low < truth) & (truth < high)).mean() == pytest.approx(0.8, abs=0.085)
    for name, true_values in (("mu", (2, 4.5)), ("sigma", (0.3, 0.6))):
        assert all(abs(draws[name].mean((0, 1)) - true_values) < 3 * draws[name].std((0, 1)))
