"""Adds q5 or registered TFR from a second table to the counts, matching rows by code or name."""

import re
from collections import defaultdict
from dataclasses import dataclass

from tfrdesk.core.places.matching import Area, area_label, match
from tfrdesk.core.sheet import ID, IDENTITY, NAME, YEAR, Row, Sheet

_FIGURE = IDENTITY.stop


@dataclass(frozen=True)
class Joined:
    sheet: Sheet
    matched: int
    without_figure: list[str]
    """Rows of the counts that the second table has nothing for."""
    unused: list[str]
    """Areas of the second table that the counts don't have."""


def join(sheet: Sheet, figures: Sheet) -> Joined:
    """``figures`` has a code, a name and a period, then one of the counts' own columns."""
    target = sheet.fields.index(figures.fields[_FIGURE])
    rows = [row for row in figures.rows if row[_FIGURE]]
    of_area = _by_area(list(dict.fromkeys(Area(row[ID], row[NAME]) for row in sheet.rows)), rows)
    cells, without_figure, used = {}, [], set()
    for number, row in enumerate(sheet.rows):
        if found := _for_period(row[YEAR], of_area.get(Area(row[ID], row[NAME]), [])):
            cells[number, target] = found[_FIGURE]
            used.add(found[:YEAR])
        elif any(row):
            without_figure.append(f"{area_label(row[ID], row[NAME])} {row[YEAR]}".strip())
    unused = dict.fromkeys(area_label(row[ID], row[NAME]) for row in rows if row[:YEAR] not in used)
    return Joined(sheet.with_cells(cells), len(cells), without_figure, list(unused))


def _by_area(own: list[Area], rows: list[Row]) -> dict[Area, list[Row]]:
    figures = defaultdict(list)
    for row in rows:
        figures[Area(row[ID], row[NAME])].append(row)
    # An area may have its code in some years and only a name in others.
    theirs, names = list(figures), [Area("", area.name) for area in own]
    places = zip(own, match(own, theirs), match(names, theirs), strict=True)
    found = {area: by_name if at is None and not area.code else at for area, at, by_name in places}
    return {area: figures[theirs[at]] for area, at in found.items() if at is not None and any(area)}


def _for_period(year: str, candidates: list[Row]) -> Row | None:
    """The figure of that period, or of the one span that holds it, or the area's only figure."""
    exact = [row for row in candidates if row[YEAR] == year]
    spans = [(row, re.fullmatch(r"(\d{4})-(\d{4})", row[YEAR])) for row in candidates]
    # Children were born before the count, so 2010 belongs to 2005-2010 rather than 2010-2015.
    holding = [row for row, span in spans if span and span[1] < year <= span[2]]
    return next((rows[0] for rows in (exact, holding, candidates) if len(rows) == 1), None)
