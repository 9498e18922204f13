"""Labels that stand among the ages, sexes or periods, with numbers, and aren't understood.

None is passed over in silence. One that could fill a gap in the needed ages stops the import.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tfrdesk.core.age import Age
from tfrdesk.core.identities import name_some
from tfrdesk.importing.account import Fate
from tfrdesk.importing.choices import Doubt, Findings
from tfrdesk.importing.grids.grid import Ints
from tfrdesk.importing.labels.labelled import Axis
from tfrdesk.importing.words.ages import gaps_in, overlaps

_MOST_TO_WEIGH = 2000


class Stranger(NamedTuple):
    label: str
    place: int
    """Its row, or its column."""
    cell: int


def leave_out(
    strangers: Sequence[Stranger], what: str, example: str, axis: Axis, findings: Findings
) -> None:
    if not strangers:
        return
    findings.meanings |= {each.label: "not understood" for each in strangers[:100]}
    places = np.array([each.place for each in strangers])
    axis.mark(places, Fate.LEFT_OUT, f"labels that aren't understood as {what}")
    firsts = list({each.label: each for each in reversed(strangers)}.values())[::-1]
    quoted = [_quoted(each, axis) if n < 3 else "" for n, each in enumerate(firsts)]
    # Ages that could matter have stopped the import by now. Another label may hold wanted figures.
    say = findings.account.remark if what == "ages" else findings.note
    say(
        f"Not understood as {what}, and left out: {name_some(quoted)}.",
        f'--read-as "{firsts[0].label[:60]}={example}", or =ignore',
    )


def ask_if_needed(
    strangers: Sequence[Stranger],
    places: Ints,
    age: Ints,
    known: list[Age],
    needed: Sequence[Age],
    axis: Axis,
    findings: Findings,
) -> None:
    """``places`` are those that have an ``age``, which is a place in ``known``."""
    lacking = gaps_in(needed, known)
    oldest = max((each.end for each in known), default=0)
    candidates = []
    for each in strangers[:_MOST_TO_WEIGH]:
        at, has_digits = int(np.searchsorted(places, each.place)), _has_digits(each)
        before = known[age[at - 1]] if at else None
        after = known[age[at]] if at < len(places) else None
        if before and after and before.end < after.start:
            if overlaps(hole := Age(before.end, after.start), needed):
                candidates.append((not has_digits, each, hole))
            continue
        for gap in lacking:
            # What follows the oldest age is often a summary, and no age.
            follows = (
                before and before.end == gap.start and (gap.end == math.inf or gap.end < oldest)
            )
            if has_digits or follows or (after and after.start == gap.end):
                candidates.append((not (follows or (after and after.start == gap.end)), each, gap))
    if candidates:
        _, stranger, gap = min(candidates)
        findings.meanings = (
            dict.fromkeys([stranger.label], "") | findings.meanings
        )  # It goes first.
        findings.meanings[stranger.label] = "not understood"
        axis.grid.ledger.doubt(stranger.cell, "not understood as an age")
        raise Doubt(
            f"{_quoted(stranger, axis)} isn't understood as an age, and the file lacks age {gap} "
            "there. Is it that age?",
            f'--read-as "{stranger.label[:60]}={gap}", or =ignore if it is something else',
        )


def _has_digits(stranger: Stranger) -> bool:
    return any(map(str.isdigit, stranger.label))


def _quoted(stranger: Stranger, axis: Axis) -> str:
    text = f"“{stranger.label[:60]}”" if stranger.label else "A blank label"
    return f"{text} ({axis.grid.ledger.place(stranger.cell)})"
