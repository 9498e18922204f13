from dataclasses import replace

import numpy as np
import pytest

from sample_projects.simulation import simulate
from tfrdesk.analyses.mortality.model.components import principal_components
from tfrdesk.analyses.mortality.model.priors import ComponentsPrior, ReferenceSchedules
from tfrdesk.core.errors import InputError
from tfrdesk.demography.life_table import life_table, under_five_mortality
from tfrdesk.demography.schedules import MODEL_AGES, STANDARD_AGES, model_rates, regrouped


def references(ages, count=20):
    rates = model_rates("f", np.geomspace(0.004, 0.05, count), np.cos(np.arange(count)), ages)
    return ComponentsPrior(references=ReferenceSchedules("a.csv", ages, tuple(map(tuple, rates))))


def test_own_totals_give_the_singular_vectors_of_the_stacked_sexes():
    seen = simulate(4, 12, size=2e6).observations
    found = principal_components(seen, ComponentsPrior())
    logs = np.log(seen.deaths.sum(axis=0) / seen.exposure.sum(axis=0))
    expected = np.linalg.svd(np.vstack([logs[:, 0], logs[:, 1]]))[2][:3]
    assert abs(found.vectors @ expected.T) == pytest.approx(np.eye(3), abs=1e-8)
    assert "own death rates in 12 years" in found.origin


@pytest.mark.parametrize(
    ("years", "sexes", "ages", "size"),
    [
        (1, "fm", STANDARD_AGES, 50_000),
        (12, "b", (0, 5, 15, 25, 45, 65, 75), 500),
        (2, "m", tuple(range(101)), 20_000),
    ],
)
def test_few_years_or_deaths_fall_back_on_model_life_tables(years, sexes, ages, size):
    simulated = simulate(6, years, seed=2, sexes=sexes, ages=ages, size=size)
    found = principal_components(simulated.observations, ComponentsPrior(count=5))
    assert "log-quadratic" in found.origin
    assert found.vectors @ found.vectors.T == pytest.approx(np.eye(5), abs=1e-9)
    assert (found.vectors.max(axis=1) == abs(found.vectors).max(axis=1)).all()
    truth = np.log(simulated.rates)
    assert (truth - truth @ found.vectors.T @ found.vectors).std() < 0.2


def test_totals_that_are_mostly_suppressed_are_not_used():
    seen = simulate(4, 12, size=2e6).observations
    hidden = replace(seen, most_deaths=3 * seen.deaths)
    assert "log-quadratic" in principal_components(hidden, ComponentsPrior()).origin


def test_references_are_regrouped_to_the_observed_ages():
    seen = simulate(2, 1).observations
    fine, same = (principal_components(seen, references(x)) for x in (MODEL_AGES, STANDARD_AGES))
    assert fine.vectors == pytest.approx(same.vectors, abs=1e-8)
    assert fine.origin == "20 reference schedules from a.csv"


@pytest.mark.parametrize(
    ("prior", "words"),
    [
        (references(STANDARD_AGES[:-2]), "end at 75"),
        (references((0, *STANDARD_AGES[2:])), "under 1 apart"),
        (references(STANDARD_AGES, count=2), "at least 3 different"),
    ],
)
def test_references_that_cannot_serve(prior, words):
    with pytest.raises(InputError, match=words):
        principal_components(simulate(2, 1).observations, prior)


def test_model_rates_have_their_q5_and_keep_life_expectancy_when_regrouped():
    rates = model_rates("m", [0.005, 0.1], 0, MODEL_AGES)
    assert under_five_mortality(rates, MODEL_AGES) == pytest.approx([0.005, 0.1], rel=0.02)
    for ages in (STANDARD_AGES, tuple(range(101))):
        expectancy = life_table(regrouped(rates, MODEL_AGES, ages), ages).ex[:, 0]
        assert expectancy == pytest.approx(life_table(rates, MODEL_AGES).ex[:, 0], abs=0.3)


def test_simulated_deaths_are_seeded_poisson_draws_from_the_true_rates():
    simulated = simulate(30, 5, seed=4, size=300_000)
    assert simulated.sheet == simulate(30, 5, seed=4, size=300_000).sheet
    expected = simulated.rates * simulated.observations.exposure
    errors = (simulated.observations.deaths - expected) / np.sqrt(expected)
    assert (errors.mean(), errors.std()) == pytest.approx((0, 1), abs=0.05)
