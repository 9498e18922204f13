"""The checked numbers that the model works on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tfrdesk.core.arrays import Floats
from tfrdesk.core.identities import Identities


@dataclass(frozen=True, eq=False)
class Populations(Identities):
    """NaN marks an optional number that wasn't given."""

    children: Floats
    women_by_age: Floats
    """A row for each age group, a column for each population."""
    q5_low: Floats
    q5_high: Floats
    q5_sd: Floats
    registered_tfr: Floats
    standard_errors: Floats
    """A row for the children, and then one for each group of women. A full count has 0."""
    covariates: Floats
    """A row for each."""
    countries: tuple[str, ...] = ()
    """As they were typed."""

    def q5_of(self, place: int) -> tuple[float, float, float]:
        return float(self.q5_low[place]), float(self.q5_high[place]), float(self.q5_sd[place])

    @cached_property
    def women(self) -> Floats:
        return np.asarray(self.women_by_age.sum(axis=0))

    @cached_property
    def pool_years(self) -> tuple[str, ...]:
        """Populations are pooled with the others of their year."""
        return tuple(dict.fromkeys(self.years))

    @cached_property
    def pool_index(self) -> NDArray[np.int64]:
        """Each population's place in ``pool_years``."""
        places = {year: place for place, year in enumerate(self.pool_years)}
        return np.array([places[year] for year in self.years], dtype=np.int64)
