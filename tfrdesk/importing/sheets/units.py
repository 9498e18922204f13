"""Works out whether counts are in thousands, and what rates are per."""

import re

import numpy as np

from tfrdesk.core.arrays import Floats
from tfrdesk.core.letters import folded
from tfrdesk.importing.choices import BASES, MULTIPLES, Choices, Doubt, Findings
from tfrdesk.importing.grids.dimension import Dimension
from tfrdesk.importing.grids.grid import Ints
from tfrdesk.importing.words.vocabulary import MEASURE, mentions

_THOUSAND = r"1[ ,.']?000(?![ ,.']?\d)"
_PER = re.compile(
    r"\b(?:per|por|pour|je|pro|cada|auf) (?:cada )?"
    r"(10?0?(?:[ ,.']?000)?(?!\d)|mille|mil|thousand)|‰|"
    r"%\)"
)
_PEOPLE = r"(?:persons?|people|personas|personnes|personen|pessoas|einwohner|habitantes)"
_SIGNS = {
    "millions": (
        r"\b(?:in|en|em) (?:millions?|millones|milhoes|millionen)\b",
        r"\(millions?\)|^millions?$",
    ),
    "ten-thousands": (r"\bten thousands?\b", rf"(?:\(|: ?|\bin )10[ ,.']?000 {_PEOPLE}"),
    "thousands": (
        r"(?<!to )(?<!to the nearest )\bthousands\b(?! sep)|\(thousand\b|^thousand$|^ths",
        rf"(?:^|: ?|\bin )thousand {_PEOPLE}",
        rf"\b(?:in|en|em|x|×) ?{_THOUSAND}",
        rf"\({_THOUSAND}s?\)|(?:^|\(|: ?){_THOUSAND} {_PEOPLE}",
        r"(?<!\d)['’(]000|\b000s",
        r"\ben miles\b|\(miles\b|\bmiles de\b",
        r"milliers|milhares|\bmil pessoas|tausend|migliaia",
    ),
    "hundreds": (rf"\bhundreds\b(?! of (?!{_PEOPLE}))",),
}
# SDMX, the standard of many offices, gives the unit as a power of ten.
_POWER_OF_TEN = re.compile(r"^unit[_ ]mult.*?: (\d)\b", re.M)
_UNIT_HEADINGS = MEASURE | {"scalar", "unidad", "unidade", "unite", "einheit"}
# The columns of the UN's World Population Prospects, which is in thousands and doesn't say so.
_UN_HEADINGS = re.compile(r"^(locid|varid|pop(fe)?male)$", re.M)


def stated_multiple(about: str) -> str | None:
    text = _PER.sub("", folded(about))
    if power := _POWER_OF_TEN.search(text):
        scale = 10 ** int(power[1])
        return next((unit for unit, size in MULTIPLES.items() if size == scale > 1), None)
    found = (unit for unit, signs in _SIGNS.items() if re.search("|".join(signs), text, re.M))
    return next(found, None)


def multiple_of(values: Floats, about: str, choices: Choices, findings: Findings) -> int:
    """How many people each unit of these counts stands for."""
    stated = stated_multiple(about)
    given = values[values > 0]
    if choices.unit:
        unit = _chosen(choices.unit, MULTIPLES)
    elif stated:
        unit = stated
        findings.note(
            f"The counts are in {unit}, as the file says. They were multiplied out.", "--unit"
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


def mixed_multiples(columns: list[Dimension], findings: Findings) -> Ints | None:
    """Each row's multiple, if a column such as "Unit" says that they differ."""
    for column in columns:
        if len(column.levels) <= 10 and mentions(column.title, _UNIT_HEADINGS):
            stated = [
                stated_multiple(f"{column.title}: {level}\n{level}") for level in column.levels
            ]
            if len(set(stated)) > 1:
                findings.note(f"Each count was multiplied out by its “{column.title}”.", "--unit")
                return np.array([MULTIPLES[unit or "persons"] for unit in stated])[column.codes]
    return None


def looks_like_thousands(counts: Floats) -> bool:
    def have_at_most(decimals: int) -> Floats:
        return np.isclose(counts, counts.round(decimals), rtol=1e-12, atol=0).astype(float)

    return len(counts) > 0 and bool(have_at_most(3).all() and have_at_most(2).mean() < 0.5)


def base_of(
    typical: float, likely: tuple[float, float], about: str, choices: Choices, findings: Findings
) -> int:
    """What these rates are per, given that ``typical`` should come out in the ``likely`` range."""
    stated = [_base_named(match[1] or match[0]) for match in _PER.finditer(folded(about))]
    fitting = [base for base in (*stated, 1, 1000) if likely[0] <= typical / base <= likely[1]]
    if choices.unit:
        base = BASES[_chosen(choices.unit, BASES)]
    elif fitting:
        base = fitting[0]
        if base != 1:
            findings.note(f"The figures were read as per {base:,}, and divided by that.", "--unit")
    else:
        raise Doubt(
            "The size of the figures doesn't show what they are per.", f"--unit {', '.join(BASES)}"
        )
    findings.guesses["unit"] = f"per-{base}"
    return base


def _base_named(text: str) -> int:
    digits = re.sub(r"\D", "", text)
    return int(digits) if digits else 100 if "%" in text else 1000


def _chosen(unit: str, allowed: dict[str, int]) -> str:
    if unit not in allowed:
        raise Doubt(f"“{unit}” is no unit for this kind of table.", f"--unit {', '.join(allowed)}")
    return unit
