import json

import pytest

from tfrdesk.core.places.boundaries import Boundaries
from tfrdesk.core.places.matching import Area, match


@pytest.mark.parametrize(
    ("wanted", "among", "places"),
    [
        ([Area("6001", "6001")], [Area("06003", "B"), Area("06001", "A")], [1]),
        ([Area("", "Bibb County, GA")], [Area("13021", "Bibb")], [0]),
        ([Area("01007", "Bibb")], [Area("13021", "Bibb")], [None]),
        ([Area("", "Bibb, AL")], [Area("", "Bibb, GA")], [None]),
        ([Area("1", "A", "X")], [Area("1", "A", "Y")], [None]),
        ([Area("", "Bibb")], [Area("1", "Bibb"), Area("2", "Bibb")], [None]),
        ([Area("0500000US13021", "")], [Area("13021", "Bibb")], [0]),
        ([Area("05000US13021", "")], [Area("13021", "Bibb")], [0]),
        ([Area("AUS", "")], [Area("RUS", "Russia"), Area("aus", "Australia")], [1]),
        ([Area("", "Bibb (GA)")], [Area("13021", "Bibb County")], [0]),
        ([Area("", "Bibb County, Georgia")], [Area("", "Bibb, GA")], [0]),
        ([Area("", "Bibb (13021)")], [Area("", "Bibb, GA")], [0]),
        ([Area("", "Bibb, GA, USA")], [Area("", "Bibb, GA")], [0]),
        ([Area("", "Frankfurt (Oder)")], [Area("", "Frankfurt (Main)")], [None]),
        ([Area("DE212", "München")], [Area("DE211", "München")], [None]),
        ([Area("DE212", "München")], [Area("09162", "Munchen")], [0]),
        ([Area("UK", "United Kingdom")], [Area("GB", "United Kingdom")], [0]),
        ([Area("Bibb", "Bibb")], [Area("1302", "Bibb")], [0]),
        ([Area("", "Bibb, AL"), Area("", "Bibb, GA")], [Area("", "Bibb")], [None, None]),
    ],
)
def test_areas_match_by_code_or_name_but_never_a_namesake(wanted, among, places):
    assert match(wanted, among) == places


def test_outlines_match_by_the_same_rule_and_the_best_property():
    square = {"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 0]]]}
    areas = [("US01", "St. Mary Parish"), ("US02", "Union"), ("US03", "Union"), ("US04", "")]
    features = [{"id": id_, "properties": {"n": name}, "geometry": square} for id_, name in areas]
    outlines = Boundaries("made up", json.dumps({"features": features}))
    assert outlines.match(["3", "3", "1", ""], [""] * 4) == [2, 2, 0, None]
    assert outlines.match([""] * 3, ["St Mary, LA", "Union", ""]) == [0, None, None]
