import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate

from tfrdesk.demography.life_table import both_sexes, life_table, under_five_mortality

ABRIDGED = (0, 1, *range(5, 90, 5))
GROUPINGS = {
    "abridged": ABRIDGED,
    "first group 0-4": tuple(range(0, 90, 5)),
    "ten-year groups": (0, 1, 5, *range(15, 95, 10)),
    "first group 0-9": tuple(range(0, 100, 10)),
    "single years": tuple(range(101)),
}
# The first rows of the example in appendix C of the protocol (Winant et al. 2023).
DELAWARE = [0.0117858096186, 0.0004663159197, 0.0002298135998, 0.0002339706051, 0.0008716813621]


def test_the_protocols_example():
    table = life_table([*DELAWARE, 0.0012758513538, 0.02], ABRIDGED[:7])
    assert table.ax == pytest.approx([0.09003587635, 1.5, 2.5, 2.5, 2.5, 2.5, 50], rel=1e-9)
    assert table.qx[:4] == pytest.approx(
        [0.011660751973, 0.001863091705, 0.001148408200, 0.001169169147], rel=1e-8
    )
    assert table.lx[:6] == pytest.approx(
        [100_000, 98833.92480, 98649.78814, 98536.49791, 98421.29208, 97993.26481], rel=1e-9
    )
    assert table.dx[:4] == pytest.approx([1166.0751973, 184.1366655, 113.2902256, 115.2058333])
    assert table.Lx[2:5] == pytest.approx([492965.71512, 492394.47498, 491036.39221], rel=1e-9)
    assert table.n == pytest.approx([1, 4, 5, 5, 5, 5, np.nan], nan_ok=True)


def survival(age):
    """A made-up Siler law."""
    return np.exp(-0.02 * (1 - np.exp(-4 * age)) - 4e-4 * age - 3e-4 * np.expm1(0.1 * age))


def rates_of_the_law(ages):
    spans = zip(ages, [*ages[1:], 130], strict=True)
    return [(survival(a) - survival(b)) / integrate.quad(survival, a, b)[0] for a, b in spans]


@pytest.mark.parametrize("ages", GROUPINGS.values(), ids=GROUPINGS)
def test_any_grouping_comes_close_to_the_law_behind_its_rates(ages):
    rates = rates_of_the_law(ages)
    exact = integrate.quad(survival, 0, 130)[0]
    assert life_table(rates, ages).ex[0] == pytest.approx(exact, abs=0.3)
    assert under_five_mortality(rates, ages) == pytest.approx(1 - survival(5), rel=0.1)


@given(st.lists(st.floats(1e-7, 20), min_size=19, max_size=19))
def test_the_columns_agree_with_each_other_at_any_rates(rates):
    table = life_table(rates, ABRIDGED)
    assert ((table.qx > 0) & (table.qx <= 1)).all()
    assert np.isfinite(table.ex).all()
    assert table.dx.sum() == pytest.approx(100_000)
    assert table.dx == pytest.approx(table.mx * table.Lx, abs=1e-6)
    assert table.Tx == pytest.approx(table.Lx[::-1].cumsum()[::-1])


def test_many_tables_at_once_are_each_as_if_alone():
    rates = np.random.default_rng(0).uniform(0, 0.2, (3, 2, 19))
    many, one = life_table(rates, ABRIDGED), life_table(rates[2, 1], ABRIDGED)
    assert all(np.array_equal(a[2, 1], b, equal_nan=True) for a, b in zip(many, one, strict=True))
    assert under_five_mortality(rates, ABRIDGED) == pytest.approx(1 - many.lx[..., 2] / 100_000)


def test_no_deaths_in_the_open_group_give_no_finite_life_expectancy():
    assert life_table([0.01, 0, 0], (0, 1, 5)).ex[0] == np.inf


def test_both_sexes_are_weighted_by_population_or_equally_where_there_is_none():
    rates, exposure = np.array([[0.1, 0.1], [0.5, 0.5]]), np.array([[300.0, 0], [100, 0]])
    assert both_sexes(rates, exposure) == pytest.approx([0.2, 0.3])
