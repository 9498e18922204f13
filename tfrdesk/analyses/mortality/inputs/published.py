"""Life expectancy that someone else has published for a region, to compare a run with."""

from dataclasses import dataclass

import numpy as np

from tfrdesk.analyses.mortality.model.observations import Observations
from tfrdesk.core.arrays import Floats
from tfrdesk.core.identities import middle_of
from tfrdesk.core.places.matching import Area, match


@dataclass(frozen=True)
class PublishedTables:
    source: str = ""
    figures: tuple[tuple[str, str, str, str, float], ...] = ()
    """Each has a code, a name, a year, a sex and e0."""

    def beside(self, seen: Observations) -> tuple[str, Floats]:
        """Whose figures they are, and e0 by year and table sex, with NaN where there is none.

        They are those of the area that is named like the region, or else of the file's only one.
        """
        areas = list(dict.fromkeys(Area(code, name) for code, name, *_ in self.figures))
        (place,) = match([Area(seen.region, seen.region)], areas)
        area = areas[place or 0] if place is not None or len(areas) == 1 else None
        known = {
            (middle_of(year), sex): e0
            for code, name, year, sex, e0 in self.figures
            if Area(code, name) == area
        }
        times = map(middle_of, seen.years)
        e0 = [[known.get((time, sex), np.nan) for sex in seen.table_sexes] for time in times]
        return area.label if area else "", np.array(e0)
