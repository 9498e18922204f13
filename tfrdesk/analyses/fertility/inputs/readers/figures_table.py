"""From records to one figure for each area and period: q5, or the registered TFR."""

import numpy as np

from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.core.errors import require
from tfrdesk.core.sheet import Sheet
from tfrdesk.importing import tables, units
from tfrdesk.importing.choices import Choices, Findings, Kind
from tfrdesk.importing.labels import Measure, Sex
from tfrdesk.importing.records import Records

TARGETS = {Kind.Q5: counts.Q5, Kind.TFR: counts.REGISTERED_TFR}
"""The column of the counts that each kind fills."""
_LIKELY = {Kind.Q5: (0.001, 0.4), Kind.TFR: (0.3, 12)}


def build(kind: Kind, records: Records, choices: Choices, findings: Findings) -> Sheet:
    measures = np.unique(records.frame["measure"])
    named = Measure.Q5 if kind is Kind.Q5 else Measure.TFR
    records = records.of(named if named in measures else Measure(measures.max()))
    if kind is Kind.Q5 or records.has(Sex.BOTH):
        require(records.has(Sex.BOTH), "It gives q5 for each sex, but not for both together.")
        records = records.where(records.frame["sex"] == Sex.BOTH)
    require(
        not records.frame["population"].duplicated().any(),
        f"It has several figures for an area, by age or sex, rather than one {kind.value}.",
    )
    figures = np.full(len(records.populations), np.nan)
    figures[records.frame["population"]] = records.values
    require(bool(np.isfinite(figures).any()), "Its figures are all missing.")
    base = units.base_of(
        float(np.nanmedian(figures)), _LIKELY[kind], records.about, choices, findings
    )
    fields = (*tables.IDENTITY_FIELDS, counts.FIELDS[TARGETS[kind]])
    return tables.sheet_of(fields, records.populations, [figures / base])
