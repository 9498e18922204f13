"""A table in one shape, whatever its layout was: a record for each of its numbers."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from tfrdesk.core import numerals
from tfrdesk.core.age import Age
from tfrdesk.core.arrays import Floats
from tfrdesk.core.form import CODE_FIELD, NAME_FIELD
from tfrdesk.core.identities import name_some
from tfrdesk.core.sheet import Field, Sheet
from tfrdesk.importing.grids.grid import Mask
from tfrdesk.importing.words.labels import Measure, Sex

Identity = tuple[str, str, str]
"""A population's code, name and period."""
IDENTITY_FIELDS = CODE_FIELD, NAME_FIELD, Field("year", "Year", "", numeric=False)


class State(IntEnum):
    GIVEN = 0
    MISSING = 1
    SUPPRESSED = 2


@dataclass(frozen=True, eq=False)
class Records:
    populations: list[Identity]
    ages: list[Age]
    frame: pd.DataFrame
    """Places in ``populations`` and ``ages``; then sex, measure, value and state."""
    about: str
    """The titles, the headings and all else that may state a unit."""
    regions: Mapping[Identity, str] = field(default_factory=dict)

    def where(self, keep: Mask | pd.Series) -> "Records":
        return replace(self, frame=self.frame[keep])

    def of(self, measure: Measure) -> "Records":
        return self.where(self.frame["measure"] == measure)

    def has(self, sex: Sex) -> bool:
        return bool((self.frame["sex"] == sex).any())

    @property
    def is_empty(self) -> bool:
        return self.frame.empty

    @property
    def values(self) -> Floats:
        return self.frame["value"].to_numpy()

    def ages_used(self) -> list[Age]:
        return [self.ages[place] for place in np.unique(self.frame["age"]) if place >= 0]

    def by_age(self, wanted: Sequence[Age], absent: float = np.nan) -> Floats:
        """A row for each population, and a column for each of the ``wanted`` ages."""
        columns = np.array([*(wanted.index(age) if age in wanted else -1 for age in self.ages), -1])
        column = columns[self.frame["age"].to_numpy()]
        matrix = np.full((len(self.populations), len(wanted)), absent)
        row, is_wanted = self.frame["population"].to_numpy(), column >= 0
        matrix[row[is_wanted], column[is_wanted]] = self.values[is_wanted]
        return matrix

    def only(self, keep: Sequence[bool]) -> "Records":
        """These populations alone."""
        is_kept = np.array(keep, bool)
        frame = self.frame[is_kept[self.frame["population"]]]
        renumbered = (np.cumsum(is_kept) - 1)[frame["population"]]
        populations = [each for each, kept in zip(self.populations, keep, strict=True) if kept]
        return replace(self, populations=populations, frame=frame.assign(population=renumbered))

    def name_those(self, which: ArrayLike) -> str:
        those = (self.populations[place] for place in np.flatnonzero(which))
        return name_some([" ".join(filter(None, each[1:])) for each in those])

    def as_sheet(self, fields: Sequence[Field], columns: Sequence[Floats]) -> Sheet:
        """The populations, then these columns of numbers, then blanks for any other field."""
        blanks = ("",) * (len(fields) - len(IDENTITY_FIELDS) - len(columns))
        numbers = zip(*(numerals.texts_of(column.tolist()) for column in columns), strict=True)
        rows = ((*who, *row, *blanks) for who, row in zip(self.populations, numbers, strict=True))
        return Sheet(tuple(fields), tuple(rows))


def combined(first: Records, second: Records) -> Records | None:
    """Both as one, or None if they both count some of the same people."""
    populations = dict.fromkeys(first.populations + second.populations)
    places = {each: place for place, each in enumerate(populations)}
    ages = sorted({*first.ages, *second.ages})
    frames = []
    for part in (first, second):
        population = np.array([places[each] for each in part.populations])[part.frame["population"]]
        age = np.array([*map(ages.index, part.ages), -1])[part.frame["age"]]
        frames.append(part.frame.assign(population=population, age=age))
    key = ["population", "sex", "measure"]
    shared = frames[0][key].drop_duplicates().merge(frames[1][key].drop_duplicates())
    ours, theirs = (set(frame.merge(shared)["age"]) for frame in frames)
    if any(a == b or min(a, b) < 0 or overlaps(ages[a], [ages[b]]) for a in ours for b in theirs):
        return None
    frame, regions = pd.concat(frames, ignore_index=True), {**second.regions, **first.regions}
    return Records(list(populations), ages, frame, first.about, regions)


def overlaps(age: Age, others: Iterable[Age]) -> bool:
    return any(age.start < other.end and other.start < age.end for other in others)


def finest(ages: Sequence[Age]) -> list[Age]:
    """The narrowest groups that don't overlap, in order."""
    chosen: list[Age] = []
    for age in sorted(ages, key=lambda each: (each.end - each.start, -each.start)):
        if age.start >= 0 and not overlaps(age, chosen):
            chosen.append(age)
    return sorted(chosen)


def summed(ages: Sequence[Age], matrix: Floats, target: Age) -> Floats:
    """Each row's total over ``target``, from groups that tile it exactly; NaN if none do.

    ``matrix`` has a column for each of ``ages``. Wide groups go before their parts, so a file that
    has both counts nobody twice, and a suppressed part does no harm.
    """
    missing = np.full(len(matrix), np.nan)
    reached = {target.start: np.zeros(len(matrix))}
    for column in sorted(range(len(ages)), key=lambda i: (ages[i].end, ages[i].start)):
        start, end = ages[column]
        if start in reached and end <= target.end:
            so_far = reached.get(end, missing)
            reached[end] = np.where(np.isnan(so_far), reached[start] + matrix[:, column], so_far)
    return reached.get(target.end, missing)
