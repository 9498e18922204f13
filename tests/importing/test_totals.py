"""A file is checked against its own totals, and areas that are sums of others are marked."""

from random import Random

import numpy as np
import pytest

from tests.importing.checks import notes, records
from tests.importing.layouts import text
from tests.importing.offices.census import ALL, AREAS, FIVES, WHOLE, deaths, people, spelt
from tests.support import HEADER, fertility_of, project_of
from tfrdesk.analyses.fertility.inputs.counts import to_populations
from tfrdesk.analyses.fertility.inputs.kinds import COUNTS
from tfrdesk.importing.sheets.sums import find_sums


def table(change=lambda n: n, areas=AREAS):
    body = [
        [a, "Total" if g == ALL else spelt(g), *(change(people(a, s, g)) for s in ("fm", "m", "f"))]
        for a in areas
        for g in [ALL, *FIVES]
    ]
    return [["Area", "Age", "Total", "Male", "Female"], *body]


def at_random(step):
    rng = Random(step)
    return lambda n: (n + rng.randrange(step)) // step * step


def with_noise(rng=Random(0)):  # noqa: B008
    return lambda n: n + round(rng.gauss(0, 3))


@pytest.mark.parametrize(
    "change",
    [lambda n: n, lambda n: round(n, -2), at_random(3), at_random(5), with_noise()],
    ids=["exact", "to 100", "at random to 3", "at random to 5", "with noise"],
)
def test_rounding_is_no_miss(read, change):
    reading = read(text(table(change)))
    assert notes(reading) == ""
    assert "All 9 totals of all ages agree with their parts." in reading.findings.account.remarks


@pytest.mark.parametrize(("column", "who"), [(2, "both sexes"), (3, "men"), (4, "women")])
def test_a_slip_is_traced_to_its_cell_and_flags_only_its_area(read, column, who):
    rows = table()
    right = rows[25][column]
    rows[25][column] += 90
    reading = read(text(rows))
    place = f"at line 26, column {'ABCDE'[column]}"
    assert f"{who} aged 20-24 ({right + 90:,}, {place}) misses" in notes(reading)
    assert f"call for {right:,}" in notes(reading)
    assert [bool(row["flags"]) for row in records(reading)] == [False, True, False]


def test_totals_that_include_unstated_ages_are_no_warning(read):
    rows = [
        [*row[:2], *(round(n * 1.01) for n in row[2:])] if row[1] == "Total" else row
        for row in table()
    ]
    reading = read(text(rows))
    assert notes(reading) == ""
    assert "by up to 1.0%" in " ".join(reading.findings.account.remarks)


def test_a_parent_that_misses_its_areas_is_marked_and_named(read):
    rows = [
        [a, "", people(a, "fm", FIVES[0]), *(people(a, "f", g) for g in FIVES[3:10])]
        for a in (WHOLE, *AREAS)
    ]
    rows[0][5] += 500
    reading = read(text([HEADER.split(",")[1:11], *rows]))
    assert "Women 25-29 is 26,128, but its areas add up to 25,628" in notes(reading)
    project = project_of().with_table(COUNTS, reading.sheet)
    assert to_populations(fertility_of(project).counts).sums == {0}


def test_a_parent_is_no_sum_once_its_parts_are_not_chosen(read):
    content = text(table(areas=(WHOLE, *AREAS))).replace(WHOLE, "Greenshire")
    assert [row["is_sum"] for row in records(read(content))] == ["yes", "", "", ""]
    assert not records(read(content, areas=["Greenshire"]))[0]["is_sum"]


def test_a_sum_among_deaths_in_the_apps_own_columns(read):
    rows = [
        ("Shire" if a == WHOLE else a, "f", spelt(g), deaths(a, "f", g), "")
        for a in (*AREAS, WHOLE)
        for g in FIVES
    ]
    found = records(read(text([("name", "sex", "age", "deaths", "note"), *rows]), "deaths"))
    assert {row["name"] for row in found if row["is_sum"]} == {"Shire"}


@pytest.mark.parametrize("order", ["parents first", "parents last", "by level", "by code"])
@pytest.mark.parametrize("seed", range(3))
def test_every_parent_of_a_hierarchy_is_found_and_nothing_else(order, seed):
    rng, areas = np.random.default_rng(seed), []

    def grow(code):
        place = len(areas)
        parts = [grow(f"{code}{n}") for n in range(1, rng.integers(3, 8))] if len(code) < 5 else []
        counts = sum(parts) if parts else rng.poisson(rng.lognormal(5, 1), 8)
        areas.insert(place, (code, counts))
        return counts

    grow("XX")
    by = {"parents last": areas[::-1], "by level": sorted(areas, key=lambda x: len(x[0]))}
    by["by code"] = [areas[n] for n in rng.permutation(len(areas))]
    areas = by.get(order, areas)
    names = [(code * (order == "by code"), f"Area {n}") for n, (code, _) in enumerate(areas)]
    sums, misses = find_sums(names, np.array([counts for _, counts in areas], float))
    assert (sums, misses) == ({n for n, (code, _) in enumerate(areas) if len(code) < 5}, [])


def test_small_areas_do_not_add_up_by_chance():
    rng = np.random.default_rng(0)
    counts = rng.poisson(rng.lognormal(2, 1.2, (5000, 1)), (5000, 8)).astype(float)
    assert find_sums([(f"{n:05}", f"Area {n}") for n in range(5000)], counts) == (set(), [])


@pytest.mark.parametrize("total", [6, 12])
def test_a_total_of_all_the_rows_hides_no_other_sum(total):
    areas = [("", name) for name in ("Greenshire", "Alder", "Birch", "Cedar", "Total")]
    counts = np.outer([6, 1, 2, 3, total], [1000.0, 410, 420, 430])
    assert find_sums(areas, counts) == ({0, 4}, [])


def test_headings_that_come_again_after_the_first_row_lose_no_area(read):
    ages = ["", "", *map(spelt, FIVES)]
    rows = [[f"0{n}", a, *(people(a, "f", g) for g in FIVES)] for n, a in enumerate(AREAS, 1)]
    men = [[people(a, "m", g) for g in FIVES] for a in AREAS]
    sexes = ["Areas", "", *["Women"] * len(FIVES), *["Men"] * len(FIVES)]
    headings, body = [sexes, ages + ages[2:]], [a + b for a, b in zip(rows, men, strict=True)]
    plain = records(read(text([*headings, *body])))
    assert len(plain) == len(AREAS)
    assert records(read(text([*headings, body[0], headings[1], *body[1:]]))) == plain
