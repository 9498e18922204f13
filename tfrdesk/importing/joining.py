"""Adds q5 or registered TFR from a second table to the counts, matching rows by code or name."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from tfrdesk.core.identities import KIND_OF_AREA
from tfrdesk.core.letters import folded
from tfrdesk.core.sheet import ID, IDENTITY, NAME, YEAR, Row, Sheet
from tfrdesk.importing.sheets.selecting import area_label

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
    lookups = [_Lookup(key, rows, sheet) for key in (_code, _name, _bare_name)]
    cells, without_figure, used = {}, [], set()
    for number, row in enumerate(sheet.rows):
        candidates = next(filter(None, (lookup.find(row) for lookup in lookups)), [])
        if found := _for_period(row[YEAR], candidates):
            cells[number, target] = found[_FIGURE]
            used.add(found[:YEAR])
        elif any(row):
            without_figure.append(f"{area_label(row[ID], row[NAME])} {row[YEAR]}".strip())
    unused = dict.fromkeys(area_label(row[ID], row[NAME]) for row in rows if row[:YEAR] not in used)
    return Joined(sheet.with_cells(cells), len(cells), without_figure, list(unused))


class _Lookup:
    """Finds an area by one key, but only where that key means one area in both tables."""

    def __init__(self, key: Callable[[Row], str], figures: list[Row], sheet: Sheet) -> None:
        self._key = key
        self._figures: dict[str, list[Row]] = defaultdict(list)
        self._own_areas: dict[str, set[Row]] = defaultdict(set)
        for row in figures:
            self._figures[key(row)].append(row)
        for row in sheet.rows:
            self._own_areas[key(row)].add(row[:YEAR])

    def find(self, row: Row) -> list[Row]:
        key = self._key(row)
        found = self._figures.get(key, [])
        is_unique = len({each[:YEAR] for each in found}) == len(self._own_areas[key]) == 1
        if not (key and is_unique):
            return []
        # The same name under another code of the same scheme is another area.
        own, other = _code(row), _code(found[0])
        is_namesake = own and other and own != other and len(row[ID]) == len(found[0][ID])
        return [] if is_namesake else found


def _code(row: Row) -> str:
    return folded(row[ID]).lstrip("0")


def _name(row: Row) -> str:
    return re.sub(r"\W+", "", folded(row[NAME]))


def _bare_name(row: Row) -> str:
    """So that "Bibb County, GA" finds "Bibb"."""
    return re.sub(r"\W+", "", KIND_OF_AREA.sub("", re.split(r"[,(]", folded(row[NAME]))[0]))


def _for_period(year: str, candidates: list[Row]) -> Row | None:
    """The figure of that period, or of the one span that holds it, or the area's only figure."""
    exact = [row for row in candidates if row[YEAR] == year]
    spans = [(row, re.fullmatch(r"(\d{4})-(\d{4})", row[YEAR])) for row in candidates]
    # Children were born before the count, so 2010 belongs to 2005-2010 rather than 2010-2015.
    holding = [row for row, span in spans if span and span[1] < year <= span[2]]
    return next((rows[0] for rows in (exact, holding, candidates) if len(rows) == 1), None)
