"""Births are never rates, but with a file of women they give them."""

import pytest

import tfrdesk
from tests.importing.checks import notes, records
from tests.importing.layouts import text
from tests.importing.offices.census import (
    AREAS,
    FIVES,
    MOTHERS,
    SINGLES,
    Truth,
    assert_true,
    births,
    people,
    spelt,
)


def births_table(groups=MOTHERS, heading="Births"):
    rows = [(a, 2020, spelt(g), births(a, g)) for a in AREAS for g in groups]
    return text([("Area", "Year", "Age of mother", heading), *rows])


@pytest.fixture
def women(tmp_path):
    def write(groups=FIVES, years=(2019, 2020), areas=AREAS):
        rows = [
            (f"{a} District", y, spelt(g), people(a, "m", g, y), people(a, "f", g, y))
            for a in areas[::-1]
            for y in years
            for g in groups
        ]
        (tmp_path / "women.csv").write_text(
            text([("Area", "Year", "Age", "Male", "Female"), *rows])
        )
        return tmp_path / "women.csv"

    return write


@pytest.mark.parametrize("of_births", [MOTHERS, SINGLES[15:50]], ids=["groups", "singles"])
@pytest.mark.parametrize("of_women", [FIVES, SINGLES], ids=["groups", "singles"])
@pytest.mark.parametrize("heading", ["Births", "Value"])
def test_births_and_women_give_rates(read, women, of_births, of_women, heading):
    reading = read(births_table(of_births, heading), "rates", women_file=women(of_women))
    assert_true(reading, Truth("rates"))
    assert notes(reading) == ""


def test_open_groups_are_set_against_the_ages_next_to_them(read, women):
    content = births_table().replace("15-19", "Under 20").replace("45-49", "45 and over")
    assert_true(read(content, "rates", women_file=women()), Truth("rates"))


def test_births_by_the_childs_sex_are_added_up(read, women):
    rows = [(a, spelt(g), births(a, g) - 9, 9) for a in AREAS for g in MOTHERS]
    content = text([("Live births, 2020",), ("Area", "Age", "Boys", "Girls"), *rows])
    assert_true(read(content, "rates", women_file=women()), Truth("rates"))


@pytest.mark.parametrize("unit", [None, "per-1", "per-1000", "per-10000", "persons"])
@pytest.mark.parametrize("heading", ["Births", "Live births", "Value", "Fertility (births)"])
def test_births_are_never_taken_for_rates(read, unit, heading):
    assert "--women-file" in str(read(births_table(heading=heading), "rates", unit=unit).problem)


def test_what_does_not_match_is_said(read, women):
    reading = read(births_table(), "rates", women_file=women(areas=AREAS[:2]))
    assert "no women for Cedar 2020" in notes(reading)
    assert records(reading)[2]["tfr"] == ""
    assert "and the women of 2019" in notes(
        read(births_table(), "rates", women_file=women(years=[2019]))
    )
    several = births_table().replace("2020", "2018-2020")
    assert "several years" in str(read(several, "rates", women_file=women(years=[2019])).problem)
    assert "only with births" in str(read(births_table(), women_file=women()).problem)


def test_the_life_tables_take_a_file_of_women(tmp_path, women):
    (tmp_path / "births.csv").write_text(births_table())
    table = tfrdesk.reproduction_tables(tmp_path / "births.csv", women_file=women()).table()
    rates = [(a, spelt(g), births(a, g) / people(a, "f", g)) for a in AREAS for g in MOTHERS]
    (tmp_path / "rates.csv").write_text(text([("Area", "Age", "ASFR"), *rates]))
    right = tfrdesk.reproduction_tables(tmp_path / "rates.csv").table()
    assert list(table.tfr) == pytest.approx(list(right.tfr))
