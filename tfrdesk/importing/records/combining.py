"""Joins the records of two sheets or tables, but only if they complement each other."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from tfrdesk.core.age import Age
from tfrdesk.core.places.matching import Area, match
from tfrdesk.importing.labels.labelled import UNNAMED
from tfrdesk.importing.records.records import ALL_TOGETHER, Identity, Records
from tfrdesk.importing.words.ages import gaps_in, overlaps

_OLD = 85


def combined(first: Records, second: Records) -> Records | None:
    """Both as one, or None if they may both count some of the same people."""
    renamed = _as_in(first, second)
    if renamed is None:
        return None
    second = replace(second, populations=renamed)
    populations = dict.fromkeys(first.populations + second.populations)
    places = {each: place for place, each in enumerate(populations)}
    ages = sorted({*first.ages, *second.ages})
    frames = []
    for part in (first, second):
        population = np.array([places[each] for each in part.populations])[part.frame["population"]]
        age = np.array([*map(ages.index, part.ages), -1])[part.frame["age"]]
        frames.append(part.frame.assign(population=population, age=age))
    key = ["population", "sex", "measure"]
    total = ages.index(ALL_TOGETHER) if ALL_TOGETHER in ages else len(ages)
    bodies = [frame[frame["age"] != total] for frame in frames]
    if not _are_of_one_measure(*bodies):
        key.remove("measure")
    shared = bodies[0][key].drop_duplicates().merge(bodies[1][key].drop_duplicates())
    ours, theirs = (set(frame.merge(shared)["age"]) for frame in bodies)
    if any(a == b or min(a, b) < 0 or overlaps(ages[a], [ages[b]]) for a in ours for b in theirs):
        return None
    frame = pd.concat(frames, ignore_index=True)
    # Where the ages are shared out among tables, each one's total may be of its own ages alone.
    frame = frame[(frame["age"] != total) | ~frame.duplicated([*key, "age"], keep=False)]
    return replace(
        first,
        populations=list(populations),
        ages=ages,
        frame=frame,
        regions={**second.regions, **first.regions},
        countries={**second.countries, **first.countries},
    )


def reach(records: Records, needed: Sequence[Age]) -> float:
    """The share of the needed ages that it has. Zero if its numbers only describe series."""
    if len(records.values) > 30 and len(np.unique(records.values)) <= 3:
        return 0
    spans = [Age(start, min(end, _OLD)) for start, end in needed]
    lacking = sum(end - start for start, end in gaps_in(spans, records.ages_used()))
    return 1 - lacking / max(sum(end - start for start, end in spans), 1)


def _are_of_one_measure(first: pd.DataFrame, second: pd.DataFrame) -> bool:
    """Numbers that one sheet leaves unnamed may be what the other names."""
    return bool(first["measure"].any() == second["measure"].any())


def _as_in(first: Records, second: Records) -> list[Identity] | None:
    """The second's populations, under the first's names for them. None if that isn't clear."""
    ours, theirs = (
        list(dict.fromkeys(Area(*x[:2]) for x in y.populations)) for y in (first, second)
    )
    if any(x[2] for x in first.populations) != any(x[2] for x in second.populations):
        return None
    places = match(theirs, ours)
    if Area("", UNNAMED) in (*ours, *theirs) and len(ours) == len(theirs) == 1:
        places = [0]
    elif first.is_named_by_sheet != second.is_named_by_sheet and None in places:
        return None  # A sheet called "Summary" is no further area.
    names = {a: a if at is None else ours[at] for a, at in zip(theirs, places, strict=True)}
    return [(*names[Area(code, name)][:2], period) for code, name, period in second.populations]
