"""From records to age-specific fertility rates, per woman."""

import math

import numpy as np

from tfrdesk.analyses.reproduction.inputs.readers import own_rates
from tfrdesk.core.age import Age
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import InputError, require
from tfrdesk.core.sheet import Sheet
from tfrdesk.importing.choices import Choices, Findings
from tfrdesk.importing.recipe import OwnLayout, Recipe
from tfrdesk.importing.records.records import Records, finest, summed
from tfrdesk.importing.sheets import tables, units
from tfrdesk.importing.words.labels import Measure, Sex

TFR_FIELD = tables.number_field("tfr", "TFR")
_FIRST, _LAST = 15, 50
_LIKELY_TFR = (0.2, 12)


def build(records: Records, choices: Choices, findings: Findings) -> Sheet:
    ages, rates, are_computed = _rates(records, choices, findings)
    narrow = finest(ages)
    is_single = all(Age(age, age + 1) in narrow for age in range(_FIRST + 1, _LAST - 5))
    width = 1 if is_single else 5
    targets = [Age(age, age + width) for age in range(_FIRST, _LAST, width)]
    closed = [_closed(age, width) if age in narrow else age for age in ages]
    births = rates * [
        min(age.end - age.start, 200) for age in closed
    ]  # Per woman who lives through.
    columns = np.array([summed(closed, births, target) for target in targets])
    require(bool(np.isfinite(columns).any()), "Its ages don't make up the groups 15-19 to 45-49.")

    young = [i for i, age in enumerate(ages) if age in narrow and closed[i].end <= _FIRST]
    old = [i for i, age in enumerate(ages) if age in narrow and closed[i].start >= _LAST]
    columns[0] += np.nansum(births[:, young], axis=1)
    columns[-1] += np.nansum(births[:, old], axis=1)
    if young or old:
        findings.note(
            f"Births before age {_FIRST} were added to age {targets[0]}, and births from "
            f"age {_LAST} to age {targets[-1]}, so that TFR is over all ages."
        )
    sums = np.nansum(columns, axis=0)
    if np.allclose(sums / width, 100, atol=0.3):
        raise InputError("Its numbers add up to 100: they are percentages of births, not rates.")
    base = 1 if are_computed else base_of(columns / width, records.about, choices, findings)
    _note_gaps(records, targets, columns, findings)
    fields = [
        *tables.IDENTITY_FIELDS,
        *(tables.number_field(f"asfr_{age}".replace("-", "_"), f"Rate {age}") for age in targets),
        TFR_FIELD,
    ]
    return tables.sheet_of(
        fields, records.populations, [*(columns / width / base), total_of(columns / width) / base]
    )


def total_of(rates: Floats) -> Floats:
    """From rates of (age, population). So few births come after 45 that it can do without them."""
    width = (_LAST - _FIRST) // len(rates)
    core = (45 - _FIRST) // width
    return np.asarray(width * (rates[:core].sum(axis=0) + np.nansum(rates[core:], axis=0)))


def base_of(rates: Floats, about: str, choices: Choices, findings: Findings) -> int:
    """What the rates are per. Neither rows of zeros nor one wild cell may decide it."""
    positive = rates[rates > 0]
    if not len(positive):
        return 1
    if np.quantile(positive, 0.75) <= 1:
        rates = np.where(rates > 1, 0, rates)
    sums = np.nansum(rates, axis=0) * (_LAST - _FIRST) / len(rates)
    return units.base_of(float(np.median(sums[sums > 0])), _LIKELY_TFR, about, choices, findings)


def _rates(
    records: Records, choices: Choices, findings: Findings
) -> tuple[list[Age], Floats, bool]:
    """The ages, a rate for each population and age, and whether those came from births."""

    def of_mothers(measure: Measure) -> Records:
        some = records.of(measure)
        return some.where(some.frame["sex"] == (Sex.FEMALE if some.has(Sex.FEMALE) else Sex.BOTH))

    births = records.of(Measure.BIRTHS)
    births, women = births.where(births.frame["sex"] == Sex.BOTH), of_mothers(Measure.POPULATION)
    named = [Measure.FERTILITY_RATE, Measure.TFR, Measure.RATE, Measure.UNSTATED]
    if women.is_empty and not births.is_empty and records.of(Measure.UNSTATED).has(Sex.FEMALE):
        women = of_mothers(named.pop())  # Beside births, "Women" are the population.
    for measure in named:
        if not (given := of_mothers(measure)).is_empty:
            ages = [age for age in given.ages_used() if age.start >= 0]
            return ages, given.by_age(ages), False
    require(
        not (births.is_empty or women.is_empty),
        "It has neither fertility rates, nor both births and women.",
    )
    findings.note("The rates were worked out as births ÷ women.")
    ages = [age for age in births.ages_used() if age.start >= 0]
    if not women.has(Sex.FEMALE):
        findings.note("The population isn't split by sex. It was taken to be of women only.")
    exposure = women.by_age(ages) * units.multiple_of(
        women.values, records.about, choices, findings
    )
    return ages, births.by_age(ages) / np.where(exposure > 0, exposure, np.nan), True


def _closed(age: Age, width: int) -> Age:
    """An open group's rate is per woman of the ages next to it: "under 20" is 15-19."""
    if age.end == math.inf:
        return Age(age.start, age.start + width)
    if age.start == 0 and age.end > 10:
        return Age(_FIRST if age.end > _FIRST + 1 else age.end - width, age.end)
    return age


def _note_gaps(records: Records, targets: list[Age], columns: Floats, findings: Findings) -> None:
    is_missing = np.isnan(columns)
    everywhere = np.all(is_missing, axis=1).reshape(-1)
    if everywhere.any():
        ages = ", ".join(str(age) for age, lacks in zip(targets, everywhere, strict=True) if lacks)
        findings.note(f"The rate is missing at age {ages}. It is blank, and not in the TFR.")
    if (others := is_missing[~everywhere].any(axis=0)).any():
        who = tables.name_those(records.populations, others)
        findings.note(f"Some rates are missing or suppressed for {who}. They are blank, not zero.")


RECIPE = Recipe(
    "rates",
    (Measure.FERTILITY_RATE, Measure.RATE, Measure.BIRTHS, Measure.POPULATION),
    build,
    OwnLayout(own_rates.find_headings, own_rates.read),
)
