import math

import numpy as np
import pytest

from tfrdesk.demography.log_quadratic import death_rate, fit_coefficients, published_coefficients


def test_a_rate_follows_the_published_coefficients():
    log_q5 = math.log(0.025)
    expected = math.exp(-2.9789 + 1.5053 * log_q5 + 0.1011 * log_q5**2 + 0.4133 * 1.5)
    assert death_rate(published_coefficients("female")[20], 0.025, 1.5) == pytest.approx(expected)


def test_a_vanishing_q5_does_not_kill_the_adults():
    assert death_rate(published_coefficients("female")[20], 1e-12, 0) < 0.001


def test_the_coefficients_are_recovered_from_simulated_life_tables_despite_outliers():
    rng, truth = (
        np.random.default_rng(0),
        [published_coefficients("female")[age] for age in (0, 5, 20, 45)],
    )
    q5, k = np.exp(rng.uniform(-5.5, -1.5, 4000)), rng.normal(size=4000)
    rates = np.transpose([death_rate(each, q5, k) for each in truth])
    rates[:40, 0] *= 3
    fitted = fit_coefficients(q5, rates)
    assert fitted[0] == pytest.approx(truth[0], abs=1e-6)
    assert fitted[:, 3] == pytest.approx(np.array(truth)[:, 3], abs=0.02)
    assert death_rate(fitted[2], 0.03, 0) == pytest.approx(death_rate(truth[2], 0.03, 0), rel=0.04)
