"""Checks a file's numbers against the totals that it prints: of both sexes, and of several ages."""

from dataclasses import dataclass, replace

import numpy as np

from tfrdesk.core.age import UNKNOWN_AGE, Age
from tfrdesk.core.arrays import Floats
from tfrdesk.importing.choices import Findings
from tfrdesk.importing.grids.grid import Ints, Mask
from tfrdesk.importing.grids.rounding import allowance, step_of
from tfrdesk.importing.labels.labelled import EVERY_AGE
from tfrdesk.importing.records.records import ALL_TOGETHER, Records
from tfrdesk.importing.words.ages import finest, gaps_in, overlaps
from tfrdesk.importing.words.labels import Measure, Sex

_COUNTED = (Measure.UNSTATED, Measure.POPULATION, Measure.DEATHS, Measure.BIRTHS)
_PEOPLE = {Sex.BOTH: "both sexes", Sex.FEMALE: "women", Sex.MALE: "men"}
_MOST_NOTES, _MOST_MISSES, _MOST_CELLS = 3, 5000, 30_000_000
_SLIGHT = 0.03


@dataclass(frozen=True, eq=False)
class _Sums:
    """Totals of one kind beside the sums of their parts, as (sex, population, age)."""

    of: str
    printed: Floats
    summed: Floats
    terms: Ints | int
    is_partial: bool = False
    """Whether the file may lack some of the parts."""


def checked(
    records: Records, needed: tuple[Age, ...], are_counts: bool, findings: Findings
) -> Records:
    """The records without their totals of all ages. ``are_counts`` goes for unnamed numbers."""
    for measure in map(Measure, np.unique(records.frame["measure"])):
        own = records.of(measure)
        is_counted = measure in _COUNTED and (are_counts or measure is not Measure.UNSTATED)
        if is_counted and 3 * len(own.populations) * len(own.ages) <= _MOST_CELLS and _adds_up(own):
            _Check(own, needed, findings).run()
    if ALL_TOGETHER not in records.ages:
        return records
    total = records.ages.index(ALL_TOGETHER)
    frame = records.frame[records.frame["age"] != total]
    frame = frame.assign(age=frame["age"] - (frame["age"] > total))
    return replace(records, ages=[x for x in records.ages if x != ALL_TOGETHER], frame=frame)


def _adds_up(records: Records) -> bool:
    """Small fractions under the heading of deaths may yet be rates, which don't."""
    given = records.values[records.values > 0]
    is_people = (records.frame["measure"] == Measure.POPULATION).all()
    return bool(is_people or not (given % 1).any() or np.median(given) > 20)


class _Check:
    def __init__(self, records: Records, needed: tuple[Age, ...], findings: Findings) -> None:
        self._records, self._needed, self._findings = records, needed, findings
        self._narrow = finest(ages := records.ages_used())
        # A wide group beside narrow ones may be of another series, and is never used.
        self._ages = [age for age in ages if age in self._narrow or age.end - age.start <= 5]
        self._told = 0

    def run(self) -> None:
        ages, records = self._ages, self._records
        has_sexes = all(map(records.has, Sex))
        if not (has_sexes or set(ages) - {*self._narrow, UNKNOWN_AGE}):
            return
        self._values = values = np.array([records.of_sex(sex).by_age(ages) for sex in Sex])
        self._step = step_of(records.values)
        groups, whole = self._sums_of_ages()
        # Far below its parts for every sex, a total is of something else, such as dwellings.
        values[:, (values < whole.summed / 5).sum(axis=0) > 1] = np.nan
        sexes = _Sums("both sexes", values[:1], values[1:].sum(axis=0, keepdims=True), 2)
        by_sex, by_group, by_whole = map(self._misses, (sexes, groups, whole))
        self._tell(
            sexes, by_sex[0], np.where(by_whole, whole.summed, groups.summed), by_group | by_whole
        )

    def _sums_of_ages(self) -> tuple[_Sums, _Sums]:
        values, ages = self._values, self._ages
        sums, terms = np.full((2, *values.shape), np.nan), np.ones(len(ages), int)
        for column, age in enumerate(ages):
            parts = [x for x in self._narrow if age.start <= x.start and x.end <= age.end]
            if is_whole := age == ALL_TOGETHER:
                parts = self._narrow
            elif len(parts) < 2 or gaps_in([age], parts):
                continue
            terms[column] = len(parts)
            summed = values[..., [ages.index(x) for x in parts]].sum(axis=2)
            if is_whole and UNKNOWN_AGE in ages:
                with_unknown = summed + np.nan_to_num(values[..., ages.index(UNKNOWN_AGE)])
                is_nearer = abs(with_unknown - values[..., column]) < abs(
                    summed - values[..., column]
                )
                summed = np.where(is_nearer, with_unknown, summed)
            sums[int(is_whole), ..., column] = summed
        is_partial = bool(gaps_in([EVERY_AGE], self._narrow))
        return _Sums("age groups", values, sums[0], terms), _Sums(
            "all ages", values, sums[1], terms, is_partial
        )

    def _misses(self, sums: _Sums) -> Mask:
        """The totals that miss their parts where most don't. The account hears of the rest."""
        excess = sums.printed - sums.summed
        if not (count := int((is_checked := ~np.isnan(excess)).sum())):
            return np.asarray(is_checked)
        misses = abs(excess) > allowance(sums.printed, excess, sums.terms, self._step)
        is_slight = misses & (excess > 0) & (excess <= _SLIGHT * sums.printed)
        checks, what = self._findings.account.remarks, f"totals of {sums.of}"
        if sums.is_partial and 3 * (misses & (excess > 0)).sum() > 2 * count:
            return np.zeros_like(misses)
        if 2 * is_slight.sum() > count or is_slight.sum() > max(10, count / 10):
            most = (excess[is_slight] / sums.printed[is_slight]).max()
            checks.append(
                f"The {what} exceed their parts by up to {most:.1%}, as where some people's age "
                "or sex isn't stated."
            )
            misses &= ~is_slight
        elif agreeing := count - int(misses.sum()):
            share = f"{agreeing:,} of the {count:,}" if misses.any() else f"All {count:,}"
            one = f"The total of {sums.of} agrees with its parts."
            checks.append(one if count == 1 else f"{share} {what} agree with their parts.")
        return np.asarray(misses)

    def _tell(self, sexes: _Sums, by_sex: Mask, sums_of_ages: Floats, by_age: Mask) -> None:
        """Totals of the sexes and of the ages that miss by as much cross at the wrong cell."""
        if not (by_sex.any() or by_age.any()):
            return
        records, values, ages = self._records, self._values, self._ages
        self._cells = np.array([records.of_sex(x).spread("cell", ages, -1) for x in Sex], int)
        for place, column in np.argwhere(by_sex)[:_MOST_MISSES].tolist():
            lacking = values[0, place, column] - sexes.summed[0, place, column]
            excess = values[:, place] - sums_of_ages[:, place]
            fits = by_age[:, place] & np.isclose(abs(excess), abs(lacking), 0.02, 3 * self._step)
            culprits = np.flatnonzero(fits.any(axis=1))
            if len(culprits) == 1:
                sex = Sex(int(culprits[0]))
                by_age[:, place] &= ~fits
                right = values[sex, place, column] + (lacking if sex else -lacking)
                reason = f"misses two printed totals, which call for {right:,.10g}"
                self._say(sex, place, column, reason)
            else:
                women, men = values[1:, place, column]
                self._say(
                    Sex.BOTH,
                    place,
                    column,
                    f"isn't the sum of {women:,.10g} women and {men:,.10g} men",
                )
        for sex, place, column in np.argwhere(by_age)[:_MOST_MISSES].tolist():
            reason = f"isn't the sum of its ages, which is {sums_of_ages[sex, place, column]:,.10g}"
            self._say(Sex(sex), place, column, reason)
        if self._told > _MOST_NOTES:
            self._findings.note(f"{self._told - _MOST_NOTES:,} more totals miss their parts.")

    def _say(self, sex: Sex, place: int, column: int, reason: str) -> None:
        records, age, cell = self._records, self._ages[column], int(self._cells[sex, place, column])
        who = f"{_PEOPLE[sex]} {'of all ages' if age == ALL_TOGETHER else f'aged {age}'}"
        value, where = self._values[sex, place, column], records.ledger.place(cell)
        text = f"count of {who} ({value:,.10g}, at {where}) {reason}."
        records.ledger.doubt(cell, reason)
        population = records.populations[place]
        matters = age == ALL_TOGETHER or overlaps(age, self._needed)
        if matters and len(self._findings.flags.get(population, ())) < _MOST_NOTES:
            self._findings.flag(population, f"The {text}")
        self._told += 1
        if self._told <= _MOST_NOTES:
            self._findings.note(f"In {' '.join(filter(None, population[1:]))}, the {text}")
