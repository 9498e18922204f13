"""Labels that stand once above a block of rows, such as "Females" or an area's name."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from tfrdesk.importing.grids import dimension
from tfrdesk.importing.grids.dimension import Dimension
from tfrdesk.importing.grids.grid import Grid, Ints, Mask
from tfrdesk.importing.labels.labelled import UNSAID
from tfrdesk.importing.words import periods, vocabulary
from tfrdesk.importing.words.ages import Spelling
from tfrdesk.importing.words.labels import ASIDES, Label, Measure, Sex, read_labels

SECTIONS = "sections"
_WHOLE = "Total"
_MOST_NAMES_TO_READ = 5000
_KEYS = vocabulary.AREA | vocabulary.NAME | vocabulary.PERIOD
_CONTINUED = re.compile(rf"\W*\b(continu\w+|conclu\w+|{vocabulary.any_of('continued')})\W*$", re.I)
_PAGE_TITLE = re.compile(r"(table|tableau|tabla|tabela|tabelle|cuadro|page|pagina|seite) \d", re.I)
_Value = TypeVar("_Value")


class Sections:
    """Collects the headings of sections, then says which one each row of the body is under."""

    def __init__(self, grid: Grid, body: Ints, has_numbers: Mask, is_caption: Mask) -> None:
        self._size = len(body)
        is_short = (grid.codes[body] != 0).sum(axis=1) <= 2
        self.is_heading: Mask = is_caption | (is_short & ~has_numbers)
        rows = np.flatnonzero(self.is_heading)
        texts = dimension.of_texts("", [_caption(grid.row(body[row])) for row in rows])
        labels = [
            _whole_name(*pair) for pair in zip(read_labels(texts.levels), texts.levels, strict=True)
        ]
        # "Number" says nothing that a label can hold, but it ends a section of percentages.
        says_something = [
            label != Label() or vocabulary.mentions(text, vocabulary.VALUE)
            for label, text in zip(labels, texts.levels, strict=True)
        ]
        self._headings = {
            int(row): labels[code]
            for row, code in zip(rows, texts.codes, strict=True)
            if says_something[code] and (is_caption[row] or not _is_a_remark(texts.levels[code]))
        }

    def take_from(
        self, column: Dimension, labels: list[Label], rows: Mask, usual: str = ""
    ) -> None:
        """In a column of ages, "Male" or "Kent" heads a section even with its total beside it."""
        strangers = (rows & ~column.is_blank) | self.is_heading
        found = np.flatnonzero(strangers & ~self.is_heading)
        # "Total" heads a section only where "Males" or "Urban" does so in the same way.
        has_fellows = not all(labels[code].is_total for code in np.unique(column.codes[found]))
        for row in found.tolist():
            label = labels[column.codes[row]]
            stands_alone = (
                has_fellows
                and 0 < row < self._size - 1
                and not (strangers[row - 1] or strangers[row + 1])
            )
            is_subtotal = (
                label.is_total
                and (label.rest in ("", usual) or vocabulary.mentions(label.rest, vocabulary.AGE))
                and label.sex is None
                and not stands_alone
            )
            if label.measure not in ASIDES and not is_subtotal:
                named = _whole_name(label, column.levels[column.codes[row]])
                self._headings[row] = replace(named, measure=Measure.UNSTATED)

    def take_from_names(self, column: Dimension, rows: Mask) -> Mask:
        """Finds the rows in a column of names that are really totals of a sex. Malé is not one."""
        if len(column.levels) > _MOST_NAMES_TO_READ:
            return np.zeros(self._size, bool)
        labels = read_labels(column.levels)
        is_sex = np.array([each.sex is not None and not each.rest for each in labels])
        sexes = {each.sex for each, plain in zip(labels, is_sex, strict=True) if plain}
        if not {Sex.FEMALE, Sex.MALE} <= sexes or is_sex.mean() > 0.5:
            return np.zeros(self._size, bool)
        found = is_sex[column.codes] & rows
        self._headings |= {row: labels[column.codes[row]] for row in np.flatnonzero(found).tolist()}
        return np.asarray(found)

    def sexes(self, default: Label) -> Ints:
        if all(label.sex is None for label in self._headings.values()):
            return np.full(self._size, UNSAID)

        # "Total Malays" is of both sexes if there is a "Female Malays" too.
        split = {"", *(each.rest for each in self._headings.values() if each.sex is not None)}

        # Where each area has its sexes under it, an area's own rows are of both.
        names = sum(bool(each.rest) and each.sex is None for each in self._headings.values())
        are_inner = sum(each.sex is not None for each in self._headings.values()) >= 2 * names > 2

        def sex_of(label: Label) -> Sex | None:
            is_of_both = (label.is_total and label.rest in split) or (are_inner and label.rest)
            return Sex.BOTH if label.sex is None and is_of_both else label.sex

        values, places = self._carried(sex_of)
        return np.array([*values, default.sex or Sex.BOTH])[places]

    def measures(self) -> Ints:
        values, places = self._carried(
            lambda each: each.measure if each.measure or each.rest or each == Label() else None
        )
        return np.array([*values, Measure.UNSTATED])[places]

    def periods(self, default: Label) -> Dimension:
        has_periods = any(label.period for label in self._headings.values())
        first = default.period if has_periods else ""
        found = list({label.dated for label in self._headings.values() if label.period})
        names = dict(zip(found, periods.names_of(found), strict=True))
        return self._dimension("period", lambda label: names.get(label.dated), first)

    def names(self) -> list[Dimension]:
        """Places, and apart from them kinds of people such as "Urban"."""
        named = [label for label in self._headings.values() if label.rest]
        levels = {label.rest for label in set(named) if _is_a_kind(label)}
        levels = levels if len(levels) > 1 else set()  # Alone, "White" is a county.
        kinds = sum(label.rest in levels for label in named)
        has_sexes = any(label.sex is not None for label in self._headings.values())

        by_sex = {label.rest for label in named if label.sex is not None}
        totals = sum(label.is_total for label in named)

        def kind_of(label: Label) -> str | None:
            if label.rest in levels:
                return label.rest
            starts_a_place = label.rest and 2 * kinds > len(named)
            is_total = label == Label(is_total=True) and not has_sexes
            return _WHOLE if starts_a_place or is_total else None

        def place_of(label: Label) -> str | None:
            if not label.rest or label.rest in levels:
                return None
            is_of_all = label.is_total and label.sex is None and label.rest not in by_sex
            return f"{_WHOLE} {label.rest}" if is_of_all and len(named) > 2 * totals else label.rest

        return [
            *([self._dimension(SECTIONS, place_of, "")] if kinds < len(named) else []),
            *([self._dimension("subsections", kind_of, _WHOLE)] if kinds else []),
        ]

    def _dimension(self, title: str, part: Callable[[Label], str | None], first: str) -> Dimension:
        values, places = self._carried(part)
        texts = dimension.of_texts(title, [*values, first])
        return replace(texts, codes=texts.codes[places])

    def ages(self) -> tuple[list[Spelling], Ints]:
        """The ages that head sections, and each row's place among them, or -1."""
        return self._carried(_plain_age)

    def _carried(self, part: Callable[[Label], _Value | None]) -> tuple[list[_Value], Ints]:
        """This part of each heading that has it, and for each row the one in force, or -1."""
        parts = {row: part(label) for row, label in sorted(self._headings.items())}
        found = {row: value for row, value in parts.items() if value is not None}
        places = np.searchsorted(list(found), np.arange(self._size), side="right") - 1
        return list(found.values()), places


def _caption(row: list[str]) -> str:
    """Without the key in "Area name, Kent", or what is printed at the top of a further page."""
    filled = [text for text in row if text]
    # A full row is headings that come again, with the caption in their corner.
    *before, last = filled if len(filled) <= 2 else filled[:1]
    kept = [without_key(key) for key in before]
    text, continues = _CONTINUED.subn("", " ".join([*kept, last]).strip())
    return "" if continues and _PAGE_TITLE.match(text) else text


def without_key(text: str) -> str:
    """Nothing of "Area name", and only the code of "AREA # 01"."""
    key, code = re.fullmatch(r"(.*?)[ #:]*(\d*)", text, re.S).groups()  # type: ignore[union-attr]
    words = set(vocabulary.tokens(key))
    return code if words and words <= _KEYS else text


def _is_a_remark(text: str) -> bool:
    """A note between two blocks may mention a year or a sex, and head nothing."""
    is_sentence = len(text.split()) > 5 and text.endswith(".")
    return is_sentence or bool(vocabulary.CITATION.match(text))


def _is_a_kind(label: Label) -> bool:
    words = set(vocabulary.tokens(label.rest)) - vocabulary.FILLER - {"area", "areas", "zona"}
    return bool(words) and words <= vocabulary.BREAKDOWN_LEVELS


def _whole_name(label: Label, text: str) -> Label:
    """Keeps the "La" of "La Rioja", which alone would be a word of no account."""
    says_more = label.period or label.age or label.measure or label.is_total
    is_only_a_name = label.rest and not says_more and label.sex is None
    return replace(label, rest=text) if is_only_a_name else label


def _plain_age(label: Label) -> Spelling | None:
    return label.age if label.age and label.age.form != "bare" and not label.rest else None
