"""Every number has a fate, and what isn't understood is quoted or asked about."""

import pytest

from tests.importing.checks import notes, records
from tests.importing.layouts import text
from tests.importing.offices.census import (
    ABRIDGED,
    ALL,
    AREAS,
    FIVES,
    deaths,
    people,
    spelt,
    workbook,
)
from tfrdesk import cli
from tfrdesk.importing.account import Fate

HEADINGS = ("Age", "Male", "Female")


def pyramid(area="Alder", count=people, groups=FIVES):
    return [(spelt(g), count(area, "m", g), count(area, "f", g)) for g in groups]


def said(reading):
    return "\n".join(reading.findings.account.lines())


def test_every_number_has_one_fate(read):
    rows = [("Year", *HEADINGS, "Total", "Sex ratio")]
    body = [("All ages", people(sex="m"), people(sex="f")), *pyramid(), pyramid()[0]]
    rows += [(2020, age, men, women, men + women, 104) for age, men, women in body]
    account = read(text(rows)).findings.account
    assert account.by_fate == {
        Fate.USED: 2 + 7,
        Fate.TOTAL: 3 + 18,
        Fate.DUPLICATE: 3,
        Fate.METADATA: 20,
        Fate.LEFT_OUT: 20 + 36 - 9,
    }
    assert len(account.preview) == 20 * 5
    assert [account.preview[2, column].fate for column in (2, 4)] == [Fate.USED, Fate.TOTAL]


def test_the_command_line_prints_the_account(tmp_path, capsys):
    (tmp_path / "a.csv").write_text(text([HEADINGS, *pyramid()]))
    assert cli.main(["import", str(tmp_path / "a.csv")]) == 0
    assert "\nThe file has 36 numbers: 9 used, 27 left out.\n" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("label", "place", "right"), [("Infants", 0, "0"), ("Teens", 4, "15-19"), ("Oldest", -1, "85+")]
)
@pytest.mark.parametrize("is_across", [False, True])
def test_a_strange_label_in_a_gap_stops_the_import(read, label, place, right, is_across):
    rows = pyramid(count=deaths, groups=ABRIDGED)
    rows[place] = (label, *rows[place][1:])
    rows = [("Sex" if is_across else "Age", *HEADINGS[1:]), *rows]
    content = text(zip(*rows, strict=True) if is_across else rows)
    problem = str(read(content, "deaths").problem)
    assert problem.startswith(f"“{label}” (line ")
    assert f'--read-as "{label}={right}"' in problem
    found = records(read(content, "deaths", read_as={label: right}))
    assert sum(int(row["deaths"]) for row in found) == deaths()


def test_a_strange_label_that_cannot_matter_is_only_quoted(read):
    reading = read(text([HEADINGS, *pyramid(), ("Voters", 70, 80)]))
    assert notes(reading) == ""
    assert "“Voters” (line 20, column A)" in said(reading)
    assert '--read-as "Voters=' in said(reading)


def test_a_strange_sex_or_period_is_asked_about(read):
    rows = [
        (2020, sex, age, n)
        for age, *pair in pyramid()
        for sex, n in zip(("Male", "Female"), pair, strict=True)
    ]
    content = text([("Year", "Sex", "Age", "N"), *rows])
    assert "“Gents” (line 2, column B)" in str(read(content.replace("Male", "Gents")).problem)
    assert "“2O20” (line 2, column A)" in str(read(content.replace("2020", "2O20", 1)).problem)


@pytest.mark.parametrize(
    ("lost", "gap"), [(slice(0, 1), "0"), (slice(0, 2), "0-4"), (slice(3, 4), "10-14")]
)
@pytest.mark.parametrize("is_own", [False, True])
def test_deaths_with_a_gap_are_pointed_out(read, lost, gap, is_own):
    rows = [("Alder", "f", spelt(g), deaths(sex="f", ages=g), "") for g in ABRIDGED]
    del rows[lost]
    headings = ("name", "sex", "age", "deaths", "note" if is_own else "flag")
    assert f"no deaths at age {gap}," in notes(read(text([headings, *rows]), "deaths"))


@pytest.mark.parametrize(
    ("title", "name", "year"),
    [
        ("Tabulation of 14/03/2026", "a.csv", ""),
        ("2026-03-14 09:15", "a.csv", ""),
        ("Table 2015", "tabela1952.csv", ""),
        ("Census 2020 (2023 boundaries)", "pop-2024-edition.csv", "2020"),
        ("Population as at 14/03/2020", "export_14-03-2026.csv", "2020"),
        ("Population on 31.12.2020", "a.csv", "2020"),
        ("平成27年国勢調査", "a.csv", "2015"),
    ],
)
def test_a_year_is_never_a_print_date_or_a_code(read, title, name, year):
    assert records(read(text([(title,), HEADINGS, *pyramid()]), name=name))[0]["year"] == year


def test_a_scrap_of_the_headings_is_no_name(read):
    columns = [
        (f"{word} Q7x {age}", n)
        for age, *pair in pyramid()
        for word, n in zip(HEADINGS[1:], pair, strict=True)
    ]
    rows = zip(("Year", 2020), *columns, strict=True)
    assert records(read(text(rows), name="Alder.csv"))[0]["name"] == "Alder"


def test_only_a_few_repeated_names_are_namesakes(read):
    def table(*areas):
        return text(
            [("Town", *HEADINGS), *((name, *row) for name, a in areas for row in pyramid(a))]
        )

    few = read(table(("Elm", "Alder"), ("Oak", "Birch"), ("Elm", "Cedar")))
    assert [row["name"] for row in records(few)] == ["Elm", "Oak", "Elm (2)"]
    every = table(("Elm", "Alder"), ("Oak", "Birch"), ("Elm", "Cedar"), ("Oak", "Alder"))
    assert "What sets them apart?" in str(read(every).problem)
    assert len(records(read(table(("Elm", "Alder"), ("Elm", "Alder"))))) == 1


def test_a_summary_sheet_is_no_further_area(read):
    sheets = {
        "Towns": [("Town", *HEADINGS), *((a, *row) for a in AREAS for row in pyramid(a))],
        "Summary": [HEADINGS, *pyramid()],
    }
    reading = read(workbook(sheets))
    assert [row["name"] for row in records(reading)] == list(AREAS)
    assert "in “Summary”" in notes(reading)


def test_a_sheet_with_a_question_stops_the_import_only_if_it_is_needed(read):
    spoilt = [HEADINGS, ("Tots", 1, 2), *pyramid("Birch")[1:]]
    reading = read(workbook({"Alder": [HEADINGS, *pyramid()], "Birch": spoilt}))
    assert "“Birch” raise questions" in notes(reading)
    halves = {
        "Males": [("Age", 2020), *(row[:2] for row in pyramid())],
        "Females": [("Age", 2020), *(row[::2] for row in spoilt[1:])],
    }
    assert "“Tots” (sheet “Females”, line 2" in str(read(workbook(halves)).problem)


def test_a_dash_is_zero_if_the_totals_leave_nothing_for_it(read):
    def content(hidden):
        rows = [
            (age, "-" if age == "5-9" else men, women) for age, men, women in pyramid(count=deaths)
        ]
        total = deaths(sex="m", ages=ALL) - deaths(sex="m", ages=(5, 9)) + hidden
        return text([HEADINGS, *rows, ("Total", total, deaths(sex="f"))])

    assert [records(read(content(hidden), "deaths"))[1]["deaths"] for hidden in (0, 3)] == ["0", ""]


def test_margins_of_error_become_standard_errors(read):
    rows = [("Age", "Male", "Male margin of error", "Female", "Female margin of error")]
    rows += [
        (
            spelt(g),
            people(sex="m", ages=g),
            "±49.35",
            people(sex="f", ages=g),
            "*****" if g[0] == 20 else "±65.8",
        )
        for g in FIVES
    ]
    (row,) = records(read(text(rows)))
    assert (row["children_0_4_se"], row["women_15_19_se"], row["women_20_24_se"]) == (
        "50",
        "40",
        "0",
    )


def test_a_country_beside_the_areas_and_a_doubt_about_the_ages_are_kept(read):
    rows = [
        ("Kenya", a, age, men * (2 if a == "Birch" and age == "0-4" else 1), women)
        for a in AREAS
        for age, men, women in pyramid(a)
    ]
    found = records(read(text([("Country", "County", *HEADINGS), *rows])))
    assert [(row["country"], bool(row["flags"])) for row in found] == [
        ("Kenya", False),
        ("Kenya", True),
        ("Kenya", False),
    ]


def test_a_wonder_export_with_holes_names_the_setting(read):
    rows = [("", a, n, spelt(g), deaths(a, ages=g)) for n, a in enumerate(AREAS) for g in ABRIDGED]
    rows[1] = (*rows[1][:-1], "Suppressed")
    del rows[2]
    footer = [
        "---",
        "Query Parameters:",
        "Group By: State; Age",
        "Show Zero Values: False",
        "Show Suppressed: True",
    ]
    reading = read(
        text([("Notes", "State", "State Code", "Age", "Deaths"), *rows, *zip(footer)], "\t"),
        "deaths",
    )
    assert "tick “Show Zero Values” under" in notes(reading)
    assert "“Group Results By”" in notes(reading)
    assert records(reading)[1]["note"] == "suppressed 1-9"


def test_a_first_count_that_looks_like_a_year_is_none(read):
    rows = [("Age", 2020), ("Total", 1734), *((spelt(g), deaths("Cedar", ages=g)) for g in FIVES)]
    assert {row["year"] for row in records(read(text(rows), "deaths"))} == {"2020"}


def test_a_first_row_that_has_only_its_year_is_no_heading(read):
    rows = [
        ("Area", "Year", "U5MR"),
        ("Alder", 2020, "n/a"),
        ("Birch", 2020, 12.5),
        ("Cedar", 2020, 9.5),
    ]
    assert [row["q5"] for row in records(read(text(rows), "q5"))] == ["", "0.0125", "0.0095"]
