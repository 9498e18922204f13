"""Who each population is: the columns that every sheet starts with, and labels made from them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from tfrdesk.core.arrays import Floats
from tfrdesk.core.form import is_sum
from tfrdesk.core.sheet import ID, IDENTITY, NAME, YEAR, Row


@dataclass(frozen=True, eq=False)
class Identities:
    """One entry for each population: an area in one year."""

    rows: tuple[int, ...]
    """Where each population first stands in the sheet that it came from."""
    ids: tuple[str, ...]
    names: tuple[str, ...]
    years: tuple[str, ...]
    labels: tuple[str, ...]
    """What to call each population in a list or a message. No two are the same."""
    sums: frozenset[int] = field(default=frozenset(), kw_only=True)
    """The places of those that are made up of others, and so must not be compared with them."""

    def __len__(self) -> int:
        return len(self.ids)

    @classmethod
    def of(cls, rows: Sequence[Row], places: Sequence[int], **more: Floats) -> Self:
        """From rows that start with a code, a name and a year, and their places in a sheet."""
        ids, names, years = (tuple(row[column] for row in rows) for column in (ID, NAME, YEAR))
        sums = frozenset(n for n, row in enumerate(rows) if row[IDENTITY.stop :] and is_sum(row))
        labels = _distinct_labels(rows, places)
        return cls(tuple(places), ids, names, years, labels, sums=sums, **more)

    @property
    def times(self) -> Floats:
        """Each population's year as a number, or NaN."""
        return np.array([middle_of(period) for period in self.years])

    def series_of(self, place: int) -> list[int]:
        """The dated populations of the same area as this one, from first to last."""
        areas, times = list(zip(self.ids, self.names, strict=True)), self.times
        own = (i for i, area in enumerate(areas) if area == areas[place] and times[i] >= 0)
        return sorted(own, key=times.__getitem__)


def middle_of(period: str) -> float:
    """2012.5 for "2010-2015", and NaN for text without a year."""
    years = re.findall(r"\d+", period)
    alike = [float(each) for each in years if len(each) == len(years[0])]
    return sum(alike) / len(alike) if alike else np.nan


def name_some(labels: Sequence[str], most: int = 3) -> str:
    if len(labels) > most:
        return f"{', '.join(labels[:most])} and {len(labels) - most:,} more"
    return " and ".join(filter(None, [", ".join(labels[:-1]), labels[-1]]))


def _distinct_labels(rows: Sequence[Row], places: Sequence[int]) -> tuple[str, ...]:
    several_years = len({row[YEAR] for row in rows}) > 1
    labels = [
        f"{row[NAME] or row[ID] or f'Row {place + 1}'} {row[YEAR] if several_years else ''}".strip()
        for row, place in zip(rows, places, strict=True)
    ]
    for details in ([row[ID] for row in rows], [f"row {place + 1}" for place in places]):
        uses = Counter(labels)
        labels = [
            f"{label} ({detail})" if detail and uses[label] > 1 else label
            for label, detail in zip(labels, details, strict=True)
        ]
    return tuple(labels)
