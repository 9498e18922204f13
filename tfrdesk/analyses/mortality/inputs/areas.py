"""The sheet of areas: which are grouped, and the facts that a grouping is suggested from."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tfrdesk.analyses.mortality.inputs import deaths
from tfrdesk.core.form import CODE_FIELD, NAME_FIELD, is_used
from tfrdesk.core.identities import name_some
from tfrdesk.core.places.matching import Area, match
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
