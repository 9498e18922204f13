"""From records, or the app's own columns, to children aged 0-4 and women in seven age groups."""

import numpy as np

from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.inputs.age_checks import doubts_about_ages
from tfrdesk.analyses.fertility.inputs.counts_form import COUNTS_FORM
from tfrdesk.analyses.fertility.model.schedules import AGES, GROUP_WIDTH
from tfrdesk.core import numerals
from tfrdesk.core.age import UNKNOWN_AGE, Age
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import InputError
from tfrdesk.core.sheet import Sheet
from tfrdesk.importing.account import Fate
from tfrdesk.importing.choices import Choices, Doubt, Findings
from tfrdesk.importing.grids.grid import Grid
from tfrdesk.importing.recipe import Recipe
from tfrdesk.importing.records.records import Records, summed
from tfrdesk.importing.sheets import units
from tfrdesk.importing.sheets.own_columns import OwnRows, OwnTable, first_rows, scaled
from tfrdesk.importing.words.ages import finest, overlaps
from tfrdesk.importing.words.labels import Measure, Sex
from tfrdesk.importing.words.units import MARGIN

_CHILDREN = Age(0, 5)
_WOMEN = [Age(age, age + GROUP_WIDTH) for age in AGES]
_COUNTS = (counts.CHILDREN, *counts.WOMEN)
_KEYS = [counts.FIELDS[column].key for column in _COUNTS]
_ERROR_KEYS = [counts.FIELDS[column].key for column in counts.ERRORS]
_MARGINS = {f"{key}_moe": f"{key}_se" for key in _KEYS}


def build(records: Records, choices: Choices, findings: Findings) -> Sheet:
    variances = records.of(Measure.STANDARD_ERROR)
    records = records.where(records.frame["measure"] != Measure.STANDARD_ERROR)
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
    by_sex = {sex: records.of_sex(sex) for sex in Sex}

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
    narrow = records.at_ages([age for age in records.ages if age.end - age.start <= GROUP_WIDTH])
    scale = units.multiple_of(narrow.values, records.about, choices, findings)
    if (is_incomplete := np.isnan(columns).any(axis=0)).any():
        findings.guesses["absent"] = choices.absent or "missing"
        who = records.name_those(is_incomplete)
        findings.note(f"Counts are missing or suppressed for {who}. They are blank, not zero.")
    _account_for(by_sex)
    _flag_doubtful_ages(by_sex, variances, scale, findings)
    texts = {} if variances.is_empty else _standard_errors(variances, scale)
    texts["country"] = [records.countries.get(each, "") for each in records.populations]
    return records.as_sheet(counts.FIELDS, [scale * each for each in columns], **texts)


def _standard_errors(variances: Records, scale: int) -> dict[str, list[str]]:
    """Those of a sum's parts add up in quadrature."""
    by_sex = {sex: variances.of_sex(sex) for sex in Sex}
    both, girls, boys = (_total(by_sex[sex], _CHILDREN, False) for sex in Sex)
    columns = [np.where(np.isnan(both), girls + boys, both)]
    columns += [_total(by_sex[Sex.FEMALE], group, False) for group in _WOMEN]
    _account_for(by_sex)
    variances.mark(Fate.LEFT_OUT, "the margins of error of other counts")
    return {
        key: numerals.texts_of((scale * np.sqrt(column)).round(2).tolist())
        for key, column in zip(_ERROR_KEYS, columns, strict=True)
    }


def _flag_doubtful_ages(
    by_sex: dict[Sex, Records], variances: Records, scale: int, findings: Findings
) -> None:
    ages = finest(by_sex[Sex.FEMALE].ages_used())
    everyone, women, men = (scale * by_sex[sex].by_age(ages) for sex in Sex)
    men = np.where(np.isnan(men), (everyone - women).clip(min=0), men)
    errors = (scale * np.sqrt(variances.of_sex(sex).by_age(ages)) for sex in (Sex.FEMALE, Sex.MALE))
    doubts = doubts_about_ages(ages, women, men, *errors)
    for population, doubt in zip(variances.populations, doubts, strict=True):
        if doubt:
            findings.flag(population, doubt)


def _account_for(by_sex: dict[Sex, Records]) -> None:
    for sex, records in by_sex.items():
        ages = records.ages_used()
        for target in [_CHILDREN, *_WOMEN * (sex is Sex.FEMALE)]:
            inside = [age for age in ages if target.start <= age.start and age.end <= target.end]
            parts = [
                a
                for a in inside
                if any(a != b and b.start <= a.start < a.end <= b.end for b in inside)
            ]
            records.at_ages(parts).mark(Fate.DUPLICATE, "parts of a group that was read whole")
            is_total = sex is Sex.BOTH and not by_sex[Sex.MALE].is_empty
            records.at_ages(inside).mark(Fate.TOTAL if is_total else Fate.USED)
        records.at_ages(set(ages) - {*finest(ages), UNKNOWN_AGE}).mark(Fate.TOTAL)
    if not by_sex[Sex.MALE].is_empty:
        by_sex[Sex.BOTH].mark(Fate.TOTAL)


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
            margins = [_MARGINS[key.lower()] for key in keys if key.lower() in _MARGINS]
            grid = grid.relabelled(_MARGINS) if margins else grid
            table = OwnTable(grid, row, COUNTS_FORM, counts.FIELDS, _KEYS, "q5 prior.*|prior: .*")
            break
    else:
        return None
    columns, lines = table.read(choices, findings, lambda field: not field.required)
    numbers = np.array([numerals.parse(text) or 0 for each in _COUNTS for text in columns[each]])
    if (scale := units.multiple_of(numbers, table.titles, choices, findings)) != 1:
        for column in (*_COUNTS, *counts.ERRORS):
            columns[column] = scaled(columns[column], scale)
    for key in margins:
        column = counts.ERRORS[_ERROR_KEYS.index(key)]
        columns[column] = scaled(columns[column], 1 / MARGIN)
    findings.layout = "a row for each population, in TFR Desk's own columns"
    return Sheet(counts.FIELDS, tuple(zip(*columns, strict=True))), lines


RECIPE = Recipe(
    "counts",
    (Measure.POPULATION,),
    build,
    read_own,
    ages=(_CHILDREN, Age(AGES[0], _WOMEN[-1].end)),
    can_sum=True,
    takes_errors=True,
    additive=tuple(_KEYS),
)
