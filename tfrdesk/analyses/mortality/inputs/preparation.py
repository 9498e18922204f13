"""From the sheet of deaths to the observations of each region."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tfrdesk.analyses.mortality.inputs import age_groups, cautions, oldest_ages, unknown_ages
from tfrdesk.analyses.mortality.inputs.areas import (
    GROUP,
    SMALLEST_POPULATION,
    Unit,
    area_of,
    rows_for,
    units_of,
)
from tfrdesk.analyses.mortality.inputs.deaths import DEATHS, FORM, POPULATION, REGION
from tfrdesk.analyses.mortality.inputs.entries import Entries, entries_of
from tfrdesk.analyses.mortality.model.observations import Observations
from tfrdesk.analyses.mortality.model.priors import Suppression
from tfrdesk.core.age import Age
from tfrdesk.core.arrays import Floats
from tfrdesk.core.flags import Flags, merged_flags
from tfrdesk.core.form import SUM, is_sum, is_used
from tfrdesk.core.identities import Identities
from tfrdesk.core.places.matching import Area
from tfrdesk.core.sheet import CellError, Sheet

_HIGHEST_CRUDE_RATE = 0.5


def rows_by_region(sheet: Sheet) -> dict[str, list[int]]:
    """The numbers of each region's rows that are in use. A blank region is one region.

    An area that is the sum of others is a region of its own, so that its deaths count only once.
    """
    sums = {area_of(row) for row in sheet.rows if row[SUM] and is_sum(row) and is_used(row)}
    numbers, apart = defaultdict(list), defaultdict(list)
    for number, row in enumerate(sheet.rows):
        if sums and is_used(row) and (area := area_of(row)) in sums:
            apart[_region_of_sum(area)].append(number)
        elif is_used(row):
            numbers[row[REGION]].append(number)
    return {**numbers, **apart}


def _region_of_sum(area: Area) -> str:
    name = area.label if area.label != area.region else ""
    code = area.code if area.code not in (name, area.region) else ""
    return " ".join(filter(None, (area.region, code, name, "total")))


def by_region(sheet: Sheet) -> dict[str, Sheet]:
    """Row ``n`` of a region's sheet is row ``rows_by_region(sheet)[region][n]`` of the whole."""
    return {region: _only(sheet, numbers) for region, numbers in rows_by_region(sheet).items()}


def _only(sheet: Sheet, numbers: Sequence[int]) -> Sheet:
    return Sheet(sheet.fields, tuple(sheet.rows[number] for number in numbers))


def problems(sheet: Sheet, areas: Sheet, suppression: Suppression) -> list[CellError]:
    """Every wrong row of the whole sheet; for a region with none, the first thing that it lacks."""
    found = []
    for numbers in rows_by_region(sheet).values():
        part = _only(sheet, numbers)
        try:
            observations_of(part, areas, suppression)
        except CellError as first:
            errors = list(FORM.problems(part)) or [first]
            found += [CellError(e.without_row, numbers[e.row], e.column) for e in errors]
    return sorted(found, key=lambda error: error.row)


def observations_of(
    sheet: Sheet,
    areas: Sheet,
    suppression: Suppression,
    smallest_population: int = SMALLEST_POPULATION,
) -> Observations:
    """Of a sheet with one region. Raises ``CellError`` at the first cell that is to blame."""
    entries = entries_of(sheet, suppression)
    notes = list(entries.notes)
    ages, limits, people, unknown_shares = _counts_by_age(entries, notes)
    units = units_of(entries.areas, [row[GROUP] for row in rows_for(entries.areas, areas)])
    is_a_sum = len(units) == 1 and any(map(is_sum, filter(is_used, sheet.rows)))
    if is_a_sum:
        notes.append("This area is the sum of others, so it was estimated on its own.")
    fewest, most, exposure = (
        np.array([counts[list(unit.members)].sum(axis=0) for unit in units])
        for counts in (*limits, people)
    )
    _check_exposure(fewest, exposure, limits[0], ages, units, entries)
    observations = Observations(
        region=_region_of_sum(entries.areas[0]) if is_a_sum else entries.areas[0].region,
        populations=_identities(units, entries),
        members=tuple(tuple(entries.areas[place][:2] for place in unit.members) for unit in units),
        years=entries.years,
        sexes=entries.sexes,
        ages=ages,
        exposure=exposure,
        deaths=fewest,
        most_deaths=np.where(exposure > 0, most, 0),
        flags=_flags_of_rows(sheet, units, entries),
        unknown_shares=unknown_shares,
    )
    notes += cautions.of(observations, suppression, smallest_population)
    return replace(observations, notes=tuple(notes))


def _flags_of_rows(sheet: Sheet, units: Sequence[Unit], entries: Entries) -> Flags:
    unit_of = {area: place for place, unit in enumerate(units) for area in unit.members}
    _, years, sexes = entries.shape
    reasons: dict[int, list[str]] = defaultdict(list)
    for number, line in zip(entries.rows.row.tolist(), entries.rows.line.tolist(), strict=True):
        if found := FORM.flags_of(sheet.rows[number]):
            area, year = divmod(line // sexes, years)
            reasons[unit_of[area] * years + year] += found
    return merged_flags({place: tuple(each) for place, each in reasons.items()})


def _counts_by_age(
    entries: Entries, notes: list[str]
) -> tuple[tuple[int, ...], Floats, Floats, Floats]:
    """Before areas are grouped: ages, fewest and most deaths, people, and shares of unknown age."""
    end = oldest_ages.end_of_population(entries)
    age_groups.check_ages(entries.population, POPULATION, entries, up_to=end)
    age_groups.check_ages(entries.deaths, DEATHS, entries)
    population = age_groups.with_infants_apart(entries.population, entries, notes)
    if end < math.inf:
        population = oldest_ages.with_open_group(population, end)
    ages = age_groups.common_ages(population.followed_by(entries.deaths), notes)
    people, _ = age_groups.tabulated(population, ages, entries)
    people = unknown_ages.spread_population(people, notes)
    limits = age_groups.tabulated(entries.deaths, ages, entries)
    unknown, in_all = limits[0, ..., -1], limits[0].sum(axis=-1)
    limits = unknown_ages.spread_deaths(limits, people, notes)
    if end < math.inf:
        likely = limits.mean(axis=0)
        people = oldest_ages.with_estimated_population(people, likely, entries.sexes, ages, notes)
    return ages, limits, people, unknown[unknown > 0] / in_all[unknown > 0]


def _check_exposure(
    deaths: Floats,
    exposure: Floats,
    ungrouped_deaths: Floats,
    ages: Sequence[int],
    units: Sequence[Unit],
    entries: Entries,
) -> None:
    for unit, year, sex, age in np.argwhere((deaths > 0) & (exposure == 0))[:1]:
        area = max(units[unit].members, key=lambda area: ungrouped_deaths[area, year, sex, age])
        line = int(np.ravel_multi_index((area, year, sex), entries.shape))
        raise CellError(
            f"There are deaths but no people among {entries.describe(line)}, at age "
            f"{Age(ages[age], [*ages, math.inf][age + 1])}. Correct the population, or group the "
            "area with a neighbour.",
            entries.row_nearest(line, ages[age]),
            POPULATION,
        )
    first_row = int(entries.rows.row[0])
    if not exposure.any():
        raise CellError("The population is 0 in every row.", first_row, POPULATION)
    if not entries.deaths.most.any():
        raise CellError("There are no deaths in any row.", first_row, DEATHS)
    if deaths.sum() > _HIGHEST_CRUDE_RATE * exposure.sum():
        reason = "The deaths are more than half of the population. Is that in thousands?"
        raise CellError(reason, first_row, POPULATION)


def _identities(units: Sequence[Unit], entries: Entries) -> Identities:
    first = np.full(entries.lines, np.iinfo(np.intp).max)
    np.minimum.at(first, entries.rows.line, entries.rows.row)
    by_area = first.reshape(entries.shape).min(axis=2)
    places = np.concatenate([by_area[list(unit.members)].min(axis=0) for unit in units])
    rows = [(unit.code, unit.name, year) for unit in units for year in entries.years]
    return Identities.of(rows, places.tolist())
