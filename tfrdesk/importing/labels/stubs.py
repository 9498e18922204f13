"""Reads the labels beside the numbers: in columns of their own, or heading a section of rows."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from tfrdesk.core.age import Age
from tfrdesk.core.arrays import Floats
from tfrdesk.importing.choices import Choices, Findings, Role
from tfrdesk.importing.grids import dimension
from tfrdesk.importing.grids.dimension import Dimension
from tfrdesk.importing.grids.grid import Ints, Mask
from tfrdesk.importing.labels import age_groups, sex_column
from tfrdesk.importing.labels.filling import filled_down
from tfrdesk.importing.labels.labelled import UNSAID, Facets
from tfrdesk.importing.labels.sections import Sections
from tfrdesk.importing.layout.table import Table
from tfrdesk.importing.words import cells, vocabulary
from tfrdesk.importing.words.labels import Label, Measure, read_label, read_labels

_FACETS = (Role.AGE, Role.SEX, Role.PERIOD)
_MOST_LABELS_TO_READ = 2000


class Stubs:
    """The labels of a table's body. ``read`` gives them for the rows that hold numbers."""

    def __init__(self, table: Table, choices: Choices, findings: Findings) -> None:
        grid, body, self._values = table.grid, table.body, table.value_columns
        self._grid, self._body, self._choices, self._findings = grid, body, choices, findings
        kinds = grid.kinds[np.ix_(body, np.array(self._values))]
        self._has_numbers = (kinds == cells.NUMBER).any(axis=1)
        self._keep: Mask = self._has_numbers | (kinds == cells.PLACEHOLDER).any(axis=1)
        is_caption = np.isin(body, table.captions)
        self._keep &= ~is_caption
        self._sections = Sections(grid, body, self._keep, is_caption)
        # A row whose only value is a slip of the keys still counts, so that it can be reported.
        self._keep |= kinds.any(axis=1) & ~self._sections.is_heading
        labelled = [each for each in table.columns if each.role not in (Role.VALUE, Role.IGNORE)]
        written = [
            (each, dimension.of_labels(grid, body, each.number, each.title)) for each in labelled
        ]
        self._columns = [
            (column, _recoded(labels, column.role, choices.read_as))
            for column, labels in filled_down(written)
        ]

    def read(self, default: Label) -> Facets:
        """``default`` is what the titles say, which holds until a section says otherwise."""
        by_role = {column.role: labels for column, labels in self._columns}
        others = [labels for column, labels in self._columns if column.role not in _FACETS]
        measure = self._measures([*others, *filter(None, map(by_role.get, _FACETS[:2]))])
        known, age, sex = self._ages(by_role.get(Role.AGE))
        if Role.SEX in by_role:
            sex = self._sexes(by_role[Role.SEX])
        period = self._periods(by_role[Role.PERIOD]) if Role.PERIOD in by_role else None
        if period and any(period.levels):
            # Among dated rows, one with neither a date nor a number only heads those below it.
            self._keep &= self._has_numbers | ~period.is_blank
        for labels in others:
            self._keep &= ~self._sections.take_from_names(labels, self._keep)
        if not known:
            spellings, of_row = self._sections.ages()
            known, age = age_groups.settle_ages(spellings, self._choices, self._findings)
            age = np.append(age, UNSAID)[of_row]
        facets = Facets(
            places=self._body,
            ages=known,
            age=age,
            sex=np.where(sex == UNSAID, self._sections.sexes(default), sex),
            measure=np.where(measure == Measure.UNSTATED, self._sections.measures(), measure),
            period=period or self._sections.periods(default),
            others=[*others, *self._sections.names()],
        )
        return facets.where(self._keep & ((age != UNSAID) | (not known)))

    def _ages(self, column: Dimension | None) -> tuple[list[Age], Ints, Ints]:
        """The ages, each row's among them, and the sex that a label like "Women 15-19" adds."""
        unsaid = np.full(len(self._body), UNSAID)
        if column is None:
            return [], unsaid, unsaid
        labels = age_groups.labels_of(column)
        known, places = age_groups.read_column(
            column, labels, self._sizes, self._choices, self._findings
        )
        for level, place in list(zip(column.levels, places, strict=True))[:_MOST_LABELS_TO_READ]:
            self._findings.meanings[level] = f"age {known[place]}" if place != UNSAID else "no age"
        self._sections.take_from(column, labels, places == UNSAID)
        sexes = [UNSAID if each.sex is None or not each.age else each.sex for each in labels]
        return known, places[column.codes], np.array(sexes)[column.codes]

    def _sizes(self) -> Floats:
        """The digits of each row's first number, as its decimal mark isn't known yet."""
        texts = dimension.of_column(self._grid, self._body, self._values[0], "")
        sizes = [float("".join(filter(str.isdecimal, text))[:15] or 0) for text in texts.levels]
        return np.array(sizes)[texts.codes]

    def _sexes(self, column: Dimension) -> Ints:
        labels = read_labels(column.levels)
        sexes = sex_column.read(column, labels, self._findings)
        for level, sex in list(zip(column.levels, sexes, strict=True))[:_MOST_LABELS_TO_READ]:
            self._findings.meanings[level] = "no sex" if sex is None else sex.name.lower()
        is_unknown = np.array([sex is None for sex in sexes])
        self._sections.take_from(column, labels, is_unknown)
        self._keep &= ~is_unknown[column.codes]
        return np.array([UNSAID if sex is None else sex for sex in sexes])[column.codes]

    def _periods(self, column: Dimension) -> Dimension:
        """Each label's year, unless two labels would then be one, as 1959- and 1959+ would."""
        labels = read_labels(column.levels) if len(column.levels) < 50_000 else []
        years = [label.period for label in labels]
        if 2 * sum(map(bool, years)) >= sum(map(bool, column.levels)):
            self._sections.take_from(column, labels, np.array([not year for year in years]))
        elif any(column.levels):
            self._findings.note(
                f"“{column.title}” holds codes, not years. They are kept as they are."
            )
        uses = dict(zip(*np.unique(years, return_counts=True), strict=True))
        levels = [
            year if year and uses[year] == 1 else level
            for year, level in zip(years, column.levels, strict=False)
        ]
        return replace(column, levels=levels or column.levels)

    def _measures(self, columns: list[Dimension]) -> Ints:
        """From a column such as "Indicator", or from labels such as "Males, % of all"."""
        measure: Ints = np.full(len(self._body), Measure.UNSTATED)
        roles = {column.number: column.role for column, _ in self._columns}
        for column in columns:
            is_area = roles[column.column or 0] in (Role.CODE, Role.NAME)
            if is_area or len(column.levels) > _MOST_LABELS_TO_READ:
                continue
            labels = read_labels(column.levels)
            found = np.array([label.measure for label in labels])
            has_shares = any(each.measure is Measure.OTHER and not each.rest for each in labels)
            is_about_measures = roles[column.column or 0] in _FACETS or vocabulary.mentions(
                column.title, vocabulary.MEASURE
            )
            is_mixed = len(set(found)) > 1 and (has_shares or Measure.UNSTATED not in found)
            if is_about_measures or is_mixed:
                measure = np.maximum(measure, found[column.codes])
        return measure


def _recoded(column: Dimension, role: Role | None, read_as: Mapping[str, str]) -> Dimension:
    """With the user's meanings for codes: 2=female goes for the sexes, and not for age 2."""

    def suits(meaning: str) -> bool:
        label = read_label(meaning)
        if label.age or label.period:
            return role is (Role.AGE if label.age else Role.PERIOD)
        if label.is_total:
            return role in (Role.SEX, Role.GROUP, None)
        return role is Role.SEX if label.sex is not None else role not in _FACETS

    swaps = {old: new for old, new in read_as.items() if old.isdigit() and suits(new)}
    if not swaps:
        return column
    recoded = dimension.of_texts(column.title, [swaps.get(each, each) for each in column.levels])
    return replace(column, codes=recoded.codes[column.codes], levels=recoded.levels)
