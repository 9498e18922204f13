"""Reads files as reproduction and mortality do, to serve as references for fertility's priors."""

from collections import defaultdict
from pathlib import Path

import numpy as np

from tfrdesk.analyses.fertility.model.references import LIFE_TABLE_AGES, Rows
from tfrdesk.analyses.mortality.inputs.kinds import DEATHS
from tfrdesk.analyses.reproduction.inputs.kinds import RATES
from tfrdesk.core import numerals
from tfrdesk.core.errors import require
from tfrdesk.core.progress import Report, ignore
from tfrdesk.importing.kinds import Kind
from tfrdesk.importing.reader import read_without_choices

_SPANS = list(zip(LIFE_TABLE_AGES, (*LIFE_TABLE_AGES[1:], 50), strict=True))


def _records(path: Path, kind: Kind, report: Report) -> list[dict[str, str]]:
    sheet = read_without_choices(path, kind, report)
    keys = [field.key for field in sheet.fields]
    return [dict(zip(keys, row, strict=True)) for row in sheet.rows]


def read_fertility_schedules(path: Path, report: Report = ignore) -> Rows:
    """Those that have every age, by five-year group."""
    records = _records(path, RATES, report)
    keys = [key for key in records[0] if key.startswith("asfr")]
    rates = np.array([[numerals.parse(each[key]) for key in keys] for each in records], float)
    grouped = rates.reshape(len(rates), 7, -1).mean(axis=2)
    whole = grouped[(grouped.sum(axis=1) > 0) & (rates >= 0).all(axis=1)]
    require(len(whole) > 0, f"{path.name} has no schedule with every age from 15 to 49.")
    return tuple(map(tuple, whole.round(7).tolist()))


def read_life_tables(path: Path, report: Report = ignore) -> Rows:
    """Those with deaths at every age up to 50: of females if there are any, or else both sexes."""
    records = _records(path, DEATHS, report)
    sex = "f" if any(each["sex"] == "f" for each in records) else "b"
    tables: dict[tuple[str, ...], dict[str, float]] = defaultdict(dict)
    for each in (each for each in records if each["sex"] == sex):
        deaths, people, given = (
            numerals.parse(each[key]) for key in ("deaths", "population", "mx")
        )
        rate = given or (deaths / people if deaths and people else np.nan)
        tables[each["id"], each["name"], each["year"]][each["age"]] = rate
    rates = np.array([[_mean_rate(table, *span) for span in _SPANS] for table in tables.values()])
    whole = [row for row in rates.round(8).tolist() if all(0 < rate < 1 for rate in row)]
    require(
        bool(whole),
        f"{path.name} has no life table of females, or both sexes, with ages 0, 1-4 … 45-49.",
    )
    return tuple(map(tuple, whole))


def _mean_rate(table: dict[str, float], start: int, end: int) -> float:
    grouped = table.get(f"{start}-{end - 1}")
    singles = (table.get(str(age), np.nan) for age in range(start, end))
    return sum(singles) / (end - start) if grouped is None else grouped
