"""Reads a set of ages, whether spelt out or given as the serial numbers of groups."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from tfrdesk.core.age import UNKNOWN_AGE, Age
from tfrdesk.core.arrays import Floats
from tfrdesk.core.identities import name_some
from tfrdesk.importing.choices import Choices, Doubt, Findings
from tfrdesk.importing.grids.dimension import Dimension
from tfrdesk.importing.grids.grid import Ints
from tfrdesk.importing.labels.labelled import ALL_AGES, UNSAID
from tfrdesk.importing.words import ages, vocabulary
from tfrdesk.importing.words.ages import Spelling
from tfrdesk.importing.words.labels import ASIDES, Label, read_labels

_MOST_LABELS = 200_000
_UNKNOWN = Label(age=Spelling(UNKNOWN_AGE, "exact"))


def labels_of(column: Dimension, findings: Findings) -> list[Label]:
    if len(column.levels) > _MOST_LABELS:
        raise Doubt(f"“{column.title}” has too many labels to be ages.", "--column LETTER=ROLE")
    labels = without_other_series(read_labels(without_dates(column.levels, findings)))
    return [with_unknown(*pair) for pair in zip(labels, column.levels, strict=True)]


def without_dates(texts: Sequence[str], findings: Findings) -> list[str]:
    undone = [ages.undo_date(text) for text in texts]
    if changed := dict.fromkeys(new for old, new in zip(texts, undone, strict=True) if old != new):
        findings.note(
            f"Excel had turned ages {name_some(list(changed))} into dates. They were put back."
        )
    return undone


def with_unknown(label: Label, text: str) -> Label:
    is_unknown = text == "999" or vocabulary.UNKNOWN_AGE.search(" ".join(vocabulary.tokens(text)))
    return replace(label, age=_UNKNOWN.age, rest="") if is_unknown else label


def is_in_months(text: str) -> bool:
    return bool(ages.PART_OF_A_YEAR.search(" ".join(vocabulary.tokens(text))))


def without_other_series(labels: list[Label]) -> list[Label]:
    """Beside plain ages, "0-4, in day care" and "3 persons" count something else."""
    worded = defaultdict(set)
    for label in labels:
        if label.age:
            worded[label.rest, label.measure].add(label.age.age)
    if len(worded) < 2:
        return labels
    usual = max(worded, key=lambda wording: len(worded[wording]))
    plain = worded[usual]
    has_ranges = 2 * sum(age.end - age.start > 1 for age in plain) > len(plain)

    def is_other(label: Label) -> bool:
        is_rare = 3 * len(worded.get((label.rest, label.measure), plain)) <= len(plain)
        if not (label.age and is_rare) or label.measure in ASIDES:
            return False
        own, is_odd = label.age.age, has_ranges and label.age.form == "bare"
        is_within = any(own.start <= age.start and age.end <= own.end for age in plain)
        return is_odd or (is_within and label.rest not in ("", usual[0]))

    return [replace(x, age=None, rest=x.rest or "other") if is_other(x) else x for x in labels]


def read_column(
    column: Dimension,
    labels: list[Label],
    sizes: Callable[[], Floats],
    choices: Choices,
    findings: Findings,
) -> tuple[list[Age], Ints]:
    """The ages, and each level's place among them. ``sizes`` gives each row's people, roughly."""
    if not _are_codes(column, labels, choices):
        return settle_ages([each.age for each in labels], choices, findings)
    totals = np.bincount(column.codes, sizes())
    groups = ages.decode_groups(
        {int(level): totals[i] for i, level in enumerate(column.levels) if level.isdecimal()}
    )
    findings.guesses["ages"] = "codes"
    examples = ", ".join(f"{code} is {age}" for code, age in list(groups.items())[:3])
    findings.note(f"“{column.title}” was read as codes: {examples}, and so on.", "--ages")
    known, places = _indexed([groups.get(int(x)) if x.isdecimal() else None for x in column.levels])
    is_code = np.array([level.isdecimal() for level in column.levels])
    return known, np.where(is_code & (places == UNSAID), ALL_AGES, places)


def _are_codes(column: Dimension, labels: list[Label], choices: Choices) -> bool:
    numbers = {int(level) for level in column.levels if level.isdecimal() and int(level) < 90}
    if choices.ages or not numbers:
        return choices.ages == "codes" and bool(numbers)
    is_bare = all(
        each.age.form == "bare" for each in labels if each.age and each.age != _UNKNOWN.age
    )
    return is_bare and min(numbers) <= 1 and 10 <= max(numbers) <= min(23, len(numbers))


def settle_ages(
    spellings: Sequence[Spelling | None], choices: Choices, findings: Findings
) -> tuple[list[Age], Ints]:
    """The distinct ages that these labels mean, and each label's place among them."""
    found = [spelling for spelling in spellings if spelling and spelling.age != UNKNOWN_AGE]
    as_starts = choices.ages == "starts" if choices.ages else ages.are_group_starts(found)
    if found and not any(spelling.form == "range" for spelling in found):
        findings.guesses["ages"] = "starts" if as_starts else "single"
    meanings = dict(zip(found, ages.settle(found, as_starts), strict=True))
    return _indexed([meanings.get(each, each.age) if each else None for each in spellings])


def _indexed(meant: Sequence[Age | None]) -> tuple[list[Age], Ints]:
    known = sorted({age for age in meant if age})
    places = {age: place for place, age in enumerate(known)}
    return known, np.array([places[age] if age else UNSAID for age in meant], np.int32)
