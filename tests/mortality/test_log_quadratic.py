import math

import pytest

from tfrdesk.mortality.log_quadratic import death_rate


def test_a_rate_follows_the_published_coefficients():
    log_q5 = math.log(0.025)
    expected = math.exp(-2.9789 + 1.5053 * log_q5 + 0.1011 * log_q5**2 + 0.4133 * 1.5)
    assert death_rate(20, 0.025, 1.5) == pytest.approx(expected)


def test_a_vanishing_q5_does_not_kill_the_adults():
    assert death_rate(20, 1e-12, 0) < 0.001
