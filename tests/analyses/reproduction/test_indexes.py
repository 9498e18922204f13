import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tfrdesk.analyses.reproduction.model.indexes import indexes_of, reason_for_blanks
from tfrdesk.analyses.reproduction.model.life_table import (
    RADIX,
    births_by_order,
    by_single_year,
    life_table,
)
from tfrdesk.analyses.reproduction.model.settings import ReproductionSettings

RATE = st.one_of(st.just(0.0), st.just(1.0), st.floats(1e-6, 1))
SCHEDULES = st.one_of(*(st.lists(RATE, min_size=n, max_size=n) for n in (7, 35))).map(np.array)
WAYS = st.sampled_from(["linear", "log-linear"])


@given(SCHEDULES, WAYS)
def test_every_mother_has_one_first_birth_and_one_last(rates, way):
    table = life_table(by_single_year(rates, way))
    mothers = pytest.approx(RADIX - table.childless[-1], abs=1e-6)
    assert (table.first_births.sum(), table.last_births.sum()) == (mothers, mothers)
    assert (np.diff(table.childless) <= 0).all()
    assert np.isfinite(table.childless_years).all()


@given(SCHEDULES)
def test_births_of_all_orders_add_up_to_the_rates(rates):
    rates = by_single_year(rates)
    births = births_by_order(rates, 35)
    assert births.sum(axis=1) == pytest.approx(RADIX * rates, abs=1e-6)
    assert births[:, 0] == pytest.approx(life_table(rates).first_births, abs=1e-6)


@given(SCHEDULES.filter(np.any), WAYS)
def test_the_indexes_keep_their_bounds(rates, way):
    found = indexes_of(rates, ReproductionSettings(interpolation=way))
    assert 15.5 - 1e-9 <= found["afb"] <= found["alb"] + 1e-9 <= 49.5 + 2e-9
    assert found["upwnr"] + found["ppr_0_1"] == pytest.approx(1)
    assert not any(value > 1 + 1e-9 for name, value in found.items() if name.startswith("ppr"))


def test_many_schedules_at_once_give_what_each_gives_alone():
    rates, settings = np.random.default_rng(0).uniform(0, 0.3, (7, 3, 4)), ReproductionSettings()
    alone = indexes_of(rates[:, 2, 1], settings)
    assert {
        name: each[2, 1] for name, each in indexes_of(rates, settings).items()
    } == pytest.approx(alone)


def test_log_linear_interpolation_follows_a_constant_rate_of_fall():
    singles = by_single_year(0.2 * 0.5 ** np.arange(7), "log-linear")
    assert singles[2:33] == pytest.approx(0.2 * 0.5 ** (np.arange(31) / 5))
    beside_zero = np.array([0.1, 0, 0, 0, 0, 0, 0])
    assert by_single_year(beside_zero, "log-linear") == pytest.approx(by_single_year(beside_zero))


def test_without_births_the_blanks_have_a_reason():
    rates = np.zeros((35, 3))
    rates[10:12, 1], rates[:, 2] = 0.5, 0.1
    found = indexes_of(rates, ReproductionSettings())
    assert (found["tfr"][0], found["upwnr"][0], found["ppr_0_1"][0]) == (0, 1, 0)
    # Half the women have a first birth at 25, and a quarter at 26, when all second births fall.
    assert found["cbi_average"][1] == found["cbi_1_2"][1] == pytest.approx(2 / 3)
    none, few, usual = reason_for_blanks(found)
    assert ("Every rate is 0" in none, "too few ages" in few, usual) == (True, True, "")
