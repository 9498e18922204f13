"""The direct method, against tables of the Poisson distribution and against simulation."""

import numpy as np
import pytest
from scipy import stats

from sample_projects.simulation import simulate
from tfrdesk.analyses.mortality.inputs.periods import pooled
from tfrdesk.analyses.mortality.model import direct, standardised
from tfrdesk.analyses.mortality.model.direct import Counts
from tfrdesk.core.errors import InputError
from tfrdesk.demography.life_table import gap_by_age, life_table

TOWN = simulate(1, 1, size=[200_000])
AGES, RATES, PEOPLE = (
    TOWN.observations.ages,
    TOWN.rates[0, 0, 0],
    TOWN.observations.exposure[0, 0, 0],
)


def known(deaths, people=PEOPLE):
    deaths = np.asarray(deaths, float)
    return Counts(deaths, deaths, np.broadcast_to(people, deaths.shape))


@pytest.fixture(scope="module")
def repeats():
    return known(np.random.default_rng(0).poisson(RATES * PEOPLE, (4000, len(AGES))))


def test_exact_limits_are_those_of_the_printed_tables():
    counts = np.array([0.0, 1, 10, 100])
    lower, upper = direct.poisson_limits(counts, counts)
    assert lower == pytest.approx([0, 0.0253, 4.7954, 81.364], abs=1e-3)
    assert upper == pytest.approx([3.6889, 5.5716, 18.3904, 121.627], abs=1e-3)


def test_the_variance_is_chiangs_sum_with_silcocks_term():
    table, deaths = life_table(RATES, AGES), RATES * PEOPLE
    closed = (table.lx**2 * table.qx**2 * (1 - table.qx) / deaths)[:-1] * (
        (table.n - table.ax)[:-1] + table.ex[1:]
    ) ** 2
    expected = (closed.sum() + table.lx[-1] ** 2 / (deaths[-1] * RATES[-1] ** 2)) / 1e10
    assert direct.variances(table, PEOPLE)[1][0] == pytest.approx(expected)


def test_intervals_of_life_expectancy_hold_the_truth(repeats):
    lower, _, upper = direct.at_birth(direct.tables_of(repeats, AGES)).points
    true = life_table(RATES, AGES).ex[0]
    assert np.mean((lower < true) & (true < upper)) == pytest.approx(0.95, abs=0.015)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda it: it._replace(exposure=it.exposure / 25), "5,000 person-years"),
        (lambda it: it._replace(exposure=it.exposure * (np.arange(19) != 3)), "nobody in it"),
        (lambda it: known(it.fewest * (np.arange(19) < 18)), "open age group"),
        (lambda it: it._replace(most=it.most + 40), "suppressed"),
        (lambda it: known([*it.fewest[:-1], 1]), "20 years wide"),
    ],
)
def test_a_table_that_cannot_be_trusted_is_blank_with_its_reason(change, reason):
    tables = direct.tables_of(change(known(RATES * PEOPLE)), AGES)
    assert reason in direct.WHY_BLANK[tables.why_blank]
    assert np.isnan(tables.columns[-1]).all()


def test_the_standards_have_their_published_totals():
    totals = [sum(each.people) for each in standardised.STANDARDS.values()]
    assert totals == [100_000, 100_035, 1_000_000]


def test_in_the_standard_population_the_rate_is_the_crude_one_with_its_exact_interval():
    european = standardised.STANDARDS["european"]
    people = np.array([*european.people[:18], 2500.0])
    deaths = np.eye(19)[5] * 4 + np.eye(19)[18] * 6
    found = standardised.standardised_rates(known(deaths, people), AGES, european)
    assert found == pytest.approx([4.7954, 10, 18.3904], abs=1e-3)
    assert np.isnan(
        standardised.standardised_rates(known(0.9 * deaths, people), AGES, european)
    ).all()


def test_ages_finer_than_the_standards_are_split_and_older_ones_joined():
    ages, people = (0, 1, 5, 85, 90), np.array([1e3, 1e3, 1e3, 1e3, 3e3])
    counts = known([10, 0, 0, 100, 700], people)
    who, us = (
        standardised.standardised_rates(counts, ages, standardised.STANDARDS[it])[1]
        for it in ("who", "us")
    )
    assert us == pytest.approx((13818 * 0.01 + 15508 * 0.2) / 10)
    assert who == pytest.approx((8860 / 5 * 0.01 + 440 * 0.1 + 195 * 0.7 / 3) / 1.00035)


def test_dobsons_intervals_hold_the_truth(repeats):
    european = standardised.STANDARDS["european"]
    true = standardised.standardised_rates(known(RATES * PEOPLE), AGES, european)[1]
    lower, _, upper = standardised.standardised_rates(repeats, AGES, european)
    assert np.mean((lower < true) & (true < upper)) == pytest.approx(0.95, abs=0.015)


def test_expected_deaths_add_up_to_the_regions_and_funnels_follow_poisson():
    seen = simulate(5, 2).observations
    expected = standardised.expected_deaths(seen)
    assert expected[..., 2].sum(axis=0) == pytest.approx(seen.deaths.sum(axis=(0, 2, 3)))
    assert standardised.mortality_ratios(known([4, 6], 1), 20.0) == pytest.approx(
        [23.977, 50, 91.952], abs=1e-3
    )
    limits = standardised.funnel_limits(np.array([100.0]), 0.95).ravel()
    assert limits == pytest.approx(stats.poisson(100).ppf([0.025, 0.975]), abs=0.6)


def test_pooled_years_roll():
    seen = simulate(2, 4).observations
    both = pooled(seen, 3)
    assert both.populations.labels[1:3] == ("Simulated 1 2017-2019", "Simulated 2 2016-2018")
    assert np.array_equal(both.deaths[:, 1], seen.deaths[:, 1:].sum(axis=1))
    with pytest.raises(InputError, match="only 4"):
        pooled(seen, 5)


def test_the_gap_by_age_is_arriagas():
    lower = RATES * np.linspace(0.5, 1, len(AGES))
    one, two = life_table(RATES, AGES), life_table(lower, AGES)
    own = one.lx * (two.Lx / two.lx - one.Lx / one.lx)
    later = two.Tx[1:] * (one.lx[:-1] / two.lx[:-1] - one.lx[1:] / two.lx[1:])
    found = gap_by_age(lower, RATES, AGES)
    assert found == pytest.approx((own + np.append(later, 0)) / 1e5, abs=1e-9)
    assert found.sum() == pytest.approx(two.ex[0] - one.ex[0])
