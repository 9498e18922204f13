"""Reads a set of ages, whether spelt out or given as the serial numbers of groups."""

from collections.abc import Callable, Sequence

import numpy as np

from tfrdesk.core.age import UNKNOWN_AGE, Age
from tfrdesk.core.arrays import Floats
from tfrdesk.importing.choices import Choices, Doubt, Findings
from tfrdesk.importing.grids.dimension import Dimension
from tfrdesk.importing.grids.grid import Ints
from tfrdesk.importing.labels.labelled import UNSAID
from tfrdesk.importing.words import ages, vocabulary
from tfrdesk.importing.words.ages import Spelling
from tfrdesk.importing.words.labels import Label, read_labels

_MOST_LABELS = 200_000
_UNKNOWN = Label(age=Spelling(UNKNOWN_AGE, "exact"))


def labels_of(column: Dimension) -> list[Label]:
    if len(column.levels) > _MOST_LABELS:
        raise Doubt(f"“{column.title}” has too many labels to be ages.", "--column LETTER=ROLE")
    labels = read_labels([ages.undo_date(level) for level in column.levels])
    pairs = zip(column.levels, labels, strict=True)
    return [_UNKNOWN if _is_unknown(level) else label for level, label in pairs]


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
    return _indexed([groups.get(int(x)) if x.isdecimal() else None for x in column.levels])


def _is_unknown(level: str) -> bool:
    return level == "999" or bool(vocabulary.UNKNOWN_AGE.search(" ".join(vocabulary.tokens(level))))


def _are_codes(column: Dimension, labels: list[Label], choices: Choices) -> bool:
    numbers = {int(level) for level in column.levels if level.isdecimal() and int(level) < 90}
    if choices.ages or not numbers:
        return choices.ages == "codes" and bool(numbers)
    is_bare = all(each.age.form == "bare" for each in labels if each.age and each != _UNKNOWN)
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
