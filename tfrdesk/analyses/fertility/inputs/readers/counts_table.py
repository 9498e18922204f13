"""From records, or the app's own columns, to children aged 0-4 and women in seven age groups."""

import numpy as np

from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.inputs.counts_form import COUNTS_FORM
from tfrdesk.analyses.fertility.model.schedules import AGES, GROUP_WIDTH
from tfrdesk.core import numerals
from tfrdesk.core.age import Age
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import InputError
from tfrdesk.core.sheet import Sheet
from tfrdesk.importing.choices import Choices, Doubt, Findings
from tfrdesk.importing.grids.grid import Grid
from tfrdesk.importing.recipe import Recipe
from tfrdesk.importing.records.records import Records, finest, overlaps, summed
from tfrdesk.importing.sheets import units
from tfrdesk.importing.sheets.own_columns import OwnRows, OwnTable, first_rows, scaled
from tfrdesk.importing.words.labels import Measure, Sex

_CHILDREN = Age(0, 5)
_WOMEN = [Age(age, age + GROUP_WIDTH) for age in AGES]
_COUNTS = (counts.CHILDREN, *counts.WOMEN)
_KEYS = [counts.FIELDS[column].key for column in _COUNTS]


def build(records: Records, choices: Choices, findings: Findings) -> Sheet:
    if not records.frame["measure"].isin([Measure.UNSTATED, Measure.POPULATION]).any():
        findings.note(
            "The title speaks of something other than population. Check that these are people."
        )
    if not records.has(Sex.FEMALE):
        raise Doubt(
            "The file has no counts of women, so fertility can't be estimated from it. Download "
            "it again by sex. If it does have them, say which they are.",
            "--column LETTER=sex or --read-as LABEL=female",
        )
    if not (records.has(Sex.BOTH) or records.has(Sex.MALE)):
        raise InputError("The file has females only, but the children must be of both sexes.")
    by_sex = {sex: records.where(records.frame["sex"] == sex) for sex in Sex}

    def total(sex: Sex, target: Age) -> Floats:
        return _total(by_sex[sex], target, choices.absent == "zero")

    both, girls, boys = (total(sex, _CHILDREN) for sex in (Sex.BOTH, Sex.FEMALE, Sex.MALE))
    columns = [_children(both, girls, boys, findings)]
    columns += [total(Sex.FEMALE, group) for group in _WOMEN]
    for target in [_CHILDREN, *_WOMEN]:
        if np.isnan(summed(records.ages, np.zeros((1, len(records.ages))), target)[0]):
            raise _cannot_tile(target, records.ages)
    if not choices.unit:
        _check_for_shares(records, by_sex, findings)
    scale = units.multiple_of(records.values, records.about, choices, findings)
    if (is_incomplete := np.isnan(columns).any(axis=0)).any():
        findings.guesses["absent"] = choices.absent or "missing"
        who = records.name_those(is_incomplete)
        findings.note(f"Counts are missing or suppressed for {who}. They are blank, not zero.")
    return records.as_sheet(counts.FIELDS, [scale * each for each in columns])


def _children(both: Floats, girls: Floats, boys: Floats, findings: Findings) -> Floats:
    parts = girls + boys
    # Rounding, and people of unstated sex, part a total from its sexes by only a little.
    is_at_odds = abs(both - parts) > 0.05 * parts + 10
    if is_at_odds.any():
        findings.note("The total of children isn't that of boys and girls, so those were added up.")
    is_unchecked = np.isnan(boys) & ~np.isnan(both + girls)
    if girls[is_unchecked].sum() > max(100, 0.7 * both[is_unchecked].sum()):
        findings.note(
            "The children are hardly more than the girls. Check that they include the boys.",
            "--read-as LABEL=male",
        )
    return np.where(np.isnan(both) | is_at_odds, parts, both)


def _check_for_shares(records: Records, by_sex: dict[Sex, Records], findings: Findings) -> None:
    """Percentages that don't say so would give the right TFR, with absurd intervals."""
    if not (records.values % 1 > 0).any():
        return
    ages = finest(records.ages)
    everyone, women, men = (np.nansum(by_sex[sex].by_age(ages), axis=1) for sex in Sex)
    sums = np.array([everyone, women, women + men])
    are_shares = (np.isclose(sums, 100, rtol=0.006) | np.isclose(sums, 1, rtol=0.006)).any(axis=0)
    if are_shares.all():
        raise Doubt(
            "The numbers add up to 100%, so they seem to be percentages. The method needs counts.",
            "another download, or --unit if they are counts",
        )
    if are_shares.any() and len(records.populations) < 50:  # Among many, some do so by chance.
        who = records.name_those(are_shares)
        findings.note(f"The numbers for {who} add up to 100%. Check that they are counts.")


def _total(records: Records, target: Age, absent_is_zero: bool) -> Floats:
    ages = [age for age in records.ages if target.start <= age.start and age.end <= target.end]
    matrix = records.by_age(ages)
    if absent_is_zero:
        # Only where the file has this sex at all: without totals it doesn't have zero people.
        narrow, present = finest(ages), np.unique(records.frame["population"])
        columns = np.array([ages.index(age) for age in narrow], int)
        matrix[np.ix_(present, columns)] = records.by_age(narrow, absent=0)[present]
    return summed(ages, matrix, target)


def _cannot_tile(target: Age, ages: list[Age]) -> InputError:
    near = [str(age) for age in ages if overlaps(age, [target])]
    if not near:
        return Doubt(f"The file has nobody aged {target}.", "--ages or --read-as OLD=NEW")
    return Doubt(
        f"Ages {target} can't be made up from the file's {', '.join(near[:8])}. The method needs "
        "single years, or groups that break at 5, 15, 20 and so on to 50.",
        "another download, or --ages if the labels were misread",
    )


def read_own(grid: Grid, choices: Choices, findings: Findings) -> OwnRows | None:
    for row, keys in first_rows(grid, COUNTS_FORM):
        if len(set(keys) & set(_KEYS)) > len(_KEYS) / 2 and _KEYS[0] in keys:
            table = OwnTable(grid, row, COUNTS_FORM, counts.FIELDS, _KEYS, ignored="q5 prior.*")
            break
    else:
        return None
    columns, lines = table.read(choices, findings, lambda field: not field.required)
    numbers = np.array([numerals.parse(text) or 0 for each in _COUNTS for text in columns[each]])
    if (scale := units.multiple_of(numbers, table.titles, choices, findings)) != 1:
        for column in _COUNTS:
            columns[column] = scaled(columns[column], scale)
    findings.layout = "a row for each population, in TFR Desk's own columns"
    return Sheet(counts.FIELDS, tuple(zip(*columns, strict=True))), lines


RECIPE = Recipe("counts", (Measure.POPULATION,), build, read_own, can_sum=True)
