"""The sheet of counts: its columns, what makes a cell wrong, and the numbers in it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from tfrdesk.analyses.fertility.model.populations import Populations
from tfrdesk.analyses.fertility.model.priors import HIGHEST_Q5, LOWEST_Q5
from tfrdesk.analyses.fertility.model.schedules import AGE_LABELS
from tfrdesk.core import form, numerals
from tfrdesk.core.errors import require
from tfrdesk.core.form import CODE_FIELD, NAME_FIELD, is_used
from tfrdesk.core.sheet import YEAR, CellError, Field, Row, Sheet

_Q5_UNIT = "As a probability: 10.6 per 1,000 is 0.0106."
_COUNTS = (
    Field("children_0_4", "Children 0-4", "Children under 5, of both sexes.", required=True),
    *(
        Field(f"women_{ages.replace('-', '_')}", f"Women {ages}", f"Aged {ages}.", required=True)
        for ages in AGE_LABELS
    ),
)
_ERROR_HELP = "Optional: the standard error of a survey's count. From the ACS, its margin ÷ 1.645."
_COVARIATE_HELP = "Optional: a figure that may go with fertility, such as income, for pooling."
FIELDS = (
    CODE_FIELD,
    NAME_FIELD,
    Field("year", "Year", "When it was counted. Pooling stays within a year.", numeric=False),
    *_COUNTS,
    Field(
        "q5",
        "q5 (0-1)",
        f"Optional: the chance of dying before age 5. {_Q5_UNIT}",
        begins_extras=True,
    ),
    Field("q5_low", "q5 low", f"Optional: the lowest of several estimates of q5. {_Q5_UNIT}"),
    Field("q5_high", "q5 high", f"Optional: the highest of several estimates of q5. {_Q5_UNIT}"),
    Field("tfr_registered", "Registered TFR", "Optional: only shown beside the estimate."),
    Field(
        "q5_sd", "q5 SD", "Optional: with it, the prior on q5 has just this mean and SD.", since=2
    ),
    Field("q5_source", "q5 source", "Optional: where q5 came from.", numeric=False, since=2),
    Field(
        "country",
        "Country",
        "Optional: its name or ISO code, where it isn't the one chosen under Model.",
        numeric=False,
        since=3,
    ),
    *(Field(f"{each.key}_se", f"{each.title} SE", _ERROR_HELP, since=3) for each in _COUNTS),
    *(Field(f"covariate_{n}", f"Covariate {n}", _COVARIATE_HELP, since=3) for n in (1, 2, 3)),
    *form.LAST_FIELDS,
)
CHILDREN = YEAR + 1
WOMEN = range(CHILDREN + 1, CHILDREN + 1 + len(AGE_LABELS))
Q5, Q5_LOW, Q5_HIGH, REGISTERED_TFR, Q5_SD, Q5_SOURCE, COUNTRY = range(WOMEN.stop, WOMEN.stop + 7)
ERRORS = range(COUNTRY + 1, COUNTRY + 1 + len(_COUNTS))
"""The standard errors of the children, and then of each group of women."""
COVARIATES = range(ERRORS.stop, len(FIELDS) + form.SUM)

EMPTY_SHEET = Sheet(FIELDS)

_MOST_PEOPLE = 1e10
_FEWEST_WOMEN = 1e-3
_LARGEST_COVARIATE = 1e30
SD_PER_Q5 = (0.003, 1.0)
"""Beyond these, a Beta prior is a spike, or piles up at 0."""


def _cell_problem(column: int, text: str) -> str | None:
    field = FIELDS[column]
    if not field.numeric:
        return None
    if not text:
        return "The count is missing. Type 0 if there are none." if field.required else None
    value = numerals.parse(text)
    if value is None:
        return f"“{text[:40]}” is not a number."
    if column in COVARIATES:
        return None if abs(value) < _LARGEST_COVARIATE else "This number is too large."
    if value < 0:
        return "This number can't be negative."
    if value > _MOST_PEOPLE:
        return "This number is larger than the population of the world."
    if column in (Q5, Q5_LOW, Q5_HIGH):
        return _q5_problem(value)
    return None


def _q5_problem(q5: float) -> str | None:
    if q5 > HIGHEST_Q5:
        return (
            f"q5 is a probability, at most {HIGHEST_Q5}. "
            f"If this is {q5:g} per 1,000, write {q5 / 1000:g}."
        )
    if q5 < LOWEST_Q5:
        return (
            f"q5 must be at least {LOWEST_Q5}. Where no child died, "
            "give the q5 of a wider area or leave the cell empty."
        )
    return None


def _number(text: str) -> float:
    value = numerals.parse(text)
    return math.nan if value is None else value


def _has_usable_sd(row: Row) -> bool:
    q5, (low, high) = _number(row[Q5]), SD_PER_Q5
    is_alone = LOWEST_Q5 <= q5 <= HIGHEST_Q5 and not (row[Q5_LOW] or row[Q5_HIGH])
    return is_alone and low * q5 <= _number(row[Q5_SD]) <= high * q5


@lru_cache(maxsize=4096)
def row_problems(row: Row) -> dict[int, str]:
    """Why the row can't be run, by column. A row that runs skip has no problems."""
    if not is_used(row):
        return {}
    reasons = {
        column: problem
        for column, text in enumerate(row)
        if (problem := _cell_problem(column, text))
    }
    if sum(_number(row[column]) for column in WOMEN) < _FEWEST_WOMEN:
        no_women = "There are no women aged 15-49, so the children say nothing of fertility."
        reasons = dict.fromkeys(WOMEN, f"{no_women} Enter the women, or delete the row.") | reasons
    if bool(row[Q5_LOW]) != bool(row[Q5_HIGH]):
        reasons[Q5_HIGH if row[Q5_LOW] else Q5_LOW] = "Give both q5 low and q5 high, or neither."
    elif _number(row[Q5_LOW]) > _number(row[Q5_HIGH]):
        reasons.setdefault(Q5_LOW, "q5 low is above q5 high.")
    if row[Q5_SD] and not _has_usable_sd(row):
        low, high = SD_PER_Q5
        rule = f"q5 SD goes with q5 alone, and must be from {low:g} to {high:g} times q5."
        reasons.setdefault(Q5_SD, rule)
    return reasons


def children_and_women(row: Row) -> tuple[float, list[float]] | None:
    """The row's counts, unless one is wrong or there are no women."""
    children, *women = (_number(row[column]) for column in (CHILDREN, *WOMEN))
    are_counts = all(0 <= count <= _MOST_PEOPLE for count in (children, *women))
    return (children, women) if are_counts and sum(women) >= _FEWEST_WOMEN else None


def standard_errors(row: Row) -> list[float]:
    """Of the children, and then of each group of women. One that isn't given, or is wrong, is 0."""
    values = (_number(row[column]) if row[column] else 0.0 for column in ERRORS)
    return [value if 0 <= value <= _MOST_PEOPLE else 0.0 for value in values]


def q5_estimates(row: Row) -> tuple[float, float, float]:
    """The lowest and highest of the row's usable estimates, and their SD. NaN stands for none."""
    values = (_number(row[column]) for column in (Q5, Q5_LOW, Q5_HIGH))
    usable = [value for value in values if LOWEST_Q5 <= value <= HIGHEST_Q5]
    sd = float(row[Q5_SD]) if row[Q5_SD] and _has_usable_sd(row) else math.nan
    return min(usable, default=math.nan), max(usable, default=math.nan), sd


def problems(sheet: Sheet) -> Iterator[CellError]:
    return form.problems(sheet, row_problems)


def to_populations(sheet: Sheet) -> Populations:
    """The sheet's numbers. Raises ``CellError`` at the first cell that is wrong."""
    for problem in problems(sheet):
        raise problem
    places = tuple(number for number, row in enumerate(sheet.rows) if is_used(row))
    require(bool(places), "There are no counts yet. Enter children and women for a population.")
    rows = [sheet.rows[number] for number in places]
    columns = list(zip(*rows, strict=True))
    q5_low, q5_high, q5_sd = np.array([q5_estimates(row) for row in rows]).T

    def optional(column: int) -> list[float]:
        return [_number(text) if text else math.nan for text in columns[column]]

    populations = Populations.of(
        rows,
        places,
        children=np.array(columns[CHILDREN], dtype=float),
        women_by_age=np.array([columns[column] for column in WOMEN], dtype=float),
        q5_low=q5_low,
        q5_high=q5_high,
        q5_sd=q5_sd,
        registered_tfr=np.array(optional(REGISTERED_TFR)),
        standard_errors=np.nan_to_num(list(map(optional, ERRORS))),
        covariates=np.array(list(map(optional, COVARIATES))),
    )
    return replace(populations, countries=columns[COUNTRY])
