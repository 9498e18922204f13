"""What grouping needs to know of each area: its size, its character and its neighbours."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tfrdesk.analyses.mortality.inputs import age_groups, oldest_ages, preparation
from tfrdesk.analyses.mortality.inputs.areas import (
    BETWEEN_NEIGHBOURS,
    DENSITY,
    FARM_EMPLOYMENT,
    LAND_AREA,
    NEIGHBOURS,
    rows_for,
)
from tfrdesk.analyses.mortality.inputs.cautions import share_of_people
from tfrdesk.analyses.mortality.inputs.deaths import POPULATION
from tfrdesk.analyses.mortality.inputs.entries import Entries, entries_of
from tfrdesk.analyses.mortality.model.priors import Suppression
from tfrdesk.core import numerals
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import require
from tfrdesk.core.form import is_sum
from tfrdesk.core.places.borders import shared_borders
from tfrdesk.core.places.boundaries import Boundaries, built_in
from tfrdesk.core.places.matching import Area
from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.core.sheet import CellError, Sheet

TRAITS = ("dependency ratio", "density", "farm employment")
_WORKING_AGES = (15, 65)
_END_OF_LIFE = 90


@dataclass(frozen=True, eq=False)
class Profile:
    area: Area
    population: Floats
    """In each of its region's years. Where only one sex is given, it is doubled."""
    dependency_ratio: float
    """People under 15 or from 65 for each one in between, over all years."""


def profiles_of(deaths: Sheet, report: Report = ignore) -> list[Profile]:
    """Region by region. Only the population has to be whole, or ``CellError`` says where not."""
    profiles = []
    numbers, regions = preparation.rows_by_region(deaths), preparation.by_region(deaths)
    require(bool(regions), "There are no areas yet. Enter or import deaths and population.")
    for done, (region, sheet) in enumerate(regions.items()):
        report(Progress("Adding up the population", done / len(regions) or None))
        if any(map(is_sum, sheet.rows)):
            continue
        try:
            profiles += _profiles(entries_of(sheet, Suppression()))
        except CellError as error:
            raise CellError(error.without_row, numbers[region][error.row], error.column) from None
    return profiles


def _profiles(entries: Entries) -> list[Profile]:
    people = entries.population
    age_groups.check_ages(people, POPULATION, entries, oldest_ages.end_of_population(entries))

    def by_year(weights: Floats) -> Floats:
        sums = np.bincount(people.line, people.fewest * weights, entries.lines)
        return np.asarray(sums.reshape(entries.shape).sum(axis=2))

    is_known = people.start >= 0
    end = np.maximum(np.minimum(people.end, _END_OF_LIFE), people.start + 1)
    inside = np.clip(end, *_WORKING_AGES) - np.clip(people.start, *_WORKING_AGES)
    working = inside / (end - people.start)
    dependants, workers = by_year(is_known - working).sum(axis=1), by_year(working).sum(axis=1)
    ratios = dependants / np.where(workers > 0, workers, np.nan)
    sizes = by_year(np.ones(len(end))) / share_of_people(entries.sexes)
    return list(map(Profile, entries.areas, sizes, ratios.tolist()))


def traits_of(profiles: Sequence[Profile], areas: Sheet) -> Floats:
    """Of (area, trait), in the order of ``TRAITS``. NaN where one is not given."""
    rows = rows_for([each.area for each in profiles], areas)
    density, land, farming = (
        np.array([numerals.parse(row[column]) for row in rows], float)
        for column in (DENSITY, LAND_AREA, FARM_EMPLOYMENT)
    )
    people = np.array([each.population.mean() for each in profiles])
    from_land = people / np.where(land > 0, land, np.nan)
    # The two may be in different units, so they are never mixed.
    density = max(density, from_land, key=lambda figures: int(np.isfinite(figures).sum()))
    return np.column_stack([[each.dependency_ratio for each in profiles], density, farming])


def neighbours_of(
    wanted: Sequence[Area], areas: Sheet, boundaries: Boundaries | None
) -> list[set[int]]:
    """Within each area's region. Those listed in the sheet go before what the boundaries show."""
    places = {(area.region, area.name): place for place, area in enumerate(wanted)}
    places |= {(area.region, area.code): place for place, area in enumerate(wanted)}
    pairs = {
        (place, places[key])
        for place, row in enumerate(rows_for(wanted, areas))
        for text in filter(None, row[NEIGHBOURS].split(BETWEEN_NEIGHBOURS))
        if (key := (wanted[place].region, text.strip())) in places
    }
    listed = {place for pair in pairs for place in pair}
    if len(listed) < len(wanted) and (boundaries := boundaries or built_in(wanted)):
        pairs |= {pair for pair in _bordering(wanted, boundaries) if not listed.issuperset(pair)}
    neighbours: list[set[int]] = [set() for _ in wanted]
    for one, other in pairs:
        if one != other and wanted[one].region == wanted[other].region:
            neighbours[one].add(other)
            neighbours[other].add(one)
    return neighbours


def shapes_of(wanted: Sequence[Area], boundaries: Boundaries) -> dict[int, int]:
    """From each shape that is one of these areas to that area's place."""
    shapes = boundaries.match([area.code for area in wanted], [area.name for area in wanted])
    uses = Counter(shapes)
    return {shape: n for n, shape in enumerate(shapes) if shape is not None and uses[shape] == 1}


def _bordering(wanted: Sequence[Area], boundaries: Boundaries) -> set[tuple[int, int]]:
    place = shapes_of(wanted, boundaries)
    return {(place[a], place[b]) for a, b in shared_borders(boundaries) if {a, b} <= place.keys()}
