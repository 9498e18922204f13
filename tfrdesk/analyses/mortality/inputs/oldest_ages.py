"""Stands in for a population that is not published at the oldest ages, as in CDC WONDER's files."""

import math
from collections.abc import Sequence

import numpy as np

from tfrdesk.analyses.mortality.inputs.entries import Counts, Entries
from tfrdesk.core.arrays import Floats
from tfrdesk.demography.schedules import model_rates

_YOUNGEST_ESTIMATED = 80
_REGION_WEIGHT = 20
"""In deaths: how far an area's rate below the open group is drawn to the region's."""


def end_of_population(entries: Entries) -> float:
    """The old age from which there are deaths but never a population. Otherwise infinity."""
    end, dead = entries.population.end.max(initial=0), entries.deaths
    is_shared = not ((dead.start < end) & (end < dead.end)).any()
    is_cut_off = end >= _YOUNGEST_ESTIMATED and is_shared and (dead.start >= end).any()
    return float(end) if is_cut_off else math.inf


def with_open_group(people: Counts, start: float) -> Counts:
    """With an empty group from ``start`` on, for ``with_estimated_population`` to fill."""
    last = people.where(people.end == start)
    nobody = np.zeros(len(last.row))
    return people.followed_by(
        last._replace(start=last.end, end=nobody + math.inf, fewest=nobody, most=nobody)
    )


def with_estimated_population(
    people: Floats, deaths: Floats, sexes: Sequence[str], ages: Sequence[int], notes: list[str]
) -> Floats:
    """The open group's deaths over the rate that model life tables expect from the group below."""
    dead, alive = deaths[..., -2], people[..., -2]
    regional = (dead.sum(axis=0) + 0.5) / (alive.sum(axis=0) + 1)
    below = (dead + _REGION_WEIGHT) / (alive + _REGION_WEIGHT / regional)
    people = people.copy()
    for place, sex in enumerate(sexes):
        family = np.log(model_rates(sex, np.geomspace(0.003, 0.1, 20), 0, ages))
        line = np.polyfit(family[:, -2], family[:, -1], 1)
        rate = np.exp(np.polyval(line, np.log(below[..., place])))
        people[..., place, -1] = deaths[..., place, -1] / rate
    notes.append(
        f"There is no population at ages {ages[-1]}+. It was estimated from the deaths there and "
        "the death rate just below, by way of model life tables. Life expectancy is less certain "
        "than its intervals show: add the true population if you can."
    )
    return people
