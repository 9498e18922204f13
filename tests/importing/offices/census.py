"""A simulated country, and the means to say whether a file about it was read rightly."""

import io
import math
from dataclasses import dataclass, field
from functools import cache
from random import Random

import openpyxl
import pytest

from tests.importing.checks import records

AREAS = ("Alder", "Birch", "Cedar")
WHOLE = "all of them"
FIVES = [(start, start + 4) for start in range(0, 85, 5)] + [(85, 100)]
ABRIDGED = [(0, 0), (1, 4), *FIVES[1:]]
SINGLES = [(age, age) for age in range(101)]
MOTHERS = FIVES[3:10]
ALL = (0, 100)
IMITATIONS = {}


@cache
def _people(area, year, sex, age):
    rng, place = Random(f"{area}{year}{sex}{age}"), AREAS.index(area)
    size = (1700, 2900, 640)[place] * (1 + (year - 2020) / 100) * (1.04 if sex == "m" else 1)
    return round(size * math.exp(-((age / (70 + 4 * place)) ** 4)) * rng.uniform(0.98, 1.02))


def _total(count, area, year, sex, ages):
    areas = AREAS if area == WHOLE else [area]
    return sum(
        count(a, year, s, x) for a in areas for s in sex for x in range(ages[0], ages[1] + 1)
    )


def people(area="Alder", sex="fm", ages=ALL, year=2020):
    return _total(_people, area, year, sex, ages)


def deaths(area="Alder", sex="fm", ages=ALL, year=2020):
    def count(area, year, sex, age):
        rate = 0.012 if age == 0 else 0.003 + 0.0001 * math.exp(age / 12)
        return round(rate * _people(area, year, sex, age))

    return _total(count, area, year, sex, ages)


def births(area="Alder", ages=ALL, year=2020):
    def count(area, year, sex, age):
        rate = 0.11 * math.exp(-(((age - 30) / 9) ** 2)) * (15 <= age < 50)
        return round(rate * _people(area, year, sex, age))

    return _total(count, area, year, "f", ages)


def rate(area="Alder", ages=ALL, year=2020):
    """Per 1,000 women."""
    return round(1000 * births(area, ages, year) / people(area, "f", ages, year), 1)


def spelt(ages, closed="{}-{}", last="{}+", single="{}", first=None):
    if first and ages[0] == 0:
        return first
    return (last if ages[1] == 100 else single if ages[0] == ages[1] else closed).format(*ages)


def workbook(sheets):
    book, content = openpyxl.Workbook(write_only=True), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    book.save(content)
    return content.getvalue()


@dataclass(frozen=True)
class Truth:
    """What a file holds."""

    kind: str = "counts"
    areas: tuple = AREAS
    years: tuple = (2020,)
    file: str = "download.csv"
    names: dict = field(default_factory=dict)
    """What the file calls an area, where that isn't its name. None if it doesn't say."""
    is_dated: bool = True
    ages: list = field(default_factory=lambda: ABRIDGED)
    sexes: tuple = ("f", "m")
    within: float = 0
    """How far rounding may have moved a count."""
    notes: tuple = ()
    """A few words of each note that is called for."""


def imitation(**truth):
    def register(write):
        IMITATIONS[write.__name__] = write, Truth(**truth)
        return write

    return register


def assert_true(reading, truth):
    """The table has just these populations, under their own names and years, and their figures."""
    rows = records(reading)
    found = list(dict.fromkeys((row["id"], row["name"], row["year"]) for row in rows))
    assert len(found) == len(truth.areas) * len(truth.years), found
    for area in truth.areas:
        name = truth.names.get(area, area)
        for year in truth.years:
            own = [
                row
                for row in rows
                if name is None or name in row["name"]
                if (row["year"] == str(year) if truth.is_dated else not row["year"])
            ]
            assert own, (name, year, found)
            assert bool(own[0].get("is_sum")) == (area == WHOLE), (name, "is_sum")
            _FIGURES[truth.kind](own, area, year, truth)


def needless(reading, truth):
    """The notes and flags that a reader would have to think about for nothing."""
    said = [text for text, _ in reading.findings.notes]
    said += [row["flags"] for row in records(reading) if row.get("flags")]
    return [text for text in said if not any(words in text for words in truth.notes)]


def _numbers(row, *starts):
    wanted = (key for key in row if key.startswith(starts) and not key.endswith("_se"))
    return [float(row[key] or "nan") for key in wanted]


def _assert_counts(rows, area, year, truth):
    (row,) = rows
    right = [people(area, "fm", FIVES[0], year), *(people(area, "f", g, year) for g in MOTHERS)]
    assert _numbers(row, "children", "women") == pytest.approx(right, abs=truth.within + 1e-6)


def _assert_rates(rows, area, year, truth):
    (row,) = rows
    found = _numbers(row, "asfr")
    groups = MOTHERS if len(found) == len(MOTHERS) else SINGLES[15:50]
    assert found == pytest.approx([rate(area, g, year) / 1000 for g in groups], abs=6e-5)


def _assert_deaths(rows, area, year, truth):
    found = {(row["sex"], row["age"]): float(row["deaths"]) for row in rows if row["deaths"]}
    for sex in truth.sexes:
        right = {spelt(g): deaths(area, sex.replace("b", "fm"), g, year) for g in truth.ages}
        assert {age: n for (s, age), n in found.items() if s == sex and age != "unknown"} == right


_FIGURES = {"counts": _assert_counts, "rates": _assert_rates, "deaths": _assert_deaths}
