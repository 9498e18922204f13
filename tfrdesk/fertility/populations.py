"""The checked numbers that the model works on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tfrdesk.arrays import Floats


@dataclass(frozen=True, eq=False)
class Populations:
    """One entry for each population. NaN marks an optional number that wasn't given."""

    rows: tuple[int, ...]
    """Where each population stands in the sheet that it came from."""
    ids: tuple[str, ...]
    names: tuple[str, ...]
    years: tuple[str, ...]
    labels: tuple[str, ...]
    """What to call each population in a list or a message. No two are the same."""
    children: Floats
    women_by_age: Floats
    """A row for each age group, a column for each population."""
    q5_low: Floats
    q5_high: Floats
    registered_tfr: Floats

    def __len__(self) -> int:
        return len(self.ids)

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
