"""Decides what each column is for, from its heading and from what it holds."""

from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from tfrdesk.importing.choices import Choices, Doubt, Role, column_letter
from tfrdesk.importing.grids import dimension
from tfrdesk.importing.layout.table import Column, Table
from tfrdesk.importing.words import cells, vocabulary
from tfrdesk.importing.words.labels import (
    ASIDES,
    Label,
    Measure,
    Sex,
    has_ages,
    read_labels,
    sex_codes,
)
from tfrdesk.importing.words.vocabulary import mentions, tokens

_ROWS_TO_SAMPLE = 3000
_LABELS_TO_SAMPLE = 300
_ANY_CODE = vocabulary.CODE | vocabulary.AREA_CODE
_SOLE_ROLES = (Role.AGE, Role.SEX, Role.PERIOD)


class _Evidence:
    """What a sample of a column's cells look like."""

    def __init__(self, table: Table, column: Column, heading: Label) -> None:
        # Drawn at random, since every nth row could fall in step with the table's own cycles.
        grid, rows = table.grid, table.data
        if len(rows) > _ROWS_TO_SAMPLE:
            rows = np.sort(np.random.default_rng(0).choice(rows, _ROWS_TO_SAMPLE, replace=False))
        kinds = grid.kinds[rows, column.number]
        self.column, self.heading = column, heading
        self.words = set(tokens(column.heading))
        self.cells = dimension.of_column(grid, rows, column.number, column.title)
        self.is_empty = not grid.codes[table.data, column.number].any()
        self.is_numeric = (kinds == cells.NUMBER).sum() > (kinds == cells.TEXT).sum() or bool(
            np.isin(kinds, (cells.BLANK, cells.PLACEHOLDER)).all()
        )
        counts = np.bincount(self.cells.codes)
        common = [i for i in np.argsort(-counts, kind="stable") if self.cells.levels[i]]
        self.texts = [self.cells.levels[i] for i in common[:_LABELS_TO_SAMPLE]]
        self._counts = counts[common[:_LABELS_TO_SAMPLE]]

    @cached_property
    def labels(self) -> list[Label]:
        return read_labels(self.texts)

    def has(self, words: frozenset[str]) -> bool:
        return not words.isdisjoint(self.words)

    def share(self, tests: list[bool]) -> float:
        return float(self._counts[np.array(tests, bool)].sum() / max(self._counts.sum(), 1))

    @property
    def says_what_it_counts(self) -> bool:
        label = self.heading
        return bool(label.age or label.sex is not None or label.period or label.measure)

    def score(self, role: Role) -> float:
        """Above 0.5, the column could have this role. Of several that could, the highest has it."""
        aside = 0.3 * self.has(vocabulary.ASIDES) + 0.1 * self.has(vocabulary.CODE)
        if role is Role.AGE:
            return self._age_score() - aside
        return (self._sex_score() if role is Role.SEX else self._period_score()) - aside

    def _age_score(self) -> float:
        spelt = [label.age for label in self.labels]
        clear = self.share([bool(age and age.form != "bare") for age in spelt])
        found = self.share([bool(age) for age in spelt])
        starts = sorted({age.age.start for age in spelt if age})
        # Counts may stand under a place whose name means "age" somewhere.
        is_unsure = self.is_numeric and self.words.isdisjoint(vocabulary.FILLER)
        is_unsure &= not (
            found > 0.9
            and starts[0] in (0, 15)
            and len(starts) > 6
            and len(set(np.diff(starts))) < 4
        )
        if self.has(vocabulary.AGE) and not (self.heading.measure or is_unsure):
            return 0.6 + found / 2 + clear / 4
        if len(starts) < 3 or self.has(vocabulary.AREA | _ANY_CODE):
            return 0
        is_regular = starts[0] in (0, 15) and set(np.diff(starts)) <= {1, 4, 5} and found > 0.9
        # A census profile has its ages among hundreds of other subjects.
        groups = sum(bool(x.age and x.age.form == "range" and not x.rest) for x in self.labels)
        is_likely = groups >= 10 or (is_regular and not self.says_what_it_counts)
        return max(found if clear > 0.25 else 0, 0.6 * is_likely)

    def _sex_score(self) -> float:
        sexes = {label.sex for label in self.labels} - {None}
        is_named = (
            self.has(vocabulary.SEX) and self.heading.sex is None and not self.heading.measure
        )
        found = self.share([label.sex is not None or label.is_total for label in self.labels])
        if is_named and len(self.texts) <= 6:
            return 0.7 + found / 2 * bool(sexes)
        plain = self.share([label.sex is not None and not label.rest for label in self.labels])
        return found if plain > 0.3 and (len(sexes) > 1 or plain == 1) else 0

    @property
    def _are_dates(self) -> bool:
        return self.share([label.date != label.period for label in self.labels]) > 0.5

    @property
    def _are_like_years(self) -> bool:
        """Counts of about 2,000 neither repeat nor go up in steps."""
        years = sorted(int(text) for text in self.texts if text.isdecimal() and len(text) == 4)
        are_steps = len(years) > 1 and set(np.diff(years)) <= {1, 5, 10}
        is_lone = len(years) == 1 and 1900 <= years[0] <= 2050
        return are_steps or is_lone or 3 * len(self.texts) <= len(self.cells.codes)

    def _period_score(self) -> float:
        found = self.share([bool(label.period) and len(label.rest) < 20 for label in self.labels])
        is_named = self.has(vocabulary.PERIOD) and not self.has(vocabulary.AGE)
        if self.has(vocabulary.COHORT) or (
            self.has(_ANY_CODE) and not (is_named or self._are_dates)
        ):
            return 0
        if self.is_numeric and self.says_what_it_counts and not (is_named and found > 0.9):
            return 0
        if is_named:
            # In a cross-table's corner, "Time" names the years across, not the areas below.
            has_digits = self.share([any(map(str.isdigit, text)) for text in self.texts]) > 0.5
            return 0.6 + found / 2 if has_digits else 0
        is_identity = self.has(vocabulary.AREA | _ANY_CODE | vocabulary.VALUE | vocabulary.TOTAL)
        pure = self.share([bool(label.period) and not label.rest for label in self.labels])
        if pure == 1 and not self.is_numeric:
            return 1  # Dates in words are nothing else.
        if self.is_numeric and not self._are_like_years:
            return 0
        return 0.7 * (found > 0.95 or (pure > 0.6 and not self.is_numeric)) * (not is_identity)


def classify_columns(table: Table, choices: Choices) -> list[Column]:
    columns = [Column(number, _heading(table, number)) for number in range(table.grid.width)]
    _apply_choices(columns, choices)
    headings = read_labels([column.heading for column in columns])
    if not has_ages(headings, fewest=3):
        # Ages across come in numbers. A lone one is part of a name, as in "Age (5-year groups)".
        headings = [replace(each, age=None, rest="") for each in headings]
    pending = []
    for column, heading in zip(columns, headings, strict=True):
        evidence = _Evidence(table, column, heading)
        if not column.role and evidence.is_empty and not evidence.says_what_it_counts:
            column.role = Role.IGNORE
        elif not column.role and _holds_coded_sexes(evidence):
            column.role = Role.SEX
        elif not column.role and _is_plainly_value(evidence):
            column.role = Role.VALUE
        elif not column.role:
            pending.append(evidence)
    has_ages_across = any(heading.age for heading in headings)
    for role in _SOLE_ROLES:
        if not (role is Role.AGE and has_ages_across):
            _give_sole_role(role, columns, [each for each in pending if not each.column.role])
    for evidence in (each for each in pending if not each.column.role):
        named = _role_by_name(evidence)
        is_overruled = named is not Role.GROUP and named in choices.columns.values()
        evidence.column.role = None if is_overruled else named
    _part_codes_from_names(table, columns)
    has_values = any(
        column.role is Role.VALUE and heading.measure not in ASIDES
        for column, heading in zip(columns, headings, strict=True)
    )
    _find_unnamed_values(columns, [each for each in pending if not each.column.role], has_values)
    return columns


def _heading(table: Table, number: int) -> str:
    """The lowest one, skipping titles."""
    rows = [row for row in table.above[-6:] if any(row[1:])]
    return next((row[number] for row in reversed(rows) if row[number]), "")


def _apply_choices(columns: list[Column], choices: Choices) -> None:
    for name, role in choices.columns.items():
        by_letter = [column for column in columns if column_letter(column.number) == name]
        by_heading = [column for column in columns if column.heading.casefold() == name.casefold()]
        if not (by_letter or by_heading):
            raise Doubt(f"There is no column “{name}”.", "--column LETTER=ROLE")
        for column in by_letter or by_heading:
            column.role, column.is_chosen = Role(role), True


def _holds_coded_sexes(evidence: _Evidence) -> bool:
    explained = sex_codes(evidence.column.heading, evidence.texts)
    # Ones and zeros under "Female" could be deaths, but those are seldom half and half.
    share = evidence.share([explained.get(text.lower()) == Sex.FEMALE for text in evidence.texts])
    return bool(explained) and (evidence.has(vocabulary.SEX) or 0.45 < share < 0.55)


def _is_plainly_value(evidence: _Evidence) -> bool:
    label = evidence.heading
    if not evidence.is_numeric:
        return False
    if label.age or label.sex is not None:
        return True
    is_label = evidence.has(_ANY_CODE | vocabulary.NAME - {"nombre"} | vocabulary.ASIDES)
    is_period = evidence.score(Role.PERIOD) > 1
    is_counted = (
        label.measure or label.period or (evidence.has(vocabulary.VALUE) and not label.rest)
    )
    return (
        bool(is_counted) and not is_period and (not is_label or label.measure > Measure.POPULATION)
    )


def _give_sole_role(role: Role, columns: list[Column], pending: list[_Evidence]) -> None:
    """The best candidate gets the role. Others, such as its codes, repeat it and are ignored."""
    scores = sorted(((each.score(role), each) for each in pending), key=lambda pair: -pair[0])
    candidates = [each for score, each in scores if score > 0.5]
    if candidates and all(column.role is not role for column in columns):
        candidates.pop(0).column.role = role
    names = {Role.AGE: vocabulary.AGE, Role.SEX: vocabulary.SEX, Role.PERIOD: frozenset[str]()}
    for twin in candidates:
        if role is Role.AGE:
            _check_same_ages(twin, [each for each in pending if each.column.role is role])
        if twin.has(names[role]):
            twin.column.role = Role.IGNORE


def _check_same_ages(twin: _Evidence, chosen: list[_Evidence]) -> None:
    """Tables side by side can be read as one only if their rows are of the same ages."""
    for first in (each for each in chosen if each.column.heading == twin.column.heading):
        pairs = np.unique([first.cells.codes, twin.cells.codes], axis=1).T
        ages = [(first.cells.levels[a], twin.cells.levels[b]) for a, b in pairs]
        if 2 * sum(a != b and a[:1].isdigit() and b[:1].isdigit() for a, b in ages) > len(ages):
            letters = [column_letter(each.column.number) for each in (first, twin)]
            raise Doubt(
                f"Columns {' and '.join(letters)} give different ages for the same rows.",
                f"one table below the other, or --column {letters[1]}=ignore if it is only a code",
            )


def _role_by_name(evidence: _Evidence) -> Role | None:
    levels = evidence.share(
        [mentions(text, vocabulary.BREAKDOWN_LEVELS) for text in evidence.texts]
    )
    if evidence.has(vocabulary.BREAKDOWN) or (levels > 0.3 and len(evidence.texts) <= 12):
        return Role.GROUP
    if evidence.has(vocabulary.ASIDES | vocabulary.PERIOD | vocabulary.COHORT):
        return None
    plain_words = vocabulary.CODE | vocabulary.NAME | vocabulary.POPULATION | vocabulary.FILLER
    is_about_area = evidence.has(vocabulary.AREA | vocabulary.AREA_CODE) or (
        evidence.has(vocabulary.CODE | vocabulary.NAME) and evidence.words <= plain_words
    )
    # Numbers under "United States, total" are people, not a code.
    are_counts = (
        evidence.is_numeric
        and not evidence.has(_ANY_CODE)
        and not (evidence.words <= vocabulary.AREA and all(map(str.isdigit, evidence.texts)))
    )
    is_dated = (
        evidence.share([bool(label.period and label.rest) for label in evidence.labels]) > 0.9
    )
    if not is_about_area or are_counts or (is_dated and not cells.look_like_codes(evidence.texts)):
        return None
    is_code = evidence.has(_ANY_CODE) or cells.look_like_codes(evidence.texts)
    return Role.CODE if is_code else Role.NAME


def _part_codes_from_names(table: Table, columns: list[Column]) -> None:
    """One heading, such as "District", may be merged over a column of codes and one of names."""
    rows = table.data[:_ROWS_TO_SAMPLE]
    for left, right in pairwise(columns):
        is_of_areas = left.role in (Role.CODE, Role.NAME) or (
            left.role is None and mentions(left.heading, vocabulary.AREA)
        )
        is_merged = is_of_areas and not (right.heading or right.is_chosen)
        if not is_merged or left.is_chosen or right.role is not None:
            continue
        pairs = table.grid.codes[rows, left.number : right.number + 1]
        texts = [[table.grid.texts[x] for x in side] for side in pairs[pairs.all(axis=1)].T]
        are_codes = [cells.look_like_codes(side) for side in texts]
        if are_codes == [True, False]:
            left.role, right.role = Role.CODE, Role.NAME


def _find_unnamed_values(columns: list[Column], pending: list[_Evidence], has_values: bool) -> None:
    """Columns of numbers headed only by "Total", an area's name or a word that we don't know."""
    for each in pending:
        is_total = each.heading.is_total and not each.has(vocabulary.AREA_CODE)
        is_label = each.has(vocabulary.ASIDES | vocabulary.COHORT | _ANY_CODE)
        could_be = each.is_numeric and not is_label and each.score(Role.PERIOD) < 1
        if could_be and (is_total or not has_values):
            each.column.role = Role.VALUE
    labels = [column.number for column in columns if column.role in (Role.NAME, *_SOLE_ROLES)]
    for each in pending:
        # Numbers to the left of the labels are codes.
        if each.column.role is Role.VALUE and labels and each.column.number < min(labels):
            is_last = sum(column.role is Role.VALUE for column in columns) == 1
            each.column.role = Role.VALUE if is_last else None
