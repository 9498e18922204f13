"""Counts that can be run, but that the method is likely to get wrong."""

import math
from functools import lru_cache

from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.model import classical
from tfrdesk.analyses.fertility.model.schedules import AGE_LABELS
from tfrdesk.core.form import is_used
from tfrdesk.core.sheet import Row

_LIKELY_TFR = (0.6, 10)
_BULGE = 1.7
_BULGE_OF_OLDEST = 2.5
"""An ageing area's women rise steeply towards 49."""
_HIGHEST_USUAL_Q5 = 0.3
_STANDARD_DEVIATIONS = 3


@lru_cache(maxsize=4096)
def row_warnings(row: Row) -> dict[int, str]:
    """By column. Only what is too large for chance and a survey's errors is warned of."""
    numbers = counts.children_and_women(row)
    if numbers is None or not is_used(row):
        return {}
    children, women = numbers
    of_children, *of_women = counts.standard_errors(row)
    warnings = _bulges(women, of_women)
    if ratio := _odd_ratio(children, women, of_children, math.hypot(*of_women)):
        warnings[counts.CHILDREN] = ratio
    if counts.q5_estimates(row)[1] > _HIGHEST_USUAL_Q5:
        warnings[counts.Q5 if row[counts.Q5] else counts.Q5_HIGH] = (
            "A q5 this high means that about a third of children die. It is a probability: "
            "if this is a percentage or per 1,000, divide it."
        )
    return warnings


def _exceeds(count: float, expected: float, *errors: float) -> bool:
    sd = math.hypot(math.sqrt(max(expected, 1)), *errors)
    return count - expected > _STANDARD_DEVIATIONS * sd


def _odd_ratio(children: float, women: list[float], error: float, of_women: float) -> str:
    share = of_women / sum(women)
    fewest, most = (tfr * sum(women) / 7 for tfr in _LIKELY_TFR)
    implied = (
        f"These children and women imply a TFR near {classical.implied_tfr(children, women):,.1f}."
    )
    if children > most and _exceeds(children, 0.8 * most, error, share * most):
        return f"{implied} Check that they are in the same units, and that the children are 0-4."
    if children < fewest and _exceeds(1.2 * fewest, children, error, share * fewest):
        return f"{implied} Check that the children are of both sexes, and that the women live here."
    return ""


def _bulges(women: list[float], errors: list[float]) -> dict[int, str]:
    found = {}
    for group, count in enumerate(women):
        beside = [each for each in (group - 1, group + 1) if 0 <= each < len(women)]
        usual = sum(women[each] for each in beside) / len(beside)
        of_usual = (1.3 * errors[each] / len(beside) for each in beside)
        # A suburb's young leave at 20, but until then are hardly more than their mothers.
        are_daughters = group == 0 and count < _BULGE * max(women[-3:])
        limit = _BULGE_OF_OLDEST if group == len(women) - 1 else _BULGE
        is_large = count > limit * usual and not are_daughters
        if is_large and _exceeds(count, 1.3 * usual, errors[group], *of_usual):
            found[counts.WOMEN[group]] = (
                f"Women aged {AGE_LABELS[group]} far outnumber the ages beside them, as they do "
                "with a college, a prison or a base. If they have few children, the estimate will "
                "be below the TFR of the other residents."
            )
    return found
