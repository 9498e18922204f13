import math

import pytest

from tests.analyses.mortality.sheets import row
from tfrdesk.analyses.mortality.inputs import deaths
from tfrdesk.analyses.mortality.inputs.deaths import FORM, Hidden
from tfrdesk.core.age import UNKNOWN_AGE

GOOD = {"year": 2000, "sex": "f", "age": "0-4", "deaths": 3, "population": 1200}


@pytest.mark.parametrize(
    ("text", "span"),
    [
        ("0", (0, 1)),
        ("< 1 year", (0, 1)),
        ("1–4", (1, 5)),
        ("5 to 9", (5, 10)),
        ("85 +", (85, math.inf)),
        ("Unknown", UNKNOWN_AGE),
        *((text, None) for text in ("", "9-5", "<0", "200", "total", "1.5", "-1", "<5+")),
    ],
)
def test_ages(text, span):
    assert deaths.span_in(text) == span


@pytest.mark.parametrize(
    ("text", "note", "meaning"),
    [
        ("2.5", "", 2.5),
        ("12", "suppressed", 12),
        ("Suppressed", "", Hidden()),
        ("*", "", Hidden()),
        ("", "suppressed", Hidden()),
        ("", "absent", Hidden(fewest=0)),
        ("<10", "", Hidden(most=9)),
        ("≤ 5", "", Hidden(most=5)),
        ("1-4", "", Hidden(1, 4)),
        ("", "missing", None),
        ("", "", None),
        ("many", "", None),
    ],
)
def test_deaths_and_their_note(text, note, meaning):
    assert deaths.deaths_in(text, note) == meaning


@pytest.mark.parametrize(
    ("cells", "column", "words"),
    [
        ({"year": "last"}, "year", "not a year"),
        ({"sex": ""}, "sex", "f for females"),
        ({"age": "young"}, "age", "85+"),
        ({"deaths": "-1"}, "deaths", "negative"),
        ({"deaths": "1,5"}, "deaths", "not a number"),
        ({"deaths": "", "note": "missing"}, "deaths", "missing"),
        ({"deaths": "0", "note": "suppressed"}, "deaths", "not 0"),
        ({"population": "<10"}, "population", "not a number"),
        ({"population": "1e12"}, "population", "larger"),
        ({"age": "5-9", "births": 9}, "births", "age 0"),
        ({"births": 9, "infant_deaths": 10}, "infant_deaths", "than were born"),
    ],
)
def test_a_wrong_cell_is_named_unless_its_row_is_left_out(cells, column, words):
    ((place, reason),) = FORM.row_problems(row(**GOOD | cells)).items()
    assert (place, words in reason) == (FORM.column_headed(column), True)
    assert not FORM.row_problems(row(**GOOD | cells, use="no"))


@pytest.mark.parametrize(
    ("cells", "columns"),
    [
        ({}, []),
        ({"population": 1.2}, [deaths.DEATHS]),
        ({"population": 0}, [deaths.POPULATION]),
        ({"note": "suppressed"}, [deaths.NOTE]),
        ({"births": 300}, [deaths.INFANT_DEATHS]),
    ],
)
def test_warnings(cells, columns):
    assert list(FORM.row_warnings(row(**GOOD | cells))) == columns


def test_the_derived_column_is_per_thousand():
    texts = [FORM.derived.text(row(**GOOD | cells)) for cells in ({}, {"deaths": "<10"})]
    assert texts == ["2.50", ""]
