"""Small made-up files, each of a kind that offices publish and that invites a silent misreading."""

from pathlib import Path

import pytest

from tests.importing.checks import notes, records
from tests.support import KINDS
from tfrdesk.importing.choices import Choices
from tfrdesk.importing.reader import read_file

ALDER = (1000, 410, 420, 430, 440, 450, 460, 470)
# The code, name and year of each population, and how many times Alder's counts it has.
COUNTS = {
    "01": [("", "Alder", str(2019 + times), times) for times in range(1, 6)],
    "03": [("", "Alder", "2020", 1), ("", "Alder", "2021", 2)],
    "05": [("01", "Alder", "", 1), ("02", "Birch", "", 2)],
    "06": [("XX01", "Alder", "2020", 1), ("XX02", "Birch", "2020", 2)],
    "07": [("", "Alder", "2020-07-01", 2), ("", "Alder", "2020-01-01", 1)],
    "08": [
        ("01", "Alder", "2020", 1),
        ("02", "Birch", "2020", 2),
        ("", "Ensemble du territoire", "2020", 3),
    ],
    "13": [("", "山川市", "2020", 1)],
    "14": [("01", "Alder", "", 1)],
    "15": [("", "Alder", "", 1), ("", "Name missing", "", 2), ("", "Cedar", "", 3)],
    "17": [
        ("", name, "", times)
        for name, times in (("Greenshire", 6), ("Alder", 1), ("Birch", 2), ("Cedar", 3))
    ],
}
NOTES = {
    "06": "in “Working”. They were not added",
    "13": "read as cp932",
    "14": "“Alder District” (line 14) has the code of “Alder”",
    "15": "name is missing at line 4",
}
SUMS = {"08": ["Ensemble du territoire"], "17": ["Greenshire"]}


def case(number, kind="counts", **choices):
    (path,) = (Path(__file__).parent / "files" / "cases").glob(f"{number}_*")
    return read_file(path, KINDS[kind], Choices(**choices))


@pytest.mark.parametrize("number", COUNTS)
def test_counts(number):
    reading = case(number)
    assert [(*row[:3], *map(int, row[3:11])) for row in reading.require_sheet().rows] == [
        (*who, *(times * count for count in ALDER)) for *who, times in COUNTS[number]
    ]
    assert [row["name"] for row in records(reading) if row["is_sum"]] == SUMS.get(number, [])
    assert NOTES[number] in notes(reading) if number in NOTES else notes(reading) == ""


def test_the_first_year_of_life_is_age_0():
    infants = [(x["sex"], x["deaths"]) for x in records(case("02", "deaths")) if x["age"] == "0"]
    assert infants == [("m", "7"), ("f", "4")]


def test_the_area_and_years_come_from_the_query_and_not_from_a_code():
    rows = case("04", "deaths").require_sheet().rows
    assert {row[:4] for row in rows} == {("99001", "Alder County, XX", "2016-2018", "f")}


def test_a_working_copy_can_be_chosen():
    assert case("06", sheet="Working").require_sheet().rows[0][3] == "1010"


def test_an_age_label_over_two_rows():
    (row,) = case("12", "rates").require_sheet().rows
    assert row[2:11] == ("2020", "0.012", "0.05", "0.1", "0.1", "0.06", "0.018", "", "1.7")


def test_ages_that_excel_turned_into_dates():
    reading = case("16", "deaths")
    young = [(row["age"], row["deaths"]) for row in records(reading)[:4]]
    assert young == [("0", "12"), ("1-4", "3"), ("5-9", "2"), ("10-14", "4")]
    assert "turned ages 1-4, 5-9 and 10-14 into dates" in notes(reading)


def test_the_cell_that_misses_both_totals_is_named():
    reading = case("18")
    said = (
        "women aged 25-29 (43, at line 8, column E) misses two printed totals, which call for 430"
    )
    assert said in notes(reading)
    assert said in records(reading)[0]["flags"]
    assert len(reading.findings.notes) == 1
