"""From births by the mother's age, and women in the same file or another, to rates."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd

from tfrdesk.core.age import UNKNOWN_AGE, Age
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import require
from tfrdesk.core.identities import name_some
from tfrdesk.core.places.matching import Area, match
from tfrdesk.importing.account import Fate
from tfrdesk.importing.choices import Choices, Doubt, Findings
from tfrdesk.importing.grids.grid import Ints
from tfrdesk.importing.records.records import Records, summed
from tfrdesk.importing.sheets import units
from tfrdesk.importing.words import vocabulary
from tfrdesk.importing.words.ages import finest
from tfrdesk.importing.words.labels import Measure, Sex
from tfrdesk.importing.words.units import stated_bases

FIRST, LAST = 15, 50
_GROUPS = [Age(age, age + 5) for age in range(FIRST, LAST, 5)]


def closed(age: Age, width: int) -> Age:
    """An open group's rate is per woman of the ages next to it: "under 20" is 15-19."""
    if age.end == math.inf:
        return Age(age.start, age.start + width)
    if age.start == 0 and age.end > 10:
        return Age(FIRST if age.end > FIRST + 1 else age.end - width, age.end)
    return age


def without_women() -> Doubt:
    return Doubt(
        "The numbers are births, not rates. Rates need the number of women at each age too.",
        "--women-file FILE",
    )


def speaks_of_rates(records: Records) -> bool:
    is_named = (records.frame["measure"] >= Measure.RATE).any()
    return bool(is_named or stated_bases(records.about))


def speaks_of_births(records: Records) -> bool:
    """A title such as "Fertility: births by age of mother" names no unit of a rate."""
    is_of_rates = vocabulary.mentions(records.about, vocabulary.RATE | {"asfr", "fx"})
    is_of_births = vocabulary.mentions(records.about, vocabulary.BIRTHS)
    return is_of_births and not (is_of_rates or stated_bases(records.about))


def rates_of(
    births: Records, women: Records, choices: Choices, findings: Findings
) -> tuple[list[Age], Floats]:
    """By the births' own ages if the women have them too, or else by five-year group."""
    findings.account.remarks.append("The rates were worked out as births ÷ women.")
    if not women.has(Sex.FEMALE):
        findings.note("The population isn't split by sex. It was taken to be of women only.")
    ages, born = _of_both_sexes(births, findings)
    theirs = [age for age in women.ages_used() if age.start >= 0]
    women.at_ages(theirs).mark(Fate.USED)
    counts = women.by_age(theirs) * units.multiple_of(women.values, women.about, choices, findings)

    def exposure(targets: list[Age]) -> Floats:
        found = np.array([summed(theirs, counts, target) for target in targets]).T
        return np.where(found > 0, found, np.nan)

    width = 1 if Age(25, 26) in ages else 5
    spans = [
        age if age in theirs and age.end - age.start <= 5 else closed(age, width) for age in ages
    ]
    at_risk = exposure(spans)
    for column, age in enumerate(ages):
        if age in theirs and np.isnan(at_risk[:, column]).all():
            at_risk[:, column] = exposure([age])[:, 0]
    if not np.isnan(at_risk[:, np.nansum(born, axis=0) > 0]).all(axis=0).any():
        return ages, born / at_risk
    grouped = np.array([summed(spans, born, group) for group in _GROUPS]).T
    grouped[:, 0] += np.nansum(born[:, [span.end <= FIRST for span in spans]], axis=1)
    grouped[:, -1] += np.nansum(born[:, [span.start >= LAST for span in spans]], axis=1)
    return _GROUPS, grouped / exposure(_GROUPS)


def _of_both_sexes(births: Records, findings: Findings) -> tuple[list[Age], Floats]:
    """Births may be split by the child's sex, or be headed "Women" for their mothers."""
    ages = finest(births.ages_used())
    sexes = [Sex.BOTH] if births.has(Sex.BOTH) else list(filter(births.has, Sex))
    require(sexes != [Sex.MALE], "It has the births of boys only.")
    if sexes == [Sex.FEMALE]:
        findings.note("The births are labelled female. That was taken to mean their mothers.")
    for sex in sexes:
        births.of_sex(sex).at_ages([*ages, UNKNOWN_AGE]).mark(Fate.USED)
    born = np.sum([births.of_sex(sex).by_age(ages) for sex in sexes], axis=0)
    unknown = np.nansum([births.of_sex(sex).by_age([UNKNOWN_AGE]) for sex in sexes], axis=0)
    if unknown.any():
        findings.note("Births to mothers of unknown age were shared out among the known ages.")
        born *= 1 + unknown / np.maximum(np.nansum(born, axis=1, keepdims=True), 1)
    return ages, born


def with_women(births: Records, women: Records, findings: Findings) -> Records:
    """The births, with the women of the same area and period beside them."""
    measure = Measure.BIRTHS if not births.of(Measure.BIRTHS).is_empty else None
    own = (
        births.of(measure)
        if measure
        else births.where(births.frame["measure"] != Measure.POPULATION)
    )
    is_counts = not own.is_empty and bool(measure or not (own.values % 1 > 0).any())
    require(is_counts, "A file of women goes with counts of births, and this file has none.")
    require(women.has(Sex.FEMALE) or not women.has(Sex.MALE), "The second file has no women.")
    women = women.of_sex(Sex.FEMALE if women.has(Sex.FEMALE) else Sex.BOTH)
    places = _places_among(births, women, findings)
    ages = sorted({*births.ages, *women.ages})
    links = pd.DataFrame({"population": places, "theirs": range(len(places))})
    beside = (
        women.frame.merge(links).drop(columns="population").rename(columns={"theirs": "population"})
    )
    frames = [
        frame.assign(age=np.array([*map(ages.index, part.ages), -1])[frame["age"]], **given)
        for frame, part, given in (
            (own.frame, births, {"measure": Measure.BIRTHS.value}),
            # Their cells are another file's, and so no part of this one's account.
            (beside, women, {"measure": Measure.POPULATION.value, "cell": -1}),
        )
    ]
    return replace(births, ages=ages, frame=pd.concat(frames), about=women.about)


def _places_among(births: Records, women: Records, findings: Findings) -> Ints:
    """For each population of the births, that of the women, or -1."""
    ours, theirs = (
        list(dict.fromkeys(Area(*x[:2]) for x in y.populations)) for y in (births, women)
    )
    found = match(ours, theirs)
    if len(ours) == len(theirs) == 1 and (births.is_named_by_sheet or women.is_named_by_sheet):
        found = [0]
    areas = {
        area[:2]: theirs[at][:2] for area, at in zip(ours, found, strict=True) if at is not None
    }
    periods = [list(dict.fromkeys(x[2] for x in y.populations)) for y in (births, women)]
    stand_in = {}
    if len(periods[0]) == len(periods[1]) == 1 and periods[0] != periods[1]:
        stand_in = {periods[0][0]: periods[1][0]}
        if all(periods[0] + periods[1]):
            findings.note(f"The births are of {periods[0][0]}, and the women of {periods[1][0]}.")
    spans = [
        each
        for each in periods[0]
        if len(each) > 7 and each[:4] != each[-4:] and each[-4:].isdigit()
    ]
    require(
        not spans or not stand_in,
        f"The births are of several years ({''.join(spans[:1])}), but the women are not. Give the "
        "births of one year, or the women's person-years over the same period.",
    )
    known = {(x[:2], x[2]): place for place, x in enumerate(women.populations)}
    wanted = ((areas.get(x[:2], ("?", "?")), stand_in.get(x[2], x[2])) for x in births.populations)
    places = np.array([known.get(each, -1) for each in wanted])
    if (places < 0).all():
        have = name_some([" ".join(filter(None, each[1:])) for each in women.populations])
        require(False, f"No area and period is in both files. The women are of {have}.")
    if (places < 0).any():
        findings.note(f"The second file has no women for {births.name_those(places < 0)}.")
    return places
