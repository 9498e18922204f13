"""Groups small areas with their most similar neighbours, as the protocol does.

Areas go by their places in ``Grouping.profiles``.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from typing import NamedTuple, Self

import numpy as np

from tfrdesk.analyses.mortality.inputs import areas as areas_sheet
from tfrdesk.analyses.mortality.inputs.areas import GROUP, SMALLEST_POPULATION
from tfrdesk.analyses.mortality.inputs.profiles import Profile, neighbours_of, traits_of
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import require
from tfrdesk.core.places.boundaries import Boundaries
from tfrdesk.core.places.matching import Area
from tfrdesk.core.progress import Report, ignore
from tfrdesk.core.sheet import Sheet


class Candidate(NamedTuple):
    distance: float
    place: int


@dataclass(frozen=True, eq=False)
class Grouping:
    profiles: Sequence[Profile]
    traits: Floats
    neighbours: Sequence[set[int]]
    regions: dict[str, list[int]]
    groups: tuple[str, ...]
    """The code of each area's group. It is blank for an area on its own."""
    threshold: int

    @classmethod
    def of(
        cls,
        profiles: Sequence[Profile],
        areas: Sheet,
        boundaries: Boundaries | None = None,
        threshold: int = SMALLEST_POPULATION,
    ) -> Self:
        own = [each.area for each in profiles]
        stated = [row[GROUP] for row in areas_sheet.rows_for(own, areas)]
        units = (unit for unit in areas_sheet.units_of(own, stated) if len(unit.members) > 1)
        codes = {place: unit.code for unit in units for place in unit.members}
        regions = defaultdict(list)
        for place, area in enumerate(own):
            regions[area.region].append(place)
        groups = tuple(codes.get(place, "") for place in range(len(own)))
        neighbours = neighbours_of(own, areas, boundaries)
        return cls(profiles, traits_of(profiles, areas), neighbours, regions, groups, threshold)

    def written_to(self, areas: Sheet) -> Sheet:
        groups = {each.area: group for each, group in zip(self.profiles, self.groups, strict=True)}
        return areas_sheet.with_column(areas, GROUP, groups)

    def area(self, place: int) -> Area:
        return self.profiles[place].area

    def members(self, place: int) -> list[int]:
        """Of this area's group, or else the area alone."""
        return self._members.get((self.area(place).region, self.groups[place]), [place])

    def smallest_alone(self, place: int) -> float:
        """The area's population in the year when it was least."""
        return float(self.profiles[place].population.min())

    def smallest_as_grouped(self, place: int) -> float:
        return float(np.sum([self.profiles[n].population for n in self.members(place)], 0).min())

    def falls_short(self, place: int) -> bool:
        return self.smallest_as_grouped(place) < self.threshold

    @cached_property
    def small(self) -> list[int]:
        """The areas that ever fall under the threshold on their own, whether grouped or not."""
        return [n for n in range(len(self.groups)) if self.smallest_alone(n) < self.threshold]

    def candidates(self, place: int) -> list[Candidate]:
        """The areas that border this one or its group, with the most similar first."""
        members = self.members(place)
        others = sorted(set().union(*(self.neighbours[each] for each in members)) - set(members))
        known = np.isfinite(self.traits[[place, *others]]).all(axis=0)
        traits = self.traits[:, known]
        in_region = traits[self.regions[self.area(place).region]]
        distances = mahalanobis(traits[others] - traits[place], in_region)
        return sorted(map(Candidate, distances.tolist(), others))

    def suggestion(self, place: int) -> Candidate | None:
        """None once the area's group is large enough, or if it has no neighbour left."""
        return next(iter(self.candidates(place)), None) if self.falls_short(place) else None

    def accepted(self, place: int) -> Self:
        """With the area, and the rest of its group, joined to the one that is suggested."""
        suggestion = self.suggestion(place)
        return self._joined(self.members(place), suggestion.place) if suggestion else self

    def all_accepted(self, report: Report = ignore) -> Self:
        """From the smallest area up, until every group is large enough or has no neighbour."""
        grouping = self
        for place in sorted(self.small, key=self.smallest_alone):
            while (larger := grouping.accepted(place)) is not grouping:
                grouping = larger
                report(None)
        return grouping

    def moved(self, place: int, to: int | None) -> Self:
        """With the area out of its group, and in that of another unless ``to`` is None."""
        if to is None or to == place:
            return self._relabelled([place], "")
        require(self.area(place).region == self.area(to).region, "A group can't cross regions.")
        return self._joined([place], to)

    def _joined(self, places: list[int], to: int) -> Self:
        own = self.groups[places[0]] if len(places) > 1 else ""
        return self._relabelled([*places, to], self.groups[to] or own or self._new_code(to))

    def _relabelled(self, places: list[int], code: str) -> Self:
        groups = list(self.groups)
        for place in places:
            groups[place] = code
        in_region = self.regions[self.area(places[0]).region]
        sizes = Counter(groups[place] for place in in_region)
        for place in in_region:
            if sizes[groups[place]] == 1:
                groups[place] = ""
        # A group that is named after an area would take that area back in.
        outside = (self.area(n) for n in in_region if not groups[n])
        hosts = {text for area in outside for text in area[:2] if text and sizes[text] > 1}
        grouping = replace(self, groups=tuple(groups))
        for host in hosts:
            members = [place for place in in_region if groups[place] == host]
            grouping = grouping._relabelled(members, grouping._new_code(members[0]))
        return grouping

    def _new_code(self, place: int) -> str:
        """Of five characters, as in the protocol. A county's group starts with its state's code."""
        own = self.area(place).code
        start = f"{own[:2]}G" if len(own) == 5 and own.isdigit() else "G0"
        taken = {*self.groups, *(text for each in self.profiles for text in each.area[:2])}
        return next(code for n in count(1) if (code := f"{start}{n:02}") not in taken)

    @cached_property
    def _members(self) -> dict[tuple[str, str], list[int]]:
        members = defaultdict(list)
        for place, group in enumerate(self.groups):
            if group:
                members[self.area(place).region, group].append(place)
        return dict(members)


def mahalanobis(differences: Floats, sample: Floats) -> Floats:
    """The length of each row of ``differences``, by the covariance of the sample's whole rows."""
    sample = sample[np.isfinite(sample).all(axis=1)]
    varies = np.ptp(sample, axis=0) > 0 if len(sample) else np.zeros(sample.shape[1], bool)
    if not varies.any():
        return np.zeros(len(differences))
    # In standard units, or the inverse would take a share beside a density for rounding error.
    scaled = differences[:, varies] / sample[:, varies].std(axis=0, ddof=1)
    correlation = np.atleast_2d(np.corrcoef(sample[:, varies], rowvar=False))
    squares = (scaled @ np.linalg.pinv(correlation, 1e-9) * scaled).sum(axis=1)
    return np.asarray(np.sqrt(np.maximum(squares, 0)))
