"""Estimates of TFR that need only a calculator.

iTFR is from Hauer, Baker and Brown (2013), and Rele's from Rele (1967). xTFR and the forms that
allow for child mortality are from Hauer and Schmertmann's follow-up study.
"""

from collections.abc import Sequence

from tfrdesk.core.arrays import Tensor


def child_woman_ratio(children: Tensor, women_by_age: Sequence[Tensor]) -> Tensor:
    return children / sum(women_by_age)


def share_aged_25_to_34(women_by_age: Sequence[Tensor]) -> Tensor:
    return (women_by_age[2] + women_by_age[3]) / sum(women_by_age)


def implied_tfr(children: Tensor, women_by_age: Sequence[Tensor]) -> Tensor:
    """iTFR = 7 C/W."""
    return 7 * child_woman_ratio(children, women_by_age)


def rele_tfr(children: Tensor, women_by_age: Sequence[Tensor]) -> Tensor:
    return 7.14 * child_woman_ratio(children, women_by_age) - 0.06


def extended_tfr(children: Tensor, women_by_age: Sequence[Tensor]) -> Tensor:
    """xTFR, which allows for how many of the women are at the peak ages of childbearing."""
    multiplier = 10.65 - 12.55 * share_aged_25_to_34(women_by_age)
    return multiplier * child_woman_ratio(children, women_by_age)


def with_child_mortality(tfr: Tensor, q5: Tensor) -> Tensor:
    """iTFR+ from iTFR, or xTFR+ from xTFR."""
    return tfr / (1 - 0.75 * q5)
