"""What titles, sheet names and file names say about a whole table."""

import re
from dataclasses import replace
from pathlib import PurePosixPath

from tfrdesk.importing.words import vocabulary
from tfrdesk.importing.words.labels import Label, Measure, Sex, read_label, read_labels
from tfrdesk.importing.words.vocabulary import mentions, tokens

_DATE_STAMP = re.compile(
    r"modified|updated|download|extract|generated|export|created|printed|©|copyright|revision|"
    r"release|published|accessed|retrieved|elaboraci|consulta|actualiza|atualiza|mise à jour|"
    r"erstellt|abgerufen|population prospects",
    re.I,
)
_CITATION = re.compile(r"(sources?|fuente|fonte|quelle|notes?|notas?)\b", re.I)
_DATE_IN_A_NAME = re.compile(r"wpp.?\d{4}|\d{4}-\d\d-\d\d(T[\d.:_-]+)?|20\d{6,}", re.I)
_NUMBERED_SHEET = re.compile(
    r"(sheet|table|tab|data|hoja|cuadro|tabla|tabela|planilha|feuille|feuil|tableau|tabelle)"
    r"[ _]?[\d.]+",
    re.I,
)
_PAIRED = (Measure.POPULATION, Measure.DEATHS, Measure.BIRTHS)
_UNNAMED = "Unnamed area"


def read_context(name: str, titles: list[str]) -> Label:
    """What goes without saying in the table, and in ``rest`` a name for its area."""
    stem = re.sub(r"(\.[A-Za-z]{2,4})+$", "", PurePosixPath(name).name)
    own = read_labels([_DATE_IN_A_NAME.sub("", stem)])[0]
    said = [_read_title(title) for title in titles]
    nearest_first = [own, *reversed(said)]
    # A title that mentions one sex in passing, as "per 1,000 women" does, isn't about one sex.
    sexes = [x.sex for x in nearest_first if x.sex is not None and x.measure != Measure.OTHER]
    cited = [x for title, x in zip(titles, said, strict=True) if _CITATION.match(title)]
    periods = [x.period for x in sorted(nearest_first, key=cited.__contains__) if x.period]
    measures = [
        x.measure for x in (*said, own) if x.measure not in (Measure.UNSTATED, Measure.OTHER)
    ]
    ages = [
        label.age
        for title, label in zip(titles, said, strict=True)
        if label.age and label.age.form != "bare" and mentions(title[:10], vocabulary.AGE)
    ]
    is_of_a_sex = bool(sexes) or any("persons" in tokens(title) for title in titles)
    return Label(
        age=ages[-1] if ages else None,
        sex=sexes[0] if sexes else Sex.BOTH,
        period=periods[0] if periods else "",
        measure=measures[0] if measures else Measure.UNSTATED,
        rest=_area_in(titles) or _area_called(stem, own, is_of_a_sex),
    )


def _read_title(title: str) -> Label:
    """Up to any date of publication, whose year is not that of the table."""
    stamp = _DATE_STAMP.search(title)
    return replace(read_label(title[: stamp.start()]), period="") if stamp else read_label(title)


def _area_called(stem: str, label: Label, is_of_a_sex: bool) -> str:
    """Sheets of each sex, or of deaths and of population, must come out as the same area."""
    if is_of_a_sex and _NUMBERED_SHEET.fullmatch(stem):
        return _UNNAMED
    if label.sex is not None or not label.rest or label.measure in _PAIRED:
        return label.rest or _UNNAMED
    return re.sub(r"([-_ ,]+(19|20)\d\d)+$", "", stem)


def _area_in(titles: list[str]) -> str:
    """As in "Sweden, Population size"."""
    place, comma, subject = (titles[0] if titles else "").partition(",")
    label = read_label(place)
    is_plain_name = label.rest and not (
        label.measure or label.period or any(map(str.isdigit, place))
    )
    return place if comma and is_plain_name and read_label(subject).measure else ""
