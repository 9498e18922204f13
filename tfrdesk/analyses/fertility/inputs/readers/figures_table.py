"""From records to one figure for each area and period: q5, or the registered TFR."""

from functools import partial

import numpy as np

from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.core.errors import require
from tfrdesk.core.sheet import Sheet
from tfrdesk.importing.account import Fate
from tfrdesk.importing.choices import Choices, Findings
from tfrdesk.importing.recipe import Recipe
from tfrdesk.importing.records.records import IDENTITY_FIELDS, Records
from tfrdesk.importing.sheets import units
from tfrdesk.importing.words.labels import Measure, Sex

_TARGETS = {Measure.Q5: counts.Q5, Measure.TFR: counts.REGISTERED_TFR}
"""The column of the counts that each fills."""
_LIKELY = {Measure.Q5: (0.001, 0.4), Measure.TFR: (0.3, 12)}


def build(named: Measure, records: Records, choices: Choices, findings: Findings) -> Sheet:
    measures = np.unique(records.frame["measure"])
    records = records.of(named if named in measures else Measure(measures.max()))
    if named is Measure.Q5 or records.has(Sex.BOTH):
        require(records.has(Sex.BOTH), "It gives q5 for each sex, but not for both together.")
        records = records.where(records.frame["sex"] == Sex.BOTH)
    require(
        not records.frame["population"].duplicated().any(),
        f"It has several figures for an area, by age or sex, rather than one {named.name.lower()}.",
    )
    records.mark(Fate.USED)
    figures = np.full(len(records.populations), np.nan)
    figures[records.frame["population"]] = records.values
    require(bool(np.isfinite(figures).any()), "Its figures are all missing.")
    base = units.base_of(
        float(np.nanmedian(figures)), _LIKELY[named], records.about, choices, findings
    )
    fields = (*IDENTITY_FIELDS, counts.FIELDS[_TARGETS[named]])
    return records.as_sheet(fields, [figures / base])


Q5 = Recipe(
    "q5",
    (Measure.Q5, Measure.DEATH_RATE, Measure.RATE),
    partial(build, Measure.Q5),
)
TFR = Recipe(
    "tfr",
    (Measure.TFR, Measure.FERTILITY_RATE, Measure.RATE),
    partial(build, Measure.TFR),
)
