"""Reads age labels, one at a time and then as a set."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from tfrdesk.core.age import Age
from tfrdesk.importing.words.vocabulary import MONTHS, NUMBERS, any_of

Form = Literal["exact", "range", "single", "bare"]


class Spelling(NamedTuple):
    """An age as one label has it. Only the ``exact`` form is sure before its fellows are seen."""

    age: Age
    form: Form


_N = r"(\d{1,3})"
_UNIT = f"(?: {any_of('years')})"
_YEARS = f"{_UNIT}*"
_TO, _AND = any_of("to", "-"), any_of("and", "-")
_UNDER, _OVER = any_of("under", "<"), any_of("over", "+")
_PATTERNS = {
    name: re.compile(rf"(?<!\S){pattern}(?!\S)")
    for name, pattern in {
        "from and below": rf"{_N}{_YEARS} (?:{_OVER} )?{_N}{_YEARS} {any_of('below')}",
        "to under": rf"{_N}{_YEARS}(?: {_TO})? {_UNDER} {_N}{_YEARS}",
        "half open": rf"\[ {_N}(?: -)? {_N} [)\[]",
        "and over": rf"{_N}{_YEARS}(?: {_AND})? {_OVER}{_YEARS}",
        "at least": rf"(?:{any_of('at_least', '>', '>=')}|^\+) {_N}{_YEARS}",
        "and under": rf"{_N}{_YEARS} (?:{_AND} {any_of('less')}|{any_of('or_less')}){_YEARS}",
        "below": rf"{_N}{_YEARS} {any_of('below')}",
        "range": rf"{_N}{_YEARS}(?: {_TO})? {_N}{_YEARS}",
        "at most": rf"(?:{any_of('up_to', '<=')}|^-) {_N}{_YEARS}",
        "under": rf"{_UNDER} (\d{{1,3}}|{'|'.join(sorted(NUMBERS))}){_YEARS}",
        "year of life": rf"(?:{_N} (?:st|nd|rd|th)|(first)) year(?: of life)?",
        "dangling": rf"{_N} -(?: years| ar)?$",
        "single": rf"{_N}{_UNIT}+",
        "after a word": rf"(?:age|aged|ages|edad|idade|alter|alt|y) {_N}",
        "bare": _N,
    }.items()
}
PART_OF_A_YEAR = re.compile(rf"\d {any_of('part_of_a_year')}(?!\S)")
_MONTHS_OF_AGE = re.compile(rf"(?<!\S){_N} {_TO} {_N} (?:months|meses|mois|monate)\b")
_NUMBER_WORDS = NUMBERS | {"first": 1}
_OLDEST = 150
_OPEN_ENDED = re.compile(r"^(y open|open (- )?ended( age class)?)$")
OPEN_ENDED = Age(_OLDEST, math.inf)
"""Stands for all the ages above the last that a population has, until those are known."""


def find_age(words: str) -> tuple[Spelling, tuple[int, int]] | None:
    """The age among these tokens, which are joined by spaces, and where it stands."""
    if months := _MONTHS_OF_AGE.search(words):
        start, end = int(months[1]) / 12, (int(months[2]) + 1) / 12
        is_whole = start.is_integer() and end.is_integer() and start < end
        return (Spelling(Age(start, end), "exact"), months.span()) if is_whole else None
    if open_ended := _OPEN_ENDED.search(words):
        return Spelling(OPEN_ENDED, "exact"), open_ended.span()
    if PART_OF_A_YEAR.search(words):
        return None
    for name, pattern in _PATTERNS.items():
        if match := pattern.search(words):
            numbers = [_NUMBER_WORDS.get(x) or int(x) for x in match.groups() if x]
            spelling = _spelling(name, numbers[0], numbers[-1])
            is_sane = 0 <= spelling.age.start < spelling.age.end and max(numbers) <= _OLDEST
            if is_sane:
                return spelling, match.span()
            if not re.fullmatch(r"\d+ \d", match[0]):  # In "Under 20 1", the 1 marks a footnote.
                break
    return None


def _spelling(pattern: str, first: int, last: int) -> Spelling:
    if pattern == "dangling":  # "12-" starts a list, and "85-" ends one.
        pattern = "and over" if first >= 40 else "and under"
    match pattern:
        case "to under" | "from and below" | "half open":
            return Spelling(Age(first, last), "exact")
        case "and over" | "at least":
            return Spelling(Age(first, math.inf), "exact")
        case "and under" | "at most":
            return Spelling(Age(0, first + 1), "exact")
        case "year of life":
            return Spelling(Age(first - 1, first), "exact")
        case "under" | "below":
            return Spelling(Age(0, first), "exact")
        case "range":
            return Spelling(Age(first, last + 1), "range")
    return Spelling(Age(first, first + 1), "bare" if pattern == "bare" else "single")


def overlaps(age: Age, others: Iterable[Age]) -> bool:
    return any(age.start < other.end and other.start < age.end for other in others)


def finest(ages: Iterable[Age]) -> list[Age]:
    """The narrowest groups that don't overlap, in order."""
    chosen: list[Age] = []
    for age in sorted(ages, key=lambda each: (each.end - each.start, -each.start)):
        if age.start >= 0 and not overlaps(age, chosen):
            chosen.append(age)
    return sorted(chosen)


def gaps_in(wanted: Iterable[Age], ages: Iterable[Age]) -> list[Age]:
    """The parts of the ``wanted`` spans that none of the ``ages`` reaches."""
    gaps, in_order = [], sorted(ages)
    for start, end in wanted:
        reached = start
        for age in (*in_order, Age(end, end)):
            if reached < min(age.start, end):
                gaps.append(Age(reached, min(age.start, end)))
            reached = max(reached, age.end)
    return gaps


def undo_date(text: str) -> str:
    """Excel turns 1-4, 5-9 and 10-14 into dates."""
    parts = re.split(r"[-/. ]+", text.lower().removesuffix("."))
    if len(parts) == 3 and all(map(str.isdigit, parts)):
        small = [int(part) for part in parts if len(part) < 4]
        pair = (10, 14) if "2014" in parts and set(small) == {1, 10} else tuple(sorted(small[:2]))
    elif len(parts) == 2 and any(part[:3] in MONTHS for part in parts):
        pair = tuple(sorted(int(p) if p.isdecimal() else MONTHS.get(p[:3], 0) for p in parts))
    else:
        return text
    return f"{pair[0]}-{pair[1]}" if pair in ((1, 4), (5, 9), (10, 14)) else text


def are_group_starts(spellings: Sequence[Spelling]) -> bool:
    """Whether lone numbers, as in 0, 1, 5, 10, each open a group."""
    if any(spelling.form == "range" for spelling in spellings):
        return False
    starts = sorted({each.age.start for each in spellings if each.form in ("single", "bare")})
    steps = Counter(after - before for before, after in pairwise(starts))
    return steps[5] + steps[10] >= 2


def settle(spellings: Sequence[Spelling], as_starts: bool) -> list[Age]:
    """What each label means, given the others."""
    starts = sorted({spelling.age.start for spelling in spellings})
    following = dict(pairwise(starts))
    # 0-5, 5-10 share their ends, where 0-4, 5-9 don't.
    ends = [spelling.age.end for spelling in spellings if spelling.form == "range"]
    shared = {end for end in ends if end - 1 in starts and end not in starts}
    all_share = len(shared) > sum(end in starts for end in set(ends))
    spelt = {spelling.age for spelling in spellings}

    def meaning(spelling: Spelling) -> Age:
        start, end = spelling.age
        is_shared = all_share or (end in shared and Age(start, end - 1) not in spelt)
        if spelling.form == "range" and end - start > 1 and is_shared:
            return Age(start, end - 1)
        if spelling.form in ("single", "bare"):
            if start not in following and start >= 65:
                return Age(start, math.inf)
            if as_starts:
                gap = following.get(start, math.inf) - start
                widest = 10 if start % 5 == 0 or start == 1 else 5 - start % 5
                return Age(start, start + (gap if gap <= widest else 5 - start % 5))
        return spelling.age

    return [meaning(spelling) for spelling in spellings]


def decode_groups(totals: dict[int, float]) -> dict[int, Age]:
    """Five-year groups from their serial numbers, given the people that each holds."""
    codes = sorted(code for code in totals if code < 90)
    rest = sum(totals[code] for code in codes[1:])
    if abs(totals[codes[0]] - rest) <= 0.02 * rest:
        codes.pop(0)  # All ages together.
    has_infants = len(codes) > 1 and totals[codes[0]] < 0.45 * totals[codes[1]]
    starts = [0, *([1] if has_infants else []), *range(5, 5 * len(codes) + 5, 5)][: len(codes)]
    return dict(zip(codes, map(Age, starts, [*starts[1:], math.inf]), strict=True))
