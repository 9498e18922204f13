"""The made-up census in blocks, sections and sheets, and under terse or misleading labels."""

from itertools import product

import pytest

from tests.importing.checks import assert_has, notes
from tests.importing.layouts import (
    ALL_AGES,
    AREAS,
    GROUPS,
    SINGLES,
    YEARS,
    people,
    populations,
    spelt,
    text,
)
from tests.importing.test_layouts import workbook
from tfrdesk.importing.account import Fate

HEADINGS = ("Age", "Male", "Female")
SEXES = {"Male": "m", "Female": "f"}
UNDATED = populations(dated=False)
ONE_AREA = populations(["01"], named=False, dated=False)
TWO_YEARS = populations(["01"], YEARS, named=False)


def pyramid(code="01", year=2020, cell=lambda n: n):
    return [(spelt(g), *(cell(people(code, year, s, g)) for s in "mf")) for g in GROUPS]


def by_year(code, sex):
    return [(spelt(g), *(people(code, y, sex, g) for y in YEARS)) for g in GROUPS]


def long_rows(ages=GROUPS):
    return [(c, s, a, people(c, 2020, s, a)) for c, s, a in product(AREAS, "mf", ages)]


def test_each_block_is_named_by_the_lines_over_it(read):
    rows = []
    for code, year in product(AREAS, YEARS):
        rows += [("Copyright reserved, 3 May 2024",), ("Area name", AREAS[code]), ("Date", year)]
        rows += [HEADINGS, *pyramid(code, year)]
    assert_has(read(text(rows)), populations(years=YEARS))


def test_a_sex_that_comes_again_over_a_later_block_still_counts(read):
    rows = []
    for year, (word, sex) in product(YEARS, SEXES.items()):
        rows += [("Date", year), ("Gender", word), ("District", *map(spelt, GROUPS))]
        rows += [(AREAS[c], *(people(c, year, sex, g) for g in GROUPS)) for c in AREAS]
    assert_has(read(text(rows)), populations(years=YEARS))


def test_a_table_goes_on_below_with_further_years(read):
    rows = [("Population by age and sex",)]
    for a, b in ((2010, 2011), (2019, 2020)):
        rows += [("Age", a, "", b, ""), ("", *SEXES, *SEXES)]
        rows += [(*x, *y[1:]) for x, y in zip(pyramid(year=a), pyramid(year=b), strict=True)]
    assert_has(read(text(rows)), populations(["01"], (2010, 2011, 2019, 2020), named=False))


def test_a_page_break_does_not_end_an_area(read):
    body = [row for code in AREAS for row in [(AREAS[code],), *pyramid(code)]]
    rows = [("Table 4. Population, 2020",), HEADINGS, *body[:25]]
    rows += [("Table 4 (continued)",), HEADINGS, *body[25:]]
    assert_has(read(text(rows)), populations())


def test_blocks_side_by_side(read):
    halves = zip(pyramid()[:9], pyramid()[9:], strict=True)
    rows = [(*HEADINGS, "", *HEADINGS), *((*a, "", *b) for a, b in halves)]
    assert_has(read(text(rows)), ONE_AREA)
    rows = [(AREAS["01"], "", "", AREAS["02"]), HEADINGS * 2]
    rows += [a + b for a, b in zip(pyramid("01"), pyramid("02"), strict=True)]
    assert_has(read(text(rows)), populations(["01", "02"], dated=False))


def test_columns_of_ages_that_disagree_are_asked_about(read):
    pairs = zip(pyramid(), pyramid()[::-1], strict=True)
    rows = [("Age", "Males", "Age", "Females"), *((*a[:2], *b[::2]) for a, b in pairs)]
    assert "Columns A and C give different ages" in str(read(text(rows)).problem)


def test_urban_and_rural_sections_are_not_added_to_their_area(read):
    rows = [HEADINGS]
    for code, name in AREAS.items():
        rows += [(name,), *pyramid(code), ("Urban",), *pyramid(code, cell=lambda n: n - 9)]
        rows += [("Rural",), *pyramid(code, cell=lambda _: 9)]
    assert_has(read(text(rows)), UNDATED)


@pytest.mark.parametrize(("whole", "part"), [("{}", "{1}"), ("Total {}", "Total {1} {0}")])
def test_an_area_does_not_inherit_the_last_sex_of_the_one_before(read, whole, part):
    rows, names = [("Age", *YEARS)], {"01": "Kent", "02": "Essex"}
    for code, name in names.items():
        rows += [(whole.format(name),), *by_year(code, "fm")]
        for word, sex in SEXES.items():
            rows += [(part.format(name, word),), *by_year(code, sex)]
    reading = read(text(rows))
    assert_has(reading, populations(names, YEARS, named=False))
    assert {row[1] for row in reading.sheet.rows} == {"Kent", "Essex"}


@pytest.mark.parametrize("order", [1, -1])
def test_a_section_of_percentages_is_left_out(read, order):
    sections = [[("Number",), *pyramid()], [("Per cent",), *pyramid(cell=lambda _: 5.5)]]
    first, second = sections[::order]
    assert_has(read(text([HEADINGS, *first, *second])), ONE_AREA)


@pytest.mark.parametrize("called", ["{word}", "Table {number}"])
def test_a_sheet_for_each_sex_of_one_area(read, called):
    sheets = {
        called.format(word=word, number=number): [[word], ["Age", *YEARS], *by_year("01", sex)]
        for number, (word, sex) in enumerate(SEXES.items())
    }
    assert_has(read(workbook(sheets)), TWO_YEARS)


def test_a_sheet_for_each_sex_and_age(read):
    sheets = {
        f"Sheet {number}": [
            ["Last updated:", "15/03/2023 23:00"],
            ["Sex", "", word],
            ["Age class", "", spelt(g, "From {} to {} years")],
            ["TIME", *(x for year in YEARS for x in (year, ""))],
            *([AREAS[c], *(x for y in YEARS for x in (people(c, y, s, g), "p"))] for c in AREAS),
            [":", "not available"],
        ]
        for number, ((word, s), g) in enumerate(product(SEXES.items(), GROUPS[:10]))
    }
    assert_has(read(workbook(sheets)), populations(years=YEARS))


def test_details_of_each_series_between_the_headings_and_the_numbers(read):
    series = list(product(SEXES, SINGLES[:55]))
    rows = [("", *(f"Population ; {word} ; {age[0]} ;" for word, age in series))]
    rows += [(key, *[value] * len(series)) for key, value in (("Unit", "Persons"), ("Month", 6))]
    rows += [("Series ID", *(f"A2158{100 + i}X" for i in range(len(series))))]
    rows += [(f"Jun-{y}", *(people("01", y, SEXES[w], a) for w, a in series)) for y in YEARS]
    assert_has(read(text(rows)), TWO_YEARS)


def test_years_across_beside_a_heading_with_footnote_numbers(read):
    rows = [("Gender", "Men", "", "Women", ""), ("Age group 3 5", *YEARS * 2)]
    rows += [(*m, *f[1:]) for m, f in zip(by_year("01", "m"), by_year("01", "f"), strict=True)]
    assert_has(read(text(rows)), TWO_YEARS)


@pytest.mark.parametrize(
    "heading",
    [
        lambda s, a: f"SEXE{1 + (s == 'f')}_AGED100{a:03}",
        lambda s, a: f"Population aged {a}, {'fe' * (s == 'f')}male [POP.{a:02}{a:02}.X]",
    ],
)
def test_headings_with_codes_in_them(read, heading):
    columns = list(product("mf", SINGLES[:55]))
    rows = [("Name", *(heading(s, a[0]) for s, a in columns))]
    rows += [(AREAS[c], *(people(c, 2020, s, a) for s, a in columns)) for c in AREAS]
    assert_has(read(text(rows, ";")), UNDATED)


def test_labels_after_their_codes_and_a_power_of_ten(read):
    sexes = {"m": "1: Males", "f": "2: Females"}
    rows = [
        (f"{c}: {AREAS[c]}", sexes[s], f"A{g[0]:02}: {spelt(g)}", n / 100, 2)
        for c, s, g, n in long_rows()
    ]
    reading = read(text([("REGION", "SEX", "AGE", "OBS_VALUE", "UNIT_MULT"), *rows]))
    assert_has(reading, populations(coded=True, dated=False))


@pytest.mark.parametrize(
    ("heading", "male", "female", "read_as"),
    [
        ("Sex (1=female; 2=male)", 2, 1, {}),
        ("Female", 0, 1, {}),
        ("Sex", 2, 1, {"1": "female", "2": "male"}),
        ("Kön", "män", "kvinnor", {}),
    ],
)
def test_sexes_in_codes(read, heading, male, female, read_as):
    rows = [(AREAS[c], male if s == "m" else female, a[0], n) for c, s, a, n in long_rows(SINGLES)]
    assert_has(read(text([("Area", heading, "Age", "Value"), *rows]), read_as=read_as), UNDATED)


def test_a_meaning_for_a_code_leaves_ages_and_counts_alone(read):
    rows = [
        (code, a[0], *(people("01", y, s, a) for s in "mf"))
        for (code, y), a in product(enumerate(YEARS, start=1), SINGLES)
    ]
    reading = read(text([("YEAR", *HEADINGS), *rows]), read_as={"1": "2010", "2": "2020"})
    assert_has(reading, TWO_YEARS)


def test_a_column_of_years_is_not_taken_for_counts_that_have_no_name(read):
    rows = [(n, 2020, 2020, AREAS[c], s, spelt(g)) for c, s, g, n in long_rows()]
    reading = read(text([("v4_0", "calendar-years", "Time", "Geography", "Sex", "Age"), *rows]))
    assert_has(reading, populations())


@pytest.mark.parametrize(
    ("heading", "wanted", "other"),
    [("MEASURES_NAME", "Value", "Percent"), ("Indicator", "Population", "Employed")],
)
def test_other_figures_in_the_same_column_are_left_out(read, heading, wanted, other):
    rows = [
        (AREAS[c], s, spelt(g), *pair)
        for c, s, g, n in long_rows()
        for pair in ((wanted, n), (other, 5))
    ]
    assert_has(read(text([("Area", "Sex", "Age", heading, "Value"), *rows])), UNDATED)


def test_all_other_is_no_total(read):
    rows = [
        (AREAS[c], s, spelt(g), *pair)
        for c, s, g, n in long_rows()
        for pair in (("All other", 9), ("White", n - 9))
    ]
    assert_has(read(text([("Area", "Sex", "Age", "Ethnicity", "Count"), *rows])), UNDATED)


def test_two_columns_with_unknown_headings_both_tell_rows_apart(read):
    rows = [
        (AREAS[c], s, spelt(g), *pair)
        for c, s, g, n in long_rows()
        for pair in (("Naimaton", n - 9), ("Naimisissa", 9), ("Total", n))
    ]
    assert_has(read(text([("Alue", "Sex", "Age", "Siviilisääty", "Value"), *rows])), UNDATED)


def test_areas_are_named_by_their_own_column_and_not_their_country(read):
    rows = [(c, AREAS[c], "E", s, spelt(g), n) for c, s, g, n in long_rows()]
    reading = read(text([("ladcode21", "laname21", "country", "sex", "age", "n"), *rows]))
    assert_has(reading, populations(coded=True, dated=False))


@pytest.mark.parametrize(
    "names", [("Lower Saxony", "Upper Austria", "Dallas, TX"), ("Total", "Malé", "Kent")]
)
def test_areas_across_whose_names_sound_like_something_else(read, names):
    rows = [
        (s, spelt(g), *(people(c, 2020, s, g) for c in AREAS)) for s, g in product("mf", GROUPS)
    ]
    reading = read(text([("Sex", "Age", *names), *rows]))
    assert tuple(row[1] for row in reading.sheet.rows) == names
    assert_has(reading, populations(named=False, dated=False))


def test_an_age_given_twice_makes_no_second_area(read):
    reading = read(text([HEADINGS, ("Under 5", *pyramid()[0][1:]), *pyramid()]))
    assert_has(reading, ONE_AREA)
    assert (notes(reading), reading.findings.account.by_fate[Fate.DUPLICATE]) == ("", 2)
    reading = read(text([HEADINGS, *pyramid(), ("Under 5", 7, 8)]))
    assert_has(reading, ONE_AREA)
    assert "Ages 0-4 come again with other numbers (line 20)" in notes(reading)


def test_ages_among_other_subjects_under_numbered_headings(read):
    subjects = [(f"Subject {a}{b}", 7, 8) for a, b in product("abcdefgh", repeat=2)]
    rows = [("Characteristic", "C2_COUNT_MEN", "C3_COUNT_WOMEN", "C1_COUNT_TOTAL")]
    rows += [(*row, sum(row[1:])) for row in [*pyramid(), *subjects]]
    assert_has(read(text(rows)), ONE_AREA)


@pytest.mark.parametrize(
    "labels",
    [
        {0: (0, 4), 5: (5, 14), 15: (15, 17), 18: (18, 19)} | {g[0]: g for g in GROUPS[4:]},
        {"0-11 months": (0, 0), "1-4": (1, 4)} | {spelt(g): g for g in GROUPS[1:]},
        {f"{a} tot {b + 1} jaar": (a, b) for a, b in GROUPS} | {"Totaal": ALL_AGES},
    ],
)
def test_further_spellings_of_ages(read, labels):
    rows = [(label, *(people(sex=s, ages=g) for s in "mf")) for label, g in labels.items()]
    assert_has(read(text([HEADINGS, *rows])), ONE_AREA)


@pytest.mark.parametrize(
    ("above", "below", "unit"),
    [
        ("(Ten thousand persons)", "", 10_000),
        ("Unit: 1,000 persons", "", 1000),
        ("", f"Note: Numbers in thousands. {'Made up, like all the rest. ' * 4}", 1000),
        ("", "Thousands separators are not shown", 1),
        ("", "There are figures for hundreds of places", 1),
    ],
)
def test_what_does_and_does_not_state_a_unit(read, above, below, unit):
    rows = [(above,), HEADINGS, *pyramid(cell=lambda n: n / unit), (below,)]
    assert_has(read(text(rows)), ONE_AREA)


def test_each_row_may_have_its_own_unit(read):
    rows = [
        (AREAS[c], s, spelt(g), *(("thousands", n / 1000) if c == "01" else ("units", n)))
        for c, s, g, n in long_rows()
    ]
    assert_has(read(text([("GEO", "Sex", "Age", "SCALAR_FACTOR", "VALUE"), *rows])), UNDATED)


def test_percentages_that_do_not_say_so_are_asked_about(read):
    content = text([HEADINGS, *pyramid(cell=lambda n: round(100 * n / people(), 1))])
    assert "seem to be percentages" in str(read(content).problem)
    assert read(content, unit="persons").sheet.rows[0][4] == "2.1"


def test_men_made_negative_to_draw_a_pyramid(read):
    rows = [(age, -men, women) for age, men, women in pyramid()]
    assert_has(read(text([HEADINGS, *rows])), ONE_AREA)


@pytest.mark.parametrize(
    ("titles", "name"),
    [
        (["Census 2020", "Source: projected from 2011"], "a.csv"),
        (["Censo 2020", "Fecha de elaboración: 16/03/2021"], "a.csv"),
        ([], "CENSUS2020.P12-2024-05-01T101112.csv"),
    ],
)
def test_the_year_is_that_of_the_count(read, titles, name):
    rows = [*((title,) for title in titles), HEADINGS, *pyramid()]
    assert_has(read(text(rows), name=name), populations(["01"], named=False))


def test_the_corner_of_the_headings_names_each_block(read):
    rows = [row for code in AREAS for row in [(AREAS[code], *SEXES), *pyramid(code)]]
    assert_has(read(text(rows)), UNDATED)
    rows = [row for word, sex in SEXES.items() for row in [(word, *YEARS), *by_year("01", sex)]]
    assert_has(read(text(rows)), TWO_YEARS)


def test_a_table_goes_on_below_with_further_areas_or_ages(read):
    rows = []
    for codes in (("01", "02"), ("03",)):
        rows += [("Sex", "Age", *(AREAS[c] for c in codes))]
        rows += [
            (s, spelt(g), *(people(c, 2020, s, g) for c in codes)) for s, g in product("mf", GROUPS)
        ]
    assert_has(read(text(rows)), UNDATED)
    rows = []
    for groups in (GROUPS[:6], GROUPS[6:]):
        rows += [("Area", "Sex", *map(spelt, groups))]
        rows += [
            (AREAS[c], s, *(people(c, 2020, s, g) for g in groups)) for c, s in product(AREAS, "mf")
        ]
    assert_has(read(text(rows)), UNDATED)


@pytest.mark.parametrize("title", ["Deaths, 2019", "Table 2"])
def test_a_further_table_that_does_not_continue_the_first_is_left(read, title):
    reading = read(text([HEADINGS, *pyramid(), (title,), ("Age", "Men", "Women"), *pyramid("02")]))
    assert_has(reading, ONE_AREA)
    assert "Another table starts at line 20" in notes(reading)


def test_a_name_typed_half_way_down_its_block(read):
    rows = [(AREAS[c] * (i == 8), *row) for c in AREAS for i, row in enumerate(pyramid(c))]
    assert_has(read(text([("Area", *HEADINGS), *rows])), UNDATED)


def test_persons_beside_females_are_both_sexes(read):
    sexes = {"Females": "f", "Persons": "fm"}
    rows = [row for word, sex in sexes.items() for row in [(word,), *by_year("01", sex)]]
    assert_has(read(text([("Age", *YEARS), *rows])), TWO_YEARS)


def test_a_county_called_white_is_not_added_to_the_others(read):
    names = zip(AREAS, ("Adams", "White", "York"), strict=True)
    rows = [row for code, name in names for row in [(name,), *pyramid(code)]]
    assert_has(read(text([HEADINGS, *rows])), populations(named=False, dated=False))


def test_a_chosen_column_overrules_the_one_that_was_guessed(read):
    rows = [(AREAS[c], f"Region {c}x", s, spelt(g), n) for c, s, g, n in long_rows()]
    content = text([("Village", "Region", "Sex", "Age", "Mean"), *rows])
    assert_has(read(content, columns={"Village": "name", "Mean": "value"}), UNDATED)


def test_a_level_of_the_headings_can_be_chosen(read):
    rows = [("Age", "All", "", "Citizens", ""), ("", *SEXES, *SEXES)]
    rows += [(age, 9999, 9999, *counts) for age, *counts in pyramid()]
    assert_has(read(text(rows), groups={"heading row 1": "Citizens"}), ONE_AREA)
    assert "no breakdown “Race”" in notes(read(text(rows), groups={"Race": "sum"}))


def test_a_table_of_men_by_their_initial_and_then_one_of_women(read):
    rows = []
    for sex in "mf":
        rows += [("Area", *(f"{sex.upper()} {spelt(g)}" for g in GROUPS))]
        rows += [(AREAS[c], *(people(c, 2020, sex, g) for g in GROUPS)) for c in AREAS]
    assert_has(read(text(rows)), UNDATED)


def test_a_total_that_is_too_small_for_both_sexes_is_pointed_out(read):
    assert "include the boys" in notes(read(text([("Age", "Total", "Female"), *pyramid()])))
