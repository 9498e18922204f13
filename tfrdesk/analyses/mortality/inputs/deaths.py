"""The sheet of deaths and population: its columns, and what makes a cell wrong.

A row is one age group of one sex, area and year. It may give deaths, population or both, since the
two often come in different age groups. Whether the rows fit together is for ``preparation`` to say.
"""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from tfrdesk.core import numerals
from tfrdesk.core.age import UNKNOWN_AGE, Age
from tfrdesk.core.form import (
    CODE_FIELD,
    LAST_FIELDS,
    NAME_FIELD,
    SUM,
    Derived,
    Form,
    Remarks,
    is_used,
)
from tfrdesk.core.letters import folded
from tfrdesk.core.sheet import YEAR, Field, Row, Sheet

_TO_SPLIT = "Optional, to split a population aged 0-4:"
FIELDS = (
    CODE_FIELD,
    NAME_FIELD,
    Field("year", "Year", "A year or a period. They must be evenly spaced.", numeric=False),
    Field("sex", "Sex", "f, m, or b for both.", numeric=False, required=True),
    Field("age", "Age", "Such as 0, 1-4, 85+ or unknown.", numeric=False, required=True),
    Field("deaths", "Deaths", "A count, or “suppressed”, or a limit such as <10."),
    Field("population", "Population", "At mid-year. For a longer period, the person-years."),
    Field("note", "Note", "Why Deaths is blank: suppressed, absent or missing.", numeric=False),
    Field("region", "Region", "Optional. Each region is estimated on its own.", numeric=False),
    Field("births", "Births", f"{_TO_SPLIT} births of this sex in the 12 months to mid-year."),
    Field("infant_deaths", "Of whom died", f"{_TO_SPLIT} those births who died before mid-year."),
    *LAST_FIELDS,
)
SEX, AGE, DEATHS, POPULATION, NOTE, REGION, BIRTHS, INFANT_DEATHS = range(YEAR + 1, len(FIELDS))[
    :SUM
]
EMPTY_SHEET = Sheet(FIELDS)

SUPPRESSED, ABSENT, MISSING = "suppressed", "absent", "missing"
"""In the Note column. An absent row was not in its file, which is how some offices suppress."""


class Hidden(NamedTuple):
    """The range of a count that is not given. None leaves that limit to the project's setting."""

    fewest: int | None = None
    most: int | None = None


INFANTS, UNDER_FIVE = Age(0, 1), Age(0, 5)

_OLDEST = 150
_MOST_PEOPLE = 1e11
_LARGEST_HIDDEN = 100
_SEXES = {
    **dict.fromkeys(("f", "female", "females", "women"), "f"),
    **dict.fromkeys(("m", "male", "males", "men"), "m"),
    **dict.fromkeys(("b", "both", "both sexes", "total", "all"), "b"),
}
_AGE = re.compile(r"(<|under)?(\d{1,3})(?:(?:[-–]|to)(\d{1,3})|(\+|andover))?(?:years?)?", re.ASCII)
_UNKNOWN_AGES = ("unknown", "unk", "notstated", "ns")
_SUPPRESSED = re.compile(r"s|sup+(r\w*)?\.?|censored|confidential|withheld|\*+|[(\[]?[cdx][)\]]?")
_LIMIT = re.compile(r"(<=?|≤|under|(?:less|fewer)than|\d{1,3}[-–])(\d{1,3})", re.ASCII)
_YEAR = re.compile(r"\D*\d{1,8}(\D+\d{1,8}){0,5}\D*", re.ASCII)


@lru_cache(maxsize=256)
def sex_in(text: str) -> str | None:
    return _SEXES.get(folded(text).strip())


@lru_cache(maxsize=1024)
def span_in(text: str) -> Age | None:
    words = "".join(folded(text).split())
    if words in _UNKNOWN_AGES:
        return UNKNOWN_AGE
    if not (match := _AGE.fullmatch(words)):
        return None
    under, first, last, and_over = match.groups()
    if under:
        span = Age(0, 0 if last or and_over else int(first))
    else:
        span = Age(int(first), math.inf if and_over else int(last or first) + 1)
    return span if span.start < span.end and int(last or first) <= _OLDEST else None


@lru_cache(maxsize=4096)
def deaths_in(text: str, note: str) -> float | Hidden | None:
    """What a row's Deaths and Note say together. None if that is nothing, or makes no sense."""
    if not text:
        if folded(note) == ABSENT:
            return Hidden(fewest=0)
        return _hidden_in(note)
    count = numerals.parse(text)
    return _hidden_in(text) if count is None else count


def _hidden_in(text: str) -> Hidden | None:
    words = "".join(folded(text).split())
    if _SUPPRESSED.fullmatch(words):
        return Hidden()
    if not (match := _LIMIT.fullmatch(words.removeprefix(SUPPRESSED))):
        return None
    sign, limit = match[1], int(match[2])
    fewest = int(sign[:-1]) if sign[0].isdigit() else None
    most = limit if fewest is not None or sign in ("<=", "≤") else limit - 1
    return Hidden(fewest, most) if (fewest or 0) < most <= _LARGEST_HIDDEN else None


def _count_problem(text: str) -> str | None:
    value = numerals.parse(text)
    if value is None:
        return f"“{text[:40]}” is not a number."
    if value < 0:
        return "This number can't be negative."
    return "This number is larger than any population." if value > _MOST_PEOPLE else None


@lru_cache(maxsize=4096)
def _label_problems(year: str, sex: str, age: str) -> Remarks:
    reasons = {}
    if year and not _YEAR.fullmatch(year):
        reasons[YEAR] = f"“{year[:40]}” is not a year, or a period such as 2015-2019."
    if sex_in(sex) is None:
        reasons[SEX] = "Write f for females, m for males, or b for both."
    if span_in(age) is None:
        reasons[AGE] = "Write the age like 0, 1-4, 85+ or unknown."
    return reasons


@lru_cache(maxsize=4096)
def _deaths_problems(text: str, note: str, is_of_unknown_age: bool) -> Remarks:
    deaths = deaths_in(text, note)
    if isinstance(deaths, Hidden):
        return {}
    if text and (problem := _count_problem(text)):
        return {DEATHS: problem}
    if deaths == 0 and _hidden_in(note):
        return {DEATHS: "A suppressed count is not 0. Clear this cell, or else the note."}
    if not text and folded(note) == MISSING and not is_of_unknown_age:
        return {DEATHS: "The count is missing. Type it, or “suppressed” if it is a small one."}
    return {}


def _birth_problems(row: Row) -> Remarks:
    given = [column for column in (BIRTHS, INFANT_DEATHS) if row[column]]
    if reasons := {each: problem for each in given if (problem := _count_problem(row[each]))}:
        return reasons
    if span_in(row[AGE]) not in (INFANTS, UNDER_FIVE, None):
        return dict.fromkeys(given, "This belongs in the row of age 0, or of ages 0-4.")
    if len(given) == 2 and float(row[INFANT_DEATHS]) > float(row[BIRTHS]):
        return {INFANT_DEATHS: "More infants died than were born."}
    return {}


def row_problems(row: Row) -> Remarks:
    if not is_used(row):
        return {}
    is_of_unknown_age = span_in(row[AGE]) == UNKNOWN_AGE
    reasons = _label_problems(row[YEAR], row[SEX], row[AGE]) | _deaths_problems(
        row[DEATHS], row[NOTE], is_of_unknown_age
    )
    if row[POPULATION] and (problem := _count_problem(row[POPULATION])):
        reasons[POPULATION] = problem
    if row[BIRTHS] or row[INFANT_DEATHS]:
        reasons |= _birth_problems(row)
    return reasons


def row_warnings(row: Row) -> Remarks:
    remarks = {}
    deaths, people = numerals.parse(row[DEATHS]), numerals.parse(row[POPULATION])
    span = span_in(row[AGE])
    if deaths and people is not None and span and span != UNKNOWN_AGE:
        if not people:
            remarks[POPULATION] = "There are deaths but nobody to die. Check it, or group the area."
        elif deaths > people and span.start < 90:
            remarks[DEATHS] = "There are more deaths than people. Is the population in thousands?"
    if deaths and _hidden_in(row[NOTE]):
        remarks[NOTE] = "Deaths has a count, which is used as it stands."
    if bool(row[BIRTHS]) != bool(row[INFANT_DEATHS]):
        blank = INFANT_DEATHS if row[BIRTHS] else BIRTHS
        remarks[blank] = "Splitting ages 0-4 takes both the births and those of them who died."
    return remarks if remarks and is_used(row) and not row_problems(row) else {}


def _rate_text(row: Row) -> str:
    deaths, people = numerals.parse(row[DEATHS]), numerals.parse(row[POPULATION])
    if deaths is None or people is None or deaths < 0 or people <= 0:
        return ""
    return f"{1000 * deaths / people:.2f}"


FORM = Form(
    "Deaths",
    FIELDS,
    row_problems,
    row_warnings,
    Derived("Per 1,000", "Deaths per 1,000 people in this row.", _rate_text),
)
