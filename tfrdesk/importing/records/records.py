"""A table in one shape, whatever its layout was: a record for each of its numbers."""

from collections.abc import Collection, Mapping, Sequence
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
from tfrdesk.importing.account import Fate
from tfrdesk.importing.grids.grid import Mask
from tfrdesk.importing.grids.ledger import Ledger
from tfrdesk.importing.words.labels import Measure, Sex

Identity = tuple[str, str, str]
"""A population's code, name and period."""
IDENTITY_FIELDS = CODE_FIELD, NAME_FIELD, Field("year", "Year", "", numeric=False)
ALL_TOGETHER = Age(-2, -2)
"""The age of a total that the file prints. Such records are checked, and reach no recipe."""


class State(IntEnum):
    GIVEN = 0
    MISSING = 1
    SUPPRESSED = 2
    DASH = 3
    """Until it is settled as missing or zero."""


@dataclass(frozen=True, eq=False)
class Records:
    populations: list[Identity]
    ages: list[Age]
    frame: pd.DataFrame
    """Places in ``populations`` and ``ages``; then sex, measure, value, state and cell."""
    about: str
    """The titles, the headings and all else that may state a unit."""
    ledger: Ledger
    """It knows where each record's cell is, and is told its fate."""
    regions: Mapping[Identity, str] = field(default_factory=dict)
    countries: Mapping[Identity, str] = field(default_factory=dict)
    query: Mapping[str, str] = field(default_factory=dict)
    """The settings that a database printed under its table."""
    is_named_by_sheet: bool = False
    """Whether the table itself names no area."""

    def mark(self, fate: Fate, reason: str = "") -> None:
        self.ledger.mark(self.frame["cell"].to_numpy(), fate, reason)

    def at_ages(self, ages: Collection[Age]) -> "Records":
        return self.where(self.frame["age"].isin([n for n, x in enumerate(self.ages) if x in ages]))

    def of_sex(self, sex: Sex) -> "Records":
        return self.where(self.frame["sex"] == sex)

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
        return self.spread("value", wanted, absent)

    def spread(self, key: str, wanted: Sequence[Age], absent: float) -> Floats:
        """As ``by_age``, for any column of the frame."""
        columns = np.array([*(wanted.index(age) if age in wanted else -1 for age in self.ages), -1])
        column = columns[self.frame["age"].to_numpy()]
        matrix = np.full((len(self.populations), len(wanted)), absent)
        row, is_wanted = self.frame["population"].to_numpy(), column >= 0
        matrix[row[is_wanted], column[is_wanted]] = self.frame[key].to_numpy()[is_wanted]
        return matrix

    def only(self, keep: Sequence[bool]) -> "Records":
        """These populations alone."""
        is_kept = np.array(keep, bool)
        if is_kept.all():
            return self
        self.where(~is_kept[self.frame["population"]]).mark(Fate.LEFT_OUT, "other areas or periods")
        frame = self.frame[is_kept[self.frame["population"]]]
        renumbered = (np.cumsum(is_kept) - 1)[frame["population"]]
        populations = [each for each, kept in zip(self.populations, keep, strict=True) if kept]
        return replace(self, populations=populations, frame=frame.assign(population=renumbered))

    def name_those(self, which: ArrayLike) -> str:
        those = (self.populations[place] for place in np.flatnonzero(which))
        return name_some([" ".join(filter(None, each[1:])) for each in those])

    def as_sheet(
        self, fields: Sequence[Field], columns: Sequence[Floats], **texts: Sequence[str]
    ) -> Sheet:
        """The populations, then these columns of numbers. Other fields have ``texts``, or none."""
        blanks = ("",) * len(self.populations)
        numbers = (numerals.texts_of(column.tolist()) for column in columns)
        others = (texts.get(x.key, blanks) for x in fields[len(IDENTITY_FIELDS) + len(columns) :])
        cells = zip(*zip(*self.populations, strict=True), *numbers, *others, strict=True)
        return Sheet(tuple(fields), tuple(cells))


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
