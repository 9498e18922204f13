"""Adds up the parts of a breakdown that has no total, or none under a name that we know."""

import numpy as np
import pandas as pd

from tfrdesk.importing.account import Fate
from tfrdesk.importing.choices import Choices, Findings
from tfrdesk.importing.grids.ledger import Ledger
from tfrdesk.importing.records.records import State
from tfrdesk.importing.words.labels import Measure

_CELL = ["population", "age", "sex", "measure"]


def add_up_parts(
    frame: pd.DataFrame, ledger: Ledger, choices: Choices, findings: Findings
) -> pd.DataFrame:
    """A sum has no value if one of its parts has none, or is absent."""
    if not frame["part"].any():
        return frame.drop(columns="part")
    if (total := _unnamed_total(frame)) is not None:
        findings.note("One of the parts is the sum of the others, so it alone was read.")
        ledger.mark(
            frame["cell"][frame["part"] != total].to_numpy(), Fate.LEFT_OUT, "parts of a total"
        )
        return frame[frame["part"] == total].drop(columns="part")
    frame["parts"] = frame.groupby("population")["part"].transform("nunique")
    groups = frame.groupby(_CELL, sort=False, as_index=False)
    ledger.follow(frame["cell"].to_numpy(), groups["cell"].transform("first").to_numpy())
    sums = groups.agg(
        cell=("cell", "first"),
        value=("value", "sum"),
        state=("state", "max"),
        found=("part", "size"),
        parts=("parts", "max"),
    )
    if _share_a_population(frame):
        findings.note("The parts all have the same population, so only their deaths were added up.")
        is_people = sums["measure"] == Measure.POPULATION
        sums.loc[is_people, "value"] /= sums["found"]
        sums.loc[is_people, "parts"] = sums["found"]
    if (is_short := sums["found"] < sums["parts"]).any():
        findings.guesses["absent"] = choices.absent or "missing"
        if choices.absent != "zero":
            findings.note(
                "Some sums lack a row for one of their parts, and are left blank.", "--absent zero"
            )
            sums.loc[is_short, "state"] = State.MISSING.value
    # A sum with a suppressed part may be large, so it must not pass for a suppressed count.
    is_hidden = (sums["state"] == State.SUPPRESSED) & (sums["found"] > 1)
    if (is_hidden := is_hidden & (sums["measure"] != Measure.POPULATION)).any():
        findings.note("Some sums have a suppressed part, and are left blank. Use their totals.")
        sums.loc[is_hidden, "state"] = State.MISSING.value
    sums.loc[sums["state"] > 0, "value"] = np.nan
    return sums.drop(columns=["found", "parts"])


def _share_a_population(frame: pd.DataFrame) -> bool:
    """Causes of death part the deaths, but each is set against the whole population."""
    if not (frame["measure"] == Measure.DEATHS).any():
        return False
    people = frame[frame["measure"] == Measure.POPULATION].groupby(_CELL)["value"]
    return bool((people.size() > 1).any() and (people.nunique() <= 1).all())


def _unnamed_total(frame: pd.DataFrame) -> int | None:
    """The part, of three or more, that is half of nearly every sum."""
    whole = frame.groupby(_CELL, sort=False)["value"].transform("sum")
    is_half = ((2 * frame["value"] - whole).abs() <= 0.002 * whole + 1)[whole > 20]
    shares = is_half.groupby(frame["part"]).mean()
    is_clear = len(shares) > 2 and (shares > 0.9).sum() == 1
    return int(shares.index.to_numpy()[shares.argmax()]) if is_clear else None
