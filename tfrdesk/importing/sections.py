"""Labels that stand once above a block of rows, such as "Females" or an area's name."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from tfrdesk.importing import dimension
from tfrdesk.importing.ages import Spelling
from tfrdesk.importing.dimension import Dimension
from tfrdesk.importing.facets import UNSAID
from tfrdesk.importing.grid import Grid, Ints, Mask
from tfrdesk.importing.labels import Label, Measure, Sex, read_labels

SECTIONS = "sections"
_MOST_NAMES_TO_READ = 5000
_Value = TypeVar("_Value")


class Sections:
    """Collects the headings of sections, then says which one each row of the body is under."""

    def __init__(self, grid: Grid, body: Ints, has_numbers: Mask) -> None:
        self._size = len(body)
        self.is_heading: Mask = ~has_numbers & ((grid.codes[body] != 0).sum(axis=1) <= 2)
        rows = np.flatnonzero(self.is_heading)
        texts = dimension.of_texts(
            "", [" ".join(filter(None, grid.row(body[row]))) for row in rows]
        )
        labels = [
            _whole_name(*pair) for pair in zip(read_labels(texts.levels), texts.levels, strict=True)
        ]
        self._headings = {
            int(row): labels[code] for row, code in zip(rows, texts.codes, strict=True)
        }

    def take_from(self, column: Dimension, labels: list[Label], is_stranger: Mask) -> None:
        """In a column of ages, "Male" or "Kent" heads a section even with its total beside it."""
        strangers = is_stranger[column.codes] & ~column.is_blank
        for row in np.flatnonzero(strangers & ~self.is_heading).tolist():
            label = labels[column.codes[row]]
            stands_alone = 0 < row < self._size - 1 and not (
                strangers[row - 1] or strangers[row + 1]
            )
            is_subtotal = (
                label.is_total and not label.rest and label.sex is None and not stands_alone
            )
            if label.measure is not Measure.OTHER and not is_subtotal:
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

        def sex_of(label: Label) -> Sex | None:
            return (
                Sex.BOTH if label.sex is None and label.is_total and not label.rest else label.sex
            )

        values, places = self._carried(sex_of)
        return np.array([*values, default.sex or Sex.BOTH])[places]

    def measures(self) -> Ints:
        values, places = self._carried(
            lambda each: each.measure if each.measure or each.rest else None
        )
        return np.array([*values, Measure.UNSTATED])[places]

    def periods(self, default: Label) -> Dimension:
        values, places = self._carried(lambda label: label.period or None)
        periods = dimension.of_texts("period", [*values, default.period if values else ""])
        return replace(periods, codes=periods.codes[places])

    def names(self) -> list[Dimension]:
        values, places = self._carried(lambda label: label.rest or None)
        names = dimension.of_texts(SECTIONS, [*values, ""])
        return [replace(names, codes=names.codes[places])] if values else []

    def ages(self) -> list[Spelling]:
        return self._carried(_plain_age)[0]

    def age_of_row(self) -> Ints:
        """A place in ``ages()``, or -1."""
        return self._carried(_plain_age)[1]

    def _carried(self, part: Callable[[Label], _Value | None]) -> tuple[list[_Value], Ints]:
        """This part of each heading that has it, and for each row the one in force, or -1."""
        parts = {row: part(label) for row, label in sorted(self._headings.items())}
        found = {row: value for row, value in parts.items() if value is not None}
        places = np.searchsorted(list(found), np.arange(self._size), side="right") - 1
        return list(found.values()), places


def _whole_name(label: Label, text: str) -> Label:
    """Keeps the "La" of "La Rioja", which alone would be a word of no account."""
    is_only_a_name = (
        label.rest and not (label.period or label.age or label.measure) and label.sex is None
    )
    return replace(label, rest=text) if is_only_a_name else label


def _plain_age(label: Label) -> Spelling | None:
    return label.age if label.age and label.age.form != "bare" and not label.rest else None
