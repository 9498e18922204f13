"""Life tables from each population's own counts, with Chiang's (1984) intervals.

The rules for leaving a figure blank follow Public Health England's ``PHEindicatormethods``.
"""

from collections.abc import Sequence
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray
from scipy import special

from tfrdesk.analyses.mortality.model.observations import Observations
from tfrdesk.core.arrays import Floats
from tfrdesk.demography.life_table import LifeTable, life_table

Z_95 = float(special.ndtri(0.975))
_FEWEST_PEOPLE = 5000
_WIDEST_INTERVAL = 20
_MOST_YEARS_HIDDEN = 1
WHY_BLANK = (
    "",
    f"there are no more than {_FEWEST_PEOPLE:,} person-years",
    "an age group has nobody in it",
    "nobody is known to have died in the open age group",
    "an age group has more deaths than people",
    f"suppressed counts leave it in doubt by more than {_MOST_YEARS_HIDDEN} year",
    f"its interval would be over {_WIDEST_INTERVAL} years wide",
)


class Counts(NamedTuple):
    """Each ends in (table sex, age)."""

    fewest: Floats
    most: Floats
    exposure: Floats

    @classmethod
    def of(cls, seen: Observations) -> Self:
        return cls(*map(by_table_sex, (seen.deaths, seen.most_deaths, seen.exposure)))

    @property
    def deaths(self) -> Floats:
        """A suppressed count is the middle of its range."""
        return (self.fewest + self.most) / 2

    def of_region(self) -> Self:
        return type(self)(*(each.sum(axis=0) for each in self))

    def rates(self, deaths: Floats) -> Floats:
        return deaths / np.where(self.exposure > 0, self.exposure, np.nan)


def by_table_sex(counts: Floats) -> Floats:
    """Counts of (..., sex, age). If there are two sexes, their sum comes after them."""
    if counts.shape[-2] == 1:
        return counts
    return np.concatenate([counts, counts.sum(axis=-2, keepdims=True)], axis=-2)


def poisson_limits(fewest: Floats, most: Floats) -> tuple[Floats, Floats]:
    """Exact 95% limits of the mean of a count that lies in this range."""
    return np.nan_to_num(special.gammaincinv(fewest, 0.025)), special.gammaincinv(most + 1, 0.975)


def variances(table: LifeTable, exposure: Floats) -> tuple[Floats, Floats]:
    """Of q(x) and e(x). The open group adds that of 1 / m (Silcocks, Jenner and Reza 2001)."""
    mx, n, ax, qx, *_, ex = table
    with np.errstate(divide="ignore", invalid="ignore"):
        of_qx = np.where(mx > 0, qx**2 * (1 - qx) / (mx * exposure), 0)
        of_ex = np.empty(mx.shape)
        of_ex[..., -1] = 1 / (mx[..., -1] ** 3 * exposure[..., -1])
        for x in reversed(range(mx.shape[-1] - 1)):
            at_stake = n[..., x] - ax[..., x] + ex[..., x + 1]
            of_ex[..., x] = at_stake**2 * of_qx[..., x] + (1 - qx[..., x]) ** 2 * of_ex[..., x + 1]
    return of_qx, of_ex


class Tables(NamedTuple):
    """A blank table is NaN throughout."""

    columns: Floats
    """Those of ``LifeTable``, along the first axis."""
    uncertainties: Floats
    """Of (mx, qx or ex; variance, lower or upper limit; ...)."""
    why_blank: NDArray[np.int_]
    """A place in ``WHY_BLANK`` for each table."""


def tables_of(counts: Counts, ages: Sequence[int]) -> Tables:
    """Intervals take in all that the suppressed counts allow."""
    table = life_table(counts.rates(counts.deaths), ages)
    of_qx, of_ex = variances(table, counts.exposure)
    shortest, longest = (
        life_table(counts.rates(it), ages).ex for it in (counts.most, counts.fewest)
    )
    mx_limits = [counts.rates(each) for each in poisson_limits(counts.fewest, counts.most)]
    with np.errstate(invalid="ignore"):
        margin = Z_95 * np.sqrt(of_ex)
        uncertainties = np.array(
            [
                [counts.rates(table.mx), *mx_limits],
                [of_qx, *(life_table(limit, ages).qx for limit in mx_limits)],
                [of_ex, np.maximum(shortest - margin, 0), longest + margin],
            ]
        )
        reasons = [
            counts.exposure.sum(axis=-1) <= _FEWEST_PEOPLE,
            (counts.exposure <= 0).any(axis=-1),
            counts.fewest[..., -1] <= 0,
            ((counts.fewest > counts.exposure) & (np.array(ages) < 90)).any(axis=-1),
            (longest - shortest)[..., 0] > _MOST_YEARS_HIDDEN,
            2 * margin[..., 0] > _WIDEST_INTERVAL,
        ]
    why = np.select(reasons, range(1, len(WHY_BLANK)))
    columns = np.array(table)
    columns[:, why > 0] = uncertainties[:, :, why > 0] = np.nan
    columns[LifeTable._fields.index("n")] = table.n
    return Tables(columns, uncertainties, why)


class Expectancy(NamedTuple):
    points: Floats
    """The lower limit, e0 and the upper limit, of (area, year, table sex)."""
    why_blank: NDArray[np.int_]


def at_birth(tables: Tables) -> Expectancy:
    _, lower, upper = tables.uncertainties[-1, ..., 0]
    return Expectancy(np.array([lower, tables.columns[-1, ..., 0], upper]), tables.why_blank)


def expectancy_of(seen: Observations) -> Expectancy:
    return at_birth(tables_of(Counts.of(seen), seen.ages))


def resampled_rates(
    counts: Counts, draws: int, random: np.random.Generator, added: Floats | float = 0
) -> Floats:
    """Draws with the mean and variance of the observed rates, once deaths have been ``added``."""
    deaths = random.uniform(counts.fewest, counts.most, (draws, *counts.fewest.shape))
    return counts.rates(random.standard_gamma(deaths + added))
