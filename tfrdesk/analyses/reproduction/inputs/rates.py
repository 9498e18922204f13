"""The sheet of fertility rates: its columns, what makes a cell wrong, and the numbers in it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial

import numpy as np

from tfrdesk.analyses.fertility.model.schedules import AGE_LABELS
from tfrdesk.analyses.reproduction.model.life_table import AGES, by_single_year
from tfrdesk.analyses.reproduction.model.settings import ReproductionSettings
from tfrdesk.core import form, numerals
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import require
from tfrdesk.core.identities import Identities
from tfrdesk.core.sheet import IDENTITY, Field, Row, Sheet

RATES = slice(IDENTITY.stop, form.SUM)

_LOWEST_USUAL_TFR = 0.2
_HIGHEST_USUAL_RATE = 0.6


def _fields(ages: Sequence[str]) -> tuple[Field, ...]:
    rates = (
        Field(f"asfr_{age.replace('-', '_')}", f"Rate {age}", f"Births a year to women aged {age}.")
        for age in ages
    )
    year = Field("year", "Year", "The year or period of the rates.", numeric=False)
    return form.CODE_FIELD, form.NAME_FIELD, year, *rates, *form.LAST_FIELDS


BY_GROUP = _fields(AGE_LABELS)
BY_SINGLE_YEAR = _fields([str(age) for age in AGES])
EMPTY_SHEET = Sheet(BY_GROUP)


@dataclass(frozen=True, eq=False)
class Schedules(Identities):
    rates: Floats
    """Per woman: a row for each age group or single year, a column for each population."""


def _first_optional(row: Row) -> int:
    """The column of age 45. Offices often leave out the few births from then on."""
    return len(row) + form.SUM - len(row[RATES]) // len(AGE_LABELS)


def _cell_problem(text: str, women_per_rate: int) -> str | None:
    value = numerals.parse(text)
    if value is None:
        return (
            f"“{text[:40]}” is not a number." if text else "The rate is missing. Type 0 for none."
        )
    if value < 0:
        return "A rate can't be negative."
    if value <= women_per_rate:
        return None
    advice = " If the rates are per 1,000, choose that unit." * (women_per_rate == 1)
    return (
        f"A rate is the chance of a birth in a year, so it can't exceed {women_per_rate:,}.{advice}"
    )


def _row_problems(women_per_rate: int, row: Row) -> form.Remarks:
    if not form.is_used(row):
        return {}
    optional = _first_optional(row)
    return {
        column: problem
        for column, text in enumerate(row[RATES], start=RATES.start)
        if (text or column < optional) and (problem := _cell_problem(text, women_per_rate))
    }


def rates_in(row: Row, women_per_rate: int) -> Floats | None:
    """The row's rates per woman, unless one is wrong or it isn't used."""
    if not form.is_used(row) or _row_problems(women_per_rate, row):
        return None
    return np.array([float(text or 0) / women_per_rate for text in row[RATES]])


def _row_warnings(women_per_rate: int, row: Row) -> form.Remarks:
    if (rates := rates_in(row, women_per_rate)) is None:
        return {}
    warnings = {}
    for column, rate in enumerate(rates.tolist(), start=RATES.start):
        if not row[column]:
            warnings[column] = "The rate is missing, and is taken as 0."
        elif rate > _HIGHEST_USUAL_RATE:
            warnings[column] = "No known population has a rate this high. Check its unit."
    if (tfr := rates.mean() * len(AGES)) < _LOWEST_USUAL_TFR:
        warnings[RATES.start] = (
            f"These rates give a TFR of only {tfr:.2g}. Check their unit."
            if tfr
            else "Every rate is 0, so the ages at birth and the birth intervals are left blank."
        )
    return warnings


def _tfr_text(women_per_rate: int, row: Row) -> str:
    rates = rates_in(row, women_per_rate)
    return "" if rates is None else f"{by_single_year(rates).sum():.2f}"


@cache
def form_of(fields: tuple[Field, ...], women_per_rate: int) -> form.Form:
    remember = lru_cache(maxsize=4096)
    tfr_help = "The sum of the single-year rates, after linear interpolation of any groups."
    return form.Form(
        "Fertility rates by age",
        fields,
        remember(partial(_row_problems, women_per_rate)),
        remember(partial(_row_warnings, women_per_rate)),
        form.Derived("TFR", tfr_help, remember(partial(_tfr_text, women_per_rate))),
    )


def to_schedules(sheet: Sheet, women_per_rate: int) -> Schedules:
    """The sheet's numbers. Raises ``CellError`` at the first cell that is wrong."""
    for problem in form_of(sheet.fields, women_per_rate).problems(sheet):
        raise problem
    places = [number for number, row in enumerate(sheet.rows) if form.is_used(row)]
    require(bool(places), "There are no fertility rates yet. Enter them for a population.")
    rows = [sheet.rows[number] for number in places]
    rates = np.array([[text or 0 for text in row[RATES]] for row in rows], float)
    return Schedules.of(rows, places, rates=rates.T / women_per_rate)


def regrouped(sheet: Sheet, fields: tuple[Field, ...], settings: ReproductionSettings) -> Sheet:
    """The sheet with other ages. A cell that isn't a number blanks those that depend on it."""
    if sheet.fields == fields:
        return sheet
    given = numbers_of(sheet)
    oldest = given[-len(given) // len(AGE_LABELS) :]
    oldest[np.isnan(oldest) & np.isfinite(given[0])] = 0
    if fields == BY_SINGLE_YEAR:
        return with_numbers(sheet, fields, by_single_year(given, settings.interpolation))
    return with_numbers(sheet, fields, given.reshape(len(AGE_LABELS), 5, -1).mean(axis=1))


def numbers_of(sheet: Sheet) -> Floats:
    """As (age, row), with NaN for a cell that isn't a number."""
    numbers = [[numerals.parse(text) for text in row[RATES]] for row in sheet.rows]
    return np.array(numbers, float).reshape(-1, len(sheet.fields[RATES])).T


def with_numbers(sheet: Sheet, fields: tuple[Field, ...], numbers: Floats) -> Sheet:
    rows = (
        (*row[IDENTITY], *numerals.texts_of(rates), *row[form.SUM :])
        for row, rates in zip(sheet.rows, numbers.T.tolist(), strict=True)
    )
    return Sheet(fields, tuple(rows))
