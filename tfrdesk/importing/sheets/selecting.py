"""Keeps the periods and areas that the user asked for."""

from collections.abc import Sequence

from tfrdesk.core.identities import name_some
from tfrdesk.core.letters import folded
from tfrdesk.core.places.matching import area_label
from tfrdesk.core.sheet import Row
from tfrdesk.importing.choices import Choices, Doubt, Findings


def choose(populations: Sequence[Row], choices: Choices, findings: Findings) -> list[bool]:
    """For each (code, name, period), whether it is wanted. An area goes by code, name or both."""
    labels = [area_label(code, name) for code, name, _ in populations]
    findings.areas = list(dict.fromkeys(labels))
    findings.periods = list(dict.fromkeys(period for _, _, period in populations))
    keep = [True] * len(populations)
    if choices.periods:
        periods = [(period,) for _, _, period in populations]
        keep = _matching(periods, choices.periods, "period", findings.periods)
    if choices.areas:
        names = [
            (code, name, label) for (code, name, _), label in zip(populations, labels, strict=True)
        ]
        in_areas = _matching(names, choices.areas, "area", findings.areas)
        keep = [a and b for a, b in zip(keep, in_areas, strict=True)]
    if not any(keep):
        raise Doubt("None of those areas has any of those periods.", "--period or --area")
    return keep


def _matching(
    names: Sequence[tuple[str, ...]], wanted: Sequence[str], what: str, available: list[str]
) -> list[bool]:
    asked = {folded(each): each for each in wanted}
    known = [set(map(folded, each)) for each in names]
    for absent in asked.keys() - set().union(*known):
        raise Doubt(
            f"The file has no {what} “{asked[absent]}”. It has {name_some(available, 8)}.",
            f"--{what}",
        )
    return [not each.isdisjoint(asked) for each in known]
