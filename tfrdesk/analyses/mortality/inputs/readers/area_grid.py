"""A small table about areas. Its columns of areas are found by what they hold, not by heading."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from tfrdesk.core.errors import InputError, require
from tfrdesk.core.identities import name_some
from tfrdesk.core.letters import folded
from tfrdesk.core.places import us_states
from tfrdesk.core.places.matching import Area, match
from tfrdesk.core.progress import Report
from tfrdesk.importing.choices import Doubt
from tfrdesk.importing.formats.stage import sources_in
from tfrdesk.importing.grids.grid import Grid
from tfrdesk.importing.words import cells

_MOST_CELLS = 10_000_000
_REGION = re.compile(r"^(state|region|usps)( ?(name|abbr\w*))?$|^stname$")


@dataclass(frozen=True, eq=False)
class AreaGrid:
    grid: Grid
    rows: list[list[str]]
    areas: Sequence[Area]
    found: list[list[Area | None]]
    """For each column, the area that each of its cells stands for."""

    @property
    def first_row(self) -> int:
        """The first that has an area. Any headings are above it."""
        return next(n for n, areas in enumerate(zip(*self.found, strict=True)) if any(areas))

    def headed(self, pattern: re.Pattern[str]) -> dict[int, str]:
        return _headed(self.rows[: self.first_row], pattern)

    def column_of_areas(self, among: Iterable[int]) -> int:
        """The one that has most areas. Of equals, codes go before names, which may repeat."""
        scores = {n: (len(set(self.found[n]) - {None}), self.has_codes(n), -n) for n in among}
        best = max(scores, key=scores.__getitem__, default=None)
        if best is None or not scores[best][0]:
            raise _without_areas(self.areas)
        return best

    def has_codes(self, column: int) -> bool:
        pairs = zip(self.rows, self.found[column], strict=True)
        return all(row[column][-1:].isdigit() and area.code for row, area in pairs if area)


def read_area_grid(path: Path, areas: Sequence[Area], report: Report) -> AreaGrid:
    """The first sheet that has some of these areas."""
    for name, source in sources_in(path, report).items():
        try:
            grid = source()
        except Doubt as doubt:
            raise InputError(f"{doubt.question} Save it again as CSV in UTF-8.") from doubt
        if grid.guesses.get("separator") == "spaces":
            # A table of names has too few numbers to show its separator.
            others = ("tab", "semicolon", "bar", "comma")
            grids = (sources_in(path, report, separator=each)[name]() for each in others)
            grid = next((each for each in grids if _is_table(each)), grid)
        require(grid.codes.size <= _MOST_CELLS, "The file is too large for a table of areas.")
        rows = [list(map(cells.as_label, grid.row(number))) for number in range(len(grid.lines))]
        regions = _regions(rows, areas)
        found = [areas_named(column, regions, areas) for column in zip(*rows, strict=True)]
        if any(map(any, found)):
            return AreaGrid(grid, rows, areas, found)
    raise _without_areas(areas)


def areas_named(
    texts: Sequence[str], regions: Sequence[str], areas: Sequence[Area]
) -> list[Area | None]:
    named = [Area(text, text, region) for text, region in zip(texts, regions, strict=True)]
    distinct = [each for each in dict.fromkeys(named) if each.code]
    places = zip(distinct, match(distinct, areas), strict=True)
    known = {each: areas[place] for each, place in places if place is not None}
    return list(map(known.get, named))


def _is_table(grid: Grid) -> bool:
    return bool(2 * (grid.lengths > 1).sum() > len(grid.lines))


def _headed(rows: Sequence[Sequence[str]], pattern: re.Pattern[str]) -> dict[int, str]:
    """The columns whose headings have the pattern, in the first row that isn't just a title."""
    for row in (row for row in rows[:20] if sum(map(bool, row)) > 1):
        words = (re.sub(r"[\W_]+", " ", folded(text)).strip() for text in row)
        if columns := {n: row[n] for n, text in enumerate(words) if pattern.search(text)}:
            return columns
    return {}


def _regions(rows: Sequence[Sequence[str]], areas: Sequence[Area]) -> list[str]:
    """Each row's, if a column has the project's regions. They tell namesakes apart."""
    known = {area.region for area in areas} - {""}
    for column in _headed(rows, _REGION):
        texts = [row[column] for row in rows]
        regions = [text if text in known else us_states.named(text) or text for text in texts]
        if known & set(regions):
            return regions
    return [""] * len(rows)


def _without_areas(areas: Sequence[Area]) -> InputError:
    some = name_some([area.code or area.label for area in areas])
    return InputError(f"No column has the codes or names of this project's areas: {some}.")
