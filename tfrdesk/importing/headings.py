"""Reads the headings over the columns of numbers, however they are stacked and merged."""

from functools import reduce

import numpy as np

from tfrdesk.importing import dimension
from tfrdesk.importing.choices import Choices, Findings
from tfrdesk.importing.facets import UNSAID, Facets, settle_ages
from tfrdesk.importing.labels import Label, Measure, read_labels
from tfrdesk.importing.outline import Outline
from tfrdesk.letters import folded

_MOST_LEVELS = 8


def read_headings(
    outline: Outline, values: list[int], needs_ages: bool, choices: Choices, findings: Findings
) -> tuple[Facets, list[str]]:
    """What each of the ``values`` columns holds, and the rows above that are only titles."""
    levels = _levels(outline.above, values, needs_ages)
    labelled = [read_labels(level) for level in levels]
    labels = [reduce(Label.over, stack) for stack in zip(*labelled, strict=True)]
    labels = labels or [Label()] * len(values)
    has_ages = needs_ages and len({label.age for label in labels if label.age}) > 1
    ages, age = settle_ages([each.age if has_ages else None for each in labels], choices, findings)
    others = [
        dimension.of_texts(
            "columns" if len(levels) == 1 else f"heading row {number}",
            [label.rest or "Total" for label in level],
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
            text: describe(label) for text, label in zip(texts, level, strict=True) if text
        }
    title_rows = outline.above[: len(outline.above) - len(levels)]
    return facets, [" ".join(filter(None, row)) for row in title_rows]


def describe(label: Label) -> str:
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
    levels: list[list[str]] = []
    for row in reversed(above[-_MOST_LEVELS:]):
        texts = [row[column] for column in values]
        if levels:
            labels = read_labels([text for text in texts if text])
            is_plain = bool(labels) and not any(label.rest or label.measure for label in labels)
            paths = set(zip(*_merged(levels), strict=True))
            is_distinct = len(paths) == len(values) and all(map(any, paths))
            is_understood = not needs_ages or any(
                label.age for level in levels for label in read_labels(level)
            )
            if not any(row[1:]) or (is_distinct and is_understood and not is_plain):
                break
        levels.insert(0, texts)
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
