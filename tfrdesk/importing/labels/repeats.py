"""Rows or columns with the same labels: duplicates, namesakes, or a dimension that was missed."""

from dataclasses import replace

import numpy as np
import pandas as pd

from tfrdesk.core.identities import name_some
from tfrdesk.importing.account import Fate
from tfrdesk.importing.choices import Choices, Doubt, Findings
from tfrdesk.importing.grids import dimension
from tfrdesk.importing.grids.dimension import Dimension
from tfrdesk.importing.grids.grid import Ints, Mask
from tfrdesk.importing.labels.labelled import Facets
from tfrdesk.importing.words.ages import finest


def settled(
    facets: Facets, told: list[int], named: list[int], choices: Choices, findings: Findings
) -> tuple[Facets, Dimension]:
    """Without what only repeats; and a dimension that keeps namesakes apart.

    ``told`` are the ``others`` that tell rows apart, and ``named`` those of them that are areas.
    """

    def keys(of: Facets) -> tuple[Ints, Ints]:
        dimensions = [of.others[place] for place in told]
        return of.key(dimensions), replace(of, age=np.zeros_like(of.age)).key(dimensions)

    occurrence: Ints = np.zeros(len(facets.places), int)
    if dimension.distinct(facets.key([facets.others[place] for place in told])) < len(occurrence):
        facets = _without_strays(facets, *keys(facets), findings)
        key, blocks = keys(facets)
        occurrence = _occurrences(key, blocks)
        area = dimension.crossed([facets.others[place].codes for place in named], len(key))
        copies = dimension.crossed([area, occurrence], len(key))
        is_copy = (occurrence > 0) & (np.bincount(copies, ~_is_as_first(facets, key)) == 0)[copies]
        if (is_other := (occurrence > 0) & ~is_copy).any():
            meaning = _meaning(facets, key, area, is_other, named, choices, findings)
            if meaning == "first":
                facets.axis.mark(facets.places[is_other], Fate.LEFT_OUT, "labels that come again")
                is_copy |= is_other
        facets, occurrence = facets.without(is_copy, Fate.DUPLICATE), occurrence[~is_copy]
    levels = ["", *(f"({number + 1})" for number in range(1, occurrence.max(initial=0) + 1))]
    return facets, Dimension("repeat", occurrence, levels)


def _is_as_first(facets: Facets, key: Ints) -> Mask:
    contents = facets.axis.contents(facets.places)
    return np.asarray(contents == contents[dimension.first_of_each(key)][key])


def _without_strays(facets: Facets, key: Ints, blocks: Ints, findings: Findings) -> Facets:
    """Rows that give an age or two again, as "Under 5" may after "0-4". A namesake repeats most."""
    is_repeat = pd.Series(key).duplicated().to_numpy()
    is_stray = (
        is_repeat & (np.bincount(blocks, is_repeat) < 0.2 * np.bincount(blocks, ~is_repeat))[blocks]
    )
    differs = is_stray & ~_is_as_first(facets, key)
    facets.axis.mark(facets.places[differs], Fate.LEFT_OUT, "labels that come again")
    narrow = finest(facets.ages)
    is_used = [age in narrow or age.end - age.start <= 5 for age in facets.ages]
    if (differs := differs & np.array([*is_used, False])[facets.age]).any():
        again = name_some([str(facets.ages[age]) for age in np.unique(facets.age[differs])])
        where = facets.axis.name(facets.places[differs][0])
        findings.note(f"Ages {again} come again with other numbers ({where}). The first were read.")
    return facets.without(is_stray, Fate.DUPLICATE)


def _meaning(
    facets: Facets,
    key: Ints,
    area: Ints,
    is_repeat: Mask,
    named: list[int],
    choices: Choices,
    findings: Findings,
) -> str:
    """A few names that come twice are namesakes. If most do, something else sets them apart."""
    again = int(np.argmax(is_repeat))
    first = dimension.first_of_each(key)[key[again]]
    repeated = len(np.unique(area[is_repeat]))
    are_few = bool(named) and 2 * repeated <= dimension.distinct(area)
    name = " ".join(facets.others[x].levels[facets.others[x].codes[again]] for x in named).strip()
    where = [facets.axis.name(facets.places[each]) for each in (first, again)]
    if not (choices.repeats or are_few):
        findings.guesses["repeats"] = ""
        raise Doubt(
            f"The labels of {where[0]}{f' ({name})' * bool(name)} come again at {where[1]}, with "
            "other numbers. What sets them apart?",
            "--column LETTER=group if a column does, --repeats namesakes if they are other areas, "
            "or --repeats first to read only the first",
        )
    if not choices.repeats:
        findings.note(
            f"“{name}” comes at {where[0]} and again at {where[1]}. Such repeats were taken for "
            "namesakes, and numbered (2) and so on.",
            "--repeats first",
        )
    findings.guesses["repeats"] = choices.repeats or "namesakes"
    return findings.guesses["repeats"]


def _occurrences(key: Ints, blocks: Ints) -> Ints:
    """Which occurrence of the same labels each row is."""
    occurrence: Ints = pd.Series(key).groupby(key).cumcount().to_numpy().copy()
    times = pd.Series(np.bincount(key)[key]).groupby(blocks)
    is_uneven = (times.transform("min") != times.transform("max")).to_numpy()
    occurrence[is_uneven] = _by_blocks(key[is_uneven], blocks[is_uneven])
    return occurrence


def _by_blocks(keys: Ints, blocks: Ints) -> list[int]:
    """Where some rows are absent, counting would mix namesakes: start anew at each repeat."""
    seen: dict[int, set[int]] = {}
    current: dict[int, int] = {}
    numbers = []
    for key, block in zip(keys.tolist(), blocks.tolist(), strict=True):
        if key in seen.setdefault(block, set()):
            seen[block], current[block] = set(), current.get(block, 0) + 1
        seen[block].add(key)
        numbers.append(current.get(block, 0))
    return numbers
