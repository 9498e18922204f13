"""Whole schedules of death rates: the log-quadratic ones, and any in other age groups."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from tfrdesk.core.arrays import Floats
from tfrdesk.demography.log_quadratic import death_rate, published_coefficients

MODEL_AGES = (0, 1, *range(5, 111, 5))
STANDARD_AGES = (0, 1, *range(5, 86, 5))
"""The protocol's."""


def model_rates(sex: str, q5: ArrayLike, k: ArrayLike, ages: Sequence[int]) -> Floats:
    """Log-quadratic death rates for "f", "m" or "b", with the ages on a new last axis."""
    if sex == "b":
        return np.sqrt(model_rates("f", q5, k, ages) * model_rates("m", q5, k, ages))
    q5, k = (each[..., None] for each in np.broadcast_arrays(q5, k))
    coefficients = np.array(
        list(published_coefficients({"f": "female", "m": "male"}[sex]).values())
    )
    rates = death_rate(list(coefficients.T), q5, k)
    # Ages 1-4 have whatever is left of q5.
    children = np.maximum(-np.log1p(-q5) - rates[..., :1], q5 / 20) / 4
    whole = np.concatenate([rates[..., :1], children, rates[..., 1:]], axis=-1)
    return regrouped(whole, MODEL_AGES, ages)


def regrouped(rates: Floats, ages: Sequence[int], wanted: Sequence[int]) -> Floats:
    """Rates by ``ages`` (the last axis) in the ``wanted`` groups of their stationary population."""
    if not set(wanted) <= set(ages):
        finer = sorted({*ages, *wanted})
        rates, ages = _interpolated(rates, ages, finer), finer
    lived, starts = person_years(rates, ages), [ages.index(age) for age in wanted]
    dead = np.add.reduceat(lived * rates, starts, axis=-1)
    return np.asarray(dead / np.add.reduceat(lived, starts, axis=-1))


def person_years(rates: Floats, ages: Sequence[int]) -> Floats:
    """Lived in each group for each birth, with the rate constant within a group."""
    hazards = rates * np.diff([*ages, np.inf])
    before = np.cumsum(np.insert(hazards[..., :-1], 0, 0, axis=-1), axis=-1)
    return np.asarray(np.exp(-np.minimum(before, 500)) * -np.expm1(-hazards) / rates)


def _interpolated(rates: Floats, ages: Sequence[int], finer: Sequence[int]) -> Floats:
    """Log rates run straight between the middles of groups. Infancy is no guide to later ages."""

    def middles(starts: Sequence[int]) -> Floats:
        return np.asarray(starts + np.diff([*starts, starts[-1] + 10]) / 2)

    own, first = middles(ages), int(ages[1] == 1)
    weights = np.array(
        [np.interp(middles(finer), own[first:], row[first:]) for row in np.eye(len(own))]
    )
    weights[:, 0] = np.eye(len(own))[0]
    return np.asarray(np.exp(np.log(rates) @ weights))
