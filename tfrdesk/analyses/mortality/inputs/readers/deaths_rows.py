"""Decides which rows a table of deaths has, those that its file leaves out included."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise, product

import numpy as np
import pandas as pd

from tfrdesk.core.age import UNKNOWN_AGE, Age
from tfrdesk.demography.schedules import STANDARD_AGES
from tfrdesk.importing.grids import limits
from tfrdesk.importing.records.records import Records
from tfrdesk.importing.words.ages import finest, overlaps

LINE = ["population", "sex"]
CELL = [*LINE, "age"]


def completed(records: Records) -> tuple[Records, pd.DataFrame, list[Age]]:
    """The records, lines and ages of a file that leaves out every row without deaths.

    Each area has every year of its region, each of those every sex, and the ages have no gap.
    """
    areas: dict[str, dict[tuple[str, str], None]] = defaultdict(dict)
    years: dict[str, dict[str, None]] = defaultdict(dict)
    for each in records.populations:
        region = records.regions.get(each, "")
        areas[region][each[:2]] = years[region][each[2]] = None
    size = sum(len(areas[region]) * len(years[region]) for region in areas)
    limits.check(size, limits.POPULATIONS, "areas and periods")
    regions = {
        (*area, year): region
        for region in areas
        for area, year in product(areas[region], years[region])
    }
    populations = list(dict.fromkeys([*records.populations, *regions]))
    lines = pd.DataFrame(
        product(range(len(populations)), records.frame["sex"].unique()), columns=LINE
    )
    ages = finest(records.ages_used())
    reached = zip(
        [0, *(age.end for age in ages)], [*(a.start for a in ages), math.inf], strict=True
    )
    gaps = [
        Age(*ends)
        for start, end in reached
        if start < end
        for ends in pairwise([start, *(age for age in STANDARD_AGES if start < age < end), end])
    ]
    known = list(dict.fromkeys([*records.ages, *gaps]))
    return replace(records, populations=populations, regions=regions, ages=known), lines, gaps


def cells_of(records: Records, lines: pd.DataFrame, others: Sequence[Age]) -> pd.DataFrame:
    """Each line's cells of one measure: its own ages, and then any others that fit beside them."""
    used, places = records.ages_used(), {age: place for place, age in enumerate(records.ages)}
    unknown = [UNKNOWN_AGE] * (UNKNOWN_AGE in (*used, *others))

    @cache
    def ages_beside(own: frozenset[int]) -> list[int]:
        chosen = finest([records.ages[place] for place in own if place >= 0])
        for age in (*finest(used), *finest(others)):
            chosen += [] if overlaps(age, chosen) else [age]
        return [places[age] for age in chosen + unknown]

    if len(finest(used)) == len(set(used) - {UNKNOWN_AGE}):
        return lines.merge(pd.DataFrame({"age": ages_beside(frozenset())}), how="cross")
    own_ages = records.frame.groupby(LINE)["age"].agg(frozenset).to_dict()
    ages = [ages_beside(own_ages.get(line, frozenset())) for line in lines.itertuples(index=False)]
    return lines.iloc[np.repeat(range(len(lines)), list(map(len, ages)))].assign(
        age=np.concatenate(ages)
    )


def rows_of(cells: Iterable[pd.DataFrame], lines: pd.DataFrame, ages: list[Age]) -> pd.DataFrame:
    """The cells of any measure, by line and then by age, with the unknown age last."""
    in_order = sorted(ages, key=lambda age: (age == UNKNOWN_AGE, age))
    ranks = np.array([in_order.index(age) for age in ages])
    rows = lines.assign(line=range(len(lines))).merge(pd.concat(cells).drop_duplicates(), on=LINE)
    return rows.iloc[np.lexsort((ranks[rows["age"]], rows["line"]))][CELL]
