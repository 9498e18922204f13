"""From labelled rows and columns to a record for each cell where they cross."""

import numpy as np
import pandas as pd

from tfrdesk.importing.choices import Choices, Findings
from tfrdesk.importing.grids import dimension, limits
from tfrdesk.importing.grids.grid import Ints
from tfrdesk.importing.labels.labelled import UNSAID, Labelled, Needs
from tfrdesk.importing.records import parts, regions, values
from tfrdesk.importing.records.records import Identity, Records


def make_records(labelled: Labelled, needs: Needs, choices: Choices, findings: Findings) -> Records:
    down, across = labelled.rows.facets, labelled.headings.facets
    value, state = values.read_values(labelled, choices, findings)
    populations, frame = _melt(labelled)
    in_regions: dict[Identity, str] = {}
    if needs.has_regions:
        first_rows = dimension.first_of_each(frame["population"].to_numpy()) // len(across.places)
        populations, in_regions = regions.placed(populations, down, first_rows, findings)
    frame = parts.add_up_parts(frame.assign(value=value, state=state), choices, findings)
    return Records(populations, down.ages or across.ages, frame, labelled.about, in_regions)


def _melt(labelled: Labelled) -> tuple[list[Identity], pd.DataFrame]:
    rows, headings, context = labelled.rows, labelled.headings, labelled.context
    down, across = rows.facets, headings.facets
    size = len(down.places) * len(across.places)

    def by_row(codes: Ints) -> Ints:
        return np.repeat(codes.astype(np.int32), len(across.places))

    def by_column(codes: Ints) -> Ints:
        return np.tile(codes.astype(np.int32), len(down.places))

    def either(in_rows: Ints, in_columns: Ints, default: int) -> Ints:
        first, second = by_row(in_rows), by_column(in_columns)
        return np.where(first != UNSAID, first, np.where(second != UNSAID, second, default))

    periods = down.period if any(down.period.levels) else across.period
    period = by_row(periods.codes) if periods is down.period else by_column(periods.codes)
    area = dimension.crossed([by_row(rows.area), by_column(headings.area)], size)
    population = dimension.crossed([area, period], size)
    limits.check(dimension.distinct(population), limits.POPULATIONS, "areas and periods")
    populations = []
    for first in dimension.first_of_each(population).tolist():
        row, column = divmod(first, len(across.places))
        code, name = rows.areas[rows.area[row]]
        other_code, other_name = headings.areas[headings.area[column]]
        name = ", ".join(filter(None, (name, other_name))).replace(", (", " (")
        name = f"{context.rest} {name}".strip() if name[:1] in ("", "(") and not code else name
        populations.append(
            (code or other_code, name, periods.levels[period[first]] or context.period)
        )
    has_sexes = (down.sex != UNSAID).any() or (across.sex != UNSAID).any()
    has_measures = down.measure.any() or across.measure.any()
    frame = {
        "population": population,
        "age": either(down.age, across.age, UNSAID),
        "sex": either(down.sex, across.sex, 0 if has_sexes else context.sex or 0),
        "measure": np.maximum(by_row(down.measure), by_column(across.measure))
        if has_measures
        else np.full(size, context.measure),
        "part": dimension.crossed([by_row(rows.part), by_column(headings.part)], size),
    }
    return populations, pd.DataFrame(frame)
