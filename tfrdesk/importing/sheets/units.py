"""Works out whether counts are in thousands, and what rates are per."""

import re

import numpy as np

from tfrdesk.core.arrays import Floats
from tfrdesk.core.letters import folded
from tfrdesk.importing.choices import BASES, MULTIPLES, Choices, Doubt, Findings
from tfrdesk.importing.words.units import stated_bases, stated_multiple

# The columns of the UN's World Population Prospects, which is in thousands and doesn't say so.
_UN_HEADINGS = re.compile(r"^(locid|varid|pop(fe)?male)$", re.M)


def multiple_of(values: Floats, about: str, choices: Choices, findings: Findings) -> int:
    """How many people each unit of these counts stands for."""
    stated = stated_multiple(about)
    given = values[values > 0]
    if choices.unit:
        unit = _chosen(choices.unit, MULTIPLES)
    elif stated:
        unit = stated
        findings.account.remarks.append(
            f"The counts are in {unit}, as the file says. They were multiplied out."
        )
    elif looks_like_thousands(given):
        if len(_UN_HEADINGS.findall(folded(about))) < 2:
            raise Doubt(
                "The counts have three decimals, as thousands do, but the file gives no unit.",
                "--unit thousands or --unit persons",
            )
        unit = "thousands"
        findings.note(
            "The counts were taken to be in thousands, as the UN's are, and multiplied out.",
            "--unit",
        )
    else:
        unit = "persons"
        if (given % 0.5 > 0).any():
            findings.note(
                "The counts have decimals. They were taken as persons, not thousands.", "--unit"
            )
    findings.guesses["unit"] = unit
    return MULTIPLES[unit]


def looks_like_thousands(counts: Floats) -> bool:
    def have_at_most(decimals: int) -> Floats:
        return np.isclose(counts, counts.round(decimals), rtol=1e-12, atol=0).astype(float)

    return len(counts) > 0 and bool(have_at_most(3).all() and have_at_most(2).mean() < 0.5)


def base_of(
    typical: float,
    likely: tuple[float, float],
    about: str,
    choices: Choices,
    findings: Findings,
    is_sure: bool = False,
) -> int:
    """What these rates are per, given that ``typical`` should come out in the ``likely`` range.

    ``is_sure`` says that their size leaves no doubt.
    """
    stated = stated_bases(about)
    fitting = [base for base in (*stated, 1, 1000) if likely[0] <= typical / base <= likely[1]]
    if choices.unit:
        base = BASES[_chosen(choices.unit, BASES)]
    elif fitting:
        base = fitting[0]
        if base in stated:
            findings.account.remarks.append(f"The figures are per {base:,}, as the file says.")
        elif base != 1:
            say = findings.account.remark if is_sure else findings.note
            say(f"The figures were read as per {base:,}, and divided by that.", "--unit")
    else:
        raise Doubt(
            "The size of the figures doesn't show what they are per.", f"--unit {', '.join(BASES)}"
        )
    findings.guesses["unit"] = f"per-{base}"
    return base


def _chosen(unit: str, allowed: dict[str, int]) -> str:
    if unit not in allowed:
        raise Doubt(f"“{unit}” is no unit for this kind of table.", f"--unit {', '.join(allowed)}")
    return unit
