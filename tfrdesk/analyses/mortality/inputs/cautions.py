"""What the user should know of observations that can be used, but may mislead."""

from collections.abc import Iterator, Sequence

import numpy as np

from tfrdesk.analyses.mortality.inputs.entries import SEX_NAMES
from tfrdesk.analyses.mortality.model.observations import Observations
from tfrdesk.analyses.mortality.model.priors import Suppression
from tfrdesk.core.identities import name_some

_SURELY_SOME_DEATHS = 30
_ENOUGH_TO_SHOW_A_LIMIT = 20
_ENOUGH_FOR_A_RATE = 200
_LEAST_RISE_IN_OLD_AGE = 1.3
"""From one age group to the open one. Between 80-84 and 85+ it is usually near 2."""


def of(seen: Observations, suppression: Suppression, smallest_population: int) -> list[str]:
    return [
        *_on_groups(seen),
        *_on_small_areas(seen, smallest_population),
        *_on_unlikely_gaps(seen),
        *_on_the_open_age_group(seen),
        *_on_the_limit_of_suppression(seen, suppression),
    ]


def share_of_people(sexes: Sequence[str]) -> float:
    """About how much of the whole population these sexes are."""
    return 0.5 if set(sexes) in ({"f"}, {"m"}) else 1


def _on_groups(seen: Observations) -> Iterator[str]:
    if sizes := [len(members) for members in seen.members if len(members) > 1]:
        groups = "one group" if len(sizes) == 1 else f"{len(sizes):,} groups"
        yield f"{sum(sizes):,} areas were added up into {groups}."


def _on_small_areas(seen: Observations, threshold: int) -> Iterator[str]:
    share = share_of_people(seen.sexes)
    is_small = seen.exposure.sum(axis=(2, 3)).min(axis=1) < share * threshold
    if small := [name for name, flag in zip(seen.area_labels, is_small, strict=True) if flag]:
        people = "people" if share == 1 else SEX_NAMES[seen.sexes[0]]
        yield (
            f"In some year there are fewer than {share * threshold:,.0f} {people} in "
            f"{name_some(small, most=10)}. A model's estimates there lean heavily on the region's; "
            "the protocol groups such areas with a neighbour."
        )


def _on_unlikely_gaps(seen: Observations) -> Iterator[str]:
    """A row that was lost on the way looks like a zero, or like a suppressed count."""
    if not seen.most_deaths[..., -1].any():
        yield f"There are no deaths at all at ages {seen.age_labels[-1]}. Are those rows missing?"
    rates = seen.deaths.sum(axis=(0, 1)) / np.maximum(seen.exposure.sum(axis=(0, 1)), 1e-9)
    is_far_short = rates * seen.exposure > _SURELY_SOME_DEATHS + 3 * seen.most_deaths
    cells = np.argwhere(is_far_short & (seen.is_censored | (seen.deaths == 0)))
    for area, year, sex, age in cells[:1]:
        where = " ".join([seen.area_labels[area], seen.years[year]]).strip()
        yield (
            "Some counts of deaths are 0 or suppressed where the region's rates would give dozens: "
            f"the first is of {SEX_NAMES[seen.sexes[sex]]} aged {seen.age_labels[age]} in {where}. "
            "Check that they aren't simply missing."
        )


def _on_the_open_age_group(seen: Observations) -> Iterator[str]:
    """Deaths at 85-89 are easily set against everyone from 85, and e0 hangs on them."""
    deaths, people = (
        each[..., -2:].sum(axis=(0, 1, 2)) for each in (seen.most_deaths, seen.exposure)
    )
    if seen.ages[-1] >= 65 and deaths.min() >= _ENOUGH_FOR_A_RATE:
        younger, oldest = deaths / people
        if oldest < _LEAST_RISE_IN_OLD_AGE * younger:
            yield (
                f"The death rate at ages {seen.age_labels[-1]} is too low beside that at "
                f"{seen.age_labels[-2]}, so life expectancy will be too high. Check that deaths "
                "there cover all the ages that the population does."
            )


def _on_the_limit_of_suppression(seen: Observations, suppression: Suppression) -> Iterator[str]:
    shown = seen.deaths[~seen.is_censored & (seen.deaths > 0)]
    hidden = seen.most_deaths[seen.is_censored]
    if len(shown) and len(hidden) >= _ENOUGH_TO_SHOW_A_LIMIT:
        least = round(shown.min())
        is_crowded = (shown < least + 3).sum() >= _ENOUGH_TO_SHOW_A_LIMIT / 2
        if is_crowded and least > max(suppression.most, float(np.median(hidden))) + 1:
            yield (
                f"No count under {least} is shown, so suppressed counts may run up to {least - 1} "
                f"rather than {suppression.most}. If so, change their range among the priors."
            )
