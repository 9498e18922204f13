from dataclasses import replace

import numpy as np
import pytest

from sample_projects.simulation import simulate
from tfrdesk.analyses.mortality.model import checks


def region(deaths, most=None, exposure=1000.0):
    """One year and two age groups, 0-9 and 10+. The counts are of (area, sex, age)."""
    deaths = np.array(deaths, float)[:, None]
    return replace(
        simulate(len(deaths), 1).observations,
        ages=(0, 10),
        deaths=deaths,
        most_deaths=deaths if most is None else np.array(most, float)[:, None],
        exposure=np.broadcast_to(exposure, deaths.shape),
    )


def test_a_count_is_inside_its_interval_once_rounded_and_a_range_if_it_overlaps():
    observations = region(
        [[[2.6, 8.4], [8.6, 0]], [[0, 9], [2, 5]]], [[[2.6, 8.4], [8.6, 9]], [[2, 12], [2, 5]]]
    )
    within = checks.cells_within(observations, np.array([3, 5, 8]))
    assert within.ravel().tolist() == [True, True, False, True, False, False, False, True]
    predicted = np.array([[[24, 26]], [[30, 30]], [[40, 40]]])
    assert checks.totals_within(observations, predicted).tolist() == [[True, False]]


def test_direct_life_expectancy_pools_the_areas_and_then_the_sexes():
    observations = region([[[0, 5], [0, 30]], [[0, 15], [0, 10]]])
    expected = [10 + 2000 / 20, 10 + 2000 / 40, 10 + 4000 / 60]
    assert checks.direct_life_expectancy(observations) == pytest.approx(np.array([[expected]] * 2))


def test_suppression_leaves_a_range_of_direct_figures_and_no_gap_inside_it():
    observations = region([[[0, 10], [0, 0]]], [[[0, 20], [0, 10]]])
    direct = checks.direct_life_expectancy(observations)
    assert direct[:, 0, :2] == pytest.approx(np.array([[60, 110], [110, np.inf]]))
    assert checks.gaps_from_direct(np.array([111, 108, 100]), direct) == pytest.approx(
        np.array([[1, -2, 0]])
    )


def test_without_deaths_in_the_open_group_there_is_no_gap_to_speak_of():
    direct = checks.direct_life_expectancy(region([[[1, 0], [1, 0]]]))
    assert np.isnan(checks.gaps_from_direct(80.0, direct)).all()
