from dataclasses import replace

import numpy as np

from tfrdesk.core.identities import Identities
from tfrdesk.results.headline import Headline, Whole
from tfrdesk.results.summary import sentences_of

NAN = np.nan


def headline_of(*rows, **more):
    """From rows of a name, a year and an estimate, whose 95% interval is 0.1 either way."""
    populations = Identities.of([("", name, year) for name, year, _ in rows], range(len(rows)))
    points = np.array([row[2] for row in rows]) + np.array([[-0.1], [0], [0.1]])
    whole = Whole.compared("the state", np.full(len(rows), 2.0), points[0], points[2])
    fields = {"flags": {}, "whole": whole} | more
    return Headline("total fertility", "children per woman", populations, points, 95, 2, **fields)


def test_it_gives_the_level_the_range_who_differs_and_what_is_flagged():
    rows = ("Alder", "", 1.5), ("Birch", "", 2.05), ("Cedar", "", 2.5), ("Elm", "", 2.2)
    assert sentences_of(headline_of(*rows, flags={0: ("A college.",)}, notes=("A note.",))) == [
        "Total fertility is 2.00 children per woman in the state.",
        "The 4 areas range from 1.50 in Alder (flagged) to 2.50 in Cedar.",
        "By their 95% intervals, 2 are clearly above the whole and 1 clearly below.",
        "One row is flagged, with the reason under Flags: Alder.",
        "A note.",
    ]


def test_one_area_gets_its_interval_and_its_first_year():
    assert sentences_of(headline_of(("Alder", "2020", 1.5), ("Alder", "1990", 2.5))) == [
        "In 2020, total fertility in Alder is 1.50 children per woman (95% interval 1.40 to 1.60).",
        "In 1990 it was 2.50.",
        "Nothing is flagged.",
    ]


def test_years_with_other_areas_are_not_compared():
    assert "1990" not in str(sentences_of(headline_of(("A", "2020", 1.5), ("B", "1990", 2.5))))


def test_a_sum_or_a_blank_is_no_end_of_the_range():
    headline = headline_of(("All", "", 9), ("A", "", 1.95), ("B", "", NAN), ("C", "", 2.05))
    headline = replace(headline, populations=replace(headline.populations, sums=frozenset([0])))
    assert sentences_of(headline)[1:3] == [
        "The 2 areas range from 1.95 in A to 2.05 in C.",
        "None clearly differs from the whole, by its 95% interval.",
    ]
    assert (
        sentences_of(headline_of(("A", "", NAN)))[0] == "There is no estimate of total fertility."
    )
