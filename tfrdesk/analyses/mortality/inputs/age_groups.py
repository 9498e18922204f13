"""Brings deaths and population to the same age groups, with every age counted exactly once."""

import math
from collections.abc import Sequence

import numpy as np

from tfrdesk.analyses.mortality.inputs.deaths import AGE, BIRTHS, DEATHS, POPULATION
from tfrdesk.analyses.mortality.inputs.entries import Counts, Entries
from tfrdesk.core.age import Age
from tfrdesk.core.arrays import Floats
from tfrdesk.core.identities import name_some
from tfrdesk.core.sheet import CellError

_FEWEST_GROUPS = 3
_WHAT = {DEATHS: "deaths", POPULATION: "population"}


def check_ages(counts: Counts, column: int, entries: Entries, up_to: float = math.inf) -> None:
    """In every line, the spans must run from birth ``up_to`` that age, with no gap or overlap."""
    if not len(counts.row):
        raise CellError(
            f"No row gives the {_WHAT[column]}. Type it in, or import it from a second file.",
            int(entries.rows.row[0]),
            column,
        )
    counts = counts.where(np.lexsort((counts.row, counts.start, counts.line)))
    _check_overlaps(counts, column, entries)
    counts = counts.where(counts.start >= 0)
    reached = np.zeros(entries.lines)
    np.maximum.at(reached, counts.line, counts.end)
    if 0 < reached.max() < up_to and reached.max() == entries.rows.end.max():
        last = int(counts.end.argmax())
        raise CellError(
            f"The oldest age group, {counts.span(last)}, must be open. Add the older ages, or "
            f"write {counts.start[last]:g}+ if it holds them.",
            int(counts.row[last]),
            AGE,
        )
    follows = np.diff(counts.line, prepend=-1) == 0
    expected = np.where(follows, np.roll(counts.end, 1), 0)
    inner, short = np.flatnonzero(counts.start > expected), np.flatnonzero(reached < up_to)
    gaps = [(counts.line[i], Age(expected[i], counts.start[i])) for i in inner[:1]]
    gaps += [(line, Age(reached[line], up_to)) for line in short[:1]]
    if gaps:
        line, span = min(gaps)
        raise _gap_error(int(line), span, len(inner) + len(short) - 1, column, entries)


def _check_overlaps(counts: Counts, column: int, entries: Entries) -> None:
    """``counts`` are in order of line and age."""
    is_repeat = (np.diff(counts.start) == 0) | (counts.start[1:] < counts.end[:-1])
    for first in np.flatnonzero(is_repeat & (np.diff(counts.line) == 0))[:1]:
        earlier, later = sorted((first, first + 1), key=counts.row.__getitem__)
        one, other = counts.span(earlier), counts.span(later)
        how = f"at age {one}" if one == other else f"at ages {one} and {other}, which overlap"
        raise CellError(
            f"Two rows give the {_WHAT[column]} of {entries.describe(counts.line[first])}, {how}. "
            "Delete or untick one of them.",
            int(counts.row[later]),
            AGE,
        )


def _gap_error(line: int, span: Age, others: int, column: int, entries: Entries) -> CellError:
    lack, advice = {
        DEATHS: ("There is no count of deaths", "Type 0 if there were none, or “suppressed”."),
        POPULATION: ("There is no population", "Import it, or type it: 0 if there is nobody."),
    }[column]
    ages = "any age" if span.start == 0 and span.end > 75 else f"age {span}"
    more = {0: "", 1: " There is one more such gap."}.get(
        others, f" There are {others:,} more gaps."
    )
    own = entries.areas[np.unravel_index(line, entries.shape)[0]]
    if ages == "any age" and own.code and sum(own.code == each.code for each in entries.areas) > 1:
        advice = f"If the code {own.code} is one area, give it the same name in every row."
    return CellError(
        f"{lack} for {entries.describe(line)}, at {ages}. {advice}{more}",
        entries.row_nearest(line, span.start),
        column,
    )


def with_infants_apart(people: Counts, entries: Entries, notes: list[str]) -> Counts:
    """Splits each population aged 0-4, if the deaths are split and every one has its births."""
    is_whole = (people.start == 0) & (people.end == 5)
    whole, dead, given = people.where(is_whole), entries.deaths, entries.infants
    if not is_whole.any():
        return people
    if ((dead.start == 0) & (dead.end > 1)).any():
        if len(given.row):
            notes.append("The births are not used, since the deaths at ages 0-4 are not split.")
        return people
    source = np.full(entries.lines, -1)
    source[given.line] = np.arange(len(given.line))
    for other in np.flatnonzero(given.fewest != given.fewest[source[given.line]])[:1]:
        whose = entries.describe(given.line[other])
        raise CellError(f"Two rows give other births of {whose}.", int(given.row[other]), BIRTHS)
    if (lacking := whole.line[source[whole.line] < 0]).size:
        notes.append(
            "Ages 0-4 stay together. To set infants apart, give the births and those of them who "
            f"died wherever the population is 0-4, as it is for {entries.describe(lacking[0])}."
        )
        return people
    born = given.where(source[whole.line])
    for wrong in np.flatnonzero(born.fewest > whole.fewest)[:1]:
        raise CellError(
            f"The surviving births of {entries.describe(born.line[wrong])}, are more than the "
            "whole population aged 0-4.",
            int(born.row[wrong]),
            BIRTHS,
        )
    notes.append(
        "The population aged 0-4 was split: infants are the births of the year to mid-year, less "
        "those of them who died."
    )
    one, rest = np.ones(len(whole.row)), whole.fewest - born.fewest
    infants = whole._replace(end=one, fewest=born.fewest, most=born.fewest)
    children = whole._replace(start=one, fewest=rest, most=rest)
    return people.where(~is_whole).followed_by(infants).followed_by(children)


def common_ages(counts: Counts, notes: list[str]) -> tuple[int, ...]:
    """Where the narrowest groups start that no span straddles."""
    counts = counts.where(counts.start >= 0)
    spans = sorted(
        map(Age._make, set(zip(counts.start.tolist(), counts.end.tolist(), strict=True)))
    )
    starts = sorted({int(span.start) for span in spans})
    ages = tuple(age for age in starts if not any(span.start < age < span.end for span in spans))
    if len(ages) < _FEWEST_GROUPS:
        raise CellError(
            f"A life table needs at least {_FEWEST_GROUPS} age groups that all rows agree on.",
            int(counts.row[np.argmax(np.minimum(counts.end, 100) - counts.start)]),
            AGE,
        )
    groups = map(Age, ages, (*ages[1:], math.inf))
    if merged := [str(each) for each in groups if any(each.start < a < each.end for a in starts)]:
        notes.append(
            f"The age groups differ between rows, so counts were added up to {name_some(merged)}."
        )
    return ages


def tabulated(counts: Counts, ages: Sequence[int], entries: Entries) -> Floats:
    """The fewest and the most by line and age. An extra, last column is for unknown ages."""
    group = np.where(counts.start < 0, len(ages), np.searchsorted(ages, counts.start, "right") - 1)
    cell, size = counts.line * (len(ages) + 1) + group, entries.lines * (len(ages) + 1)
    sums = [np.bincount(cell, limit, size) for limit in (counts.fewest, counts.most)]
    return np.reshape(sums, (2, *entries.shape, len(ages) + 1))
