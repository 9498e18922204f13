import gzip
from itertools import product

import numpy as np
import pandas as pd
import pytest

from tests.importing.checks import assert_has, notes, records
from tests.importing.formats.writers import counts_among, data_file, simulated_people
from tests.importing.layouts import LAYOUTS, YEARS, populations, text
from tests.importing.test_layouts import rows_of, workbook, zipped
from tfrdesk.core.progress import ignore
from tfrdesk.importing.choices import Doubt
from tfrdesk.importing.formats.people import data_files, text_files
from tfrdesk.importing.formats.stage import sources_in

PEOPLE = simulated_people()
WEIGHTED, UNWEIGHTED = counts_among(PEOPLE, PEOPLE.weight), counts_among(PEOPLE)
REGIONS = {1: "Río Alto", 2: "Birch", 3: "Cedar"}
LABELS = {"variable_value_labels": {"region": REGIONS, "sex": {1: "Male", 2: "Female"}}}


def as_csv(frame=PEOPLE, **options):
    return frame.to_csv(**{"index": False, "lineterminator": "\n"} | options)


def assert_counts(reading, expected):
    rows = sorted(reading.require_sheet().rows)
    assert np.array([row[3:11] for row in rows], float) == pytest.approx(np.array(expected))


FORMS = {
    "CSV": as_csv,
    "decimal commas": lambda: as_csv(sep=";", decimal=","),
    "UTF-16": lambda: as_csv(sep="\t").encode("utf-16"),
    "title and footnote": lambda: f"A survey\n\n{as_csv()}\nSource: simulated\n",
    "two files run together": lambda: as_csv(PEOPLE[:900]) + as_csv(PEOPLE[900:]),
    "a cell of two lines": lambda: as_csv(PEOPLE.assign(remark="a\nb")),
    "R's row numbers": lambda: as_csv(PEOPLE.set_index(PEOPLE.index + 1), index=True)[1:],
    "sexes in words": lambda: as_csv(PEOPLE.assign(sex=PEOPLE.sex.map({1: "M", 2: "F"}))),
    "ones for women": lambda: as_csv(PEOPLE.assign(female=PEOPLE.sex - 1).drop(columns="sex")),
    "exact ages": lambda: as_csv(PEOPLE.assign(age=PEOPLE.age + 0.75)),
    "age groups": lambda: as_csv(PEOPLE.assign(age=[f"{x}-{x + 4}" for x in PEOPLE.age // 5 * 5])),
    "starts of groups": lambda: as_csv(PEOPLE.assign(age=PEOPLE.age // 5 * 5)),
    "sorted": lambda: as_csv(PEOPLE.drop(columns="serial").sort_values(["region", "sex", "age"])),
    "IPUMS": lambda: as_csv(
        PEOPLE.set_axis(["SERIAL", "GEOLEV1", "SEX", "AGE", "PERSONS", "PERWT"], axis=1).assign(
            COUNTRY=404, YEAR=2019, HHWT=7, AGE_MOM=30, BPLCOUNTRY=PEOPLE.serial % 4
        )
    ),
    "DHS": lambda: data_file(
        PEOPLE.assign(weight=(PEOPLE.weight * 1e6).round()).set_axis(
            ["hhid", "hv024", "hv104", "hv105", "hv270", "hv005"], axis=1
        ),
        "dta",
    ),
    "known by their labels": lambda: data_file(
        PEOPLE.set_axis(list("abcdef"), axis=1),
        "sav",
        column_labels=["", "Region", "Sex", "Age in years", "Pay", "Final person weight"],
    ),
    "gzipped": lambda: gzip.compress(as_csv().encode()),
    "workbook": lambda: workbook({"People": [PEOPLE.columns, *PEOPLE.astype(str).to_numpy()]}),
    "Stata": lambda: data_file(PEOPLE, "dta", **LABELS),
    "old Stata": lambda: data_file(PEOPLE, "dta", version=10),
    "SPSS": lambda: data_file(PEOPLE, "sav", row_compress=True, **LABELS),
    "compressed SPSS": lambda: data_file(PEOPLE, "sav", compress=True),
    "zipped SPSS": lambda: zipped({"a.sav": data_file(PEOPLE, "sav")}),
    "Parquet": lambda: data_file(
        PEOPLE.astype({"sex": "category", "weight": "float32"}), "parquet", row_group_size=700
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_weighted_counts_and_says_so(read, form, monkeypatch):
    monkeypatch.setattr(text_files, "_CHARACTERS_AT_A_TIME", 20_000)
    monkeypatch.setattr(data_files, "_CELLS_AT_A_TIME", 4000)
    reading = read(FORMS[form]())
    assert_counts(reading, WEIGHTED)
    assert "one person, and 3,000 were counted" in notes(reading)
    assert "estimates from a sample" in notes(reading)


def test_a_long_file_is_not_read_whole_and_its_first_accent_may_come_late(read, monkeypatch):
    many = simulated_people(40_000).sort_values("region", ascending=False)
    content = as_csv(many.assign(region=many.region.map(REGIONS))).encode("cp1252")
    monkeypatch.setattr(text_files.TextRows, "_whole", None)
    reading = read(content)
    assert [row["name"] for row in records(reading)] == ["Birch", "Cedar", "Río Alto"]
    assert_counts(reading, np.array(counts_among(many, many.weight))[[1, 2, 0]])


def test_areas_have_their_codes_and_labels(read):
    rows = read(FORMS["Stata"]()).require_sheet().rows
    assert [row[:2] for row in rows] == [(str(code), name) for code, name in REGIONS.items()]


@pytest.mark.parametrize(
    ("names", "odd"), [(("Ash", "Birch", "Cedar"), "BIRCH."), (("01", "02", "03"), "2")]
)
def test_an_area_that_is_spelt_in_two_ways_is_one(read, names, odd):
    usual = names[1]
    regions = PEOPLE.region.map(dict(enumerate(names, start=1)))
    reading = read(as_csv(PEOPLE.assign(region=regions)).replace(f",{usual},", f",{odd},", 5))
    assert_counts(reading, WEIGHTED)
    assert f"“{odd}” as “{usual}”" in notes(reading)


def test_counties_of_one_number_in_two_states_stay_apart(read):
    nested = PEOPLE.drop(columns="region").assign(
        STATEFIP=PEOPLE.region.map({1: 1, 2: 1, 3: 13}),
        COUNTYFIP=PEOPLE.region.map({1: 1, 2: 3, 3: 3}),
    )
    reading = read(as_csv(nested))
    assert sorted(row["id"] for row in records(reading)) == ["01001", "01003", "13003"]
    assert_counts(reading, WEIGHTED)
    assert len(records(read(as_csv(nested), variables={"area": "statefip"}))) == 2


@pytest.mark.parametrize("dropped", [["weight"], ["weight", "serial", "income"]])
def test_without_weights_each_row_is_one(read, dropped):
    reading = read(as_csv(PEOPLE.drop(columns=dropped)))
    assert_counts(reading, UNWEIGHTED)
    assert "No weights" in notes(reading)


def test_an_age_that_nobody_has_is_zero(read):
    some = PEOPLE[~((PEOPLE.region == 2) & (PEOPLE.age < 5)) & ~PEOPLE.age.between(30, 34)]
    expected = counts_among(some, some.weight)
    assert expected[1][0] == expected[0][4] == 0
    assert_counts(read(as_csv(some)), expected)


@pytest.mark.parametrize("kept", [PEOPLE.age >= 15, PEOPLE.sex == 2], ids=["adults", "women"])
def test_a_survey_of_only_some_people_gives_no_count_of_the_others(read, kept):
    assert read(data_file(PEOPLE[kept], "dta", **LABELS)).problem


def test_missing_codes_are_left_out_and_counted(read):
    spoilt = PEOPLE.copy()
    spoilt.loc[:9, "age"], spoilt.loc[10:14, "age"], spoilt.loc[15:17, "sex"] = 999, 98, 9
    spoilt.loc[18:19, "weight"], spoilt.loc[20, "age"] = np.nan, 22
    labels = {"age": {0: "Less than 1 year", 98: "Don't know"}}
    reading = read(
        data_file(spoilt, "sav", variable_value_labels=labels, missing_ranges={"age": [22]})
    )
    rest = spoilt[20:][spoilt.age[20:] != 22]
    assert_counts(reading, counts_among(rest, rest.weight))
    assert "sex were left out: 3." in notes(reading)
    assert "weight were left out: 2." in notes(reading)
    assert f"no age group: {15 + (spoilt.age[20:] == 22).sum()}." in notes(reading)


def test_deaths_are_counted_in_the_groups_of_a_life_table(read):
    rows = records(read(as_csv(PEOPLE.drop(columns="weight")), "deaths"))
    found = {(row["id"], row["sex"], row["age"]): float(row["deaths"]) for row in rows}
    assert found["2", "f", "1-4"] == len(PEOPLE.query("region == 2 & sex == 2 & 1 <= age <= 4"))
    assert sum(found.values()) == len(PEOPLE)


@pytest.mark.parametrize(
    ("frame", "question", "choices", "expected"),
    [
        (
            PEOPLE.assign(wgt2=3),
            "“weight” and “wgt2”",
            {"variables": {"weight": "weight"}},
            WEIGHTED,
        ),
        (
            PEOPLE.assign(height=170),
            "that of the body",
            {"variables": {"weight": "none"}},
            UNWEIGHTED,
        ),
        (
            PEOPLE.rename(columns={"weight": "wtint2yr"}),
            "Is “wtint2yr” each person's sampling weight?",
            {"variables": {"weight": "wtint2yr"}},
            WEIGHTED,
        ),
        (PEOPLE.rename(columns={"age": "p07"}), "age?", {"variables": {"age": "p07"}}, WEIGHTED),
        (
            PEOPLE.assign(sex=PEOPLE.sex - 1),
            "Which sex is",
            {"read_as": {"0": "male", "1": "female"}},
            WEIGHTED,
        ),
        (
            PEOPLE.drop(columns=["serial", "weight"]),
            "“income” hold",
            {"rows": "people"},
            UNWEIGHTED,
        ),
        (
            PEOPLE.drop(columns=["serial", "weight"]).assign(children=PEOPLE.serial % 3),
            "one person",
            {"rows": "people"},
            UNWEIGHTED,
        ),
    ],
    ids=[
        "two weights",
        "body weight",
        "an unusual name",
        "age",
        "sexes",
        "a column of numbers",
        "a column like counts",
    ],
)
def test_a_doubt_is_asked_about_and_then_settled(read, frame, question, choices, expected):
    reading = read(as_csv(frame))
    assert isinstance(reading.problem, Doubt)
    assert question in reading.problem.question
    assert reading.findings.preview[0][1] == list(frame.columns)
    assert_counts(read(as_csv(frame), **choices), expected)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("1,1,2,30,5,-4", "“-4” in row 3 under the headings can't be a weight"),
        ("1,1,2,30,5,heavy", "“heavy” in row 3"),
        ("1,1,2,thirty,5,4", "“thirty” in “age” is no age"),
        ("1,1,2,30,5,000,4", "Line 4 has 7 cells"),
        ('1,1,2,30,5,"4', "Line 4 opens a quotation mark"),
    ],
)
def test_a_wrong_row_is_refused(read, line, message):
    lines = as_csv().splitlines()
    assert message in str(read("\n".join([*lines[:3], line, *lines[3:]])).problem)


@pytest.mark.parametrize("name", LAYOUTS)
def test_no_table_of_counts_is_taken_for_people(read, name):
    assert "one person" not in notes(read(LAYOUTS[name][0]()))


@pytest.mark.parametrize(
    "headings",
    [("age", "Male", "Female"), ("sex", "age", "Region 1", "Region 2"), ("sex", "Age 0", "Age 1")],
)
@pytest.mark.parametrize("most", [1, 500])
def test_columns_of_counts_are_not_taken_for_a_persons_sex_area_or_age(read, headings, most):
    rng, labels = np.random.default_rng(0), {"sex": "MF", "age": range(60)}
    stubs = [*product(*(labels[x] for x in headings if x in labels))] * (
        1 + 9 * ("age" not in headings)
    )
    rows = [(*stub, *rng.integers(0, most + 1, 2)) for stub in stubs]
    assert read(text([headings, *rows]), "deaths").findings.guesses["rows"] == "counts"


def test_a_table_whose_labels_are_written_once_is_not_taken_for_people(read):
    rows = [
        ("" if age or year else sex, "" if year else age, 2019 + year, 50 + age)
        for sex, age, year in product("MF", range(60), range(3))
    ]
    reading = read(text([("Sex", "Age", "Year", "Population"), *rows]))
    assert records(reading)[2]["children_0_4"] == "520"


@pytest.mark.parametrize("heading", ["n", "xyz"])
def test_a_table_with_a_breakdown_and_absent_rows_is_not_taken_for_people(read, heading):
    rng = np.random.default_rng(0)
    cells = product(("Alder", "Birch"), "ABC", "MF", range(60))
    rows = [(*cell, rng.integers(1, 9)) for cell in cells if rng.random() < 0.9]
    reading = read(text([("area", "kind", "sex", "age", heading), *rows]), "deaths")
    assert reading.findings.guesses["rows"] == "counts"


@pytest.mark.parametrize("suffix", ["dta", "sav", "parquet"])
def test_a_data_file_may_hold_a_table_of_counts(read, suffix):
    headings, *rows = rows_of("plain_long")
    table = pd.DataFrame(rows, columns=headings).astype({"year": int, "age": int, "n": float})
    assert_has(read(data_file(table, suffix)), populations(years=YEARS, coded=True))


@pytest.mark.parametrize("suffix", ["dta", "sav", "parquet"])
def test_a_data_file_that_is_cut_short_is_refused(read, suffix):
    content = data_file(PEOPLE, suffix)
    assert "damaged" in str(read(content[: len(content) // 2]).problem)


def test_a_file_of_too_many_people_is_refused_before_it_is_read(read, monkeypatch):
    monkeypatch.setattr(data_files, "MOST_PEOPLE", 2999)
    assert "more than 2,999 rows" in str(read(data_file(PEOPLE, "parquet")).problem)


def test_weighted_counts_come_with_their_standard_errors(read):
    variances = counts_among(PEOPLE, PEOPLE.weight * (PEOPLE.weight - 1))
    errors = [
        [float(row[key]) for key in row if key.endswith("_se")] for row in records(read(as_csv()))
    ]
    assert np.array(errors) == pytest.approx(np.sqrt(variances), abs=0.005)


def test_standard_errors_are_those_of_repeated_samples(tmp_path):
    rng = np.random.default_rng(1)
    weights = rng.choice([4, 10, 40], 20_000)
    frame = simulated_people(len(weights)).assign(weight=weights, region=1)
    is_drawn = rng.random((60, len(weights))) < 1 / weights
    samples = [frame[drawn].assign(region=number) for number, drawn in enumerate(is_drawn)]
    (tmp_path / "a.csv").write_text(as_csv(pd.concat(samples)))
    grid = sources_in(tmp_path / "a.csv", ignore)["a.csv"]()
    table = pd.DataFrame(map(grid.row, range(1, len(grid.lines))), columns=grid.row(0))
    cells = table.astype({"Value": float, "Standard error": float}).groupby(["Sex", "Age"])
    stated = cells["Standard error"].apply(lambda errors: (errors**2).mean())
    assert stated.sum() == pytest.approx(cells["Value"].var().sum(), rel=0.1)


def test_people_are_never_taken_for_rates(read):
    reading = read(as_csv(PEOPLE[["sex", "age"]][:900]), "rates")
    assert "gives counts and not rates" in str(reading.problem)
