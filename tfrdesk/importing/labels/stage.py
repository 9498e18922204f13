"""From a table to what each of its rows and columns of numbers stands for."""

from dataclasses import replace

import numpy as np

from tfrdesk.core.errors import InputError, require
from tfrdesk.importing.account import Fate
from tfrdesk.importing.choices import COLUMN_FLAG, Choices, Doubt, Findings, Role
from tfrdesk.importing.labels import areas, leftovers, query
from tfrdesk.importing.labels.context import area_in, read_context
from tfrdesk.importing.labels.headings import read_headings
from tfrdesk.importing.labels.identities import identify
from tfrdesk.importing.labels.labelled import OTHER_FIGURES, UNSAID, Facets, Labelled, Needs
from tfrdesk.importing.labels.stubs import Stubs
from tfrdesk.importing.layout.table import Table
from tfrdesk.importing.words.labels import ERRORS, Measure, read_label


def label_table(table: Table, needs: Needs, choices: Choices, findings: Findings) -> Labelled:
    if table.is_sequel:
        subjects = {read_label(row[0]).measure for row in table.above if not any(row[1:])}
        require(subjects <= {Measure.UNSTATED, *needs.measures}, "It is on another subject.")
    has_age_column = any(column.role is Role.AGE for column in table.columns)
    across, titles = read_headings(table, () if has_age_column else needs.ages, choices, findings)
    is_chosen = np.isin(across.places, [each.number for each in table.columns if each.is_chosen])
    across.measure[is_chosen & (across.measure == Measure.OTHER)] = Measure.UNSTATED
    settings = query.settings_in(table.footnotes)
    titled = read_context(table.grid.name, findings.shown_sheet, titles)
    context = query.completed(titled, settings)
    down = Stubs(table, needs, choices, findings).read(context)
    if needs.ages and not (down.ages or across.ages):
        if not context.age:
            question = "No ages were found, in a column or in the headings."
            raise Doubt(question, COLUMN_FLAG.format("age"))
        across = replace(across, ages=[context.age.age], age=np.zeros_like(across.age))
    findings.layout = _describe(down, across)

    down, across = _useful(down, needs), _useful(across, needs)
    if down.ages and len(np.unique(across.age)) > 1:
        question = "Ages were found in a column and in the headings too."
        raise Doubt(question, COLUMN_FLAG.format("ignore"))
    rows = identify(down, table.columns, False, needs.can_sum, choices, findings)
    has_areas = any(name for _, name in rows.areas)
    headings = identify(across, [], has_areas, needs.can_sum, choices, findings)
    for column in set(table.value_columns) - set(headings.facets.places.tolist()):
        findings.roles[column] = Role.IGNORE
    leftovers.settle(table, down.ages, needs, findings)
    is_stated = bool(area_in(titles)) or context.rest != titled.rest
    area = areas.parted(context.rest) if is_stated else ("", context.rest)
    about = _about(table, titles, down)
    return Labelled(table, rows, headings, titles, context, area, about, settings, is_stated)


def _describe(down: Facets, across: Facets) -> str:
    def side(in_rows: object, in_columns: object) -> str:
        return "down" if in_rows else "across" if in_columns else ""

    sides = {
        "ages": side(down.ages, across.ages),
        "sexes": side((down.sex != UNSAID).any(), (across.sex != UNSAID).any()),
        "periods": side(any(down.period.levels), any(across.period.levels)),
    }
    return ", ".join(f"{name} {where}" for name, where in sides.items() if where)


def _useful(facets: Facets, needs: Needs) -> Facets:
    """Without the percentages, the margins of error and whatever else this kind doesn't need."""
    keep = np.isin(facets.measure, [Measure.UNSTATED, *needs.measures])
    if not keep.any():
        found = {Measure(each).name.lower().replace("_", " ") for each in np.unique(facets.measure)}
        shown = " and ".join(sorted(found)).replace("other", "percentages or the like")
        raise InputError(f"Its numbers are {shown}, not {needs.subject}.")
    is_error = np.isin(facets.measure, ERRORS) & needs.takes_errors
    if len(needs.measures) == 1:
        # "Foreign population" beside "Total" is a breakdown, not another measure.
        measure = np.where(is_error, facets.measure, facets.measure[keep].max())
        facets = replace(facets, measure=measure)
    return facets.without(~(keep | is_error), Fate.LEFT_OUT, OTHER_FIGURES)


def _about(table: Table, titles: list[str], down: Facets) -> str:
    areas = {column.number for column in table.columns if column.role in (Role.CODE, Role.NAME)}
    constants = [each for each in down.others if len(each.levels) == 1 and each.column not in areas]
    # A bare number, such as a power of ten, means nothing without its heading.
    stated = [
        f"{x.title}: {x.levels[0]}" if x.levels[0][:1].isdigit() else x.levels[0] for x in constants
    ]
    headings = [text for row in table.above[len(titles) :] for text in dict.fromkeys(row)]
    details = [x for each in table.details for x in (each, each.partition(": ")[2])]
    sentences = (each for note in table.footnotes for each in note.split(". "))
    stated_below = [sentence for sentence in sentences if len(sentence) < 80]
    return "\n".join([*titles, *headings, *details, *stated, *stated_below])
