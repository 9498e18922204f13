"""Made-up deaths, in the layouts that offices use."""

import pytest

from tests.importing.checks import notes, records
from tests.importing.layouts import GROUPS, spelt, text
from tests.importing.test_layouts import workbook


def test_suppressed_and_absent_deaths_are_not_zero(read):
    headings = (
        "Notes",
        "State",
        "Age Group",
        "Age Group Code",
        "Deaths",
        "Population",
        "Crude Rate",
    )
    rows = [
        ("", "A", "< 1 year", "1", 15, 5000, "Unreliable"),
        ("", "A", "1-4 years", "1-4", "Suppressed", 20000, "Suppressed"),
        ("", "A", "5-14 years", "5-14", 0, 50000, "Unreliable"),
        ("", "A", "15+ years", "15+", 900, "Not Applicable", "Not Applicable"),
        ("", "B", "15+ years", "15+", 700, 90000, 777.8),
        ("", "B", "Not Stated", "NS", 2, "Not Applicable", "Not Applicable"),
    ]
    found = records(read(text([headings, *rows, ("---",), ("Made up.",)], "\t"), "deaths"))
    table = {
        (row["name"], row["age"]): (row["deaths"], row["population"], row["note"]) for row in found
    }
    assert table["A", "0"] == ("15", "5000", "")
    assert table["A", "1-4"] == ("", "20000", "suppressed 1-9")
    assert table["A", "5-14"] == ("0", "50000", "")
    assert table["A", "15+"] == ("900", "", "")
    assert table["B", "0"] == ("", "", "absent")
    assert table["B", "unknown"] == ("2", "", "")


def test_in_the_protocols_layout_an_absent_row_is_no_deaths(read):
    rows = [
        (2000, "XX", "00009", sex, age, width, 3)
        for sex in "fm"
        for age, width in ((0, 1), (1, 4), (5, 5), (10, 5), (15, 5))
    ]
    del rows[1]
    found = records(
        read(
            text([("Year", "State", "PopCode", "Sex", "Age", "AgeInterval", "Deaths"), *rows]),
            "deaths",
        )
    )
    assert [(row["id"], row["sex"], row["age"], row["deaths"]) for row in found[:3]] == [
        ("00009", "f", "0", "3"),
        ("00009", "f", "1-4", "0"),
        ("00009", "f", "5-9", "3"),
    ]


def test_zeros_that_hide_small_counts_are_blanked_with_a_warning(read):
    rows = [
        (sex, g[0], 0 if g[0] < 40 else 10 + g[0] % 3, 900)
        for sex in ("Female", "Male")
        for g in GROUPS
    ]
    content = text([("gender", "age", "deaths", "pop"), *rows])
    reading = read(content, "deaths")
    assert (records(reading)[0]["age"], records(reading)[0]["deaths"]) == ("0-4", "")
    assert "stored as 0" in notes(reading)
    assert records(read(content, "deaths", zeros="zero"))[0]["deaths"] == "0"


def test_a_life_tables_deaths_are_not_counts(read):
    rows = [("ZZ", "f", 1990, age, 0.002, 0.01, 99000, 990) for age in ("0", "1-4", "5-9", "10+")]
    row = records(
        read(text([("PopName", "Sex", "Year", "Age", "mx", "qx", "lx", "dx"), *rows]), "deaths")
    )[0]
    assert (row["deaths"], row["mx"]) == ("", "0.002")


@pytest.mark.parametrize(
    ("title", "headings", "cells", "expected"),
    [
        ("", ("Dx", "Nx"), (30, 9000), ("30", "9000")),
        ("", ("Registered deaths", "Mean population"), (30, 9000), ("30", "9000")),
        ("", ("Deaths", "Population (thousands)"), (30, 9), ("30", "9000")),
        ("", ("Deaths (thousands)", "Population (thousands)"), (0.03, 9), ("30", "9000")),
        ("", ("Number", "Death rate per 100,000"), (30, 333.3), ("30", "")),
        ("", ("DeathTotal",), (30,), ("30", "")),
        ("Deaths (thousands)", ("Total",), (0.03,), ("30", "")),
        ("Mortalidade", ("Total",), (30,), ("30", "")),
        ("Utopia, Exposure to risk. Last modified: 2024", ("Total",), (9000,), ("", "9000")),
    ],
)
def test_deaths_and_population_are_told_apart(read, title, headings, cells, expected):
    rows = [(title,), ("Age", *headings), *((spelt(g), *cells) for g in GROUPS)]
    found = records(read(text(rows), "deaths"))
    assert [(row["deaths"], row["population"]) for row in found] == [expected] * len(GROUPS)


def test_causes_of_death_share_one_population(read):
    rows = [(cause, spelt(g), n, 9000) for cause, n in (("Flu", 5), ("Other", 25)) for g in GROUPS]
    row = records(read(text([("Cause", "Age", "Deaths", "Population"), *rows]), "deaths"))[0]
    assert (row["deaths"], row["population"]) == ("30", "9000")


def test_a_sheet_of_deaths_and_one_of_population_are_of_one_area(read):
    sheets = {
        name: [("Age", "Male", "Female"), *((spelt(g), n, n) for g in GROUPS)]
        for name, n in (("Deaths", 30), ("Population", 9000))
    }
    found = records(read(workbook(sheets), "deaths"))
    assert {(row["deaths"], row["population"]) for row in found} == {("30", "9000")}
