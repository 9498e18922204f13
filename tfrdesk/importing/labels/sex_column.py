"""Reads a column of sexes, whether in words, initials or codes."""

import re

from tfrdesk.importing.choices import Doubt, Findings
from tfrdesk.importing.grids.dimension import Dimension
from tfrdesk.importing.words.labels import Label, Sex, read_label

_USUAL_CODES = {"0": Sex.BOTH, "1": Sex.MALE, "2": Sex.FEMALE, "3": Sex.BOTH, "9": Sex.BOTH}
_LONE_INITIALS = {"b": Sex.BOTH, "t": Sex.BOTH, "m": Sex.MALE}
_YES_AND_NO = (("1", "0"), ("true", "false"), ("yes", "no"))
_LEGEND_ENTRY = re.compile(r"(\d) ?[=:] ?([^\W\d]+)")


def codes_explained(heading: str, levels: list[str]) -> dict[str, Sex]:
    """From a heading such as "Sex (1=female, 2=male)", or "Female" over ones and zeros."""
    legend = {code: sex_of(read_label(word)) for code, word in _LEGEND_ENTRY.findall(heading)}
    if Sex.FEMALE in legend.values():
        return {code: sex for code, sex in legend.items() if sex is not None}
    label, written = read_label(heading), {level.lower() for level in levels if level}
    if label.sex in (Sex.FEMALE, Sex.MALE) and not (label.age or label.measure or label.period):
        other = Sex.MALE if label.sex is Sex.FEMALE else Sex.FEMALE
        for yes, no in _YES_AND_NO:
            if written == {yes, no}:
                return {yes: label.sex, no: other}
    return {}


def sex_of(label: Label) -> Sex | None:
    return Sex.BOTH if label.sex is None and label.is_total else label.sex


def read(column: Dimension, labels: list[Label], findings: Findings) -> list[Sex | None]:
    """The sex that each of the column's levels stands for."""
    levels = [level.lower() for level in column.levels]
    sexes = [sex_of(label) for label in labels]
    if explained := codes_explained(column.title, levels):
        return [explained.get(level, sex) for level, sex in zip(levels, sexes, strict=True)]
    if {"1", "2"} <= set(levels) <= {"", *_USUAL_CODES}:
        findings.note(
            f"In “{column.title}”, 1 was read as male and 2 as female.",
            "--read-as 1=female --read-as 2=male",
        )
        return [_USUAL_CODES.get(level) for level in levels]
    if Sex.FEMALE in sexes:
        return sexes
    if len(levels) == 1:
        return [_LONE_INITIALS.get(levels[0], sexes[0])]
    pairs = zip(column.levels, sexes, strict=True)
    if unknown := [level for level, sex in pairs if level and sex is None]:
        findings.meanings |= dict.fromkeys(unknown, "no sex")
        raise Doubt(
            f"Which of {', '.join(unknown[:5])} in “{column.title}” means female?",
            "--read-as LABEL=female and --read-as LABEL=male",
        )
    return sexes
