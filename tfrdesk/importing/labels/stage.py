"""From a grid to records: runs the steps that recognise a layout, and joins their results."""

import contextlib
from dataclasses import replace

import numpy as np
import pandas as pd

from tfrdesk.core.errors import InputError
from tfrdesk.core.progress import Progress, Report
from tfrdesk.importing.choices import Choices, Doubt, Findings, Role
from tfrdesk.importing.grids import dimension, limits
from tfrdesk.importing.grids.grid import Grid, Ints
from tfrdesk.importing.labels.context import read_context
from tfrdesk.importing.labels.headings import read_headings
from tfrdesk.importing.labels.identities import Identified, identify
from tfrdesk.importing.labels.labelled import UNSAID, Facets
from tfrdesk.importing.labels.stubs import Stubs
from tfrdesk.importing.layout import blocks
from tfrdesk.importing.layout.columns import Column, classify_columns
from tfrdesk.importing.layout.outline import Outline, find_outline
from tfrdesk.importing.recipe import Recipe
from tfrdesk.importing.records import regions, values
from tfrdesk.importing.records.parts import add_up_parts
from tfrdesk.importing.records.records import Identity, Records, combined
from tfrdesk.importing.sheets import units
from tfrdesk.importing.words.labels import Label, Measure, read_label

_COLUMN_FLAG = "--column LETTER={} or --read-as OLD=NEW"


def read_records(
    grid: Grid, recipe: Recipe, choices: Choices, findings: Findings, report: Report
) -> Records:
    """A table that goes on under other headings, as with further years, is read to its end."""
    grid = blocks.stacked(recipe.spell_out(grid))
    outline = find_outline(grid, choices, findings)
    records = _read_table(grid, outline, recipe, choices, findings, report)
    for _ in range(limits.SHEETS):
        if outline.rest is None:
            break
        line = grid.lines[outline.data[-1] + 1]
        grid, later, together = grid.only(outline.rest), Findings(), None
        with contextlib.suppress(InputError):
            outline = find_outline(grid, replace(choices, first_line=None), later)
            if not _is_on_another_subject(outline, recipe):
                together = combined(
                    records, _read_table(grid, outline, recipe, choices, later, report)
                )
        if together is None:
            findings.note(
                f"Another table starts at line {line}. It was not read.", "--first-line N"
            )
            break
        records = together
        for note in [
            ("The table goes on under further headings, and was read on.", ""),
            *later.notes,
        ]:
            findings.note(*note)
    return records


def _is_on_another_subject(outline: Outline, recipe: Recipe) -> bool:
    titles = (row[0] for row in outline.above if not any(row[1:]))
    return any(
        read_label(each).measure not in (Measure.UNSTATED, *recipe.measures) for each in titles
    )


def _read_table(
    grid: Grid,
    outline: Outline,
    recipe: Recipe,
    choices: Choices,
    findings: Findings,
    report: Report,
) -> Records:
    report(Progress("Working out the layout"))
    columns = classify_columns(grid, outline, choices)
    findings.roles = {column.number: column.role or Role.IGNORE for column in columns}
    numbers = [column.number for column in columns if column.role is Role.VALUE]
    if not numbers:
        raise Doubt("No column of counts or rates was found.", _COLUMN_FLAG.format("value"))
    by_age = recipe.is_by_age
    has_age_column = any(column.role is Role.AGE for column in columns)
    across, titles = read_headings(
        outline, numbers, by_age and not has_age_column, choices, findings
    )
    chosen = [column.number for column in columns if column.is_chosen]
    across.measure[np.isin(across.places, chosen) & (across.measure == Measure.OTHER)] = (
        Measure.UNSTATED
    )
    context = read_context(grid.name, titles)
    report(Progress("Reading the labels"))
    down = Stubs(grid, outline, columns, choices, findings).read(context)
    if by_age and context.age and not (down.ages or across.ages):
        across = replace(across, ages=[context.age.age], age=np.zeros_like(across.age))
    if by_age and not (down.ages or across.ages):
        raise Doubt(
            "No ages were found, in a column or in the headings.", _COLUMN_FLAG.format("age")
        )
    findings.layout = _describe(down, across)

    down, across = _useful(down, across, recipe)
    if down.ages and len(np.unique(across.age)) > 1:
        raise Doubt(
            "Ages were found in a column and in the headings too.", _COLUMN_FLAG.format("ignore")
        )
    can_sum = recipe.can_sum
    rows = identify(down, columns, False, can_sum, choices, findings)
    has_areas = any(name for _, name in rows.areas)
    headings = identify(across, [], has_areas, can_sum, choices, findings)
    for column in set(numbers) - set(headings.facets.places.tolist()):
        findings.roles[column] = Role.IGNORE

    report(Progress("Reading the numbers"))
    mark = values.settle_decimal_mark(grid, outline.data, numbers, choices, findings)
    notes = titles + outline.footnotes
    value, state = values.read_values(
        grid, rows.facets.places, headings.facets.places, mark, notes, choices, findings
    )
    multiples = None if choices.unit else units.mixed_multiples(rows.facets.others, findings)
    if multiples is not None:
        value = value * np.repeat(multiples, len(headings.facets.places))
    populations, frame = _melt(rows, headings, context)
    in_regions: dict[Identity, str] = {}
    if recipe.has_regions:
        first = dimension.first_of_each(frame["population"].to_numpy())
        first_rows = first // len(headings.facets.places)
        populations, in_regions = regions.placed(populations, rows.facets, first_rows, findings)
    frame = add_up_parts(frame.assign(value=value, state=state), choices, findings)
    about = _about(outline, titles, columns, down)
    return Records(populations, down.ages or across.ages, frame, about, in_regions)


def _describe(down: Facets, across: Facets) -> str:
    def side(in_rows: object, in_columns: object) -> str:
        return "down" if in_rows else "across" if in_columns else ""

    sides = {
        "ages": side(down.ages, across.ages),
        "sexes": side((down.sex != UNSAID).any(), (across.sex != UNSAID).any()),
        "periods": side(any(down.period.levels), any(across.period.levels)),
    }
    return ", ".join(f"{name} {where}" for name, where in sides.items() if where)


def _useful(down: Facets, across: Facets, recipe: Recipe) -> tuple[Facets, Facets]:
    """Without the percentages, the margins of error and whatever else this kind doesn't need."""

    def useful(facets: Facets) -> Facets:
        keep = np.isin(facets.measure, [Measure.UNSTATED, *recipe.measures])
        keep &= (facets.age != UNSAID) | (not facets.ages)
        if not keep.any():
            found = {
                Measure(each).name.lower().replace("_", " ") for each in np.unique(facets.measure)
            }
            shown = " and ".join(sorted(found)).replace("other", "percentages or the like")
            raise InputError(f"Its numbers are {shown}, not {recipe.subject}.")
        facets = facets.where(keep)
        if len(recipe.measures) == 1:
            # "Foreign population" beside "Total" is a breakdown, not another measure.
            return replace(facets, measure=np.full_like(facets.measure, facets.measure.max()))
        return facets

    return useful(down), useful(across)


def _melt(
    rows: Identified, headings: Identified, context: Label
) -> tuple[list[Identity], pd.DataFrame]:
    down, across = rows.facets, headings.facets
    size = len(down.places) * len(across.places)

    def by_row(codes: Ints) -> Ints:
        return np.repeat(codes.astype(np.int32), len(across.places))

    def by_column(codes: Ints) -> Ints:
        return np.tile(codes.astype(np.int32), len(down.places))

    def either(in_rows: Ints, in_columns: Ints, unsaid: int, default: int) -> Ints:
        first, second = by_row(in_rows), by_column(in_columns)
        return np.where(first != unsaid, first, np.where(second != unsaid, second, default))

    periods = down.period if any(down.period.levels) else across.period
    period = by_row(periods.codes) if periods is down.period else by_column(periods.codes)
    area = dimension.crossed([by_row(rows.area), by_column(headings.area)], size)
    population = dimension.crossed([area, period], size)
    limits.check(dimension.distinct(population), limits.POPULATIONS, "areas and periods")
    populations = []
    for first in dimension.first_of_each(population).tolist():
        row, column = divmod(first, len(across.places))
        (code, name), (other_code, other_name) = (
            rows.areas[rows.area[row]],
            headings.areas[headings.area[column]],
        )
        name = ", ".join(filter(None, (name, other_name))).replace(", (", " (")
        name = f"{context.rest} {name}".strip() if name[:1] in ("", "(") and not code else name
        populations.append(
            (code or other_code, name, periods.levels[period[first]] or context.period)
        )
    has_sexes = (down.sex != UNSAID).any() or (across.sex != UNSAID).any()
    has_measures = down.measure.any() or across.measure.any()
    frame = {
        "population": population,
        "age": either(down.age, across.age, UNSAID, UNSAID),
        "sex": either(down.sex, across.sex, UNSAID, 0 if has_sexes else context.sex or 0),
        "measure": np.maximum(by_row(down.measure), by_column(across.measure))
        if has_measures
        else np.full(size, context.measure),
        "part": dimension.crossed([by_row(rows.part), by_column(headings.part)], size),
    }
    return populations, pd.DataFrame(frame)


def _about(outline: Outline, titles: list[str], columns: list[Column], down: Facets) -> str:
    areas = {column.number for column in columns if column.role in (Role.CODE, Role.NAME)}
    constants = [each for each in down.others if len(each.levels) == 1 and each.column not in areas]
    # A bare number, such as a power of ten, means nothing without its heading.
    stated = [
        f"{x.title}: {x.levels[0]}" if x.levels[0][:1].isdigit() else x.levels[0] for x in constants
    ]
    headings = [text for row in outline.above[len(titles) :] for text in dict.fromkeys(row)]
    sentences = (each for note in outline.footnotes for each in note.split(". "))
    stated_below = [sentence for sentence in sentences if len(sentence) < 80]
    return "\n".join([*titles, *headings, *stated, *stated_below])
