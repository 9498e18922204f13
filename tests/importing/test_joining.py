import pytest

from tests.importing.layouts import text
from tests.support import sheet_of
from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.importing.joining import join

COUNTS = sheet_of(
    ("01001", "Bibb", "2010", *[10] * 8),
    ("01003", "São João", "2010", *[10] * 8),
    ("01005", "Union", "2010", *[10] * 8),
    ("02005", "Union", "2010", *[10] * 8),
)


def joined(read, rows, kind="q5"):
    result = join(COUNTS, read(text(rows), kind).require_sheet())
    column = counts.Q5 if kind == "q5" else counts.REGISTERED_TFR
    return [row[column] for row in result.sheet.rows], result


def test_codes_match_without_their_zeros_and_the_rest_are_listed(read):
    rows = [("FIPS", "Under-5 mortality per 1,000"), (1001, 12.5), (2005, 8), (9999, 7)]
    figures, result = joined(read, rows)
    assert figures == ["0.0125", "", "", "0.008"]
    assert result.without_figure == ["São João [01003] 2010", "Union [01005] 2010"]
    assert result.unused == ["9999"]


def test_names_match_loosely_but_never_among_namesakes(read):
    rows = [("County", "TFR"), ("Bibb County, GA", 2.1), ("SAO JOAO", 1.75), ("Union", 3.25)]
    assert joined(read, rows, "tfr")[0] == ["2.1", "1.75", "", ""]


@pytest.mark.parametrize("periods", [(2010, 2011), ("2005-2010", "2010-2015")])
def test_the_figure_of_the_right_period_is_taken(read, periods):
    assert (
        joined(read, [("name", *periods), ("Bibb", 0.01, 0.02), ("Other", 0.03, 0.04)])[0][0]
        == "0.01"
    )


def test_a_unit_that_cannot_be_told_is_asked_about(read):
    content = text([("name", "q5"), ("Bibb", 0.8), ("Union", 0.7)])
    assert "--unit" in str(read(content, "q5").problem)
    assert read(content, "q5", unit="per-100").sheet.rows[0][3] == "0.008"


def test_an_area_is_found_in_the_years_when_it_has_no_code(read):
    sheet = sheet_of(("01001", "Bibb", "2010", *[10] * 8), ("", "Bibb County", "2011", *[10] * 8))
    figures = read(text([("FIPS", "County", "q5"), ("01001", "Bibb County", 0.01)]), "q5")
    assert [row[counts.Q5] for row in join(sheet, figures.sheet).sheet.rows] == ["0.01", "0.01"]
