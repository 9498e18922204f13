"""The text files that PxWeb offers."""

from itertools import product

import pytest

from tests.importing.checks import assert_has
from tests.importing.layouts import AREAS, SINGLES, YEARS, people, populations

SEXES = {"m": ("men", "1"), "f": ("women", "2")}
TITLE = [["Population by region, age, sex and year"], []]


def written(rows, separator):
    cells = ([f'"{cell}"' if isinstance(cell, str) else str(cell) for cell in row] for row in rows)
    return "".join(separator.join(row) + "\r\n" for row in cells).encode("cp1252")


def stubs():
    for code, age, sex in product(AREAS, SINGLES, SEXES):
        labels = [f"{code} {AREAS[code]}", f"{age[0]} years", SEXES[sex][0]]
        yield (
            labels,
            [code, f"{age[0]:03}", SEXES[sex][1]],
            [people(code, y, sex, age) for y in YEARS],
        )


def years_across():
    headings = ["region", "age", "sex", *(f"Population {year}" for year in YEARS)]
    return [headings, *(labels + counts for labels, _, counts in stubs())]


def headings_run_together():
    columns = list(product(YEARS, SEXES, SINGLES))
    headings = [f"{year} {SEXES[sex][0]} {age[0]} years" for year, sex, age in columns]
    rows = [[f"{code} {AREAS[code]}", *(people(code, *x) for x in columns)] for code in AREAS]
    return [["region", *headings], *rows]


def one_number_a_row():
    rows = [[*x, str(y), n] for x, _, counts in stubs() for y, n in zip(YEARS, counts, strict=True)]
    return [["region", "age", "sex", "year", "Population"], *rows]


def only_codes():
    rows = [
        [*codes, "BE0101N1", str(year), count]
        for _, codes, counts in stubs()
        for year, count in zip(YEARS, counts, strict=True)
    ]
    return [["Region", "Alder", "Kon", "ContentsCode", "Tid", "TAB638"], *rows]


@pytest.mark.parametrize("separator", ",;\t ")
@pytest.mark.parametrize("title", [[], TITLE], ids=["without a title", "with a title"])
@pytest.mark.parametrize("rows", [years_across, headings_run_together, one_number_a_row])
def test_with_texts(read, rows, title, separator):
    assert_has(read(written(title + rows(), separator)), populations(years=YEARS, coded=True))


def test_with_only_codes(read):
    expected = populations(years=YEARS, coded=True, named=False)
    assert_has(read(written(only_codes(), ",")), expected)
