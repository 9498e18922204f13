"""Reads the headings over the columns of numbers, however they are stacked and merged."""

from collections.abc import Mapping
from functools import reduce

import numpy as np

from tfrdesk.core.letters import folded
from tfrdesk.importing.choices import Choices, Findings
from tfrdesk.importing.grids import dimension
from tfrdesk.importing.labels.age_groups import settle_ages
from tfrdesk.importing.labels.labelled import UNSAID, Facets
from tfrdesk.importing.layout.table import Table
from tfrdesk.importing.words.labels import Label, Measure, has_ages, read_labels

_MOST_LEVELS = 12


def read_headings(
    table: Table, needs_ages: bool, choices: Choices, findings: Findings
) -> tuple[Facets, list[str]]:
    """What each column of numbers holds, and the rows above that are only titles."""
    values, above = table.value_columns, [_recoded(row, choices.read_as) for row in table.above]
    above = [row for row in above if not _is_one_number_throughout(row, values)]
    levels = _levels(above, values, needs_ages)
    labelled = [read_labels(level) for level in levels]
    labels = [reduce(Label.over, stack) for stack in zip(*labelled, strict=True)]
    labels = labels or [Label()] * len(values)
    is_by_age = needs_ages and has_ages(labels, fewest=2)
    spellings = [each.age if is_by_age else None for each in labels]
    ages, age = settle_ages(spellings, choices, findings)
    others = [
        dimension.of_texts(
            "columns" if len(levels) == 1 else f"heading row {number}",
            [_name(label, is_by_age) for label in level],
        )
        for number, level in enumerate(labelled, start=1)
    ]
    facets = Facets(
        places=np.array(values),
        ages=ages,
        age=age,
        sex=np.array([UNSAID if label.sex is None else label.sex for label in labels]),
        measure=np.array([label.measure for label in labels]),
        period=dimension.of_texts("period", [label.period for label in labels]),
        others=others,
    )
    for texts, level in zip(levels, labelled, strict=True):
        findings.meanings |= {
            text: _describe(label) for text, label in zip(texts, level, strict=True) if text
        }
    title_rows = above[: len(above) - len(levels)]
    return facets, [" ".join(filter(None, row)) for row in title_rows]


def _recoded(row: list[str], read_as: Mapping[str, str]) -> list[str]:
    """With the user's meanings for codes, if each has one: 2=female isn't meant for age 2."""
    if not all(text in read_as for text in row if text.isdigit()):
        return row
    return [read_as[text] if text.isdigit() else text for text in row]


def _name(label: Label, is_by_age: bool) -> str:
    """What sets a column apart, other than its age, sex, period and measure."""
    is_numbered = label.age and label.age.form == "bare" and not is_by_age
    return label.rest or (str(label.age.age) if label.age and is_numbered else "Total")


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


def _is_one_number_throughout(row: list[str], values: list[int]) -> bool:
    """Such as the month of collection, in a block of details about each series."""
    texts = {row[column] for column in values}
    return len(values) > 5 and len(texts) == 1 and len(text := texts.pop()) < 4 and text.isdigit()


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
