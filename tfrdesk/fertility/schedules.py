"""From fertility and mortality schedules to the children a census should find.

Equation numbers are those of Schmertmann and Hauer (2019). A schedule is a list with one entry
for each age group, so the entries can be numbers, arrays of draws or PyTensor variables.
"""

from collections.abc import Sequence

from tfrdesk.arrays import NUMPY, Ops, Tensor
from tfrdesk.mortality.log_quadratic import death_rate

GROUP_WIDTH = 5
AGES = (15, 20, 25, 30, 35, 40, 45)
AGE_LABELS = tuple(f"{age}-{age + GROUP_WIDTH - 1}" for age in AGES)

# The mean m and the two principal components X of section 4.1.2.
_MEAN_PATTERN = (0.0, 1.3921, 1.5924, 1.2291, 0.4523, -0.8868, -3.4372)
_TIMING = (0.0, 0.2744, 0.5408, 0.7319, 0.8774, 1.0405, 1.5172)
_CONCENTRATION = (0.0, 0.3178, 0.5108, 0.5107, 0.3483, 0.0529, -0.7236)


def fertility_shares(beta1: Tensor, beta2: Tensor, ops: Ops = NUMPY) -> list[Tensor]:
    """φ: the share of lifetime fertility in each age group (section 4.1.1)."""
    weights = [
        ops.exp(mean + timing * beta1 + concentration * beta2)
        for mean, timing, concentration in zip(_MEAN_PATTERN, _TIMING, _CONCENTRATION, strict=True)
    ]
    scale = 1 / sum(weights)
    return [weight * scale for weight in weights]


def fertility_rates(tfr: Tensor, beta1: Tensor, beta2: Tensor) -> list[Tensor]:
    """F: births per woman per year in each age group (equation 4.1)."""
    return [tfr * share / GROUP_WIDTH for share in fertility_shares(beta1, beta2)]


def child_survival(q5: Tensor, k: Tensor, ops: Ops = NUMPY) -> Tensor:
    """s = L0 / 5: the share still alive of the children born in the past five years."""
    alive_at_1 = ops.exp(-death_rate(0, q5, k, ops))
    alive_at_5 = 1 - q5
    return ((1 + alive_at_1) / 2 + 4 * (alive_at_1 + alive_at_5) / 2) / GROUP_WIDTH


def _chance_to_outlive_group(age: int, q5: Tensor, k: Tensor, ops: Ops) -> Tensor:
    return ops.exp(-GROUP_WIDTH * death_rate(age, q5, k, ops))


def person_years(q5: Tensor, k: Tensor) -> list[Tensor]:
    """L0, L5 ... L45: years lived in each five-year age group, per birth (section 4.2.1)."""
    years = [GROUP_WIDTH * child_survival(q5, k)]
    alive = 1 - q5
    for age in (5, 10, *AGES):
        still_alive = alive * _chance_to_outlive_group(age, q5, k, NUMPY)
        years.append(GROUP_WIDTH * (alive + still_alive) / 2)
        alive = still_alive
    return years


def recent_fertility_shares(
    beta1: Tensor, beta2: Tensor, q5: Tensor, k: Tensor, ops: Ops = NUMPY
) -> list[Tensor]:
    """p: the share of lifetime fertility that each age group went through in the past five years.

    Equation 3.1. The ratio L(a-5) / L(a) needs only the two groups' own chances of survival.
    """
    shares = fertility_shares(beta1, beta2, ops)
    survival = [_chance_to_outlive_group(age, q5, k, ops) for age in AGES]
    recent = [shares[0] / 2]
    for group in range(1, len(AGES)):
        earlier_women = (1 + 1 / survival[group - 1]) / (1 + survival[group])
        recent.append((earlier_women * shares[group - 1] + shares[group]) / 2)
    return recent


def children_per_unit_tfr(
    women_by_age: Sequence[Tensor],
    beta1: Tensor,
    beta2: Tensor,
    q5: Tensor,
    k: Tensor,
    ops: Ops = NUMPY,
) -> Tensor:
    """κ: the children aged 0-4 to expect of these women if TFR were 1 (equation 3.2)."""
    recent = recent_fertility_shares(beta1, beta2, q5, k, ops)
    exposure = sum(women * share for women, share in zip(women_by_age, recent, strict=True))
    return child_survival(q5, k, ops) * exposure
