import json
import random

import numpy as np
import pytest
from scipy.spatial import distance

from sample_projects.simulation import simulate
from tests.analyses.mortality.sheets import areas_of, lines, observed, sheet_of
from tfrdesk.analyses.mortality.inputs import areas
from tfrdesk.analyses.mortality.inputs.deaths import POPULATION
from tfrdesk.analyses.mortality.inputs.grouping import Grouping
from tfrdesk.analyses.mortality.inputs.profiles import neighbours_of, profiles_of
from tfrdesk.core.errors import InputError
from tfrdesk.core.places.borders import shared_borders
from tfrdesk.core.places.boundaries import Boundaries
from tfrdesk.core.places.matching import Area


def squares(across, codes=None, shake=0):
    """A chessboard. Shaken, no two squares have a corner in common."""
    rng, features = random.Random(1), []
    for place in range(across**2):
        y, x = divmod(place, across)
        corners = [(x, y), (x + rng.random(), y), (x + 1, y), (x + 1, y + 1), (x, y + 1)]
        ring = [[value + rng.uniform(-shake, shake) for value in each] for each in corners]
        geometry = {"type": "Polygon", "coordinates": [[*ring, ring[0]]]}
        features.append({"id": codes[place] if codes else place, "geometry": geometry})
    return Boundaries("squares", json.dumps({"features": features}))


@pytest.mark.parametrize("shake", [0, 4 / 3000 / 2])
def test_a_border_is_more_than_a_corner(shake):
    beside = {(n, n + 1) for n in range(16) if n % 4 < 3} | {(n, n + 4) for n in range(12)}
    assert shared_borders(squares(4, shake=shake)) == beside


def test_the_neighbours_of_clarke_county():
    """They come from the built-in map, with no file."""
    counties = {59: "Clarke", 157: "Jackson", 195: "Madison", 219: "Oconee", 221: "Oglethorpe"}
    areas = [Area(f"13{code:03}", name) for code, name in (counties | {121: "Fulton"}).items()]
    clarke, *_, fulton = neighbours_of(areas, areas_of(), None)
    assert (clarke, fulton) == ({1, 2, 3, 4}, set())


def test_a_profile_has_the_population_by_year_and_the_dependency_ratio():
    rows = lines(years=(2000, 2001), sexes="b", ages=("0-9", "10-19", "20-64", "65+"))
    (profile,) = profiles_of(sheet_of(rows).with_cells({(0, POPULATION): "4000"}))
    assert profile.population.tolist() == [34_000, 40_000]
    assert profile.dependency_ratio == pytest.approx(44 / 30)


@pytest.fixture
def county_sheet():
    return simulate(25, 3, seed=5, size=9000).sheet


def on_a_board(sheet, facts=areas.EMPTY_SHEET):
    profiles = profiles_of(sheet)
    return Grouping.of(profiles, facts, squares(5, [each.area.code for each in profiles]))


def test_the_suggestion_is_the_neighbour_at_the_least_mahalanobis_distance(county_sheet):
    figures = np.random.default_rng(0).lognormal((4, -4), size=(25, 2))
    facts = [
        {"id": f"S{n + 1:03}", "density": density, "farm_employment": farming}
        for n, (density, farming) in enumerate(figures)
    ]
    grouping = on_a_board(county_sheet, areas_of(*facts))
    traits = np.column_stack([[each.dependency_ratio for each in grouping.profiles], figures])
    expected = distance.cdist(traits, traits, "mahalanobis", VI=np.linalg.inv(np.cov(traits.T)))
    assert len(grouping.small) > 5
    for place in grouping.small:
        nearest = min(grouping.neighbours[place], key=expected[place].__getitem__)
        assert grouping.suggestion(place) == pytest.approx((expected[place, nearest], nearest))


def test_accepting_all_leaves_no_small_area_and_loses_nobody(county_sheet):
    grouping = on_a_board(county_sheet).all_accepted()
    seen = observed(county_sheet, grouping.written_to(areas.EMPTY_SHEET))
    assert seen.exposure.sum(axis=(2, 3)).min() >= 10_000
    assert seen.exposure.sum() == observed(county_sheet).exposure.sum()
    for place in grouping.small:
        assert grouping.neighbours[place] & set(grouping.members(place))


def test_any_changes_are_read_back_from_the_sheet_as_they_were_made(county_sheet):
    rng, facts = random.Random(2), areas_of(*({"id": f"S00{n}", "group": "S001"} for n in (2, 3)))
    grouping = on_a_board(county_sheet, facts)
    assert grouping.members(0) == [0, 1, 2]
    for place in [0, *rng.choices(range(8), k=60)]:
        grouping = grouping.moved(place, rng.choice([None, rng.randrange(8)]) if place else None)
        facts = grouping.written_to(facts)
        assert Grouping.of(grouping.profiles, facts).groups == grouping.groups


def test_no_group_crosses_regions():
    sheet = sheet_of(lines("AB", population=100, region="X"), lines("C", region="Y"))
    facts = areas_of({"name": "A", "neighbours": "B|C"})
    grouping = Grouping.of(profiles_of(sheet), facts).all_accepted()
    assert (grouping.groups, grouping.falls_short(0)) == (("G001", "G001", ""), True)
    with pytest.raises(InputError, match="cross regions"):
        grouping.moved(0, 2)
