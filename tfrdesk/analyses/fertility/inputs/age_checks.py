"""Checks of a census's ages and sexes, which need more of its file than the sheet keeps.

Each speaks only of what is too large for the chance of small numbers and a survey's own errors.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tfrdesk.core.age import Age
from tfrdesk.core.arrays import Floats
from tfrdesk.core.flags import Flags, flags_where, merged_flags

_STANDARD_DEVIATIONS = 3
_BOYS_PER_GIRL = (0.93, 1.15)
_YOUNGEST_PER_NEXT = (0.7, 1.5)
"""Children 0-4 to each aged 5-9. South Korea's fertility, the fastest to fall, keeps within it."""
_YOUNGEST_PER_NEXT_IF_GROWING = 0.9
_HIGH_CHILD_WOMAN_RATIO = 0.5
_ROUGH_WHIPPLE = 125
_ROUGH_MYERS = 10
_ROUGH_AGE_SEX_INDEX = 40
_MEAN_OF_HALF_NORMAL = 0.8


class _Counted(NamedTuple):
    """As (population, age group)."""

    people: Floats
    variance: Floats


@dataclass(frozen=True)
class _Pyramid:
    ages: Sequence[Age]
    counted: _Counted

    def groups(self, start: int, end: int, width: int) -> _Counted:
        """NaN for a group that the file's ages don't make up."""
        shape = (len(self.counted.people), (end - start) // width)
        found = _Counted(np.full(shape, np.nan), np.full(shape, np.nan))
        for group, first in enumerate(range(start, end, width)):
            parts = [
                n
                for n, age in enumerate(self.ages)
                if first <= age.start < age.end <= first + width
            ]
            if np.isclose(sum(self.ages[n].end - self.ages[n].start for n in parts), width):
                for total, values in zip(found, self.counted, strict=True):
                    total[:, group] = values[:, parts].sum(axis=1)
        return found


def doubts_about_ages(
    ages: Sequence[Age],
    females: Floats,
    males: Floats,
    female_errors: Floats | None = None,
    male_errors: Floats | None = None,
) -> list[str]:
    """For each population, why its counts should be doubted, or "".

    The counts and their standard errors are as (population, age), in persons, with NaN for any
    that is missing. The ``ages`` don't overlap.
    """
    of_women, of_men = (
        _Counted(people, people + (0 if errors is None else np.nan_to_num(errors) ** 2))
        for people, errors in ((females, female_errors), (males, male_errors))
    )
    women, men = _Pyramid(ages, of_women), _Pyramid(ages, of_men)
    has_men = np.asarray(np.isfinite(males).any(axis=1, keepdims=True))
    both = (own + np.where(has_men, other, 0) for own, other in zip(of_women, of_men, strict=True))
    everyone = _Pyramid(ages, _Counted(*both))
    with np.errstate(all="ignore"):  # What can't be worked out is NaN, and passes.
        flags = merged_flags(
            _sex_ratio(women, men),
            *_youngest(everyone, women, np.where(has_men[:, 0], 1.0, 0.5)),
            _heaping(everyone),
            _age_sex_index(women, men),
        )
    return [" ".join(flags.get(place, ())) for place in range(len(females))]


def _ratio(above: _Counted, below: _Counted) -> tuple[Floats, Floats]:
    """Of the first groups; and the factor by which chance could have moved it."""
    top, bottom = (np.maximum(each.people[:, 0], 0.5) for each in (above, below))
    variances = (np.maximum(each.variance[:, 0], 1) for each in (above, below))
    sd = np.sqrt(sum(each / size**2 for each, size in zip(variances, (top, bottom), strict=True)))
    return top / bottom, np.exp(_STANDARD_DEVIATIONS * sd)


def _sex_ratio(women: _Pyramid, men: _Pyramid) -> Flags:
    ratio, chance = _ratio(men.groups(0, 5, 5), women.groups(0, 5, 5))
    fewest, most = _BOYS_PER_GIRL
    return flags_where(
        (ratio * chance < fewest) | (ratio / chance > most),
        lambda place: (
            f"There are {100 * ratio[place]:,.0f} boys under 5 to 100 girls, where about 105 is "
            "natural. If children of one sex were missed, the estimate is too low."
        ),
    )


def _youngest(everyone: _Pyramid, women: _Pyramid, share_known: Floats) -> Iterator[Flags]:
    older = everyone.groups(5, 10, 5)
    ratio, chance = _ratio(everyone.groups(0, 5, 5), older)
    per_woman = older.people[:, 0] / share_known / women.groups(15, 50, 35).people[:, 0]
    fewest, most = _YOUNGEST_PER_NEXT
    # Where fertility is high, each cohort is larger than the last.
    limit = np.where(per_woman > _HIGH_CHILD_WOMAN_RATIO, _YOUNGEST_PER_NEXT_IF_GROWING, fewest)

    def found(place: int) -> str:
        return f"There are {100 * ratio[place]:,.0f} children aged 0-4 to 100 aged 5-9."

    yield flags_where(
        ratio * chance < limit,
        lambda place: (
            f"{found(place)} Unless births fell fast or families moved in, young children were "
            "missed or reported as older, and the estimate is too low."
        ),
    )
    yield flags_where(
        ratio / chance > most,
        lambda place: f"{found(place)} Families leave as children grow, or ages are misreported.",
    )


def whipple_index(aged_23_to_62: Floats) -> Floats:
    """100 if no more ages end in 0 and 5 than should, and 500 if all do."""
    return np.asarray(500 * aged_23_to_62[:, 2::5].sum(axis=1) / aged_23_to_62.sum(axis=1))


def _blended(aged_10_to_69: Floats, power: int = 1) -> Floats:
    """By last digit. Myers's weights give each digit an equal turn at coming first."""
    decades, first = aged_10_to_69.reshape(-1, 6, 10), np.arange(1, 11)
    weights = np.array([first, *[np.full(10, 10)] * 4, 10 - first])
    return np.asarray((decades * weights**power).sum(axis=1))


def myers_index(aged_10_to_69: Floats) -> Floats:
    """The percentage of people who would have to change their last digit: from 0 to 90."""
    blended = _blended(aged_10_to_69)
    return np.asarray(50 * abs(blended / blended.sum(axis=1, keepdims=True) - 0.1).sum(axis=1))


def _heaping(everyone: _Pyramid) -> Flags:
    adults, wider = everyone.groups(23, 63, 1), everyone.groups(10, 70, 1)
    whipple, myers = whipple_index(adults.people), myers_index(wider.people)
    whipple_sd = 200 * np.sqrt(adults.variance.sum(axis=1)) / adults.people.sum(axis=1)
    digit_sds = np.sqrt(_blended(wider.variance, 2)).sum(axis=1)
    myers_by_chance = 50 * _MEAN_OF_HALF_NORMAL * digit_sds / _blended(wider.people).sum(axis=1)
    by_whipple = whipple - _STANDARD_DEVIATIONS * whipple_sd > _ROUGH_WHIPPLE
    by_myers = myers - 2 * myers_by_chance > _ROUGH_MYERS

    def reason(place: int) -> str:
        indexes = [
            f"Whipple's index is {whipple[place]:.0f}, and over {_ROUGH_WHIPPLE} is rough"
            * bool(by_whipple[place]),
            f"Myers's index is {myers[place]:.0f}, and over {_ROUGH_MYERS} is rough"
            * bool(by_myers[place]),
        ]
        return (
            f"Ages heap on certain last digits ({'; '.join(filter(None, indexes))}), so children "
            "and women may be in the wrong age groups."
        )

    return flags_where(by_whipple | by_myers, reason)


def age_sex_index(women: Floats, men: Floats) -> Floats:
    """The UN's, from five-year groups: both age-ratio scores, plus thrice the sex-ratio score."""
    age_ratios = (200 * each[:, 1:-1] / (each[:, :-2] + each[:, 2:]) for each in (women, men))
    by_age = sum(abs(ratios - 100).mean(axis=1) for ratios in age_ratios)
    return np.asarray(by_age + 3 * abs(np.diff(100 * men / women)).mean(axis=1))


def _age_sex_index(women: _Pyramid, men: _Pyramid) -> Flags:
    females, males = women.groups(0, 70, 5), men.groups(0, 70, 5)
    index = age_sex_index(females.people, males.people)
    noise = [100 * np.sqrt(each.variance) / each.people for each in (females, males)]
    # An age ratio has 1.5 times one group's variance, and a step in the sex ratio twice a ratio's.
    of_sexes = np.sqrt(2) * np.hypot(*noise) * males.people / females.people
    by_chance = _MEAN_OF_HALF_NORMAL * (np.sqrt(1.5) * sum(noise) + 3 * of_sexes).mean(axis=1)
    return flags_where(
        index - 1.5 * by_chance > _ROUGH_AGE_SEX_INDEX,
        lambda place: (
            f"The ages and sexes are irregular (the UN's age-sex index is {index[place]:.0f}, and "
            f"over {_ROUGH_AGE_SEX_INDEX} is highly so): ages are misreported, or many people have "
            "moved, as to a college, a prison or a base."
        ),
    )
