"""Settles whether a dash stands for zero, or for a number that isn't given."""

import re

import numpy as np
import pandas as pd

from tfrdesk.core.age import UNKNOWN_AGE, Age
from tfrdesk.importing.choices import Choices, Findings
from tfrdesk.importing.records.records import ALL_TOGETHER, State
from tfrdesk.importing.words.ages import finest
from tfrdesk.importing.words.labels import ERRORS, Sex

_LEGEND = re.compile(
    r"(?:^|\s)[\"'(]?[-–—][\"')]?\s*[=:]?\s*(?:represents |means |indicates )?"
    r"(?:zero|nil|cero|nichts|néant|dado numérico igual a zero|magnitude zero)",
    re.I,
)


def settled(
    frame: pd.DataFrame, ages: list[Age], notes: list[str], choices: Choices, findings: Findings
) -> pd.DataFrame:
    """Zero if the user, the legend or the totals say so."""
    if not (is_dash := frame["state"] == State.DASH).any():
        return frame
    meaning = choices.dashes or ("zero" if any(map(_LEGEND.search, notes)) else None)
    if meaning is None and _totals_leave_nothing(frame, ages):
        meaning = "zero"
        findings.account.remarks.append("The totals show that a dash is zero.")
    asides = [n for n, age in enumerate(ages) if age in (UNKNOWN_AGE, ALL_TOGETHER)]
    matters = is_dash & ~frame["age"].isin(asides) & ~frame["measure"].isin(ERRORS)
    if meaning is None and matters.any():
        findings.note(
            "Some cells hold a dash. They were read as missing, not as zero.", "--dashes zero"
        )
    findings.guesses["dashes"] = meaning or "missing"
    state = State.GIVEN if meaning == "zero" else State.MISSING
    return frame.assign(
        value=frame["value"].mask(is_dash & (meaning == "zero"), 0),
        state=frame["state"].mask(is_dash, state.value),
    )


def _totals_leave_nothing(frame: pd.DataFrame, ages: list[Age]) -> bool:
    """Whether every printed total with a dash among its parts is exactly the sum of the others."""
    narrow = [*finest(ages), UNKNOWN_AGE]
    by_age = np.array([(x == ALL_TOGETHER) - (x in narrow) for x in ages] + [0])[frame["age"]]
    by_sex = np.where(frame["sex"] == Sex.BOTH, 1, -1)
    found = []
    for sign, shared in ((by_age, "sex"), (by_sex, "age")):
        terms = frame.assign(
            excess=sign * frame["value"],
            is_total=(sign > 0) & (frame["state"] == State.GIVEN),
            is_dash=(sign < 0) & (frame["state"] == State.DASH),
            is_lacking=(sign < 0) & frame["state"].isin([State.MISSING, State.SUPPRESSED]),
        )
        columns = ["excess", "is_total", "is_dash", "is_lacking"]
        sums = terms.groupby(["population", "measure", "part", shared])[columns].sum()
        found += sums.query("is_total > 0 and is_dash > 0 and is_lacking == 0")["excess"].tolist()
    return bool(found) and not any(found)
