"""From records, or the app's own columns, to age-specific fertility rates, per woman."""

from dataclasses import replace
from itertools import compress

import numpy as np
import pandas as pd

from tfrdesk.analyses.reproduction.inputs import rates as rates_sheet
from tfrdesk.analyses.reproduction.inputs.rates import RATES
from tfrdesk.analyses.reproduction.inputs.readers import births as births_file
from tfrdesk.analyses.reproduction.inputs.readers.births import FIRST, LAST, closed
from tfrdesk.core import numerals
from tfrdesk.core.age import Age
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import InputError, require
from tfrdesk.core.form import SUM, USE
from tfrdesk.core.sheet import IDENTITY, Field, Sheet
from tfrdesk.importing.account import Fate
from tfrdesk.importing.choices import Choices, Doubt, Findings
from tfrdesk.importing.grids.grid import Grid
from tfrdesk.importing.recipe import Recipe
from tfrdesk.importing.records.records import IDENTITY_FIELDS, Records, summed
from tfrdesk.importing.sheets import own_columns, units
from tfrdesk.importing.sheets.own_columns import OwnRows, OwnTable, first_rows, scaled
from tfrdesk.importing.words.ages import finest, overlaps
from tfrdesk.importing.words.labels import Measure, Sex
from tfrdesk.importing.words.units import stated_bases
from tfrdesk.importing.words.vocabulary import RATE, mentions

_TFR_FIELD = Field("tfr", "TFR", "")
_FORMS = [rates_sheet.form_of(x, 1) for x in (rates_sheet.BY_GROUP, rates_sheet.BY_SINGLE_YEAR)]
_LIKELY_TFR = (0.2, 12)


def build(records: Records, choices: Choices, findings: Findings) -> Sheet:
    ages, rates, are_computed = _rates(records, choices, findings)
    require(
        are_computed or findings.guesses.get("rows") != "people",
        "The file has a row for each person, so it gives counts and not rates. "
        "Make a table of births by mother's age from it.",
    )
    narrow = finest(ages)
    is_single = all(Age(age, age + 1) in narrow for age in range(FIRST + 1, LAST - 5))
    width = 1 if is_single else 5
    targets = [Age(age, age + width) for age in range(FIRST, LAST, width)]
    spans = [closed(age, width) if age in narrow else age for age in ages]
    births = rates * [min(age.end - age.start, 200) for age in spans]  # Per woman who survives.
    columns = np.array([summed(spans, births, target) for target in targets])
    require(bool(np.isfinite(columns).any()), "Its ages don't make up the groups 15-19 to 45-49.")

    young = [i for i, age in enumerate(ages) if age in narrow and spans[i].end <= FIRST]
    old = [i for i, age in enumerate(ages) if age in narrow and spans[i].start >= LAST]
    columns[0] += np.nansum(births[:, young], axis=1)
    columns[-1] += np.nansum(births[:, old], axis=1)
    if young or old:
        findings.note(
            f"Births before age {FIRST} were added to age {targets[0]}, and births from "
            f"age {LAST} to age {targets[-1]}, so that TFR is over all ages."
        )
    sums = np.nansum(columns, axis=0)
    if np.allclose(sums / width, 100, atol=0.3):
        raise InputError("Its numbers add up to 100: they are percentages of births, not rates.")
    base = 1 if are_computed else _base_or_births(columns / width, records, choices, findings)
    _note_gaps(records, targets, columns, findings)
    by_age = (Field(f"asfr_{age}".replace("-", "_"), f"Rate {age}", "") for age in targets)
    figures = [*(columns / width / base), _total_of(columns / width) / base]
    return records.as_sheet((*IDENTITY_FIELDS, *by_age, _TFR_FIELD), figures)


def _total_of(rates: Floats) -> Floats:
    """From rates of (age, population). So few births come after 45 that it can do without them."""
    width = (LAST - FIRST) // len(rates)
    core = (45 - FIRST) // width
    return np.asarray(width * (rates[:core].sum(axis=0) + np.nansum(rates[core:], axis=0)))


def _base_or_births(rates: Floats, records: Records, choices: Choices, findings: Findings) -> int:
    """Whole numbers that no unit turns into likely rates are births, whatever unit was chosen."""
    if not (records.values % 1 > 0).any():
        sums = np.nansum(rates, axis=0) * (LAST - FIRST) / len(rates)
        sums = sums[sums > 0]
        bases = [1000, *stated_bases(records.about)]
        # No population's TFR is outside this range, but its births may be any number.
        is_unlike = len(sums) > 0 and all(
            ((sums / x < 0.2) | (sums / x > 12)).mean() > 0.2 for x in bases
        )
        if (is_unlike and not births_file.speaks_of_rates(records)) or births_file.speaks_of_births(
            records
        ):
            raise births_file.without_women()
    return _base_of(rates, records.about, choices, findings)


def _base_of(rates: Floats, about: str, choices: Choices, findings: Findings) -> int:
    """What the rates are per. Neither rows of zeros nor one wild cell may decide it."""
    positive = rates[rates > 0]
    if not len(positive):
        return 1
    if np.quantile(positive, 0.75) <= 1:
        rates = np.where(rates > 1, 0, rates)
    sums = np.nansum(rates, axis=0) * (LAST - FIRST) / len(rates)
    typical = float(np.median(sums[sums > 0]))
    is_sure = bool((rates % 1 > 0).any()) or mentions(about, RATE)  # Or else they may be births.
    return units.base_of(typical, _LIKELY_TFR, about, choices, findings, is_sure)


def _rates(
    records: Records, choices: Choices, findings: Findings
) -> tuple[list[Age], Floats, bool]:
    """The ages, a rate for each population and age, and whether those came from births."""

    def of_mothers(measure: Measure) -> Records:
        some = records.of(measure)
        return some.of_sex(Sex.FEMALE if some.has(Sex.FEMALE) else Sex.BOTH)

    births, women = records.of(Measure.BIRTHS), of_mothers(Measure.POPULATION)
    named = [Measure.FERTILITY_RATE, Measure.TFR, Measure.RATE, Measure.UNSTATED]
    if women.is_empty and not births.is_empty and records.of(Measure.UNSTATED).has(Sex.FEMALE):
        women = of_mothers(named.pop())  # Beside births, "Women" are the population.
    elif not (births.is_empty or (records.of(Measure.UNSTATED).values % 1 > 0).any()):
        named.pop()  # Whole numbers beside births are more births, such as their total.
    for measure in named:
        if not (given := of_mothers(measure)).is_empty:
            if Measure.UNSTATED in named and measure is not Measure.UNSTATED:
                given = _with_further_ages(given, of_mothers(Measure.UNSTATED))
            ages = [age for age in given.ages_used() if age.start >= 0]
            given.at_ages(ages).mark(Fate.USED)
            return ages, given.by_age(ages), False
    require(not births.is_empty, "It has neither fertility rates, nor births.")
    if women.is_empty:
        raise births_file.without_women()
    return *births_file.rates_of(births, women, choices, findings), True


def _with_further_ages(named: Records, unnamed: Records) -> Records:
    """Often only the first age's label says what they all are."""
    if any(overlaps(age, named.ages_used()) for age in unnamed.ages_used()):
        return named
    return replace(named, frame=pd.concat([named.frame, unnamed.frame]))


def _note_gaps(records: Records, targets: list[Age], columns: Floats, findings: Findings) -> None:
    is_missing = np.isnan(columns)
    everywhere = np.all(is_missing, axis=1).reshape(-1)
    if everywhere.any():
        ages = ", ".join(str(age) for age, lacks in zip(targets, everywhere, strict=True) if lacks)
        findings.note(f"The rate is missing at age {ages}. It is blank, and not in the TFR.")
    if (others := is_missing[~everywhere].any(axis=0)).any():
        who = records.name_those(others)
        findings.note(f"Some rates are missing or suppressed for {who}. They are blank, not zero.")


def _own_table(grid: Grid) -> OwnTable | None:
    """A further column could be another age or a breakdown, which only the full reader knows."""
    for form in _FORMS:
        own = [field.key for field in form.fields]
        for row, keys in first_rows(grid, form):
            if set(own[RATES]) <= set(keys) <= {*own, "", "tfr", "TFR"}:
                return OwnTable(grid, row, form, form.fields, own[RATES], ignored="tfr|TFR")
    return None


def read_own(grid: Grid, choices: Choices, findings: Findings) -> OwnRows | None:
    """The rates per woman, with their TFR."""
    if (table := _own_table(grid)) is None:
        return None
    columns, lines = table.read(
        own_columns.with_points_if_csv(grid, choices), findings, lambda _: True
    )
    numbers = rates_sheet.numbers_of(Sheet(table.form.fields, tuple(zip(*columns, strict=True))))
    try:
        base = _base_of(numbers, table.titles, choices, findings)
    except Doubt:
        if choices.unit:
            raise
        base = 1  # As these columns are documented. A cell that can't be so gets its own error.
    given = [scaled(column, 1 / base) if base > 1 else column for column in columns[RATES]]
    tfr = numerals.texts_of((_total_of(numbers) / base).tolist())
    is_used = np.array([not cell for cell in columns[USE]])
    if not is_used.all():
        findings.note(f"Rows that are marked as not in use were left out: {(~is_used).sum():,}.")
    rows = compress(zip(*columns[IDENTITY], *given, tfr, *columns[SUM:USE], strict=True), is_used)
    findings.layout = "a row for each population, in TFR Desk's own columns"
    return Sheet((*table.fields[:SUM], _TFR_FIELD, *table.fields[SUM:USE]), tuple(rows)), lines[
        is_used
    ]


_MEASURES = (Measure.FERTILITY_RATE, Measure.RATE, Measure.BIRTHS, Measure.POPULATION)
RECIPE = Recipe(
    "rates", _MEASURES, build, read_own, ages=(Age(FIRST, LAST),), with_women=births_file.with_women
)
