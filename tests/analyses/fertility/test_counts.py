import pytest

from tests.support import KANAMARI_WOMEN, area, sheet_of
from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.core.errors import InputError
from tfrdesk.core.sheet import CellError

GOOD = sheet_of(area(191, KANAMARI_WOMEN, name="First"), area(50, [10] * 7, name="Second"))


@pytest.mark.parametrize(
    ("column", "text", "reason"),
    [
        (counts.CHILDREN, "", "missing"),
        (counts.CHILDREN, "12a", "not a number"),
        (counts.CHILDREN, "nan", "not a number"),
        (counts.WOMEN[2], "-1", "negative"),
        (counts.WOMEN[6], "1e30", "population of the world"),
        (counts.Q5, "10.6", "write 0.0106"),
        (counts.Q5, "0", "leave the cell empty"),
    ],
)
def test_a_wrong_cell_is_named_with_its_reason(column, text, reason):
    with pytest.raises(CellError, match=f"Row 2: .* of Second.*{reason}") as caught:
        counts.to_populations(GOOD.with_cells({(1, column): text}))
    assert (caught.value.row, caught.value.column) == (1, column)


def test_no_women_at_all_is_explained():
    with pytest.raises(CellError, match="no women aged 15-49"):
        counts.to_populations(sheet_of(area(5, [0] * 7)))


def test_an_empty_sheet_is_explained():
    with pytest.raises(InputError, match="no counts yet"):
        counts.to_populations(counts.EMPTY_SHEET)


def test_a_range_of_q5_needs_both_ends_in_order():
    assert (
        next(counts.problems(GOOD.with_cells({(0, counts.Q5_LOW): "0.01"}))).column
        == counts.Q5_HIGH
    )
    backwards = GOOD.with_cells({(0, counts.Q5_LOW): "0.03", (0, counts.Q5_HIGH): "0.01"})
    assert "above" in str(next(counts.problems(backwards)))


def test_blank_rows_are_skipped_and_all_estimates_of_q5_are_used():
    sheet = GOOD.with_cells({(0, counts.Q5_LOW): "0.03", (0, counts.Q5_HIGH): "0.04"})
    populations = counts.to_populations(sheet.with_rows_inserted(1, [sheet.blank_row]))
    assert populations.rows == (0, 2)
    assert populations.women.tolist() == [153, 70]
    assert (populations.q5_low.tolist(), populations.q5_high.tolist()) == ([0.02] * 2, [0.04, 0.02])


def test_namesakes_get_distinct_labels():
    rows = [
        (code, name, "", *[10] * 8) for code, name in ["1A", "2A", ("", "B"), ("", "B"), ("", "")]
    ]
    labels = counts.to_populations(sheet_of(*rows)).labels
    assert labels == ("A (1)", "A (2)", "B (row 3)", "B (row 4)", "Row 5")
