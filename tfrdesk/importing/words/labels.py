"""Takes a heading or a row's label apart: its age, sex, period and measure, and what is left."""

import re
from collections.abc import Sequence, Set
from dataclasses import dataclass, replace
from enum import IntEnum

from tfrdesk.importing.words import ages, cells, periods, shorthand, vocabulary
from tfrdesk.importing.words.ages import Spelling
from tfrdesk.importing.words.vocabulary import tokens


class Sex(IntEnum):
    BOTH = 0
    FEMALE = 1
    MALE = 2


class Measure(IntEnum):
    UNSTATED = 0
    POPULATION = 1
    DEATHS = 2
    BIRTHS = 3
    RATE = 4
    FERTILITY_RATE = 5
    DEATH_RATE = 6
    Q5 = 7
    TFR = 8
    STANDARD_ERROR = 9
    MARGIN_OF_ERROR = 10
    OTHER = 11
    """Percentages, ratios and all else that must not be taken for a count."""


ERRORS = (Measure.STANDARD_ERROR, Measure.MARGIN_OF_ERROR)
ASIDES = (*ERRORS, Measure.OTHER)
"""Figures about the counts, rather than counts."""


@dataclass(frozen=True)
class Label:
    age: Spelling | None = None
    sex: Sex | None = None
    period: str = ""
    measure: Measure = Measure.UNSTATED
    is_total: bool = False
    rest: str = ""
    """The words that are none of these, such as an area's name, as the file spells them."""
    date: str = ""
    """The period in full, such as 2020-07-01."""

    @property
    def dated(self) -> periods.Dated:
        return periods.Dated(self.period, self.date)

    @property
    def sex_or_total(self) -> Sex | None:
        return Sex.BOTH if self.sex is None and self.is_total else self.sex

    def over(self, lower: "Label") -> "Label":
        """The meaning of a heading with ``lower`` beneath it."""
        highest = max(self.measure, lower.measure)
        return Label(
            lower.age or self.age,
            self.sex if lower.sex is None else lower.sex,
            lower.period or self.period,
            highest if highest in ASIDES else lower.measure or self.measure,
            lower.is_total or self.is_total,
            date=lower.date or self.date,
        )


_UNIT = re.compile(
    r"\b(?:(?:per|por|pour|je|pro|cada|на|in|en|em|x) )+(?:1|10|100)(?: ?000)*\b|"
    r"\b000 ?s?\b(?= \)|$)(?<!^000)|"
    r"\b(?:(?:per|por|pour) )?(?:thousands?|miles|milliers|milhares|mil|mille|tausend|millions?)\b"
)
_Q5 = re.compile(
    r"\b(q 5|5 q 0|u 5 mr|q 0 5|(under|menores de|moins de) (- )?(5|five|cinco)\b.*mortal\w+|"
    r"mortal\w+ .*(under|menores de|moins de) (- )?(5|five|cinco)|child mortality)\b"
)
_TFR = re.compile(
    r"\b(tfr|tgf|tft|isf|icf|total fertility|fertility rate total|global de fecundidad)\b"
)
_STANDARD_ERROR = re.compile(
    r"\b((standard|std) err(or)?s?|stderr|erro(r|eur)? (- )?(estandar|padrao|type)|"
    r"standardfehler)\b|(?<=\d )se$|(?<=male )se$|(?<=males )se$"
)
_FOOTNOTE = re.compile(r"(?<=\S) ?(\(\d\d?\)|\[[^\]]*note[^\]]*\]|\[\d\d?\]|[¹²³*]+|\b\d/)$")
_FRACTION_OR_GROUPED = re.compile(r"±?\d{1,3}(([ ,.]\d{3})+([.,]\d+)?|[.,]\d+)")
_WORD = re.compile(r"[^\s!|;_]+")
_YES_AND_NO = (("1", "0"), ("true", "false"), ("yes", "no"))
_LEGEND_ENTRY = re.compile(r"(\d) ?[=:] ?([^\W\d]+)")
_KNOWN = (
    vocabulary.FILLER.union(vocabulary.FEMALE, vocabulary.MALE, vocabulary.BOTH_SEXES)
    .union(vocabulary.CHILDREN, vocabulary.TOTAL, vocabulary.VALUE, vocabulary.POPULATION)
    .union(vocabulary.DEATHS, vocabulary.BIRTHS, vocabulary.FERTILITY, vocabulary.MORTALITY)
    .union(vocabulary.RATE, vocabulary.NOT_COUNTS)
)
_SURELY_NOT_COUNTS = vocabulary.NOT_COUNTS - {"%", "median"}
"""A q5 or a TFR may be a percentage or a median, but none of these."""


def read_labels(texts: Sequence[str]) -> list[Label]:
    """Labels that belong together, such as one row of headings, explain each other's shorthand."""
    unpacked = shorthand.spelt_out(texts)
    initials = _sex_initials({token for text in unpacked for token in tokens(text)})
    if len(unpacked) > 3 and all("m" in tokens(text) for text in unpacked):
        initials.setdefault("m", Sex.MALE)  # The women are in another table.
    return [read_label(text, initials) for text in unpacked]


def has_ages(labels: Sequence[Label], fewest: int) -> bool:
    """Whether the numbers in these headings are ages, rather than those of Count1 and Count2."""
    spellings = {label.age for label in labels if label.age}
    are_ages = any(each.form != "bare" or each.age.start >= 15 for each in spellings)
    return are_ages and len(spellings) >= fewest


def sex_codes(heading: str, levels: list[str]) -> dict[str, Sex]:
    """From a heading such as "Sex (1=female, 2=male)", or "Female" over ones and zeros."""
    legend = {code: read_label(word).sex_or_total for code, word in _LEGEND_ENTRY.findall(heading)}
    if Sex.FEMALE in legend.values():
        return {code: sex for code, sex in legend.items() if sex is not None}
    label, written = read_label(heading), {level.lower() for level in levels if level}
    if label.sex in (Sex.FEMALE, Sex.MALE) and not (label.age or label.measure or label.period):
        other = Sex.MALE if label.sex is Sex.FEMALE else Sex.FEMALE
        for yes, no in _YES_AND_NO:
            if written == {yes, no}:
                return {yes: label.sex, no: other}
    return {}


def _sex_initials(seen: set[str]) -> dict[str, Sex]:
    """M is male beside F or W, but mujer or mulher beside H."""
    # Alone, these are children of either sex, and part of the Isle of Man.
    pairs = (("ninos", "ninas"), ("man", "woman"), ("man", "kvinnor"), ("man", "vrouw"))
    initials = {male: Sex.MALE for male, female in pairs if female in seen}
    if not seen.isdisjoint(vocabulary.FEMALE):
        initials |= dict.fromkeys(("persons", "people", "personas", "personen"), Sex.BOTH)
    for female, male in ("fm", "wm", "fh", "mh", "km"):
        if {female, male} <= seen:
            return initials | {female: Sex.FEMALE, male: Sex.MALE} | dict.fromkeys("tb", Sex.BOTH)
    if {"c", "w"} <= seen:  # Children and women.
        return initials | {"c": Sex.BOTH, "w": Sex.FEMALE}
    return initials | ({"f": Sex.FEMALE, "t": Sex.BOTH} if "f" in seen else {})


def read_label(text: str, initials: dict[str, Sex] | None = None) -> Label:
    text, initials = _FOOTNOTE.sub("", cells.as_label(text[:500])), initials or {}
    text = vocabulary.closed_up(text)
    if _FRACTION_OR_GROUPED.fullmatch(text):
        return Label(rest=text)
    words = list(_WORD.finditer(text))
    owners = [word for word in words for _ in tokens(word[0])]
    left = [token for word in words for token in tokens(word[0])]
    written = list(left)

    def strike_out(span: tuple[int, int]) -> None:
        joined = " ".join(left)
        first, last = joined.count(" ", 0, span[0]), joined.count(" ", 0, span[1])
        left[first : last + 1] = ["_"] * (last + 1 - first)

    period = periods.dated(periods.PERIOD.search(" ".join(left)))
    for pattern in (periods.PERIOD, _UNIT, _Q5, _TFR, _STANDARD_ERROR):
        if match := pattern.search(" ".join(left)):
            strike_out(match.span())
    found = ages.find_age(" ".join(left))
    if found:
        strike_out(found[1])
    unknown = [
        (owner, token)
        for owner, token in zip(owners, left, strict=True)
        if token != "_" and token not in _KNOWN and token not in initials
    ]
    if found and found[0].form != "bare" and all(len(x) == 1 and x.isdigit() for _, x in unknown):
        unknown = []  # The marks of footnotes.
    names = [token for _, token in unknown if len(token) > 2 and token.isalpha()]
    plain = [word for word in written if word not in initials]
    measure = _measure(plain, has_a_name=not vocabulary.NOT_COUNTS_ALONE.issuperset(names))
    label = Label(
        age=found[0] if found else None,
        sex=_sex(left, initials),
        period=period.years,
        date=period.date,
        measure=measure,
        is_total=not vocabulary.TOTAL.isdisjoint(left),
        rest=text[unknown[0][0].start() : unknown[-1][0].end()].strip(":,") if unknown else "",
    )
    # The number in "District 5" is no age.
    has_a_word = any(len(token) > 1 for _, token in unknown)
    if label.age and label.age.form == "bare" and has_a_word and label.sex is None:
        return replace(label, age=None, rest=text)
    return label


def _sex(words: list[str], initials: dict[str, Sex]) -> Sex | None:
    by_word = [(vocabulary.FEMALE, Sex.FEMALE), (vocabulary.MALE, Sex.MALE)]
    named = {sex for spellings, sex in by_word if not spellings.isdisjoint(words)}
    named = named or {initials[word] for word in words if word in initials}
    if len(named) == 1:
        return named.pop()
    is_both = named or not (vocabulary.BOTH_SEXES | vocabulary.CHILDREN).isdisjoint(words)
    return Sex.BOTH if is_both else None


def _measure(words: list[str], has_a_name: bool) -> Measure:
    def has(spellings: Set[str]) -> bool:
        return not spellings.isdisjoint(words)

    joined = " ".join(words)
    is_rate = has(vocabulary.RATE) or bool(
        re.search(r"\b(per|por|pour|je|pro|на) (1|mil|thous|wom)", joined)
    )
    if re.search(r"\b(mean|average) population( \S+)?$", joined) and not has(vocabulary.AGE):
        return (
            Measure.OTHER if has(_SURELY_NOT_COUNTS - {"mean", "average"}) else Measure.POPULATION
        )
    is_error = bool(_STANDARD_ERROR.search(joined))
    if is_error or "moe" in words or "margin of error" in joined:
        is_of_counts = not (is_rate or has(vocabulary.NOT_COUNTS - {"margin", "moe", "error"}))
        if is_of_counts and not has({"relative", "rse"}):
            return Measure.STANDARD_ERROR if is_error else Measure.MARGIN_OF_ERROR
        return Measure.OTHER
    is_other = (
        has(_SURELY_NOT_COUNTS)
        or (has(vocabulary.NOT_COUNTS_ALONE) and (is_rate or not has_a_name))
        or bool(re.search(r"per 100 (fe)?males|\b(per|pour) cent\b|\bpor c[ie]+nto\b", joined))
    )
    tests = (
        (is_other, Measure.OTHER),
        (bool(_Q5.search(joined)), Measure.Q5),
        (bool(_TFR.search(joined)), Measure.TFR),
        (has(vocabulary.NOT_COUNTS), Measure.OTHER),
        (has(vocabulary.FERTILITY) or (is_rate and has(vocabulary.BIRTHS)), Measure.FERTILITY_RATE),
        (has(vocabulary.MORTALITY) or (is_rate and has(vocabulary.DEATHS)), Measure.DEATH_RATE),
        (is_rate, Measure.RATE),
        (has(vocabulary.DEATHS), Measure.DEATHS),
        (has(vocabulary.BIRTHS), Measure.BIRTHS),
        (has(vocabulary.POPULATION), Measure.POPULATION),
    )
    return next((measure for applies, measure in tests if applies), Measure.UNSTATED)
