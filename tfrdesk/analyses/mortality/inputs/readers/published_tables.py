"""Reads published life tables, for their life expectancy at birth."""

import math
from collections import defaultdict
from itertools import takewhile
from pathlib import Path

import numpy as np

from tfrdesk.analyses.mortality.inputs.deaths import AGE, SEX, sex_in, span_in
from tfrdesk.analyses.mortality.inputs.kinds import DEATHS
from tfrdesk.analyses.mortality.inputs.published import PublishedTables
from tfrdesk.core import numerals
from tfrdesk.core.age import UNKNOWN_AGE, Age
from tfrdesk.core.errors import require
from tfrdesk.core.progress import Report, ignore
from tfrdesk.core.sheet import ID, NAME, YEAR
from tfrdesk.demography.life_table import life_table
from tfrdesk.importing.reader import read_without_choices

_OLDEST_NEEDED = 100
"""Published tables often have no rate at their very last ages."""


def read_published_tables(path: Path, report: Report = ignore) -> PublishedTables:
    """Life expectancy is worked out from the file's death rates, in its own age groups."""
    sheet = read_without_choices(path, DEATHS, report)
    column = [field.key for field in sheet.fields].index("mx")
    tables: dict[tuple[str, str, str, str], dict[Age, float]] = defaultdict(dict)
    for row in sheet.rows:
        if (span := span_in(row[AGE])) and span != UNKNOWN_AGE:
            rate = numerals.parse(row[column])
            whose = row[ID], row[NAME], row[YEAR], sex_in(row[SEX]) or ""
            tables[whose][span] = math.nan if rate is None else rate
    every = ((*whose, _life_expectancy(rates)) for whose, rates in tables.items())
    figures = tuple(each for each in every if math.isfinite(each[-1]))
    require(
        bool(figures),
        f"{path.name} has no life table with a death rate (mx) at every age from birth to an open "
        "last group.",
    )
    return PublishedTables(path.name, figures)


def _life_expectancy(rates: dict[Age, float]) -> float:
    spans = sorted(rates)
    if [0, *(span.end for span in spans)] != [*(span.start for span in spans), math.inf]:
        return math.nan
    spans = list(takewhile(lambda it: it.start <= _OLDEST_NEEDED or rates[it] > 0, spans))
    ages = [int(span.start) for span in spans]
    return round(float(life_table(np.array([rates[it] for it in spans]), ages).ex[0]), 3)
