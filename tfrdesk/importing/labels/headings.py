"""Reads the headings over the columns of numbers, however they are stacked and merged."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from tfrdesk.core.age import Age
from tfrdesk.core.letters import folded
from tfrdesk.importing.account import Fate
from tfrdesk.importing.choices import Choices, Findings
from tfrdesk.importing.grids import dimension
from tfrdesk.importing.labels import strangers
from tfrdesk.importing.labels.age_groups import (
    settle_ages,
    with_unknown,
    without_dates,
    without_other_series,
)
from tfrdesk.importing.labels.labelled import ALL_AGES, OTHER_FIGURES, UNSAID, Axis, Facets
from tfrdesk.importing.labels.strangers import Stranger
from tfrdesk.importing.layout.table import Table
from tfrdesk.importing.words import ages, cells, periods, vocabulary
from tfrdesk.importing.words.labels import Label, Measure, has_ages, read_label, read_labels
from tfrdesk.importing.words.vocabulary import mentions

_MOST_LEVELS = 12
_PARTS_OF_A_HEADING = re.compile(r"!!|[;|>]| [-/] ")


def read_headings(
    table: Table, needed_ages: Sequence[Age], choices: Choices, findings: Findings
) -> tuple[Facets, list[str]]:
    """What each column of numbers holds, and the rows above that are only titles."""
    values, above = table.value_columns, [_recoded(row, choices.read_as) for row in table.above]
    if needed_ages:
        above = [_without_dates(row, findings) for row in _rejoined(above, values)]
    levels = _levels(above, values, bool(needed_ages))
    labelled = [read_labels(level) for level in levels]
    is_by_age = bool(needed_ages) and has_ages(_stacked(labelled, len(values)), fewest=2)
    with_ages = max(range(len(levels)), key=lambda n: _ages_in(labelled[n]), default=0)
    if is_by_age:
        plain = without_other_series(labelled[with_ages])
        labelled[with_ages] = list(map(with_unknown, plain, levels[with_ages]))
    labels = _stacked(labelled, len(values))
    spellings = [each.age if is_by_age else None for each in labels]
    known, age = settle_ages(spellings, choices, findings)
    others = [
        dimension.of_texts(
            "columns" if len(levels) == 1 else f"heading row {number}",
            _names(level, levels[number - 1], is_by_age),
        )
        for number, level in enumerate(labelled, start=1)
    ]
    facets = Facets(
        axis=Axis(table.grid, False, table.body),
        places=np.array(values),
        ages=known,
        age=age,
        sex=np.array([UNSAID if label.sex is None else label.sex for label in labels]),
        measure=np.array([label.measure for label in labels]),
        period=dimension.of_texts("period", periods.names_of([label.dated for label in labels])),
        others=others,
    )
    for texts, level in zip(levels, labelled, strict=True):
        findings.meanings |= {
            text: _describe(label) for text, label in zip(texts, level, strict=True) if text
        }
    if is_by_age:
        facets = _with_totals(
            facets, table, levels[with_ages], labelled[with_ages], needed_ages, findings
        )
    return facets, [_as_title(row) for row in above[: len(above) - len(levels)]]


def _stacked(labelled: list[list[Label]], size: int) -> list[Label]:
    return [reduce(Label.over, stack) for stack in zip(*labelled, strict=True)] or [Label()] * size


def _ages_in(labels: list[Label]) -> int:
    return len({label.age for label in labels if label.age})


def _as_title(row: list[str]) -> str:
    """A key and its value, in two cells, are parted by a colon."""
    filled = [text for text in row if text]
    is_keyed = len(filled) == 2 and not filled[0].endswith(",")
    return ": ".join(x.rstrip(": ") for x in filled) if is_keyed else " ".join(filled)


def _with_totals(
    facets: Facets,
    table: Table,
    texts: list[str],
    labels: list[Label],
    needed: Sequence[Age],
    findings: Findings,
) -> Facets:
    """Among ages across, a column without one is a total, another measure or not understood."""
    has_age = facets.age >= 0
    usual = {"", *(label.rest for label, has in zip(labels, has_age, strict=True) if has)}
    is_total = ~has_age & [x.rest in usual or x.is_total for x in labels]
    is_strange = ~(has_age | is_total) & (facets.measure <= Measure.BIRTHS)
    found = [
        Stranger(texts[n], int(facets.places[n]), _cell_of(table, texts[n], facets.places[n]))
        for n in np.flatnonzero(is_strange)
    ]
    unread = [
        Stranger(each.heading, each.number, _cell_of(table, each.heading, each.number))
        for each in table.columns
        if each.role is None and each.number > facets.places[0] - 2
        if table.grid.kinds[table.data[0], each.number] == cells.NUMBER
        if not mentions(each.heading, vocabulary.DETAILS | vocabulary.CODE | vocabulary.AREA_CODE)
    ]
    places, age = facets.places[has_age], facets.age[has_age]
    strangers.ask_if_needed(
        [*found, *unread], places, age, facets.ages, needed, facets.axis, findings
    )
    strangers.leave_out(found, "ages", "0-4", facets.axis, findings)
    facets = replace(facets, age=np.where(is_total, ALL_AGES, facets.age)).where(~is_strange)
    return facets.without(facets.age == UNSAID, Fate.LEFT_OUT, OTHER_FIGURES)


def _cell_of(table: Table, heading: str, column: int) -> int:
    """Where this heading is written, or else the column's first number."""
    grid = table.grid
    rows = (row for row in table.around[:300] if grid.texts[grid.codes[row, column]] == heading)
    return int(grid.numbered(next(rows, table.data[0]), column))


def _without_dates(row: list[str], findings: Findings) -> list[str]:
    is_changed = any(ages.undo_date(text) != text for text in row)
    return without_dates(row, findings) if is_changed and has_ages(read_labels(row), 3) else row


def _rejoined(above: list[list[str]], values: list[int]) -> list[list[str]]:
    """Joins two rows if a label is broken over them, as "40 and" is above "over"."""

    def is_broken(upper: str, lower: str) -> bool:
        if not (upper and lower) or (upper[-1].isdigit() and lower[0].isdigit()):
            return False
        whole, *parts = (read_label(text) for text in (f"{upper} {lower}", upper, lower))
        is_new = whole.age and all(not x.age or x.age.age != whole.age.age for x in parts)
        return bool(is_new and not whole.rest)

    for n in range(len(above) - 1)[-_MOST_LEVELS:]:
        upper, lower = above[n : n + 2]
        if any(is_broken(upper[column], lower[column]) for column in values[:200]):
            joined = [f"{a} {b}".strip() for a, b in zip(upper, lower, strict=True)]
            return _rejoined([*above[:n], joined, *above[n + 2 :]], values)
    return above


def _recoded(row: list[str], read_as: Mapping[str, str]) -> list[str]:
    """With the user's meanings for codes, if each has one: 2=female isn't meant for age 2."""
    if not all(text in read_as for text in row if text.isdigit()):
        return row
    return [read_as[text] if text.isdigit() else text for text in row]


def _names(labels: list[Label], texts: list[str], is_by_age: bool) -> list[str]:
    """What sets each column apart, other than its age, sex, period and measure."""
    rests = {label.rest for label in labels}
    if len(rests) == 1 and not rests <= {x.strip() for x in _PARTS_OF_A_HEADING.split(texts[0])}:
        labels = [replace(label, rest="") for label in labels]  # A scrap is no area's name.
    return [
        label.rest
        or (
            str(label.age.age)
            if label.age and label.age.form == "bare" and not is_by_age
            else "Total"
        )
        for label in labels
    ]


def _describe(label: Label) -> str:
    if label.measure is Measure.OTHER:
        return "not used"
    parts = [
        label.measure.name.lower().replace("_", " ") if label.measure else "",
        "" if label.sex is None else label.sex.name.lower().replace("both", "both sexes"),
        f"age {label.age.age}" if label.age else "",
        label.period,
        label.rest,
    ]
    return ", ".join(filter(None, parts)) or "total"


def _levels(above: list[list[str]], values: list[int], needs_ages: bool) -> list[list[str]]:
    """The rows that are headings, from the top down, with merged cells filled in.

    Going up, a row counts while the columns can't yet be told apart, or if all that it has is
    ages, sexes and periods. What is left above is titles.
    """
    rows = above[-_MOST_LEVELS:]
    candidates = [[row[column] for column in values] for row in rows]
    with_ages = [
        place
        for place, texts in enumerate(candidates)
        if needs_ages and has_ages(read_labels(texts), fewest=2)
    ]
    levels: list[list[str]] = []
    for place in reversed(range(len(rows))):
        if levels:
            labels = read_labels([text for text in candidates[place] if text])
            is_plain = bool(labels) and not any(label.rest or label.measure for label in labels)
            paths = set(zip(*_merged(levels), strict=True))
            is_distinct = len(paths) == len(values) and all(map(any, paths))
            are_ages_to_come = bool(with_ages) and with_ages[-1] <= place
            if not any(rows[place][1:]) or (is_distinct and not (are_ages_to_come or is_plain)):
                break
        levels.insert(0, candidates[place])
    return _merged(levels)


def _merged(levels: list[list[str]]) -> list[list[str]]:
    """A merged heading is written in its first cell only, and ends where one above it does."""
    filled, edges = [], set[int]()
    for number, level in enumerate(levels[:-1]):
        texts = _centred_over_cycles(level, levels[number + 1])
        edges |= {place for place, text in enumerate(texts) if text}
        for place in range(1, len(texts)):
            if place not in edges:
                texts[place] = texts[place - 1]
        filled.append(texts)
    return filled + levels[-1:]


def _centred_over_cycles(level: list[str], below: list[str]) -> list[str]:
    """Moves a heading that is typed over the middle of its columns to the first of them."""
    first = folded(below[0])
    starts = [place for place, text in enumerate(below) if text and folded(text) == first]
    cycles = [level[a:b] for a, b in zip(starts, [*starts[1:], len(level)], strict=False)]
    if level[0] or not cycles or any(sum(map(bool, cycle)) != 1 for cycle in cycles):
        return list(level)
    return [text for cycle in cycles for text in ["".join(cycle), *[""] * (len(cycle) - 1)]]
