"""Period life tables from death rates, by the rules of the protocol (after Chiang 1984)."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tfrdesk.core.arrays import Floats

RADIX = 100_000


class LifeTable(NamedTuple):
    """The columns of the protocol's appendix C, in its order. Age is the last axis of each."""

    mx: Floats
    """Deaths per person-year."""
    n: Floats
    """The width of the age group: NaN for the last, which is open."""
    ax: Floats
    """The years lived in the age group by those who die in it."""
    qx: Floats
    """The chance of dying in the age group."""
    lx: Floats
    """Survivors to its start, out of ``RADIX`` births."""
    dx: Floats
    """Deaths in it."""
    Lx: Floats
    """Person-years lived in it."""
    Tx: Floats
    """Person-years lived in it and after it."""
    ex: Floats
    """Life expectancy at its start."""


def life_table(rates: Floats, ages: Sequence[int]) -> LifeTable:
    """``ages`` are where the groups start. With no deaths in the last, life has no finite end."""
    mx = np.asarray(rates)
    mx = mx if mx.dtype == np.float32 else mx.astype(float, copy=False)
    n = np.append(np.diff(ages), np.nan).astype(mx.dtype)
    with np.errstate(divide="ignore", invalid="ignore"):
        ax = _years_lived_by_the_dying(mx, ages)
        qx = np.minimum(n * mx / (1 + (n - ax) * mx), 1)
        qx[..., -1] = 1
        px, lx = 1 - qx, np.ones_like(mx)
        for group in range(1, len(ages)):  # Over many draws, this is quicker than cumprod.
            lx[..., group] = lx[..., group - 1] * px[..., group - 1]
        lx *= RADIX
        years_per_entrant = np.nan_to_num(n) * px + ax * qx
        # From the top down, rather than T / l, so that it exists at ages that nobody reaches.
        ex = years_per_entrant.copy("K")
        for group in reversed(range(len(ages) - 1)):
            ex[..., group] += px[..., group] * ex[..., group + 1]
        widths = np.broadcast_to(n, mx.shape)
        return LifeTable(mx, widths, ax, qx, lx, lx * qx, lx * years_per_entrant, lx * ex, ex)


def _years_lived_by_the_dying(mx: Floats, ages: Sequence[int]) -> Floats:
    ax = np.full_like(mx, np.inf)
    for group, (start, end) in enumerate(pairwise(ages)):
        if (start, end) == (0, 1):
            ax[..., group] = np.minimum(0.07 + 1.7 * mx[..., group], 0.5)
        elif (start, end) == (1, 5):
            ax[..., group] = 1.5
        elif start == 0:
            ax[..., group] = end / 5  # Most of these deaths are of infants.
        else:
            ax[..., group] = (end - start) / 2
    # 1 / m is the rule for the open group. In a closed one, any more would put q above 1.
    return np.asarray(np.minimum(ax, 1 / mx, out=ax))


def under_five_mortality(rates: Floats, ages: Sequence[int]) -> Floats:
    """The chance of dying before the fifth birthday, q5, from rates with age on the last axis."""
    group = int(np.searchsorted(ages, 5, side="right")) - 1
    table = life_table(np.asarray(rates)[..., : group + 2], ages[: group + 2])
    mx, n, ax, qx, lx = (column[..., group] for column in table[:5])
    years = 5 - ages[group]
    # If a group straddles the birthday, its deaths are spread as a power of age with mean a(x).
    is_open = group == len(ages) - 1
    dying = -np.expm1(-mx * years) if is_open else qx * (years / n) ** (ax / (n - ax))
    return np.asarray(1 - lx / RADIX * (1 - dying))


def gap_by_age(rates: Floats, others: Floats, ages: Sequence[int]) -> Floats:
    """The years that each age group adds to e0 under ``rates``, beyond e0 under the ``others``.

    Arriaga's (1984) direct and indirect effects together. They add up to the whole gap.
    """
    own, other = life_table(rates, ages), life_table(others, ages)
    with np.errstate(invalid="ignore"):
        from_this_age_on = other.lx / RADIX * (own.ex - other.ex)
        return np.asarray(-np.diff(from_this_age_on, append=0))


def both_sexes(rates: Floats, exposure: Floats) -> Floats:
    """The rates of (..., sex, age), weighted by population. With nobody at risk, equally."""
    weights = np.where(exposure.sum(axis=-2, keepdims=True) > 0, exposure, 1.0)
    shares = (weights / weights.sum(axis=-2, keepdims=True)).astype(np.result_type(rates, "f4"))
    return np.asarray((rates * shares).sum(axis=-2))


def with_both_sexes(rates: Floats, exposure: Floats) -> Floats:
    """The rates of (..., sex, age). If there are two sexes, both together come after them."""
    if rates.shape[-2] == 1:
        return rates
    return np.concatenate([rates, both_sexes(rates, exposure)[..., None, :]], axis=-2)
