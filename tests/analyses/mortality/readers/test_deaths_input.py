"""Made-up files of deaths and population, from import to the model's observations."""

from itertools import product

import numpy as np
import pytest

from sample_projects.simulation import simulate
from tests.analyses.mortality.sheets import lines, observed, sheet_of
from tests.importing.checks import notes
from tests.importing.layouts import text
from tfrdesk.analyses.mortality.inputs.areas import areas_in
from tfrdesk.analyses.mortality.inputs.deaths import DEATHS, NOTE, POPULATION
from tfrdesk.analyses.mortality.inputs.readers.death_schedules import (
    MOST_SCHEDULES,
    read_reference_schedules,
)
from tfrdesk.analyses.mortality.inputs.readers.deaths_input import as_deaths_sheet, merged
from tfrdesk.core.errors import InputError
from tfrdesk.demography.schedules import STANDARD_AGES
from tfrdesk.results.sheets import sheet_as_csv

WIDTHS = dict(zip(STANDARD_AGES, [1, 4, *[5] * 16, "+"], strict=True))
CELLS = list(product(("13001", "13003"), (1990, 1991), "fm", STANDARD_AGES))


@pytest.fixture
def sheet(read):
    return lambda rows: as_deaths_sheet(read(text(rows), "deaths").require_sheet())


def protocol_deaths(cells=CELLS, state="GA"):
    rows = [(year, state, code, sex, age, WIDTHS[age], 2.5) for code, year, sex, age in cells]
    return [("Year", "State", "PopCode", "Sex", "Age", "AgeInterval", "Deaths"), *rows]


def protocol_population(cells=CELLS, people=1000):
    rows = [(code, sex, age, WIDTHS[age], 1, 7, year, people) for code, year, sex, age in cells]
    return [("PopCode", "Sex", "Age", "AgeInterval", "Day", "Month", "Year", "Population"), *rows]


@pytest.mark.parametrize(
    "is_absent",
    [
        lambda code, year, sex, age: (code, year) == ("13003", 1990),
        lambda code, year, sex, age: (code, sex) == ("13003", "m"),
        lambda code, year, sex, age: age in (0, 5, 10, 85),
    ],
)
def test_what_a_protocol_file_of_deaths_leaves_out_is_zero(sheet, is_absent):
    dead = sheet(protocol_deaths([cell for cell in CELLS if not is_absent(*cell)]))
    people = sheet(protocol_population())
    for whole in (merged(dead, people), merged(people, dead)):
        seen = observed(whole)
        assert (seen.region, seen.ages) == ("GA", STANDARD_AGES)
        assert seen.most_deaths.ravel().tolist() == [0 if is_absent(*x) else 2.5 for x in CELLS]


def test_an_area_without_any_row_has_no_deaths_only_if_it_is_tiny(sheet):
    dead = sheet(protocol_deaths(CELLS[:76]))
    assert not observed(merged(dead, sheet(protocol_population(people=10)))).deaths[1].any()
    with pytest.raises(InputError, match="no count of deaths for females in 13003"):
        observed(merged(dead, sheet(protocol_population())))


def test_a_blank_count_in_a_protocol_file_is_not_zero(sheet):
    rows = protocol_deaths()
    rows[3] = (*rows[3][:-1], "")
    assert sheet(rows).rows[2][DEATHS : NOTE + 1] == ("", "", "missing")


def test_absent_population_is_an_error(sheet):
    whole = merged(sheet(protocol_deaths()), sheet(protocol_population(CELLS[:-2] + CELLS[-1:])))
    with pytest.raises(InputError, match="no population for males in 13003, 1991, at age 80-84"):
        observed(whole)


def test_early_years_may_have_children_together_until_births_are_added(sheet):
    early = [("13001", sex, 0, 5, 1, 7, 1990, 5000) for sex in "fm"]
    later = [cell for cell in CELLS[:76] if cell[1] == 1991 or cell[3] >= 5]
    whole = merged(sheet(protocol_deaths(CELLS[:76])), sheet(protocol_population(later) + early))
    assert observed(whole).exposure[0, :, 0, 0].tolist() == [5000, 2000]
    births = [("13001", 1990, sex, "0-4", 910, 10) for sex in "fm"]
    whole = merged(whole, sheet([("id", "year", "sex", "age", "births", "infant_deaths"), *births]))
    assert observed(whole).exposure[0, 0, 0, :2].tolist() == [900, 4100]


def test_a_stated_region_goes_before_one_that_a_code_suggests(sheet):
    whole = merged(sheet(protocol_population()), sheet(protocol_deaths(state="ZZ")))
    assert observed(whole).region == "ZZ"


@pytest.mark.parametrize(
    ("headings", "areas", "regions"),
    [
        (("State", "PopCode"), [("GA", "13001"), ("AL", "01001")], ["GA", "AL"]),
        (("State", "PopCode"), [("Georgia", "13001"), ("Georgia", "13003")], ["GA", "GA"]),
        (("State", "County"), [("Georgia", "Bibb"), ("Alabama", "Bibb")], ["GA", "AL"]),
        (("STATE", "COUNTY"), [("13", "021"), ("1", "007")], ["GA", "AL"]),
        (("FIPS",), [("13021",), ("01007",)], ["GA", "AL"]),
        (
            ("Region", "Town"),
            [("North", "A"), ("North", "B"), ("South", "C")],
            ["North"] * 2 + ["South"],
        ),
        (("State", "State Code"), [("Georgia", "13"), ("Alabama", "01")], ["", ""]),
        (("Region",), [("North",), ("South",)], ["", ""]),
        (("Kreis code",), [("01001",), ("05111",)], ["", ""]),
    ],
)
def test_regions(sheet, headings, areas, regions):
    rows = [(*area, age, 12, 900) for area in areas for age in ("0-14", "15-64", "65+")]
    found = areas_in(sheet([(*headings, "Age", "Deaths", "Population"), *rows]))
    assert [area.region for area in found] == regions
    assert len({area.name for area in found}) == len(areas)


def test_a_sum_with_a_suppressed_part_is_not_a_small_count(read):
    parts = (("White", 500, 9000), ("Black", "Suppressed", 100))
    rows = [(age, *part) for part in parts for age in ("0-14", "15-64", "65+")]
    reading = read(text([("Age", "Race", "Deaths", "Population"), *rows]), "deaths")
    assert {row[NOTE] for row in as_deaths_sheet(reading.sheet).rows} == {"missing"}
    assert "suppressed part" in notes(reading)


def test_our_own_csv_reads_back_unchanged(read):
    original = sheet_of(
        lines(["=Ré, 1"], id="007", region="X", deaths="1.25", population=800),
        lines("B", ages=["0-4"], deaths="<10", births=300, infant_deaths=2),
        lines("B", ages=["5+"], deaths="", note="suppressed", use="no"),
        lines("B", ages=["oops"], population="lots"),
    )
    assert as_deaths_sheet(read(sheet_as_csv(original), "deaths").require_sheet()) == original


def test_the_tidy_table_reads_back_unchanged_with_its_notes(read):
    rows = [("A", "0-14", "Suppressed", 900), ("A", "15+", 30, 900), ("B", "15+", 20, 800)]
    tidy = read(text([("Area", "Age", "Deaths", "Population"), *rows]), "deaths").require_sheet()
    written = sheet_as_csv(tidy)
    assert "id,name,year,sex,age,deaths,population,mx,note,region" in written
    assert read(written, "deaths").require_sheet() == tidy


def test_any_split_of_a_sheet_merges_back():
    whole, rng = simulate(3, 2).sheet, np.random.default_rng(0)
    for _ in range(5):
        cells = list(product(range(len(whole.rows)), (DEATHS, POPULATION)))
        is_first = rng.random(len(cells)) < 0.5
        one, other = (
            whole.with_cells({cell: "" for cell, x in zip(cells, side, strict=True) if x})
            for side in (is_first, ~is_first)
        )
        other = other.sorted_by(POPULATION, descending=True)
        assert merged(one, other) == whole


def test_other_years_and_areas_are_added_and_other_numbers_refused():
    first, later = sheet_of(lines(["Bibb"], id="021")), lines(["Bibb County", "Polk"], years=[2001])
    whole = merged(first, sheet_of(later))
    assert [area[:2] for area in areas_in(whole)] == [("021", "Bibb"), ("", "Polk")]
    assert merged(whole, first) == whole
    with pytest.raises(InputError, match=r"Deaths of Bibb in 2000 .* already 10, but .* 11"):
        merged(whole, sheet_of(lines(["Bibb"], deaths=11)))


def test_a_population_by_sex_is_added_up_for_deaths_of_both():
    dead, people = lines(sexes="b", population=""), lines(sexes="fm", deaths="")
    assert merged(sheet_of(dead), sheet_of(people)) == sheet_of(lines(sexes="b", population=20_000))


def test_rates_are_references_and_not_deaths(read, tmp_path):
    rows = [(year, age, year / 1e6 + age / 1e3) for year in range(1700, 2020) for age in WIDTHS]
    rows[3] = (1700, 10, 0)
    reading = read(text([("Year", "Age", "mx"), *rows]), "deaths")
    with pytest.raises(InputError, match="reference schedules"):
        as_deaths_sheet(reading.require_sheet())
    found = read_reference_schedules(tmp_path / "download.csv")
    assert (found.ages, len(found.rates)) == (STANDARD_AGES, MOST_SCHEDULES)
    assert np.diff(found.rates) == pytest.approx(np.tile(np.diff(STANDARD_AGES) / 1e3, (300, 1)))


def test_counts_give_the_schedules_of_their_totals(tmp_path):
    simulated = simulate(3, 10, size=2e6)
    (tmp_path / "counts.csv").write_text(sheet_as_csv(simulated.sheet), "utf-8")
    seen = simulated.observations
    expected = (seen.deaths.sum(axis=0) / seen.exposure.sum(axis=0)).reshape(20, -1)
    rates = read_reference_schedules(tmp_path / "counts.csv").rates
    assert np.array(rates) == pytest.approx(expected, rel=1e-5)
