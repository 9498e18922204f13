"""Sorts the rows of a column of ages that have numbers but no age."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from tfrdesk.core.age import Age
from tfrdesk.core.arrays import Floats
from tfrdesk.importing.grids.grid import Ints, Mask
from tfrdesk.importing.words.ages import finest


class Surroundings(NamedTuple):
    """For each row, what the ages around it show."""

    is_at_a_break: Mask
    """Whether the ages start again after it, or have ended."""
    could_be_next_total: Mask
    could_be_last_total: Mask


def surroundings(age: Ints, known: list[Age], sizes: Floats) -> Surroundings:
    """``age`` is each row's place in ``known``, or negative."""
    rows = np.flatnonzero(age >= 0)
    own = age[rows]
    if not len(rows):
        return Surroundings(*[np.ones(len(age), bool)] * 3)
    starts = np.array([each.start for each in known])[own]
    is_new = own != np.append(-1, own[:-1])
    restarts = np.append(True, (own == own[0])[1:] & is_new[1:]) | (
        np.diff(starts, prepend=0) < -np.ptp(starts) / 2
    )
    cycle = np.cumsum(restarts) - 1
    is_narrow = np.isin(own, [known.index(each) for each in finest(known)])
    is_first = ~pd.Series(cycle * len(known) + own).duplicated().to_numpy()
    people = np.bincount(cycle, sizes[rows] * (is_narrow & is_first))
    following = np.searchsorted(rows, np.arange(len(age)))
    return Surroundings(
        np.append(restarts, True)[following],
        sizes >= 0.9 * np.append(people[cycle], np.inf)[following],
        sizes >= 0.9 * np.append(np.inf, people[cycle])[following],
    )
