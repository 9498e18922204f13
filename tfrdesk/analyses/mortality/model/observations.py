"""One region's checked deaths and population, as the model takes them."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from tfrdesk.core.age import Age
from tfrdesk.core.arrays import Floats
from tfrdesk.core.flags import Flags
from tfrdesk.core.identities import Identities


@dataclass(frozen=True, eq=False)
class Observations:
    """Every array is of (area, year, sex, age). A group of areas counts as one area."""

    region: str
    populations: Identities
    """Each area in each year: the first two axes, flattened."""
    members: tuple[tuple[tuple[str, str], ...], ...]
    """For each area, the code and name of each of the sheet's areas that it is made of."""
    years: tuple[str, ...]
    """In order, and evenly spaced."""
    sexes: tuple[str, ...]
    """Either ("f", "m"), or just one of "f", "m" and "b"."""
    ages: tuple[int, ...]
    """Where each age group starts. The first is 0, and the last group is open."""
    exposure: Floats
    """Person-years. It is 0 only where there are no deaths."""
    deaths: Floats
    """They may be fractional. Where the count is suppressed, this is the fewest it can be."""
    most_deaths: Floats
    """The same as ``deaths``, unless the count is suppressed: then it is the most it can be."""
    notes: tuple[str, ...] = ()
    """What was done to the counts, and what the user should know of them."""
    flags: Flags = field(default_factory=dict)
    """Those of the sheet's rows."""
    unknown_shares: Floats = field(default_factory=lambda: np.empty(0))
    """The share of deaths whose age is unknown, for each area, year and sex that has any."""

    @property
    def table_sexes(self) -> tuple[str, ...]:
        """The sexes that get life tables: ("f", "m", "b"), or the only one."""
        return self.sexes if len(self.sexes) == 1 else (*self.sexes, "b")

    @property
    def area_labels(self) -> list[str]:
        who = zip(self.populations.names, self.populations.ids, strict=True)
        return [name or code or "the area" for name, code in who][:: len(self.years)]

    @property
    def is_censored(self) -> NDArray[np.bool_]:
        return self.most_deaths > self.deaths

    @property
    def age_labels(self) -> tuple[str, ...]:
        return tuple(map(str, map(Age, self.ages, (*self.ages[1:], math.inf))))
