"""From labelled rows and columns to a record for each cell where they cross."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd

from tfrdesk.core.age import Age
from tfrdesk.importing.account import Fate
from tfrdesk.importing.choices import Choices, Findings
from tfrdesk.importing.grids import dimension, limits
from tfrdesk.importing.grids.grid import Ints
from tfrdesk.importing.grids.ledger import Ledger
from tfrdesk.importing.labels.labelled import ALL_AGES, UNSAID, Labelled, Needs
from tfrdesk.importing.records import dashes, parts, regions, values
from tfrdesk.importing.records.records import ALL_TOGETHER, Identity, Records
from tfrdesk.importing.words.ages import OPEN_ENDED
from tfrdesk.importing.words.labels import ERRORS, Measure, read_label
from tfrdesk.importing.words.units import MARGIN
from tfrdesk.importing.words.vocabulary import PEOPLE, POPULATION, mentions


def make_records(labelled: Labelled, needs: Needs, choices: Choices, findings: Findings) -> Records:
    down, across = labelled.rows.facets, labelled.headings.facets
    value, state = values.read_values(labelled, choices, findings)
    populations, frame = _melt(labelled)
    in_regions: dict[Identity, str] = {}
    first_rows = dimension.first_of_each(frame["population"].to_numpy()) // len(across.places)
    if needs.has_regions:
        populations, in_regions = regions.placed(populations, down, first_rows, findings)
    cells = labelled.table.grid.numbered(down.places, across.places).ravel()
    frame = frame.assign(value=value, state=state, cell=cells)
    ledger, ages = labelled.table.grid.ledger, down.ages or across.ages
    if (is_total := frame["age"] == ALL_AGES).any():
        ages = [*ages, ALL_TOGETHER]
        frame.loc[is_total, "age"] = len(ages) - 1
    frame = dashes.settled(
        frame, ages, labelled.titles + labelled.table.footnotes, choices, findings
    )
    frame, ages = _with_open_ages(frame, ages, ledger)
    is_total = frame["age"] == (ages.index(ALL_TOGETHER) if ALL_TOGETHER in ages else ALL_AGES)
    if labelled.rows.lacks_empty_parts:
        choices = replace(choices, absent="zero")
    is_aside = is_total | frame["measure"].isin(ERRORS)
    summed = parts.add_up_parts(
        frame[~is_aside] if is_aside.any() else frame, ledger, choices, findings
    )
    if is_aside.any():
        # Whatever adding up has to say of these, it has said of the counts.
        asides = parts.add_up_parts(_with_variances(frame[is_aside]), ledger, choices, Findings())
        summed = pd.concat([summed, asides], ignore_index=True)
    is_named = any(name for each in (labelled.rows, labelled.headings) for _, name in each.areas)
    return Records(
        populations,
        ages,
        summed,
        labelled.about,
        ledger,
        in_regions,
        regions.countries(populations, down, first_rows),
        labelled.query,
        is_named_by_sheet=not (is_named or labelled.is_area_stated),
    )


def _with_open_ages(
    frame: pd.DataFrame, ages: list[Age], ledger: Ledger
) -> tuple[pd.DataFrame, list[Age]]:
    """Eurostat's open-ended class starts wherever each population's other ages stop."""
    if OPEN_ENDED not in ages:
        return frame, ages
    starts, ends = np.array(ages)[frame["age"]].T
    is_open, line = starts == OPEN_ENDED.start, [frame["population"], frame["sex"]]
    given = pd.Series(np.where(frame["value"].notna() & ~is_open, ends, 0), frame.index)
    reached = given.groupby(line).transform("max").to_numpy()
    is_idle = np.where(is_open, np.isinf(reached), (starts >= reached) & (reached > 0))
    ledger.mark(frame["cell"][is_idle].to_numpy(), Fate.DUPLICATE)
    found = [Age(start, math.inf) for start in reached[is_open & ~is_idle].tolist()]
    ages = list(dict.fromkeys([*ages, *found]))
    age = frame["age"].to_numpy().copy()
    age[is_open & ~is_idle] = [ages.index(each) for each in found]
    frame = frame.assign(age=age)
    return frame[~is_idle], ages


def _with_variances(frame: pd.DataFrame) -> pd.DataFrame:
    """Errors are kept squared, as ``STANDARD_ERROR``, since squares add up as counts do."""
    is_error = frame["measure"].isin(ERRORS)
    errors = frame["value"] / np.where(frame["measure"] == Measure.MARGIN_OF_ERROR, MARGIN, 1)
    return frame.assign(
        value=frame["value"].mask(is_error, errors**2),
        measure=frame["measure"].mask(is_error, Measure.STANDARD_ERROR.value),
    )


def _speaks_of_population(labelled: Labelled) -> bool:
    """Whether any label does, other than as "Persons", which may be counted for dying."""
    labels = [text for row in labelled.table.above[len(labelled.titles) :] for text in row]
    labels += [level for each in labelled.rows.facets.others for level in each.levels[:20]]
    named = (text for text in set(labels) if mentions(text, POPULATION - PEOPLE))
    return any(read_label(text).measure is Measure.POPULATION for text in named)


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
        if name[:1] in ("", "(") and not code:
            code, name = labelled.area[0], f"{labelled.area[1]} {name}".strip()
        populations.append(
            (code or other_code, name, periods.levels[period[first]] or context.period)
        )
    has_sexes = any(((x.sex != UNSAID) & (x.age != ALL_AGES)).any() for x in (down, across))
    measure = np.maximum(by_row(down.measure), by_column(across.measure))
    is_error = np.isin(measure, ERRORS)
    highest = measure[~is_error].max(initial=0)
    is_only_a_unit = (
        highest == Measure.POPULATION
        and context.measure in (Measure.DEATHS, Measure.BIRTHS)
        and not _speaks_of_population(labelled)
    )
    if not highest or is_only_a_unit:
        measure = np.where(is_error, measure, context.measure)
    frame = {
        "population": population,
        "age": either(down.age, across.age, UNSAID),
        "sex": either(down.sex, across.sex, 0 if has_sexes else context.sex or 0),
        "measure": measure,
        "part": dimension.crossed([by_row(rows.part), by_column(headings.part)], size),
    }
    return populations, pd.DataFrame(frame)
