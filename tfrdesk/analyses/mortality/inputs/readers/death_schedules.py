"""Reads death rates, or counts, as the reference schedules that components are taken from."""

import math
from collections import defaultdict
from pathlib import Path

import numpy as np

from tfrdesk.analyses.mortality.inputs import areas, preparation
from tfrdesk.analyses.mortality.inputs.deaths import AGE, span_in
from tfrdesk.analyses.mortality.inputs.kinds import DEATHS
from tfrdesk.analyses.mortality.inputs.readers.deaths_input import as_deaths_sheet
from tfrdesk.analyses.mortality.model.priors import ReferenceSchedules, Suppression
from tfrdesk.core import numerals
from tfrdesk.core.age import UNKNOWN_AGE, Age
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import InputError, require
from tfrdesk.core.progress import Report, ignore
from tfrdesk.core.sheet import CellError, Sheet
from tfrdesk.importing.reader import read_without_choices

MOST_SCHEDULES = 300
_FEWEST_DEATHS = 5
"""At each age of a schedule from counts. With fewer, its shape is mostly chance."""
_ENOUGH_SCHEDULES = 20
_HIGHEST_RATE = 10
_OLDEST_KEPT = 100

_Schedules = dict[tuple[int, ...], list[Floats]]
"""By the ages that they have."""


def read_reference_schedules(path: Path, report: Report = ignore) -> ReferenceSchedules:
    """Those with a rate above 0 at every age, in the commonest age groups. Of many, a sample."""
    sheet = read_without_choices(path, DEATHS, report)
    column = [field.key for field in sheet.fields].index("mx")
    has_rates = any(row[column] for row in sheet.rows)
    try:
        found = _from_rates(sheet, column) if has_rates else _from_counts(as_deaths_sheet(sheet))
    except CellError as error:
        raise InputError(f"{path.name}: {error.without_row}") from error
    require(
        any(found.values()),
        f"{path.name} has no schedule with enough deaths, or a rate above 0, at every age from "
        "birth to an open last group.",
    )
    ages = max(found, key=lambda ages: len(found[ages]))
    rates = np.array(found[ages])
    kept = np.sort(np.random.default_rng(0).permutation(len(rates))[:MOST_SCHEDULES])
    rounded = (tuple(float(f"{rate:.6g}") for rate in row) for row in rates[kept])
    return ReferenceSchedules(path.name, ages, tuple(rounded))


def _from_rates(sheet: Sheet, column: int) -> _Schedules:
    tables: dict[tuple[str, ...], dict[Age, float]] = defaultdict(dict)
    for row in sheet.rows:
        if (span := span_in(row[AGE])) and span != UNKNOWN_AGE:
            tables[row[:AGE]][span] = numerals.parse(row[column]) or 0
    found: _Schedules = defaultdict(list)
    for table in tables.values():
        spans = sorted(table)
        if [0, *(span.end for span in spans)] != [*(span.start for span in spans), math.inf]:
            continue
        rates = np.array([table[span] for span in spans])
        usable = (rates > 0) & (rates < _HIGHEST_RATE)
        # Published tables often have no rate at their very last ages.
        young = sum(span.start <= _OLDEST_KEPT for span in spans)
        if usable[:young].all() and young > 2:
            for age in np.flatnonzero(~usable):
                rates[age] = rates[age - 1]
            found[tuple(int(span.start) for span in spans)].append(rates)
    return found


def _from_counts(sheet: Sheet) -> _Schedules:
    """Those of the regions' totals, which are steadier, unless they are too few."""
    of_areas: _Schedules = defaultdict(list)
    of_totals: _Schedules = defaultdict(list)
    for part in preparation.by_region(sheet).values():
        seen = preparation.observations_of(part, areas.EMPTY_SHEET, Suppression())
        counts = np.array([seen.deaths, seen.most_deaths, seen.exposure])
        of_areas[seen.ages] += _steady_rates(counts, seen.ages)
        of_totals[seen.ages] += _steady_rates(counts.sum(axis=1), seen.ages)
    totals, of_each = (sum(map(len, found.values())) for found in (of_totals, of_areas))
    return of_totals if totals >= min(_ENOUGH_SCHEDULES, of_each) else of_areas


def _steady_rates(counts: Floats, ages: tuple[int, ...]) -> list[Floats]:
    fewest, most, exposure = counts.reshape(3, -1, len(ages))
    is_steady = ((fewest >= _FEWEST_DEATHS) & (most <= 2 * fewest)).all(axis=1)
    return list((fewest + most)[is_steady] / 2 / exposure[is_steady])
