"""The sheet of areas: which are grouped, and the facts that a grouping is suggested from."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from tfrdesk.analyses.mortality.inputs import deaths
from tfrdesk.core.form import CODE_FIELD, NAME_FIELD, is_used
from tfrdesk.core.identities import KIND_OF_AREA, name_some
from tfrdesk.core.letters import folded
from tfrdesk.core.sheet import ID, NAME, Field, Row, Sheet

FIELDS = (
    CODE_FIELD,
    NAME_FIELD,
    deaths.FIELDS[deaths.REGION],
    Field("group", "Group", "Areas of a region with the same group are added up.", numeric=False),
    Field("density", "Density", "People per unit of land area."),
    Field("land_area", "Land area", "In any one unit. It gives the density where that is blank."),
    Field("farm_employment", "Farm employment", "The share of workers who are in agriculture."),
    Field("neighbours", "Neighbours", "Codes or names, with | between them.", numeric=False),
)
REGION, GROUP, DENSITY, LAND_AREA, FARM_EMPLOYMENT, NEIGHBOURS = range(NAME + 1, len(FIELDS))
EMPTY_SHEET = Sheet(FIELDS)
BETWEEN_NEIGHBOURS = "|"

SMALLEST_POPULATION = 10_000
"""The protocol's threshold, for both sexes together."""


class Area(NamedTuple):
    code: str
    name: str
    region: str = ""

    @property
    def label(self) -> str:
        return self.name or self.code or "the unnamed area"


class Unit(NamedTuple):
    """What the model takes as one area: a group, or an area on its own."""

    code: str
    name: str
    members: tuple[int, ...]
    """Places among the areas that it was formed from."""


class Facts(NamedTuple):
    """What a file says of the areas."""

    columns: dict[int, dict[Area, str]]
    summary: str

    def added_to(self, sheet: Sheet) -> Sheet:
        for column, texts in self.columns.items():
            sheet = with_column(sheet, column, texts)
        return sheet


def area_of(row: Row) -> Area:
    """Of a row of deaths."""
    return Area(row[ID], row[NAME], row[deaths.REGION])


def areas_in(sheet: Sheet) -> list[Area]:
    """Those of a sheet of deaths that are in use, in the order that they first come."""
    found = dict.fromkeys((r[ID], r[NAME], r[deaths.REGION]) for r in sheet.rows if is_used(r))
    return [Area(*each) for each in found]


def match(wanted: Sequence[Area], among: Sequence[Area]) -> list[int | None]:
    """Each wanted area's place ``among`` the others: by code, or else by a name.

    A code or a name counts only where it fits one area on each side.
    """
    exact = {area: place for place, area in enumerate(among)}
    found = [exact.get(area) for area in wanted]
    for key in (_code, _name, _bare_name):
        if None in found:
            for own, other in _pairs(key, wanted, among, set(found)):
                found[own] = other if found[own] is None else found[own]
    return found


def _pairs(
    key: Callable[[Area], str],
    wanted: Sequence[Area],
    among: Sequence[Area],
    taken: set[int | None],
) -> list[tuple[int, int]]:
    having = defaultdict(list)
    for place, area in enumerate(among):
        having[key(area)].append(place)
    claims = defaultdict(list)
    for own, area in enumerate(wanted):
        fits = [place for place in having[key(area)] if key(area) and _may_be(area, among[place])]
        if len(fits) == 1 and fits[0] not in taken:
            claims[fits[0]].append(own)
    return [(owns[0], other) for other, owns in claims.items() if len(owns) == 1]


def _may_be(one: Area, other: Area) -> bool:
    if one.region and other.region and folded(one.region) != folded(other.region):
        return False
    if _code(one) and _code(one) == _code(other):
        return True
    # Namesakes have other codes of the same scheme, or other states after a comma.
    is_one_scheme = one.code.isdigit() and other.code.isdigit() and len(one.code) == len(other.code)
    parents = {folded(area.name).partition(",")[2].strip() for area in (one, other)}
    return not is_one_scheme and len(parents - {""}) < 2


def _code(area: Area) -> str:
    # The Census Bureau writes county 13001 as 0500000US13001.
    return re.sub(r"^\d{7}us", "", folded(area.code)).lstrip("0")


def _name(area: Area) -> str:
    return re.sub(r"\W+", "", folded(area.name or area.code))


def _bare_name(area: Area) -> str:
    """So that "Bibb County, GA" finds "Bibb"."""
    return re.sub(r"\W+", "", KIND_OF_AREA.sub("", folded(area.name or area.code).split(",")[0]))


def rows_for(wanted: Sequence[Area], sheet: Sheet) -> list[Row]:
    """Each area's row in a sheet of areas, which is blank if it has none."""
    places = match(wanted, [Area(*row[:GROUP]) for row in sheet.rows])
    return [EMPTY_SHEET.blank_row if place is None else sheet.rows[place] for place in places]


def with_column(sheet: Sheet, column: int, texts: Mapping[Area, str]) -> Sheet:
    """The sheet with these areas' cells changed. Areas that it lacks get a row."""
    places = match(list(texts), [Area(*row[:GROUP]) for row in sheet.rows])
    cells, end = {}, len(sheet.rows)
    for (area, text), place in zip(texts.items(), places, strict=True):
        if place is not None:
            cells[place, column] = text
        elif text:
            cells |= {(end, own): part for own, part in enumerate(area)} | {(end, column): text}
            end += 1
    return Sheet(FIELDS, sheet.rows).with_cells(cells)


def units_of(areas: Sequence[Area], groups: Sequence[str]) -> list[Unit]:
    """An area whose own code or name is that of a group in its region belongs to that group."""
    named = {(area.region, group) for area, group in zip(areas, groups, strict=True) if group}
    members: dict[tuple[str, str | int], list[int]] = defaultdict(list)
    for place, (area, group) in enumerate(zip(areas, groups, strict=True)):
        as_host = (text for text in (area.code, area.name) if (area.region, text) in named)
        members[area.region, group or next(as_host, place)].append(place)
    return [
        Unit(group, name_some([areas[place].label for place in places]), tuple(places))
        if isinstance(group, str) and len(places) > 1
        else Unit(areas[places[0]].code, areas[places[0]].name, tuple(places))
        for (_, group), places in members.items()
    ]
