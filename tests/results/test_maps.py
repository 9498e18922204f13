import json
from dataclasses import replace

import numpy as np
import pytest

from tfrdesk.core.identities import Identities
from tfrdesk.core.places import atlas
from tfrdesk.core.places.boundaries import Boundaries
from tfrdesk.results.figures.figure import Figure, marks
from tfrdesk.results.figures.flagging import hatching, with_flags_marked
from tfrdesk.results.figures.svg import figure_as_svg
from tfrdesk.results.headline import Headline, Whole
from tfrdesk.results.maps import map_of
from tfrdesk.results.outputs import Focus, Options

ROWS = [
    ("13001", "Appling", "2010", 1.5),
    ("13003", "Atkinson", "2010", 2.05),
    ("13005", "Bacon", "2010", 2.5),
    ("13007", "Baker", "2010", np.nan),
    ("13999", "Atlantis", "2010", 9),
    ("13", "Georgia", "2010", 2),
    ("13001", "Appling", "2020", 3),
]


def headline_of(rows, sums=(), flags=None):
    codes, names, years, values = zip(*rows, strict=True)
    populations = Identities(range(len(rows)), codes, names, years, names, sums=frozenset(sums))
    points = np.array(values) + [[-0.1], [0], [0.1]]  # noqa: RUF005
    whole = Whole.compared("the state", np.full(len(rows), 2.0), points[0], points[2])
    return Headline("total fertility", "children", populations, points, 80, 2, flags or {}, whole)


def drawn(population=0, boundaries=None, **options):
    headline = headline_of(ROWS, [5], {2: ("Too many children.",)})
    return map_of(headline, Options(None, boundaries, None), Focus(population), **options)


def labels_of(figure):
    return {owner: each.label for each in figure.marks for owner in each.owners}


def test_a_map_shows_one_year_and_says_what_it_leaves_off():
    figure = drawn()
    assert figure.title == "Total fertility (children), 2010"
    assert labels_of(figure) == {0: "1.50", 1: "2.05", 2: "2.50", 3: "No estimate"}
    assert figure.left_out == ("Atlantis [13999]",)
    assert (
        "No match on the map: Atlantis [13999]. Left off, as the sum of others: Georgia."
        in figure.caption
    )
    assert labels_of(drawn(6)) == {6: "3.00"}


def test_areas_are_set_against_the_whole_by_their_intervals():
    labels = labels_of(drawn(against_whole=True))
    assert [labels[n] for n in range(3)] == [
        "Clearly below (1)",
        "Can't be told apart (1)",
        "Clearly above (1)",
    ]


def test_a_group_shades_each_of_its_areas():
    members = [[("13001", "Appling"), ("13003", "Atkinson")], [("13005", "Bacon")]]
    headline = headline_of([("G1", "Two", "", 2), ("13005", "Bacon", "", 3)])
    figure = map_of(headline, Options(None, None, None), Focus(), members)
    assert sorted(owner for each in figure.marks for owner in each.owners) == [0, 0, 1]


def test_the_users_boundaries_come_first_unless_they_match_nothing():
    square = {"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]]}

    def own(name):
        features = [{"geometry": square, "properties": {"NAME": name}}, {"geometry": None}]
        return Boundaries("mine.json", json.dumps({"features": features}))

    assert list(labels_of(drawn(boundaries=own("atlantis")))) == [4]
    assert "Nothing in mine.json matches" in drawn(boundaries=own("Elsewhere")).caption


def test_a_flagged_area_is_hatched_and_gives_its_reasons():
    figure = with_flags_marked(drawn())
    (bacon,) = (each for each in figure.marks if each.owners == [2])
    hatch = figure.legend[-1]
    assert (hatch.kind, hatch.label) == ("hatch", "Flagged")
    assert np.nanmin(bacon.x) <= np.nanmin(hatch.x) < np.nanmax(hatch.x) <= np.nanmax(bacon.x)
    assert figure.details[2] == "Bacon\n2.50 (80% interval 2.40 to 2.60)\n⚠ Too many children."
    assert "Too many children." in figure_as_svg(drawn())


def test_hatching_covers_an_area_and_not_its_hole():
    x = [0, 4, 4, 0, 0, np.nan, 1, 3, 3, 1, 1]
    y = [0, 0, 4, 4, 0, np.nan, 1, 1, 3, 3, 1]
    strokes = hatching([marks("area", x, y, "#ffffff")], 0.01).reshape(-1, 3, 2)
    length = np.linalg.norm(strokes[:, 1] - strokes[:, 0], axis=1).sum()
    assert 0.01 * length == pytest.approx(16 - 4, rel=0.001)


def test_only_flagged_points_are_marked():
    points = marks("points", [1, 2, 3], [4, 5, 6], "accent", owners=[7, 8, 9])
    figure = Figure("", "", marks=(points,), details=dict.fromkeys([7, 8, 9], "A"))
    assert with_flags_marked(replace(figure, flags={1: ("Odd.",)})).legend == []
    (flags,) = with_flags_marked(replace(figure, flags={8: ("Odd.",)})).legend
    assert (flags.x.tolist(), flags.y.tolist(), flags.label) == ([2], [5], "Flagged")


@pytest.mark.parametrize(
    ("title", "x", "ticks"),
    [
        ("Year", [2010, 2011], ["2010", "2011"]),
        ("Year", [2012.5, 2017.5], ["2013", "2014", "2015", "2016", "2017"]),
        ("Rank", [1, 2, 3], ["1", "2", "3"]),
        ("TFR", [1, 1.5], []),
    ],
)
def test_years_and_ranks_are_marked_in_whole_numbers(title, x, ticks):
    figure = Figure("", "", title, marks=(marks("line", x, x, "accent"),))
    assert list((figure.ticks("x") or {}).values()) == ticks


def test_a_map_of_every_county_is_under_a_megabyte_of_svg():
    keys = (shape.keys for shape in atlas.COUNTIES.shapes if "until" not in shape.keys)
    rows = [(it["id"], it["name"], "", n / 1000) for n, it in enumerate(keys)]
    svg = figure_as_svg(map_of(headline_of(rows), Options(None, None, None), Focus()))
    assert svg.count("<title>") == len(rows) > 3200
    assert len(svg) < 1_000_000
