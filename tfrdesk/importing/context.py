"""What titles, sheet names and file names say about a whole table."""

import re
from dataclasses import replace
from pathlib import PurePosixPath

from tfrdesk.importing.labels import Label, Measure, Sex, read_label, read_labels


def stem_of(name: str) -> str:
    return re.sub(r"(\.[A-Za-z]{2,4})+$", "", PurePosixPath(name).name)


def read_context(name: str, titles: list[str]) -> Label:
    """The sex, period and measure that go without saying in the table, and a name for its area."""
    stem = stem_of(name)
    own = read_labels([stem])[0]
    said = [read_label(title) for title in reversed(titles) if not _is_a_date_stamp(title)]
    # A title that mentions one sex in passing, as "per 1,000 women" does, isn't about one sex.
    sexes = [
        each.sex for each in (own, *said) if each.sex is not None and each.measure != Measure.OTHER
    ]
    periods = [each.period for each in (own, *said) if each.period]
    if re.search(r"(?i)wpp|\d{4}-\d\d-\d\d", stem) and own.period:
        periods.pop(0)  # The date of a revision or a download.
    measures = [
        each.measure
        for each in (*reversed(said), own)
        if each.measure not in (Measure.UNSTATED, Measure.OTHER)
    ]
    label = Label(
        sex=sexes[0] if sexes else Sex.BOTH,
        period=periods[0] if periods else "",
        measure=measures[0] if measures else Measure.UNSTATED,
    )
    return replace(label, rest=_area_in(titles) or re.sub(r"([-_ ,]+(19|20)\d\d)+$", "", stem))


def _is_a_date_stamp(title: str) -> bool:
    stamps = (
        r"modified|updated|download|extract|generated|export|created|printed|©|revision|release"
    )
    return bool(re.search(stamps, title, re.I))


def _area_in(titles: list[str]) -> str:
    """As in "Sweden, Population size"."""
    place, comma, subject = (titles[0] if titles else "").partition(",")
    label = read_label(place)
    is_plain_name = label.rest and not (
        label.measure or label.period or any(map(str.isdigit, place))
    )
    return place if comma and is_plain_name and read_label(subject).measure else ""
