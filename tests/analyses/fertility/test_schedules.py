import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support import KANAMARI_WOMEN
from tfrdesk.analyses.fertility.model import classical, posterior, schedules

betas = st.floats(-4, 4)
q5s = st.floats(0.001, 0.4)
ks = st.floats(-3, 3)
women = st.lists(st.floats(1, 1e7), min_size=7, max_size=7)


@given(st.floats(0.1, 15), betas, betas)
def test_rates_add_up_to_tfr(tfr, beta1, beta2):
    assert 5 * sum(schedules.fertility_rates(tfr, beta1, beta2)) == pytest.approx(tfr)


def test_beta1_postpones_births():
    early, late = (np.dot(schedules.AGES, schedules.fertility_shares(x, 0)) for x in (-1, 1))
    assert late > early + 1


@given(women, betas, betas, q5s, ks)
def test_expected_children_follow_equation_3_1_from_the_life_table(women, beta1, beta2, q5, k):
    years = np.array(schedules.person_years(q5, k))
    rates = np.array([0, *schedules.fertility_rates(1, beta1, beta2)])
    per_woman = (years[2:-1] / years[3:] * rates[:-1] + rates[1:]) * years[0] / 2
    kappa = schedules.children_per_unit_tfr(women, beta1, beta2, q5, k)
    assert kappa == pytest.approx(per_woman @ women)


@given(women, betas, betas, q5s, ks)
def test_the_multipliers_turn_the_child_woman_ratio_into_tfr(women, beta1, beta2, q5, k):
    children = 2.5 * schedules.children_per_unit_tfr(women, beta1, beta2, q5, k)
    draws = {"beta1": beta1, "beta2": beta2, "q5": q5, "k": k}
    survival, structure = posterior.multipliers(draws, np.array(women), schedules.PAPERS)
    assert survival * structure * children / sum(women) == pytest.approx(2.5)


def test_with_even_ages_and_few_deaths_the_multiplier_is_seven():
    kappa = schedules.children_per_unit_tfr([1 / 7] * 7, 0, 0, 0.001, 0)
    assert 1 / kappa == pytest.approx(7, rel=0.003)


def test_classical_estimates():
    # iTFR of the Kanamari is in the paper, and Appling's in table 3 of the report that repeats it.
    assert classical.implied_tfr(191, KANAMARI_WOMEN) == pytest.approx(8.74, abs=0.005)
    appling = (563, 453, 522, 543, 619, 566, 650)
    assert classical.implied_tfr(1306, appling) == pytest.approx(2.334525, abs=1e-6)
    women = (100, 100, 150, 150, 200, 200, 100)
    assert classical.extended_tfr(400, women) == pytest.approx(2.754)
    assert classical.rele_tfr(400, women) == pytest.approx(2.796)
    assert classical.with_child_mortality(3.7, 0.1) == pytest.approx(4)


def test_density_matches_an_exponential_right_up_to_its_bound():
    x, y = posterior.density(np.random.default_rng(1).exponential(size=200_000), 0, np.inf)
    assert x[0] > 0
    assert y == pytest.approx(np.exp(-x), abs=0.08)
    assert y.sum() * (x[1] - x[0]) == pytest.approx(1, abs=0.002)
