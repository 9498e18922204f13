"""From fertility and mortality schedules to the children a census should find.

Equation numbers are those of Schmertmann and Hauer (2019). A schedule is a list with one entry
for each age group, so the entries can be numbers, arrays of draws or PyTensor variables.
"""

from collections.abc import Sequence
from typing import NamedTuple

from tfrdesk.core.arrays import NUMPY, Ops, Tensor
from tfrdesk.demography.log_quadratic import death_rate, published_coefficients

GROUP_WIDTH = 5
AGES = (15, 20, 25, 30, 35, 40, 45)
AGE_LABELS = tuple(f"{age}-{age + GROUP_WIDTH - 1}" for age in AGES)
MORTALITY_AGES = (0, 5, 10, *AGES)


class Constants(NamedTuple):
    """The numbers that shape the schedules, with a row for each age group."""

    pattern: Sequence[Sequence[Tensor]]
    """The mean m and the two components X of section 4.1.2, for each of ``AGES``."""
    mortality: Sequence[Sequence[Tensor]]
    """The log-quadratic a, b, c and v, for each of ``MORTALITY_AGES``."""


PAPERS_PATTERN = (
    (0.0, 0.0, 0.0),
    (1.3921, 0.2744, 0.3178),
    (1.5924, 0.5408, 0.5108),
    (1.2291, 0.7319, 0.5107),
    (0.4523, 0.8774, 0.3483),
    (-0.8868, 1.0405, 0.0529),
    (-3.4372, 1.5172, -0.7236),
)
PAPERS_MORTALITY = tuple(published_coefficients("female")[age] for age in MORTALITY_AGES)
PAPERS = Constants(PAPERS_PATTERN, PAPERS_MORTALITY)


def moved_pattern(
    pattern: Sequence[Sequence[Tensor]], centres: Sequence[Tensor] | Tensor, spread: Tensor
) -> list[tuple[Tensor, Tensor, Tensor]]:
    """With ``centres`` in place of m, and X times ``spread``."""
    return [
        (centre, spread * timing, spread * concentration)
        for centre, (_, timing, concentration) in zip(centres, pattern, strict=True)
    ]


def fertility_shares(
    beta1: Tensor, beta2: Tensor, constants: Constants = PAPERS, ops: Ops = NUMPY
) -> list[Tensor]:
    """φ: the share of lifetime fertility in each age group (section 4.1.1)."""
    weights = [
        ops.exp(mean + timing * beta1 + concentration * beta2)
        for mean, timing, concentration in constants.pattern
    ]
    scale = 1 / sum(weights)
    return [weight * scale for weight in weights]


def fertility_rates(
    tfr: Tensor, beta1: Tensor, beta2: Tensor, constants: Constants = PAPERS
) -> list[Tensor]:
    """F: births per woman per year in each age group (equation 4.1)."""
    return [tfr * share / GROUP_WIDTH for share in fertility_shares(beta1, beta2, constants)]


def mean_age(shares: Sequence[Tensor] | Tensor) -> Tensor:
    """Of the mothers, at their children's births."""
    return sum((age + GROUP_WIDTH / 2) * share for age, share in zip(AGES, shares, strict=True))


class Mortality(NamedTuple):
    """All of a life table that the count of children depends on."""

    q5: Tensor
    infant_rate: Tensor
    mothers_rates: Sequence[Tensor]
    """Deaths per person-year, for each of ``AGES``."""


def log_quadratic(
    q5: Tensor, k: Tensor, constants: Constants = PAPERS, ops: Ops = NUMPY
) -> Mortality:
    infants, _, _, *mothers = constants.mortality
    rates = [death_rate(coefficients, q5, k, ops) for coefficients in (infants, *mothers)]
    return Mortality(q5, rates[0], rates[1:])


def child_survival(mortality: Mortality, ops: Ops = NUMPY) -> Tensor:
    """s = L0 / 5: the share still alive of the children born in the past five years."""
    alive_at_1, alive_at_5 = ops.exp(-mortality.infant_rate), 1 - mortality.q5
    return ((1 + alive_at_1) / 2 + 4 * (alive_at_1 + alive_at_5) / 2) * (1 / GROUP_WIDTH)


def person_years(q5: Tensor, k: Tensor, constants: Constants = PAPERS) -> list[Tensor]:
    """L0, L5 ... L45: years lived in each five-year age group, per birth (section 4.2.1)."""
    years = [GROUP_WIDTH * child_survival(log_quadratic(q5, k, constants))]
    alive = 1 - q5
    for coefficients in constants.mortality[1:]:
        still_alive = alive * NUMPY.exp(-GROUP_WIDTH * death_rate(coefficients, q5, k))
        years.append(GROUP_WIDTH * (alive + still_alive) / 2)
        alive = still_alive
    return years


def children_per_share(
    women_by_age: Sequence[Tensor], mortality: Mortality, ops: Ops = NUMPY
) -> list[Tensor]:
    """The children aged 0-4 to expect if TFR were 1 and all births fell in one age group.

    Equation 3.1, gathered by the age at the birth. Half of the past five years' births in a group
    were to women still in it, and half to women now in the next, or dead. The ratio L(a) / L(a+5)
    that brings the dead back needs only the two groups' own chances of survival.
    """
    survival = [ops.exp(-GROUP_WIDTH * rate) for rate in mortality.mothers_rates]
    half = child_survival(mortality, ops) / 2
    moved_on = [
        women * (1 + here) * (1 / (here * (1 + later)))
        for women, here, later in zip(women_by_age[1:], survival, survival[1:], strict=False)
    ]
    return [
        half * (women + older) for women, older in zip(women_by_age, [*moved_on, 0], strict=True)
    ]


def children_per_unit_tfr(
    women_by_age: Sequence[Tensor],
    beta1: Tensor,
    beta2: Tensor,
    q5: Tensor,
    k: Tensor,
    constants: Constants = PAPERS,
    ops: Ops = NUMPY,
) -> Tensor:
    """κ: the children aged 0-4 to expect of these women if TFR were 1 (equation 3.2)."""
    yields = children_per_share(women_by_age, log_quadratic(q5, k, constants, ops), ops)
    shares = fertility_shares(beta1, beta2, constants, ops)
    return sum(share * children for share, children in zip(shares, yields, strict=True))
