"""Reads the labels beside the numbers: in columns of their own, or heading a section of rows."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from tfrdesk.core.age import Age
from tfrdesk.core.arrays import Floats
from tfrdesk.importing.account import Fate
from tfrdesk.importing.choices import Choices, Doubt, Findings, Role
from tfrdesk.importing.grids import dimension
from tfrdesk.importing.grids.dimension import Dimension
from tfrdesk.importing.grids.grid import Ints, Mask
from tfrdesk.importing.labels import age_groups, age_rows, sex_column, strangers
from tfrdesk.importing.labels.filling import filled_down
from tfrdesk.importing.labels.labelled import (
    ALL_AGES,
    OTHER_FIGURES,
    UNSAID,
    Axis,
    Facets,
    Needs,
)
from tfrdesk.importing.labels.sections import Sections
from tfrdesk.importing.labels.strangers import Stranger
from tfrdesk.importing.layout.table import Table
from tfrdesk.importing.words import cells, periods, vocabulary
from tfrdesk.importing.words.ages import gaps_in
from tfrdesk.importing.words.labels import ASIDES, Label, Measure, read_label, read_labels

_FACETS = (Role.AGE, Role.SEX, Role.PERIOD)
_MOST_LABELS_TO_READ = 2000
_DECIMALS = re.compile(r"[.,](\d{1,2}|\d{4,})$")


class Stubs:
    """The labels of a table's body. ``read`` gives them for the rows that hold numbers."""

    def __init__(self, table: Table, needs: Needs, choices: Choices, findings: Findings) -> None:
        grid, body, self._values = table.grid, table.body, table.value_columns
        self._grid, self._body, self._choices, self._findings = grid, body, choices, findings
        self._needs, self._axis = needs, Axis(grid, True, np.array(self._values))
        kinds = grid.kinds[np.ix_(body, np.array(self._values))]
        self._has_numbers = (kinds == cells.NUMBER).any(axis=1)
        self._keep: Mask = self._has_numbers | (kinds == cells.PLACEHOLDER).any(axis=1)
        is_caption = np.isin(body, table.captions)
        self._keep &= ~is_caption
        grid.mark(table.captions, range(grid.width), Fate.METADATA)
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
            self._drop(self._sections.take_from_names(labels, self._keep), Fate.TOTAL)
        if not known:
            spellings, of_row = self._sections.ages()
            known, age = age_groups.settle_ages(spellings, self._choices, self._findings)
            age = np.append(age, UNSAID)[of_row]
        facets = Facets(
            axis=self._axis,
            places=self._body,
            ages=known,
            age=age,
            sex=np.where(sex == UNSAID, self._sections.sexes(default), sex),
            measure=np.where(measure == Measure.UNSTATED, self._sections.measures(), measure),
            period=period or self._sections.periods(default),
            others=[*others, *self._sections.names()],
        )
        if known:
            self._drop(age == UNSAID, Fate.TOTAL)  # Above the first of the sections of ages.
        return facets.where(self._keep)

    def _drop(self, rows: Mask, fate: Fate, reason: str = "") -> None:
        self._axis.mark(self._body[rows & self._keep], fate, reason)
        self._keep &= ~rows

    def _drop_blanks(self, column: Dimension, what: str, but: Mask | bool = False) -> None:
        """A few are totals that have no label. More are labels that were lost."""
        rows = self._keep & self._has_numbers
        if 5 * (is_blank := column.is_blank & rows).sum() > 2 * rows.sum():
            where = self._grid.place(self._body[is_blank][0], column.column or 0)
            raise Doubt(
                f"Many rows have no {what}, as at {where}.",
                "the labels filled in, or --column LETTER=ROLE",
            )
        self._drop(column.is_blank & np.logical_not(but), Fate.TOTAL)

    def _strangers(self, column: Dimension, rows: Mask) -> list[Stranger]:
        """Those of these rows that hold numbers. None of them is kept."""
        found = np.flatnonzero(rows & self._keep & self._has_numbers)
        self._keep &= ~rows
        labels = (column.levels[code] for code in column.codes[found].tolist())
        cells = self._grid.numbered(self._body[found], column.column or 0).tolist()
        return list(map(Stranger, labels, self._body[found].tolist(), cells))

    def _ages(self, column: Dimension | None) -> tuple[list[Age], Ints, Ints]:
        """The ages, each row's among them, and the sex that a label like "Women 15-19" adds."""
        unsaid = np.full(len(self._body), UNSAID)
        if column is None:
            return [], unsaid, unsaid
        labels = age_groups.labels_of(column, self._findings)
        known, places = age_groups.read_column(
            column, labels, self._sizes, self._choices, self._findings
        )
        for level, place in list(zip(column.levels, places, strict=True))[:_MOST_LABELS_TO_READ]:
            self._findings.meanings[level] = f"age {known[place]}" if place >= 0 else "no age"
        age = places[column.codes]
        if known and (age == UNSAID).any():
            age = np.where(self._totals_among_ages(column, labels, known, age), ALL_AGES, age)
        elif not known:
            self._sections.take_from(column, labels, age == UNSAID)
        is_told = [each.sex is not None and bool(each.age or not each.rest) for each in labels]
        sexes = np.where(is_told, [each.sex or 0 for each in labels], UNSAID)
        return known, age, sexes[column.codes]

    def _totals_among_ages(
        self, column: Dimension, labels: list[Label], known: list[Age], age: Ints
    ) -> Mask:
        """Of the rows without an age, the totals. Others head a section, or are left out."""

        def rows_where(test: Callable[[Label], object]) -> Mask:
            passes = np.array([bool(test(each)) for each in labels])
            return np.asarray(passes[column.codes] & (age == UNSAID))

        ((usual, _),) = Counter(each.rest for each in labels if each.age).most_common(1)
        is_other = rows_where(
            lambda each: (
                each.measure > Measure.POPULATION and each.measure not in self._needs.measures
            )
        )
        is_plain = rows_where(lambda each: each.rest in ("", usual) and each.measure not in ASIDES)
        is_plain |= rows_where(lambda x: x.is_total and vocabulary.mentions(x.rest, vocabulary.AGE))
        is_plain &= ~(is_other | column.is_blank)
        if not gaps_in([Age(0, 1)], known):
            is_of_months = np.array(list(map(age_groups.is_in_months, column.levels)))[column.codes]
            self._drop(is_of_months & (age == UNSAID), Fate.DUPLICATE, "parts of the first year")
        around = age_rows.surroundings(age, known, self._sizes())
        heads = around.is_at_a_break & (around.could_be_next_total | (not self._needs.can_sum))
        is_total = is_plain | (
            (age == UNSAID)
            & ~is_other
            & (heads | (around.could_be_last_total & (column.is_blank | rows_where(_is_total))))
        )
        self._sections.take_from(
            column, labels, (age == UNSAID) & (is_total | ~self._has_numbers), usual
        )
        self._drop(is_other, Fate.LEFT_OUT, OTHER_FIGURES)
        has_age = np.flatnonzero((age >= 0) & self._keep)
        # Rates have no size by which a total could be told from an age.
        unsure = is_total & ~is_plain & (not self._needs.can_sum)
        kept = self._keep.copy()
        suspects = self._strangers(column, (age == UNSAID) & (unsure | ~is_total))
        strangers.ask_if_needed(
            suspects,
            self._body[has_age],
            age[has_age],
            known,
            self._needs.ages,
            self._axis,
            self._findings,
        )
        self._keep = kept
        self._drop_blanks(column, "age", is_total)
        others = self._strangers(column, (age == UNSAID) & ~is_total)
        strangers.leave_out(others, "ages", "0-4", self._axis, self._findings)
        return np.asarray(is_total)

    def _sizes(self) -> Floats:
        """The whole part of each row's first number, roughly: its decimal mark isn't known yet."""
        texts = dimension.of_column(self._grid, self._body, self._values[0], "")
        wholes = (text if text.isdecimal() else _DECIMALS.sub("", text) for text in texts.levels)
        sizes = [float("".join(filter(str.isdecimal, text))[:15] or 0) for text in wholes]
        return np.array(sizes)[texts.codes]

    def _sexes(self, column: Dimension) -> Ints:
        labels = read_labels(column.levels)
        sexes = sex_column.read(column, labels, self._findings)
        for level, sex in list(zip(column.levels, sexes, strict=True))[:_MOST_LABELS_TO_READ]:
            self._findings.meanings[level] = "no sex" if sex is None else sex.name.lower()
        is_unknown = np.array([sex is None for sex in sexes])[column.codes]
        self._sections.take_from(column, labels, is_unknown)
        is_neither = np.array(list(map(sex_column.is_neither, column.levels)))[column.codes]
        is_aside = np.array([each.measure in ASIDES for each in labels])[column.codes]
        self._drop(is_unknown & is_neither, Fate.LEFT_OUT, "people of another or an unstated sex")
        self._drop(is_unknown & is_aside, Fate.LEFT_OUT, OTHER_FIGURES)
        self._drop_blanks(column, "sex")
        others = self._strangers(column, is_unknown)
        sex_column.ask_if_needed(others, sexes, self._axis)
        strangers.leave_out(others, "sexes", "total", self._axis, self._findings)
        return np.array([UNSAID if sex is None else sex for sex in sexes])[column.codes]

    def _periods(self, column: Dimension) -> Dimension:
        """Each label's year or date, unless two would then be one, as 1959- and 1959+ would."""
        labels = read_labels(column.levels) if len(column.levels) < 50_000 else []
        names = periods.names_of([label.dated for label in labels])
        written = column.codes[self._keep & ~column.is_blank]
        if labels and 2 * np.array(list(map(bool, names)))[written].sum() >= len(written) > 0:
            self._leave_out_undated(column, labels)
        elif any(column.levels):
            self._findings.note(
                f"“{column.title}” holds codes, not years. They are kept as they are."
            )
        uses = Counter(names)
        levels = [
            name if name and uses[name] == 1 else level
            for name, level in zip(names, column.levels, strict=False)
        ]
        return replace(column, levels=levels or column.levels)

    def _leave_out_undated(self, column: Dimension, labels: list[Label]) -> None:
        is_undated = np.array([not each.period for each in labels])[column.codes]
        if not is_undated.any():
            return
        self._sections.take_from(column, labels, is_undated)
        is_total = np.array([each.is_total for each in labels])[column.codes]
        is_aside = np.array([each.measure in ASIDES for each in labels])[column.codes]
        is_detail = np.array([vocabulary.mentions(x, vocabulary.DETAILS) for x in column.levels])[
            column.codes
        ]
        self._drop(is_undated & is_total, Fate.TOTAL)
        self._drop_blanks(column, "period")
        self._drop(is_aside, Fate.LEFT_OUT, OTHER_FIGURES)
        self._drop(is_undated & is_detail, Fate.METADATA)
        others = self._strangers(column, is_undated)
        for each in (each for each in others if sum(map(str.isdigit, each.label)) > 2):
            self._grid.ledger.doubt(each.cell, "not understood as a period")
            raise Doubt(
                f"“{each.label[:60]}” ({self._grid.ledger.place(each.cell)}) isn't understood as a "
                "period. Which is it?",
                f'--read-as "{each.label[:60]}=YEAR", or =ignore',
            )
        strangers.leave_out(others, "periods", "2020", self._axis, self._findings)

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
            has_shares = any(each.measure in ASIDES and not each.rest for each in labels)
            is_about_measures = roles[column.column or 0] in _FACETS or vocabulary.mentions(
                column.title, vocabulary.MEASURE
            )
            is_mixed = len(set(found)) > 1 and (has_shares or Measure.UNSTATED not in found)
            if is_about_measures or is_mixed:
                measure = np.maximum(measure, found[column.codes])
        return measure


def _is_total(label: Label) -> bool:
    return label.is_total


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
