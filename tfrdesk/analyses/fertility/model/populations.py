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

    @cached_property
    def women(self) -> Floats:
        return np.asarray(self.women_by_age.sum(axis=0))

    @cached_property
    def year_index(self) -> NDArray[np.int64]:
        """The same number for the populations of one year."""
        places = {year: place for place, year in enumerate(dict.fromkeys(self.years))}
        return np.array([places[year] for year in self.years], dtype=np.int64)
