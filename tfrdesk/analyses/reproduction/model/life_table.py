"""The non-reproductive life table, and its supplement of births by order.

Equation numbers are the paper's. Age runs down the first axis of every array, so one call serves
one schedule, many populations or many draws.
"""

from typing import NamedTuple

import numpy as np

from tfrdesk.analyses.reproduction.model.settings import Interpolation
from tfrdesk.core.arrays import Floats

FIRST_AGE, END_AGE = 15, 50
AGES = np.arange(FIRST_AGE, END_AGE)
RADIX = 100_000

_MIDDLE_OF_FIRST_GROUP = 17
_SHARE_OF_END_GROUP = {15: 0.2, 16: 0.6, 48: 0.6, 49: 0.2}


class LifeTable(NamedTuple):
    childless: Floats
    """CL: women who have had no birth by each exact age, 50 included (equation 1)."""
    first_births: Floats
    """NFB (equation 2)."""
    last_births: Floats
    """NLB (equation 3, with the radix where it misprints CL(x))."""
    childless_years: Floats
    """ECL: the years before 50 that a childless woman can expect to stay so (equation 4)."""
    motherhood_years: Floats
    """E(xM): the rest of her years before 50 (equation 5)."""


def by_single_year(rates: Floats, interpolation: Interpolation = "linear") -> Floats:
    """A five-year group's rate holds at its middle age, and rates taper to 0 beyond the ends.

    Log-linear interpolation can't reach 0, so it is linear at the ends and beside a rate of 0.
    """
    if len(rates) == len(AGES):
        return rates
    singles = np.empty((len(AGES), *rates.shape[1:]))
    for place, age in enumerate(AGES.tolist()):
        group, years_past = divmod(age - _MIDDLE_OF_FIRST_GROUP, 5)
        if age in _SHARE_OF_END_GROUP:
            singles[place] = _SHARE_OF_END_GROUP[age] * rates[max(group, 0)]
            continue
        before, after, share = rates[group], rates[min(group + 1, len(rates) - 1)], years_past / 5
        singles[place] = (1 - share) * before + share * after
        if interpolation == "log-linear":
            curved = before ** (1 - share) * after**share
            singles[place] = np.where(before * after > 0, curved, singles[place])
    return singles


def life_table(rates: Floats) -> LifeTable:
    """From single-year rates per woman, each taken as the chance of a birth at that age."""
    no_birth, start = 1 - rates, np.ones((1, *rates.shape[1:]))
    childless = RADIX * np.concatenate([start, no_birth.cumprod(axis=0)])
    no_later_birth = np.concatenate([start, no_birth[:0:-1].cumprod(axis=0)])[::-1]
    # From the end backwards, which still holds at ages when no childless woman is left.
    childless_years, after = np.empty_like(rates), 0.0
    for place in reversed(range(len(rates))):
        after = childless_years[place] = (1 + no_birth[place]) / 2 + no_birth[place] * after
    years_left = (END_AGE - AGES).reshape(-1, *[1] * (rates.ndim - 1))
    births = childless[:-1] * rates, RADIX * rates * no_later_birth
    return LifeTable(childless, *births, childless_years, years_left - childless_years)


def births_by_order(rates: Floats, highest_parity: int) -> Floats:
    """N(i, x) as (age, order, ...): a birth is as likely at every parity (equations 12 and 13)."""
    women = np.zeros((highest_parity, *rates.shape[1:]))
    women[0] = RADIX
    births = np.empty((len(rates), *women.shape))
    for place, rate in enumerate(rates):
        births[place] = women * rate
        women -= births[place]
        women[1:] += births[place, :-1]
    return births
