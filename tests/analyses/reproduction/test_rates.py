import pytest

from tfrdesk.analyses.reproduction.inputs import rates
from tfrdesk.analyses.reproduction.model.settings import ReproductionSettings
from tfrdesk.analyses.reproduction.study import ReproductionStudy
from tfrdesk.core.sheet import CellError, Sheet

INDIA = ["46.1", "214.4", "171.3", "90.6", "44.1", "18.5", "6.8"]


def sheet_of(cells):
    fields = rates.BY_GROUP if len(cells) == 7 else rates.BY_SINGLE_YEAR
    return Sheet(fields, (("", "India", "2003", *cells, "", "", ""),))


@pytest.mark.parametrize(
    ("text", "reason"),
    [("1001", "can't exceed 1,000"), ("-1", "negative"), ("n/a", "not a number"), ("", "missing")],
)
def test_a_rate_that_is_no_probability_is_an_error_at_its_cell(text, reason):
    with pytest.raises(CellError, match=f"Rate 25-29 of India.*{reason}") as caught:
        rates.to_schedules(sheet_of([*INDIA[:2], text, *INDIA[3:]]), 1000)
    assert (caught.value.row, caught.value.column) == (0, 5)


def test_the_wrong_unit_is_noticed_either_way():
    with pytest.raises(CellError, match="per 1,000, choose that unit"):
        rates.to_schedules(sheet_of(INDIA), 1)
    per_woman = sheet_of([str(float(text) / 1000) for text in INDIA])
    assert (
        "Check their unit" in rates.form_of(rates.BY_GROUP, 1000).row_warnings(per_woman.rows[0])[3]
    )


def test_a_blank_from_age_45_counts_as_zero_with_a_warning_in_either_layout():
    sheet = sheet_of([*INDIA[:6], ""])
    assert rates.to_schedules(sheet, 1000).rates[-1, 0] == 0
    assert list(rates.form_of(rates.BY_GROUP, 1000).row_warnings(sheet.rows[0])) == [9]
    singles = rates.regrouped(sheet, rates.BY_SINGLE_YEAR, ReproductionSettings())
    assert singles.rows[0][-11:-3] == ("18.5", "14.8", "11.1", "7.4", "3.7", "0", "0", "0")


def test_an_import_takes_the_unit_of_the_sheet_and_the_finer_ages():
    study = ReproductionStudy(sheet_of(INDIA), ReproductionSettings("per-1000"))
    merged = study.with_table(sheet_of(["0.05"] * 35)).rates
    assert merged.fields == rates.BY_SINGLE_YEAR
    assert rates.to_schedules(merged, 1000).rates.sum(axis=0) == pytest.approx([2.89552, 1.75])
