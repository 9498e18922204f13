"""From records to deaths and population, or death rates, by sex and age."""

import math
import re

import numpy as np
import pandas as pd

from tfrdesk.arrays import Floats
from tfrdesk.errors import require
from tfrdesk.importing import tables, units, vocabulary
from tfrdesk.importing.ages import UNKNOWN, Age
from tfrdesk.importing.choices import Choices, Findings
from tfrdesk.importing.labels import Measure, Sex
from tfrdesk.importing.records import Records, finest
from tfrdesk.importing.values import State
from tfrdesk.importing.vocabulary import mentions
from tfrdesk.letters import folded
from tfrdesk.sheet import Field, Sheet

FIELDS = (
    *tables.IDENTITY_FIELDS,
    Field("sex", "Sex", "f, m, or b for both.", numeric=False),
    Field("age", "Age", "Such as 0, 1-4, 85+ or unknown.", numeric=False),
    tables.number_field("deaths", "Deaths"),
    tables.number_field("population", "Population"),
    tables.number_field("mx", "Death rate"),
    Field("note", "Note", "Why the deaths are blank.", numeric=False),
)
_SEXES = {Sex.BOTH: "b", Sex.FEMALE: "f", Sex.MALE: "m"}
_ABSENT = -1
_REASONS = {
    State.GIVEN: "",
    State.MISSING: "missing",
    State.SUPPRESSED: "suppressed",
    _ABSENT: "absent",
}
_RATE = re.compile(r"\b(rates?|ta[sx]as?|taux|\w*ziffern?|n?mx|(per|por|pour|je) (1|mil|thous))|‰")
# The US Mortality DataBase's own layout, whose rule is that a row with no deaths is left out.
_PROTOCOL = re.compile(r"(?=.*^popcode$)(?=.*^ageinterval$)", re.I | re.M | re.S)


def build(records: Records, choices: Choices, findings: Findings) -> Sheet:
    frame = records.frame.assign(measure=_measures(records))
    used = records.ages_used()
    ages = finest(used) + [UNKNOWN] * (UNKNOWN in used)
    lines = frame[["population", "sex"]].drop_duplicates().sort_values("population", kind="stable")
    grid = lines.merge(
        pd.DataFrame({"age": [records.ages.index(age) for age in ages]}), how="cross"
    )

    def column(measure: Measure) -> pd.DataFrame | None:
        some = frame[frame["measure"] == measure]
        return None if some.empty else grid.merge(some, how="left", on=["population", "sex", "age"])

    deaths, people, rates = map(column, (Measure.DEATHS, Measure.POPULATION, Measure.DEATH_RATE))
    require(
        any(each is not None for each in (deaths, people, rates)),
        "It has no deaths, population or death rates.",
    )
    blank = np.full(len(grid), math.nan)
    count, state = (
        _deaths(deaths, records.about, choices, findings)
        if deaths is not None
        else (blank, np.zeros(len(grid), int))
    )
    population, mx = (
        blank if each is None else each["value"].to_numpy() for each in (people, rates)
    )
    if deaths is not None:
        count *= _multiple_of_deaths(count, records.about, people is not None, choices, findings)
    if people is not None:
        population = population * units.multiple_of(population, records.about, choices, findings)
        _note_missing_population(population, grid, records.ages, findings)
    if deaths is None and people is None:
        typical = float(np.nanmedian(mx)) if np.isfinite(mx).any() else math.nan
        mx = mx / units.base_of(typical, (2e-4, 0.15), records.about, choices, findings)
        findings.note(
            "The file has death rates but no counts, so it can serve only as a reference."
        )
    else:
        mx = blank
    if not (records.has(Sex.FEMALE) or records.has(Sex.MALE)):
        findings.note("The file isn't split by sex, so its rows are for both sexes.")

    labels = [str(age) for age in records.ages]
    rows = zip(
        grid["population"].tolist(),
        grid["sex"].tolist(),
        grid["age"].tolist(),
        *map(tables.number_texts, (count, population, mx)),
        state.tolist(),
        strict=True,
    )
    return Sheet(
        FIELDS,
        tuple(
            (*records.populations[who], _SEXES[sex], labels[age], *numbers, _REASONS[reason])
            for who, sex, age, *numbers, reason in rows
        ),
    )


def _measures(records: Records) -> pd.Series:
    """Settles whether numbers are deaths or rates, where headings and titles leave it open."""
    measure = records.frame["measure"]
    named = set(np.unique(measure))
    if named in ({Measure.UNSTATED}, {Measure.DEATHS}):
        return measure * 0 + _by_size(records)
    if named == {Measure.DEATH_RATE}:
        # "Mortality" also titles tables of deaths.
        is_counts = _are_whole(records) and not _RATE.search(folded(records.about))
        return measure * 0 + Measure.DEATHS.value if is_counts else measure
    unnamed = records.of(Measure.UNSTATED)
    if Measure.DEATHS in named or (Measure.DEATH_RATE in named and not _are_whole(unnamed)):
        return measure
    return measure.replace(Measure.UNSTATED.value, _by_size(unnamed))


def _by_size(records: Records) -> int:
    fractions = ((records.values > 0) & (records.values < 1)).sum()
    are_rates = 2 * fractions > len(records.values) and not units.stated_multiple(records.about)
    return (Measure.DEATH_RATE if are_rates else Measure.DEATHS).value


def _are_whole(records: Records) -> bool:
    return not (records.values % 1 > 0).any()


def _multiple_of_deaths(
    count: Floats, about: str, has_population: bool, choices: Choices, findings: Findings
) -> int:
    """Beside a population in thousands, deaths are usually given in full."""
    lines = [line for line in about.splitlines() if not mentions(line, vocabulary.POPULATION)]
    of_deaths = "\n".join(line for line in lines if mentions(line, vocabulary.DEATHS))
    is_scaled = units.stated_multiple(of_deaths) or units.looks_like_thousands(count[count > 0])
    if has_population and not is_scaled:
        return 1
    return units.multiple_of(count, about, choices, findings)


def _deaths(
    deaths: pd.DataFrame, about: str, choices: Choices, findings: Findings
) -> tuple[np.ndarray, np.ndarray]:
    count = deaths["value"].to_numpy().copy()
    state = deaths["state"].fillna(_ABSENT).to_numpy(int).copy()
    if (is_absent := state == _ABSENT).any():
        meaning = findings.guesses["absent"] = choices.absent or (
            "zero" if _PROTOCOL.search(about) else "missing"
        )
        if meaning == "zero":
            count[is_absent], state[is_absent] = 0, State.GIVEN
        done = (
            "read as no deaths"
            if meaning == "zero"
            else "left blank, since they may have been suppressed"
        )
        findings.note(
            f"{is_absent.sum():,} rows are absent from the file. They were {done}.", "--absent"
        )
    is_zero = (count == 0) & ~is_absent
    is_suspect = (
        is_zero.sum() >= 10
        and not ((count > 0) & (count < 10)).any()
        and ((count >= 10) & (count < 15)).sum() >= 5
    )
    if (is_suspect and not (state == State.SUPPRESSED).any()) or choices.zeros:
        findings.guesses["zeros"] = choices.zeros or "suppressed"
        if choices.zeros != "zero":
            count[is_zero], state[is_zero] = math.nan, State.SUPPRESSED
            findings.note(
                f"{is_zero.sum():,} counts of deaths are 0 and none is from 1 to 9, so suppressed "
                "counts seem to be stored as 0. They were left blank.",
                "--zeros zero",
            )
    elif hidden := (state == State.SUPPRESSED).sum():
        findings.note(f"{hidden:,} counts of deaths are suppressed. They are blank, not zero.")
    return count, state


def _note_missing_population(
    population: np.ndarray, grid: pd.DataFrame, ages: list[Age], findings: Findings
) -> None:
    always_missing = pd.Series(np.isnan(population)).groupby(grid["age"].to_numpy()).all()
    lacking = [
        ages[place] for place in always_missing[always_missing].index if ages[place] != UNKNOWN
    ]
    if lacking:
        findings.note(f"There is no population at ages {', '.join(map(str, lacking))}.")
