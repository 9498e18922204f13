"""From imported tables to the editor's sheet of deaths. Light enough for the window to import."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache

from tfrdesk.analyses.mortality.inputs.areas import area_of
from tfrdesk.analyses.mortality.inputs.deaths import (
    ABSENT,
    AGE,
    BIRTHS,
    DEATHS,
    FIELDS,
    INFANT_DEATHS,
    MISSING,
    NOTE,
    POPULATION,
    REGION,
    SEX,
    sex_in,
    span_in,
)
from tfrdesk.core import numerals
from tfrdesk.core.age import UNKNOWN_AGE
from tfrdesk.core.errors import InputError, require
from tfrdesk.core.form import SUM
from tfrdesk.core.places import us_states
from tfrdesk.core.places.matching import Area, match
from tfrdesk.core.sheet import ID, NAME, YEAR, Row, Sheet

_COUNTS = (DEATHS, POPULATION, BIRTHS, INFANT_DEATHS)
_MOST_PEOPLE_WITHOUT_DEATHS = 1000


def as_deaths_sheet(imported: Sheet) -> Sheet:
    """Import's table of deaths, of population, or of both, in the editor's columns."""
    rows = imported.in_columns(FIELDS).rows
    require(
        any(row[column] for row in rows for column in _COUNTS),
        "The file has no counts of deaths or people. Death rates can be reference schedules.",
    )
    return Sheet(FIELDS, tuple(row for row in rows if not _is_filler(row)))


def _is_filler(row: Row) -> bool:
    """Import gives every area a row of unknown age if any has one."""
    is_empty = not (row[DEATHS] or row[POPULATION]) and row[NOTE] in ("", ABSENT, MISSING)
    return is_empty and span_in(row[AGE]) == UNKNOWN_AGE


def merged(sheet: Sheet, other: Sheet) -> Sheet:
    """Both as one: rows of the same area, year, sex and age are joined, and the rest added.

    Raises ``InputError`` if the two give different numbers for the same cell.
    """
    own, added = _with_shared_areas(sheet.rows, [row for row in other.rows if any(row)])
    own, added = _fitted_to(own, added), _fitted_to(added, own)
    places = {_cell(row): place for place, row in enumerate(own)}
    rows, rest = list(own), []
    for row in added:
        if (place := places.pop(_cell(row), None)) is None:
            rest.append(row)
        else:
            rows[place] = _joined(rows[place], row)
    return Sheet(FIELDS, tuple(_with_new_ages_in_place(rows, rest)))


@lru_cache(maxsize=4096)
def _sex_and_age(sex: str, age: str) -> tuple[str, str]:
    return sex_in(sex) or sex, str(span_in(age) or age)


def _cell(row: Row) -> Row:
    return (row[ID], row[NAME], row[REGION], row[YEAR], *_sex_and_age(row[SEX], row[AGE]))


def _with_shared_areas(own: Sequence[Row], added: Sequence[Row]) -> tuple[list[Row], list[Row]]:
    """An area that both have gets one code, name and region: the fullest that either gives."""
    ours, theirs = (
        list(dict.fromkeys(area_of(r) for r in rows if any(r))) for rows in (own, added)
    )
    places = match(*([_as_stated(area) for area in areas] for areas in (theirs, ours)))
    if len(ours) == len(theirs) == 1 and not (any(ours[0][:2]) and any(theirs[0][:2])):
        places = [0]
    our_names, their_names = {}, {}
    for area, place in zip(theirs, places, strict=True):
        if place is not None:
            our_names[ours[place]] = their_names[area] = _fullest(ours[place], area)
    regions = {area.region for area in our_names.values()}
    for names, areas in ((our_names, ours), (their_names, theirs)):
        # A population file names no region, so its other areas follow those that were matched.
        if len(regions) == 1 and not any(area.region for area in areas):
            names |= {a: a._replace(region=min(regions)) for a in areas if a not in names}
    return _renamed(own, our_names), _renamed(added, their_names)


def _as_stated(area: Area) -> Area:
    """Without a region that may only be a guess from its code."""
    return area._replace(region="") if area.region == us_states.of_county(area.code) else area


def _fullest(one: Area, other: Area) -> Area:
    code = one.code if one.code not in ("", other.name) else other.code or one.code
    name = one.name if one.name not in ("", one.code) or other.name == other.code else other.name
    region = _as_stated(one).region or _as_stated(other).region or one.region or other.region
    return Area(code, name or one.name or other.name, region)


def _renamed(rows: Iterable[Row], names: dict[Area, Area]) -> list[Row]:
    changed: dict[Row, Area] = {old: new for old, new in names.items() if old != new}
    return [
        (*new[:2], *row[YEAR:REGION], new.region, *row[REGION + 1 :])
        if (new := changed.get((row[ID], row[NAME], row[REGION]))) and any(row)
        else row
        for row in rows
    ]


def _fitted_to(people: list[Row], dead: list[Row]) -> list[Row]:
    """If the first are of population alone, they are made to suit the deaths in the second."""
    if any(row[DEATHS] or row[NOTE] for row in people) or not any(row[DEATHS] for row in dead):
        return people
    if {sex_in(row[SEX]) for row in dead} == {"b"}:
        people = _of_both_sexes(people)
    is_protocols = all(row[DEATHS] and not row[POPULATION] for row in dead)
    return _with_areas_without_deaths(people, dead) if is_protocols else people


def _of_both_sexes(people: list[Row]) -> list[Row]:
    """Added up, if every row has its fellow of the other sex."""
    pairs = defaultdict(list)
    for row in people:
        pairs[_cell((*row[:SEX], "b", *row[AGE:]))].append(row)
    sums = []
    for rows in pairs.values():
        counts = [numerals.parse(row[POPULATION]) for row in rows]
        is_pair = sorted(sex_in(row[SEX]) or "" for row in rows) == ["f", "m"]
        if not is_pair or None in counts or any(any(row[BIRTHS:]) for row in rows):
            return people
        row, total = rows[0], sum(filter(None, counts))
        sums.append((*row[:SEX], "b", row[AGE], "", f"{total:.12g}", *row[NOTE:]))
    return sums


def _with_areas_without_deaths(people: list[Row], dead: list[Row]) -> list[Row]:
    """A file that leaves out zeros has no row at all for a tiny area where nobody died.

    A larger area that it lacks is more likely a mistake, which preparation then points out.
    """
    known, years = set(map(area_of, dead)), {(row[REGION], row[YEAR]) for row in dead}
    person_years: dict[Area, float] = defaultdict(float)
    for row in people:
        if (row[REGION], row[YEAR]) in years:
            person_years[area_of(row)] += numerals.parse(row[POPULATION]) or 0
    tiny = {area for area, total in person_years.items() if total <= _MOST_PEOPLE_WITHOUT_DEATHS}
    if not known <= set(person_years) or not (tiny := tiny - known):
        return people
    return [
        (*row[:DEATHS], "0", *row[POPULATION:])
        if area_of(row) in tiny and (row[REGION], row[YEAR]) in years
        else row
        for row in people
    ]


def _joined(row: Row, other: Row) -> Row:
    cells = list(row)
    for column in _COUNTS:
        one, new = row[column], other[column]
        if (
            one
            and new
            and one != new
            and not (numerals.parse(one) == numerals.parse(new) is not None)
        ):
            raise InputError(
                f"{FIELDS[column].title} of {area_of(row).label} in {row[YEAR] or 'its one year'} "
                f"(sex {row[SEX]}, age {row[AGE]}) is already {one}, but the file has {new}. "
                "Delete the old numbers first, or start a new project."
            )
        cells[column] = one or new
    if not row[DEATHS] and (other[DEATHS] or other[NOTE]):
        cells[NOTE] = other[NOTE]
    cells[SUM:] = map(max, row[SUM:], other[SUM:])
    return tuple(cells)


def _with_new_ages_in_place(rows: Sequence[Row], new: Sequence[Row]) -> list[Row]:
    """New rows follow the last of their own area, year and sex, or else go to the end."""
    last = {_cell(row)[:-1]: place for place, row in enumerate(rows)} if new else {}
    following = defaultdict(list)
    for row in new:
        following[last.get(_cell(row)[:-1], len(rows))].append(row)
    placed = [each for place, row in enumerate(rows) for each in (row, *following.get(place, ()))]
    return placed + following[len(rows)]
