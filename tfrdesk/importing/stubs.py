"""Reads the labels beside the numbers: in columns of their own, or heading a section of rows."""

from dataclasses import replace

import numpy as np

from tfrdesk.importing import ages, cells, dimension, vocabulary
from tfrdesk.importing.choices import Choices, Doubt, Findings, Role
from tfrdesk.importing.columns import Column
from tfrdesk.importing.dimension import Dimension
from tfrdesk.importing.facets import UNSAID, Facets, index_ages, settle_ages
from tfrdesk.importing.grid import Grid, Ints, Mask
from tfrdesk.importing.labels import Label, Measure, Sex, read_labels
from tfrdesk.importing.sections import Sections

_FACETS = (Role.AGE, Role.SEX, Role.PERIOD)
_MOST_LABELS_TO_READ = 2000
_SEX_CODES = {"0": Sex.BOTH, "1": Sex.MALE, "2": Sex.FEMALE, "3": Sex.BOTH, "9": Sex.BOTH}


class Stubs:
    """The labels of a table's body. ``read`` gives them for the rows that hold numbers."""

    def __init__(
        self, grid: Grid, body: Ints, columns: list[Column], choices: Choices, findings: Findings
    ) -> None:
        self._grid, self._body, self._choices, self._findings = grid, body, choices, findings
        self._values = [column.number for column in columns if column.role is Role.VALUE]
        kinds = grid.kinds[np.ix_(body, np.array(self._values))]
        self._keep: Mask = ((kinds == cells.NUMBER) | (kinds == cells.PLACEHOLDER)).any(axis=1)
        self._sections = Sections(grid, body, self._keep)
        # A row whose only value is a slip of the keys still counts, so that it can be reported.
        self._keep |= kinds.any(axis=1) & ~self._sections.is_heading
        labelled = [each for each in columns if each.role not in (Role.VALUE, Role.IGNORE)]
        self._columns = _filled_down(
            [(each, dimension.of_labels(grid, body, each.number, each.title)) for each in labelled]
        )

    def read(self, default: Label) -> Facets:
        """``default`` is what the titles say, which holds until a section says otherwise."""
        by_role = {column.role: labels for column, labels in self._columns}
        others = [labels for column, labels in self._columns if column.role not in _FACETS]
        measure = self._measures([*others, *filter(None, map(by_role.get, _FACETS[:2]))])
        known, age, sex = self._ages(by_role.get(Role.AGE))
        if Role.SEX in by_role:
            sex = self._sexes(by_role[Role.SEX])
        period = self._periods(by_role[Role.PERIOD]) if Role.PERIOD in by_role else None
        for labels in others:
            self._keep &= ~self._sections.take_from_names(labels, self._keep)
        if not known:
            known, age = settle_ages(self._sections.ages(), self._choices, self._findings)
            age = np.append(age, UNSAID)[self._sections.age_of_row()]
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

    def _ages(self, column: Dimension | None) -> tuple[list[ages.Age], Ints, Ints]:
        """The ages, each row's among them, and the sex that a label like "Women 15-19" adds."""
        unsaid = np.full(len(self._body), UNSAID)
        if column is None:
            return [], unsaid, unsaid
        if len(column.levels) > 100 * _MOST_LABELS_TO_READ:
            raise Doubt(f"“{column.title}” has too many labels to be ages.", "--column LETTER=ROLE")
        labels = read_labels([ages.undo_date(level) for level in column.levels])
        for place, level in enumerate(column.levels):
            if vocabulary.UNKNOWN_AGE.search(" ".join(vocabulary.tokens(level))) or level == "999":
                labels[place] = Label(age=ages.Spelling(ages.UNKNOWN, "exact"))
        if self._are_codes(column, labels):
            known, places = index_ages(self._decoded(column))
        else:
            known, places = settle_ages(
                [each.age for each in labels], self._choices, self._findings
            )
        for level, place in list(zip(column.levels, places, strict=True))[:_MOST_LABELS_TO_READ]:
            self._findings.meanings[level] = f"age {known[place]}" if place != UNSAID else "no age"
        self._sections.take_from(column, labels, places == UNSAID)
        sexes = [UNSAID if each.sex is None or not each.age else each.sex for each in labels]
        return known, places[column.codes], np.array(sexes)[column.codes]

    def _are_codes(self, column: Dimension, labels: list[Label]) -> bool:
        numbers = {int(level) for level in column.levels if level.isdecimal() and int(level) < 90}
        if self._choices.ages or not numbers:
            return self._choices.ages == "codes" and bool(numbers)
        is_bare = all(
            label.age.form == "bare" for label in labels if label.age and label.age.age.start >= 0
        )
        return (
            is_bare
            and min(numbers) <= 1
            and 10 <= max(numbers) <= 23
            and len(numbers) >= max(numbers)
        )

    def _decoded(self, column: Dimension) -> list[ages.Age | None]:
        texts = dimension.of_column(self._grid, self._body, self._values[0], "")
        sizes = np.array(
            [float("".join(filter(str.isdecimal, text))[:15] or 0) for text in texts.levels]
        )
        totals = np.bincount(column.codes, sizes[texts.codes])
        numbered = {
            int(level): totals[i] for i, level in enumerate(column.levels) if level.isdecimal()
        }
        groups = ages.decode_groups(numbered)
        self._findings.guesses["ages"] = "codes"
        examples = ", ".join(f"{code} is {age}" for code, age in list(groups.items())[:3])
        self._findings.note(f"“{column.title}” was read as codes: {examples}, and so on.", "--ages")
        return [groups.get(int(level)) if level.isdecimal() else None for level in column.levels]

    def _sexes(self, column: Dimension) -> Ints:
        labels = read_labels(column.levels)
        sexes = [Sex.BOTH if each.sex is None and each.is_total else each.sex for each in labels]
        if {"1", "2"} <= set(column.levels) <= {"", *_SEX_CODES}:
            sexes = [_SEX_CODES.get(level) for level in column.levels]
            note = f"In “{column.title}”, 1 was read as male and 2 as female."
            self._findings.note(note, "--read-as")
        elif Sex.FEMALE not in sexes:
            sexes = self._lone_initials(column, sexes)
        for level, sex in list(zip(column.levels, sexes, strict=True))[:_MOST_LABELS_TO_READ]:
            self._findings.meanings[level] = "no sex" if sex is None else sex.name.lower()
        is_unknown = np.array([sex is None for sex in sexes])
        self._sections.take_from(column, labels, is_unknown)
        self._keep &= ~is_unknown[column.codes]
        return np.array([UNSAID if sex is None else sex for sex in sexes])[column.codes]

    def _lone_initials(self, column: Dimension, sexes: list[Sex | None]) -> list[Sex | None]:
        levels = [level.lower() for level in column.levels]
        if len(levels) == 1:
            return [{"b": Sex.BOTH, "t": Sex.BOTH, "m": Sex.MALE}.get(levels[0], sexes[0])]
        unknown = [
            level for level, sex in zip(column.levels, sexes, strict=True) if level and sex is None
        ]
        if unknown:
            for level in unknown:
                self._findings.meanings[level] = "no sex"
            raise Doubt(
                f"Which of {', '.join(unknown[:5])} in “{column.title}” means female?",
                "--read-as LABEL=female and --read-as LABEL=male",
            )
        return sexes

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
            found = np.array([label.measure for label in read_labels(column.levels)])
            is_about_measures = roles[column.column or 0] in _FACETS or vocabulary.mentions(
                column.title, vocabulary.MEASURE
            )
            if is_about_measures or ((found != Measure.UNSTATED).all() and len(set(found)) > 1):
                measure = np.maximum(measure, found[column.codes])
        return measure


def _filled_down(columns: list[tuple[Column, Dimension]]) -> list[tuple[Column, Dimension]]:
    """Repeats a label that is merged down over several rows, or written only on the first.

    A blank continues the label above only if a finer label to its right varies, and no label to
    its left has just changed. An area's code and name go together: neither continues alone.
    """
    finer = [
        c.number
        for c, labels in columns
        if c.role in (*_FACETS, Role.GROUP) and len(labels.levels) > 1
    ]
    areas = [(c, labels) for c, labels in columns if c.role in (Role.CODE, Role.NAME)]
    result = []
    starts_anew = np.zeros(len(columns[0][1].codes) if columns else 0, bool)
    for column, labels in columns:
        source = dimension.carried_down(~labels.is_blank | starts_anew)
        partners = [
            each
            for other, each in areas
            if column.role is Role.CODE and other.number == column.number + 1
        ]
        for partner in partners:
            source = np.where(partner.is_blank, source, np.arange(len(source)))
        can_continue = column.number < max(finer, default=0)
        codes = (
            np.where(source >= 0, labels.codes[source], labels.codes)
            if can_continue
            else labels.codes
        )
        if column.role is not None:
            starts_anew[1:] |= codes[1:] != codes[:-1]
        result.append((column, replace(labels, codes=codes)))
    return result
