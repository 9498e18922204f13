"""From records, or the app's own columns, to deaths, population or rates by sex and age."""

import math
import re
from collections import defaultdict
from dataclasses import replace
from functools import lru_cache

import numpy as np
import pandas as pd

from tfrdesk.analyses.mortality.inputs import deaths as deaths_sheet
from tfrdesk.analyses.mortality.inputs.readers import deaths_rows, protocol_layout
from tfrdesk.analyses.mortality.inputs.readers.deaths_rows import CELL, LINE
from tfrdesk.core import numerals
from tfrdesk.core.age import UNKNOWN_AGE, Age
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import require
from tfrdesk.core.identities import name_some
from tfrdesk.core.letters import folded
from tfrdesk.core.sheet import Field, Row, Sheet
from tfrdesk.importing.account import Fate
from tfrdesk.importing.choices import Choices, Findings
from tfrdesk.importing.grids.grid import Grid
from tfrdesk.importing.labels.labelled import EVERY_AGE
from tfrdesk.importing.recipe import Recipe
from tfrdesk.importing.records.records import IDENTITY_FIELDS, Records, State
from tfrdesk.importing.records.wonder import is_wonder
from tfrdesk.importing.sheets import units
from tfrdesk.importing.sheets.own_columns import OwnRows, OwnTable, first_rows, with_points_if_csv
from tfrdesk.importing.words import vocabulary
from tfrdesk.importing.words.ages import gaps_in, overlaps
from tfrdesk.importing.words.labels import Measure, Sex
from tfrdesk.importing.words.units import stated_multiple
from tfrdesk.importing.words.vocabulary import mentions

FIELDS = (
    *IDENTITY_FIELDS,
    Field("sex", "Sex", "f, m, or b for both.", numeric=False),
    Field("age", "Age", "Such as 0, 1-4, 85+ or unknown.", numeric=False),
    Field("deaths", "Deaths", ""),
    Field("population", "Population", ""),
    Field("mx", "Death rate", ""),
    Field("note", "Note", "Why the deaths are blank.", numeric=False),
    deaths_sheet.FIELDS[deaths_sheet.REGION],
)
_FURTHER_FIELDS = deaths_sheet.FIELDS[deaths_sheet.BIRTHS :]
_NOTE = [field.key for field in FIELDS].index("note")
_ROWS_TO_SAMPLE = 200
_COUNTED = (Measure.DEATHS, Measure.POPULATION)
_SEXES = {Sex.BOTH: "b", Sex.FEMALE: "f", Sex.MALE: "m"}
_ABSENT = -1
_REASONS = {
    State.GIVEN: "",
    State.MISSING: deaths_sheet.MISSING,
    State.SUPPRESSED: deaths_sheet.SUPPRESSED,
    _ABSENT: deaths_sheet.ABSENT,
}
_RATE = re.compile(r"\b(rates?|ta[sx]as?|taux|\w*ziffern?|n?mx|(per|por|pour|je) (1|mil|thous))|‰")
# The US Mortality DataBase's own layout, whose rule is that a row with no deaths is left out.
_PROTOCOL = re.compile(r"\bpop ?code\b", re.I)


def build(records: Records, choices: Choices, findings: Findings) -> Sheet:
    records = replace(records, frame=records.frame.assign(measure=_measures(records)))
    measures = [each for each in _COUNTED if not records.of(each).is_empty] or [Measure.DEATH_RATE]
    records = records.where(records.frame["measure"].isin(measures))
    require(not records.is_empty, "It has no deaths, population or death rates.")
    is_protocols = bool(_PROTOCOL.search(records.about))
    absent = choices.absent or ("zero" if is_protocols else "missing")
    omits_zeros = is_protocols and absent == "zero"
    records, grid, columns = _laid_out(records, measures, omits_zeros, findings)
    deaths, people, rates = map(columns.get, (*_COUNTED, Measure.DEATH_RATE))
    blank = np.full(len(grid), math.nan)
    population, mx = (blank if x is None else x["value"].to_numpy() for x in (people, rates))
    count, state = blank, np.zeros(len(grid), int)
    if deaths is not None:
        count, state = _deaths(deaths, absent, choices, findings)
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
    if not (records.has(Sex.FEMALE) or records.has(Sex.MALE)):
        findings.note("The file isn't split by sex, so its rows are for both sexes.")

    # WONDER prints its zeros, so what it hides is from 1 to 9.
    has_range = is_wonder(records) and "zeros" not in findings.guesses
    reasons = _REASONS | ({State.SUPPRESSED: f"{deaths_sheet.SUPPRESSED} 1-9"} if has_range else {})
    labels = [str(age) for age in records.ages]
    regions = [records.regions.get(each, "") for each in records.populations]
    texts = (numerals.texts_of(each.tolist()) for each in (count, population, mx))
    cells = zip(*(grid[key].tolist() for key in CELL), *texts, state.tolist(), strict=True)
    rows = (
        (*records.populations[n], _SEXES[sex], labels[age], *numbers, reasons[why], regions[n])
        for n, sex, age, *numbers, why in cells
    )
    return Sheet(FIELDS, tuple(rows))


def _laid_out(
    records: Records, measures: list[Measure], omits_zeros: bool, findings: Findings
) -> tuple[Records, pd.DataFrame, dict[Measure, pd.DataFrame]]:
    """The table's rows, and each measure's value and state in them."""
    lines = records.frame[LINE].drop_duplicates().sort_values("population", kind="stable")
    ages = records.ages_used()
    if omits_zeros and Measure.DEATHS in measures:
        found = len(records.populations)
        records, lines, gaps = deaths_rows.completed(records)
        ages += gaps
        if len(records.populations) > found:
            is_new = np.arange(len(records.populations)) >= found
            those = records.name_those(is_new)
            findings.note(f"There is no row at all for {those}: no deaths there.", "--absent")
        if gaps:
            those = name_some(list(map(str, gaps)))
            findings.note(f"There is no row at all at ages {those}: no deaths there.", "--absent")
    cells = {each: deaths_rows.cells_of(records.of(each), lines, ages) for each in measures}
    grid = deaths_rows.rows_of(cells.values(), lines, records.ages)
    columns = {}
    for measure, own in cells.items():
        given = own.merge(records.of(measure).frame, how="left", on=CELL)
        records.ledger.mark(given["cell"].dropna().to_numpy(int), Fate.USED)
        records.of(measure).mark(Fate.TOTAL)  # Of groups that were read in their parts.
        in_rows = grid.merge(given.fillna({"state": _ABSENT}), how="left", on=CELL)
        columns[measure] = in_rows.fillna({"state": State.GIVEN.value})
    return records, grid, columns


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
    are_rates = 2 * fractions > len(records.values) and not stated_multiple(records.about)
    return (Measure.DEATH_RATE if are_rates else Measure.DEATHS).value


def _are_whole(records: Records) -> bool:
    return not (records.values % 1 > 0).any()


def _multiple_of_deaths(
    count: Floats, about: str, has_population: bool, choices: Choices, findings: Findings
) -> int:
    """Beside a population in thousands, deaths are usually given in full."""
    lines = [line for line in about.splitlines() if not mentions(line, vocabulary.POPULATION)]
    of_deaths = "\n".join(line for line in lines if mentions(line, vocabulary.DEATHS))
    is_scaled = stated_multiple(of_deaths) or units.looks_like_thousands(count[count > 0])
    if has_population and not is_scaled:
        return 1
    return units.multiple_of(count, about, choices, findings)


def _deaths(
    deaths: pd.DataFrame, meaning: str, choices: Choices, findings: Findings
) -> tuple[np.ndarray, np.ndarray]:
    count = deaths["value"].to_numpy().copy()
    state = deaths["state"].to_numpy(int).copy()
    if (is_absent := state == _ABSENT).any():
        findings.guesses["absent"] = meaning
        if meaning == "zero":
            count[is_absent], state[is_absent] = 0, State.GIVEN
            done = "read as no deaths"
        else:
            done = "left blank, since they may have been suppressed"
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
    used = {ages[place] for place in grid["age"].unique()} - {UNKNOWN_AGE}
    given = [ages[place] for place in grid["age"][~np.isnan(population)].unique()]
    lacking = sorted(age for age in used if not overlaps(age, given))
    if lacking:
        findings.note(f"There is no population at ages {', '.join(map(str, lacking))}.")


def point_out_gaps(sheet: Sheet, findings: Findings) -> None:
    """A life table that lacks its infant deaths would be years out, and look right."""
    spans: dict[Row, set[str]] = defaultdict(set)
    for row in sheet.rows:
        if row[deaths_sheet.DEATHS] or row[_NOTE] not in ("", deaths_sheet.MISSING):
            spans[row[: deaths_sheet.AGE]].add(row[deaths_sheet.AGE])
    lacking = defaultdict(list)
    for line, labels in spans.items():
        if gaps := _gaps_among(frozenset(labels)):
            lacking[gaps].append(" ".join(filter(None, line[1:3])))
    for gaps, names in list(lacking.items())[:3]:
        where = "" if len(names) == len(spans) else f" for {name_some(list(dict.fromkeys(names)))}"
        findings.note(f"The file has no deaths at age {name_some(gaps)}{where}, not even a zero.")


@lru_cache(maxsize=256)
def _gaps_among(labels: frozenset[str]) -> tuple[str, ...]:
    ages = list(filter(None, map(deaths_sheet.span_in, labels)))
    return tuple(map(str, gaps_in([Age(0, max((age.start for age in ages), default=0))], ages)))


def _own_table(grid: Grid) -> OwnTable | None:
    """Offices use most of the app's headings too, but with other labels below."""
    form = deaths_sheet.FORM
    own = {"", form.derived.title, *(field.key for field in (*FIELDS, *_FURTHER_FIELDS))}
    for row, keys in first_rows(grid, form):
        if not {"sex", "age", "births", "infant_deaths"} <= set(keys):
            if not {"sex", "age", "deaths", "note"} <= set(keys) <= own:
                continue
            below = map(grid.row, range(len(grid.lines))[row + 1 : row + _ROWS_TO_SAMPLE])
            sex, age = keys.index("sex"), keys.index("age")
            ours = [deaths_sheet.sex_in(x[sex]) and deaths_sheet.span_in(x[age]) for x in below]
            if 2 * sum(map(bool, ours)) <= len(ours):
                return None
        fields = (*FIELDS, *(each for each in _FURTHER_FIELDS if each.key in keys))
        return OwnTable(grid, row, form, fields, ("sex", "age"), re.escape(form.derived.title))
    return None


def read_own(grid: Grid, choices: Choices, findings: Findings) -> OwnRows | None:
    if (table := _own_table(grid)) is None:
        return None
    columns, lines = table.read(with_points_if_csv(grid, choices), findings, lambda _: False)
    findings.layout = "a row for each age group, in TFR Desk's own columns"
    return Sheet(tuple(table.fields), tuple(zip(*columns, strict=True))), lines


_MEASURES = (*_COUNTED, Measure.DEATH_RATE)
RECIPE = Recipe(
    "deaths",
    _MEASURES,
    build,
    read_own,
    protocol_layout.spelt_out,
    ages=(EVERY_AGE,),
    can_sum=True,
    has_regions=True,
    additive=("deaths", "population"),
    review=point_out_gaps,
)
