"""Reads a column of sexes, whether in words, initials or codes."""

from tfrdesk.importing.choices import Doubt, Findings
from tfrdesk.importing.grids.dimension import Dimension
from tfrdesk.importing.labels.labelled import Axis
from tfrdesk.importing.labels.strangers import Stranger
from tfrdesk.importing.words import vocabulary
from tfrdesk.importing.words.labels import Label, Sex, sex_codes

_USUAL_CODES = {"0": Sex.BOTH, "1": Sex.MALE, "2": Sex.FEMALE, "3": Sex.BOTH, "9": Sex.BOTH}
_LONE_INITIALS = {"b": Sex.BOTH, "t": Sex.BOTH, "m": Sex.MALE}


def is_neither(level: str) -> bool:
    words = vocabulary.tokens(level)
    is_other = not (vocabulary.OTHER_SEX | vocabulary.REMAINDER).isdisjoint(words)
    return (
        is_other
        or words in (("u",), ("x",))
        or bool(vocabulary.UNKNOWN_AGE.search(" ".join(words)))
    )


def ask_if_needed(strangers: list[Stranger], sexes: list[Sex | None], axis: Axis) -> None:
    """With one sex lacking, a label that isn't understood is likely to be that sex."""
    for sex in {Sex.FEMALE, Sex.MALE}.difference(sexes):
        for label, _, cell in strangers[:1]:
            axis.grid.ledger.doubt(cell, "not understood as a sex")
            raise Doubt(
                f"“{label[:60]}” ({axis.grid.ledger.place(cell)}) isn't understood as a sex. "
                f"Does it mean {sex.name.lower()}?",
                f'--read-as "{label[:60]}={sex.name.lower()}", =total or =ignore',
            )


def read(column: Dimension, labels: list[Label], findings: Findings) -> list[Sex | None]:
    """The sex that each of the column's levels stands for."""
    levels = [level.lower() for level in column.levels]
    sexes = [label.sex_or_total for label in labels]
    if explained := sex_codes(column.title, levels):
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
