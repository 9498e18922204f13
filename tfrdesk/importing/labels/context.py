"""What titles, sheet names and file names say about a whole table."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from tfrdesk.importing.labels.labelled import UNNAMED
from tfrdesk.importing.words import periods, vocabulary
from tfrdesk.importing.words.labels import ASIDES, Label, Measure, Sex, read_label, read_labels
from tfrdesk.importing.words.vocabulary import mentions, tokens

_STAMP = re.compile(rf"(?<!\S){vocabulary.any_of('stamps')}(?!\S)")
_NO_PERIODS = re.compile(
    # A table's number, an edition of the boundaries, a copyright, and a time of day's date.
    rf"(?<!\S){vocabulary.any_of('table', 'c')} (?:\) )?(?:no |nr )?\d+(?: - \d+(?= |$))?|"
    rf"(?<!\S){vocabulary.any_of('editions')} (?:\S+ ){{0,3}}?\d{{4}}|"
    r"\d{4} (?:boundar\w+|edition|revision|based?|- based|vintage)\b|\d{5} - \d{4}"
)
_CLOCK = re.compile(r"\d:\d\d|©")
_AS_OF = re.compile(rf"(?<!\S){vocabulary.any_of('as_of')} \d|現在")
_USUAL_DATES = ("01-01", "12-31", "06-30", "07-01", "10-01")
_DATE_IN_A_NAME = re.compile(
    r"wpp.?\d{4}|\d{4}[-_.]\d\d[-_.]\d\d([T _][\d.:_-]+)?|\d\d[-_.]\d\d[-_.]\d{4}|20\d{6,}", re.I
)
_NUMBERED_SHEET = re.compile(rf"{vocabulary.any_of('table', 't')}( -)? \d[\d -]*[a-z]?")
_KEYS = vocabulary.AREA | vocabulary.NAME | {"entity", "reporting", ")", "of"}
_FOR_A_PLACE = re.compile(r"\bfor (?:the )?((?:[A-Z][a-z]+ ?(?:of )?){1,4}):")
_PAIRED = (Measure.POPULATION, Measure.DEATHS, Measure.BIRTHS)


def read_context(name: str, sheet: str, titles: list[str]) -> Label:
    """What goes without saying in the table, and in ``rest`` a name for its area."""
    stem = re.sub(r"(\.[A-Za-z]{2,4})+$", "", PurePosixPath(name).name)
    undated = _DATE_IN_A_NAME.sub("", stem)
    own = replace(read_labels([undated])[0], period=_period_in(undated))
    if sheet != name and not (lone := read_label(sheet)).rest:
        # A workbook's only sheet goes by the file's name, unless its own is a year or a sex.
        own = replace(
            own, sex=own.sex if lone.sex is None else lone.sex, period=lone.period or own.period
        )
    said = [_read_title(title) for title in titles]
    nearest_first = [own, *reversed(said)]
    # A title that mentions one sex in passing, as "per 1,000 women" does, isn't about one sex.
    sexes = [x.sex for x in nearest_first if x.sex is not None and x.measure not in ASIDES]
    years = _periods_by_rank(titles, said, own)
    measures = [x.measure for x in (*said, own) if x.measure not in (Measure.UNSTATED, *ASIDES)]
    ages = [
        label.age
        for title, label in zip(titles, said, strict=True)
        if label.age and label.age.form != "bare" and mentions(title[:10], vocabulary.AGE)
    ]
    return Label(
        age=ages[-1] if ages else None,
        sex=sexes[0] if sexes else Sex.BOTH,
        period=years[0] if years else "",
        measure=_measure(titles, measures),
        rest=area_in(titles) or _area_called(stem, own),
    )


def _measure(titles: list[str], measures: Sequence[Measure]) -> Measure:
    """The first that is named. "Unit: persons" goes for deaths too."""
    if not mentions(" ".join(titles), vocabulary.POPULATION - vocabulary.PEOPLE):
        measures = sorted(measures, key=lambda each: each is Measure.POPULATION)
    return measures[0] if measures else Measure.UNSTATED


def _periods_by_rank(titles: list[str], said: list[Label], own: Label) -> list[str]:
    """A period that stands alone comes first, then that in the table's title, then the file's."""
    ranked: list[tuple[float, str]] = [(1 if own.rest else -1, own.period)]
    for title, label in reversed(list(zip(titles, said, strict=True))):
        key, colon, value = title.partition(":")
        is_keyed = bool(colon) and not label.measure and len(tokens(value)) < 7
        if vocabulary.CITATION.match(title):
            ranked.append((2, label.period))
        elif not is_keyed or not label.rest or mentions(key, vocabulary.PERIOD | {"title"}):
            ranked.append((0 if label.measure or is_keyed or not label.rest else 0.5, label.period))
    return [period for _, period in sorted(ranked, key=lambda each: each[0]) if period]


def _read_title(title: str) -> Label:
    """Up to any date of publication, whose year is not that of the table."""
    words = " ".join(tokens(title))
    stamp = _STAMP.search(words)
    label = read_label(words[: stamp.start()] if stamp else title)
    return replace(label, period=_period_in(title))


def _period_in(title: str) -> str:
    words = " ".join(tokens(title.partition("©")[0]))
    words = _NO_PERIODS.sub("_", _STAMP.split(words)[0])
    for match in periods.PERIOD.finditer(words):
        years, date = periods.dated(match)
        # A full date is when the table was printed, unless it is given as that of a count.
        is_in_words = not (match["digits"] or match["iso"]) and read_label(title).measure
        is_of_a_count = date.endswith(_USUAL_DATES) or _AS_OF.search(words) or is_in_words
        if date.count("-") < 2 or (is_of_a_count and not _CLOCK.search(title)):
            return years
    return ""


def _area_called(stem: str, label: Label) -> str:
    """Sheets of each sex, or of deaths and of population, must come out as the same area."""
    if _NUMBERED_SHEET.fullmatch(" ".join(tokens(stem))):
        return UNNAMED
    if label.sex is not None or not label.rest or label.measure in _PAIRED:
        return label.rest or UNNAMED
    return re.sub(r"([-_ ,]+(19|20)\d\d)+$", "", stem)


def area_in(titles: list[str]) -> str:
    """As in "Area: Kent", "Kent, Population size", "Deaths by age, Kent" or "Deaths in Kent"."""
    for title in reversed(titles):
        key, colon, value = title.partition(": ")
        words = {word for word in tokens(key) if not word.isdigit()}
        if colon and words <= _KEYS and words & vocabulary.AREA and value:
            return " ".join([*re.findall(r"\d+", key), value])
    parts = (titles[0] if titles else "").split(", ")
    for place, subject in ((parts[0], parts[1:]), (parts[-1], parts[:-1])):
        label = read_label(place)
        is_plain_name = label.rest and not (label.measure or label.period or label.sex is not None)
        is_plain_name = is_plain_name and place[0].isupper() and not any(map(str.isdigit, place))
        if is_plain_name and len(place.split()) < 7 and read_label(" ".join(subject)).measure:
            return place
    for title in titles[:2]:
        label = read_label(title)
        if label.measure and (named := _FOR_A_PLACE.search(title)):
            return named[1]
        is_after_of = re.search(rf"\b(of|de|do|di|in|en|em|van) {re.escape(label.rest)}", title)
        is_proper = label.rest.istitle() and not re.search(r" [A-Z]", title.replace(label.rest, ""))
        if label.measure and label.rest and is_after_of and is_proper:
            return label.rest
    return ""
