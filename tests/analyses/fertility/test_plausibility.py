import pytest

from tests.support import KANAMARI_WOMEN, area, fertility_of, sheet_of
from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.inputs.plausibility import row_warnings
from tfrdesk.core.sheet import NAME


@pytest.mark.parametrize(
    ("row", "columns"),
    [
        (area(191, KANAMARI_WOMEN), []),
        (area(0, (3, 0, 1, 0, 2, 1, 1)), []),
        (area(2000, [100] * 7), [counts.CHILDREN]),
        (area(20, [1000] * 7), [counts.CHILDREN]),
        (area(200, (100, 100, 100, 300, 100, 100, 100)), [counts.WOMEN[3]]),
        (area(200, [100] * 7, q5=0.45), [counts.Q5]),
        (area(1500, (1300, 500, 500, 700, 1100, 1400, 1500)), []),
        (area(1000, (500, 400, 400, 400, 450, 500, 950)), []),
    ],
    ids=[
        "young",
        "tiny",
        "too many children",
        "too few",
        "a prison",
        "q5 in per cent",
        "a suburb",
        "ageing",
    ],
)
def test_only_what_breaks_the_method_is_warned_of(row, columns):
    assert list(row_warnings(sheet_of(row).rows[0])) == columns


def test_georgias_warnings_are_few_and_include_its_university_towns(georgia):
    warned = {row[NAME] for row in fertility_of(georgia).counts.rows if row_warnings(row)}
    assert {"Clarke", "Bulloch"} <= warned
    assert len(warned) < 8


def test_a_surveys_errors_silence_a_bulge_that_they_could_explain():
    sheet = sheet_of(area(200, (100, 100, 100, 300, 100, 100, 100)))

    def warned(error):
        cells = {(0, column): str(error) for column in counts.ERRORS}
        return list(row_warnings(sheet.with_cells(cells).rows[0]))

    assert (warned(10), warned(50)) == ([counts.WOMEN[3]], [])
