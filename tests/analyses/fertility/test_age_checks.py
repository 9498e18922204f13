import numpy as np
import pytest

from tfrdesk.analyses.fertility.inputs import age_checks
from tfrdesk.analyses.fertility.inputs.age_checks import doubts_about_ages
from tfrdesk.core.age import Age

YEARS = [Age(age, age + 1) for age in range(80)]
GROUPS = [Age(age, age + 5) for age in range(0, 80, 5)]


def smooth(size=20_000, growth=0.005):
    females = size * np.exp(-growth * np.arange(80))[None]
    return females, 1.04 * females


def grouped(people):
    return people.reshape(len(people), -1, 5).sum(axis=2)


def test_the_indexes_at_their_known_ends():
    on_tens = (np.arange(100) % 10 == 0)[None] * 1.0
    assert age_checks.whipple_index(np.ones((1, 40))) == pytest.approx(100)
    assert age_checks.whipple_index(on_tens[:, 23:63]) == pytest.approx(500)
    assert age_checks.myers_index(on_tens[:, 10:70]) == pytest.approx(90)
    assert age_checks.myers_index(np.linspace(200, 50, 60)[None]) == pytest.approx(0, abs=1e-9)
    # One age ratio of 120 among the men, and two steps of 20 in the sex ratio.
    men = np.array([[100.0, 120, 100]])
    assert age_checks.age_sex_index(np.full((1, 3), 100.0), men) == pytest.approx(20 + 3 * 20)


@pytest.mark.parametrize("size", [0.3, 3, 30, 3000])
def test_chance_alone_raises_no_doubt(size):
    rng = np.random.default_rng(0)
    females, males = (rng.poisson(each, (500, 80)).astype(float) for each in smooth(size))
    assert sum(map(bool, doubts_about_ages(YEARS, females, males))) <= 2


def test_heaping_is_found_by_both_indexes():
    heaps = np.where(np.arange(80) % 5 == 0, 2.0, 0.75)
    (doubt,) = doubts_about_ages(YEARS, *(each * heaps for each in smooth()))
    assert "Whipple's index is 200" in doubt
    assert "Myers's index is 20" in doubt


@pytest.mark.parametrize(
    ("growth", "girls", "boys", "words"),
    [
        (0.005, 0.8, 1, "130 boys under 5 to 100 girls"),
        (0.005, 0.6, 0.6, "62 children aged 0-4 to 100 aged 5-9"),
        (0.005, 0.8, 0.8, ""),
        (0.04, 0.7, 0.7, "85 children aged 0-4"),
    ],
)
def test_missing_children(growth, girls, boys, words):
    females, males = map(grouped, smooth(growth=growth))
    females[:, 0] *= girls
    males[:, 0] *= boys
    (doubt,) = doubts_about_ages(GROUPS, females, males)
    assert words in doubt
    assert bool(words) == bool(doubt)


def test_a_surveys_errors_excuse_what_a_census_could_not():
    females, males = map(grouped, smooth(400))
    males[:, 1::2] *= 1.35
    assert "age-sex index" in doubts_about_ages(GROUPS, females, males)[0]
    assert doubts_about_ages(GROUPS, females, males, 0.2 * females, 0.2 * males) == [""]


def test_a_file_with_only_some_ages_or_no_men_passes():
    females = np.array([[500.0, 400, 400]])
    ages = [Age(0, 5), Age(15, 20), Age(20, np.inf)]
    assert doubts_about_ages(ages, females, np.full((1, 3), np.nan)) == [""]
