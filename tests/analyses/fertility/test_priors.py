import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from tfrdesk.analyses.fertility.model import prior_draws, priors
from tfrdesk.core.errors import InputError

estimates = st.floats(priors.LOWEST_Q5, priors.HIGHEST_Q5)


def test_the_kanamari_estimates_give_the_reference_beta():
    assert priors.fit_beta(0.023, 0.032) == pytest.approx((3.969, 115.09), rel=2e-4)


@given(estimates, estimates)
def test_a_fitted_beta_leaves_five_percent_in_each_tail(one, other):
    low, high = sorted((one, other))
    beta = stats.beta(*priors.fit_beta(low, high))
    assert (beta.cdf(low / 2), beta.sf(2 * high)) == pytest.approx((0.05, 0.05), abs=1e-6)


def test_the_source_decides_whose_estimates_count():
    def parameters(source, own):
        return priors.ChildMortalityPrior(source, 0.01, 0.02, 2, 50).beta_parameters(own, own)

    assert parameters("table", 0.1) == priors.fit_beta(0.1, 0.1)
    assert parameters("table", math.nan) == priors.fit_beta(0.01, 0.02)
    assert parameters("estimates", 0.1) == priors.fit_beta(0.01, 0.02)
    assert parameters("beta", 0.1) == (2, 50)


@pytest.mark.parametrize(
    ("kind", "values"),
    [
        (priors.TfrBounds, {"lower": 3, "upper": 2}),
        (priors.TfrBounds, {"upper": math.nan}),
        (priors.AgePatternPrior, {"beta1_sd": 0}),
        (priors.ChildMortalityPrior, {"high": 25}),
        (priors.ChildMortalityPrior, {"a": 114, "b": 4}),
        (priors.AdultMortalityPrior, {"sd": -1}),
        (priors.PoolingPrior, {"sigma_scale": 0}),
    ],
)
def test_an_impossible_prior_is_refused(kind, values):
    with pytest.raises(InputError):
        kind(**values)


def test_the_draws_for_previews_follow_the_prior():
    beta1, beta2 = prior_draws.age_patterns(priors.AgePatternPrior(beta1_mean=1), 2000)
    assert beta1.mean() == pytest.approx(stats.truncnorm(-3, 1, loc=1).mean(), abs=0.005)
    assert beta2.std() == pytest.approx(stats.truncnorm(-2, 2).std(), abs=0.005)
