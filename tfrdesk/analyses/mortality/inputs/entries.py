"""One region's rows as arrays: who each is about, and its counts by span of age."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from tfrdesk.analyses.mortality.inputs import deaths
from tfrdesk.analyses.mortality.inputs.deaths import (
    AGE,
    DEATHS,
    NOTE,
    POPULATION,
    REGION,
    SEX,
    Hidden,
)
from tfrdesk.analyses.mortality.model.priors import Suppression
from tfrdesk.core.age import UNKNOWN_AGE, Age
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import require
from tfrdesk.core.form import is_used
from tfrdesk.core.identities import middle_of, name_some
from tfrdesk.core.places.matching import Area
from tfrdesk.core.sheet import ID, NAME, YEAR, CellError, Row, Sheet

Ints: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]
_Key = TypeVar("_Key", bound=Hashable)

SEX_NAMES = {"f": "females", "m": "males", "b": "both sexes"}
_WIDEST_GROUP, _YOUNGEST_OPEN_GROUP = 10, 65


class Counts(NamedTuple):
    """Of one thing, such as deaths. A line is one sex in one area and year."""

    row: Ints
    line: Ints
    start: Floats
    end: Floats
    fewest: Floats
    most: Floats

    def where(self, keep: Mask | Ints) -> "Counts":
        return Counts._make(column[keep] for column in self)

    def followed_by(self, other: "Counts") -> "Counts":
        return Counts._make(map(np.concatenate, zip(self, other, strict=True)))

    def span(self, place: int) -> Age:
        return Age(self.start[place], self.end[place])


@dataclass(frozen=True, eq=False)
class Entries:
    areas: list[Area]
    years: tuple[str, ...]
    sexes: tuple[str, ...]
    rows: Counts
    """Every row that is used, whatever it gives."""
    deaths: Counts
    population: Counts
    infants: Counts
    """Births, less those of them who died before mid-year."""
    notes: tuple[str, ...]

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.areas), len(self.years), len(self.sexes)

    @property
    def lines(self) -> int:
        return math.prod(self.shape)

    def describe(self, line: int) -> str:
        area, year, sex = np.unravel_index(line, self.shape)
        whose = f"{SEX_NAMES[self.sexes[sex]]} in {self.areas[area].label}"
        return f"{whose}, {self.years[year]}" if self.years[year] else whose

    def row_nearest(self, line: int, age: float) -> int:
        """The row to show for something that is lacking: its own if it has one."""
        rows, lines_per_area = self.rows, self.lines // len(self.areas)
        is_elsewhere = rows.line // lines_per_area != line // lines_per_area
        is_other_age = (age < rows.start) | (age >= rows.end)
        order = (abs(rows.start - age), is_other_age, abs(rows.line - line), is_elsewhere)
        return int(rows.row[np.lexsort(order)[0]])


def entries_of(sheet: Sheet, suppression: Suppression) -> Entries:
    """Raises ``CellError`` at the first cell that is wrong."""
    for problem in deaths.FORM.problems(sheet):
        raise problem
    numbers = [number for number, row in enumerate(sheet.rows) if is_used(row)]
    require(bool(numbers), "There are no deaths yet. Enter or import deaths and population.")
    notes: list[str] = []
    numbers = _in_years_with_deaths(sheet, numbers, notes)
    rows = [sheet.rows[number] for number in numbers]
    areas, area = _numbered([(row[ID], row[NAME], row[REGION]) for row in rows])
    require(len({each[2] for each in areas}) == 1, "Each region must be prepared on its own.")
    years, year = _years(rows, numbers)
    sexes, sex = _sexes(rows, numbers, notes)
    line = (area * len(years) + year) * len(sexes) + sex
    start, end = _spans(rows, notes)

    def counts(fewest: Floats, most: Floats) -> Counts:
        every = Counts(np.array(numbers), line, start, end, fewest, most)
        return every.where((sex >= 0) & ~np.isnan(fewest))

    def column(number: int) -> Floats:
        return np.array([float(row[number] or "nan") for row in rows])

    people, infants = column(POPULATION), column(deaths.BIRTHS) - column(deaths.INFANT_DEATHS)
    dead = counts(*_death_ranges(rows, suppression))
    notes += _notes_on_hidden_counts(sheet, dead, suppression)
    return Entries(
        areas=[Area(*each) for each in areas],
        years=years,
        sexes=sexes,
        rows=counts(start, start),
        deaths=dead,
        population=counts(people, people),
        infants=counts(infants, infants),
        notes=tuple(notes),
    )


def _numbered(keys: Sequence[_Key]) -> tuple[list[_Key], Ints]:
    """The distinct keys in the order that they first come, and each key's place among them."""
    places = {key: place for place, key in enumerate(dict.fromkeys(keys))}
    return list(places), np.array([places[key] for key in keys])


def _in_years_with_deaths(sheet: Sheet, numbers: list[int], notes: list[str]) -> list[int]:
    """A population file often covers more years than the deaths do."""
    rows = [sheet.rows[number] for number in numbers]
    counted = {row[YEAR] for row in rows if row[DEATHS] or row[NOTE]}
    others = sorted({row[YEAR] for row in rows} - counted - {""})
    if not (counted and others) or "" in counted:
        return numbers
    notes.append(f"No deaths are given for {name_some(others)}, so the population then is unused.")
    return [number for number, row in zip(numbers, rows, strict=True) if row[YEAR] not in others]


def _years(rows: Sequence[Row], numbers: Sequence[int]) -> tuple[tuple[str, ...], Ints]:
    texts, codes = _numbered([row[YEAR] for row in rows])

    def error(year: str, reason: str) -> CellError:
        return CellError(reason, numbers[int(np.argmax(codes == texts.index(year)))], YEAR)

    if "" in texts and len(texts) > 1:
        raise error("", "The year is missing.")
    years = sorted(texts, key=middle_of)
    steps = np.diff([middle_of(year) for year in years])
    for (before, after), step in zip(pairwise(years), steps, strict=True):
        if step == 0:
            raise error(after, f"“{before}” and “{after}” are the same time. Keep one of them.")
        if step != steps.min() > 0:
            raise error(
                after,
                f"The years must be evenly spaced, but {after} follows {before}. "
                "Add what lies between, or leave out the years on one side.",
            )
    return tuple(years), np.array([years.index(text) for text in texts])[codes]


def _sexes(
    rows: Sequence[Row], numbers: Sequence[int], notes: list[str]
) -> tuple[tuple[str, ...], Ints]:
    """Females and males if they have both deaths and population. An unused row's place is -1."""
    found, codes = _numbered([deaths.sex_in(row[SEX]) or "" for row in rows])
    if len(found) == 2 and "b" in found:
        (one,) = set(found) - {"b"}
        raise CellError(
            f"Some rows are for {SEX_NAMES[one]} and some for both sexes. "
            "Give females and males, or leave out one kind of row.",
            numbers[int(np.argmax(codes == np.bincount(codes).argmin()))],
            SEX,
        )
    sexes = ("f", "m") if len(found) > 1 else (found[0],)
    if len(found) == 3:
        by_sex = [row for row in rows if deaths.sex_in(row[SEX]) != "b"]
        if all(any(row[column] for row in by_sex) for column in (DEATHS, POPULATION)):
            notes.append("The rows for both sexes are unused, since females and males are given.")
        else:
            notes.append("Only the rows for both sexes have deaths and population, and are used.")
            sexes = ("b",)
    return sexes, np.array([sexes.index(sex) if sex in sexes else -1 for sex in found])[codes]


def _spans(rows: Sequence[Row], notes: list[str]) -> tuple[Floats, Floats]:
    texts, codes = _numbered([row[AGE] for row in rows])
    spans = [deaths.span_in(text) or UNKNOWN_AGE for text in texts]
    if groups := _groups_opened_by(sorted(set(spans) - {UNKNOWN_AGE})):
        spans = [groups.get(span.start, span) for span in spans]
        read = list(map(str, groups.values()))
        some = ", ".join(read if len(read) < 6 else [*read[:2], "…", *read[-2:]])
        notes.append(f"Each age was read as the start of a group: {some}.")
    start, end = np.array(spans, float)[codes].T
    return start, end


def _groups_opened_by(spans: list[Age]) -> dict[float, Age]:
    """Lone ages such as 0, 1, 5 … 85 each open a group."""
    starts = [span.start for span in spans]
    are_lone = all(span.end - span.start == 1 for span in spans[:-1])
    if len(spans) < 3 or not are_lone or spans[-1].end not in (starts[-1] + 1, math.inf):
        return {}
    # No group is wider than a later one, so that a row which is lacking leaves a gap.
    widths = np.minimum.accumulate(np.minimum(np.diff(starts), _WIDEST_GROUP)[::-1])[::-1]
    groups = [Age(x, x + n) for x, n in zip(starts, [*widths, math.inf], strict=True)]
    is_new = groups != spans and starts[-1] >= _YOUNGEST_OPEN_GROUP
    return dict(zip(starts, groups, strict=True)) if is_new else {}


def _death_ranges(rows: Sequence[Row], suppression: Suppression) -> tuple[Floats, Floats]:
    def limits(count: float | Hidden | None) -> tuple[float, float]:
        if not isinstance(count, Hidden):
            return (math.nan, math.nan) if count is None else (count, count)
        most = suppression.most if count.most is None else count.most
        return min(suppression.fewest, most - 1) if count.fewest is None else count.fewest, most

    cells, codes = _numbered([(row[DEATHS], row[NOTE]) for row in rows])
    fewest, most = np.array([limits(deaths.deaths_in(*cell)) for cell in cells], float)[codes].T
    return fewest, most


def _notes_on_hidden_counts(sheet: Sheet, dead: Counts, suppression: Suppression) -> list[str]:
    hidden = dead.where((dead.most > dead.fewest) & (dead.start >= 0))
    counts = [deaths.deaths_in(sheet.rows[n][DEATHS], sheet.rows[n][NOTE]) for n in hidden.row]
    suppressed, absent = counts.count(Hidden()), counts.count(Hidden(fewest=0))
    notes: dict[str, int] = {
        f"Suppressed counts of deaths are taken to lie from {suppression.fewest} to "
        f"{suppression.most}": suppressed,
        "Rows of deaths that were absent from their file are taken as suppressed, from 0 to "
        f"{suppression.most}": absent,
        "Counts of deaths that are given as a limit are taken to lie within it": (
            len(counts) - suppressed - absent
        ),
    }
    return [f"{text} ({count:,} of {len(dead.row):,})." for text, count in notes.items() if count]
