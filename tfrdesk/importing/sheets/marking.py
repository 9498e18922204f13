"""Fills a sheet's columns of sums and flags."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from tfrdesk.core.arrays import Floats
from tfrdesk.core.form import FLAGS_FIELD, IS_SUM, SUM_FIELD, USE_FIELD
from tfrdesk.core.identities import name_some
from tfrdesk.core.sheet import IDENTITY, NAME, Field, Row, Sheet
from tfrdesk.importing.choices import Findings
from tfrdesk.importing.sheets.sums import find_sums

_MOST_NOTES, _MOST_CELLS = 3, 30_000_000


def marked(
    sheet: Sheet, additive: Sequence[str], nameless: Mapping[Row, str], findings: Findings
) -> Sheet:
    """``additive`` are the keys of the columns that add up over areas.

    ``nameless`` says where each population without a name is. If it is a sum, it needs none.
    """
    sums: dict[Row, None] = {}
    frame = pd.DataFrame(sheet.rows, columns=[each.key for each in sheet.fields], dtype=object)
    if SUM_FIELD.key not in frame or not frame[SUM_FIELD.key].any():
        in_use = frame[frame[USE_FIELD.key] == ""] if USE_FIELD.key in frame else frame
        if sums := _sums(in_use, [x for x in sheet.fields if x.key in additive], findings):
            cells = {n: IS_SUM for n, row in enumerate(sheet.rows) if row[:2] in sums}
            sheet = _with_column(sheet, SUM_FIELD, cells)
    if any(who[:2] in sums for who in nameless):
        totals = (
            n for n, row in enumerate(sheet.rows) if row[:2] in sums and row[IDENTITY] in nameless
        )
        sheet = sheet.with_cells({(n, NAME): "Total" for n in totals})
    if sums:
        unnamed = {who[:2] for who in nameless}
        names = name_some(["Total" if area in unnamed else area[1] or area[0] for area in sums])
        findings.account.remarks.append(
            f"Marked as the sum of other areas, and not pooled or ranked with them: {names}."
        )
    for number, (who, line) in enumerate(x for x in nameless.items() if x[0][:2] not in sums):
        findings.flag(who, text := f"The area's name is missing at {line}.")
        if number < _MOST_NOTES:
            findings.note(text)
    if findings.flags:
        first = {row[IDENTITY]: n for n, row in reversed(list(enumerate(sheet.rows)))}
        flags = {
            first[who]: " ".join(texts) for who, texts in findings.flags.items() if who in first
        }
        sheet = _with_column(sheet, FLAGS_FIELD, flags)
    return sheet


def _with_column(sheet: Sheet, field: Field, texts: Mapping[int, str]) -> Sheet:
    """With these texts after whatever the rows have there."""
    if field not in sheet.fields:
        others = (each for each in sheet.fields if each not in (SUM_FIELD, FLAGS_FIELD))
        sheet = sheet.in_columns((*others, SUM_FIELD, FLAGS_FIELD))
    column = sheet.fields.index(field)
    cells = {
        (n, column): f"{sheet.rows[n][column]} {text}".strip()
        for n, text in texts.items()
        if text not in sheet.rows[n][column]
    }
    return sheet.with_cells(cells)


def _sums(frame: pd.DataFrame, fields: list[Field], findings: Findings) -> dict[Row, None]:
    """The code and name of each area that is a sum in any period."""
    populations, titles, counts = _by_population(frame, fields)
    of_period = defaultdict(list)
    for place, (_, _, period) in enumerate(populations):
        of_period[period].append(place)
    sums: dict[Row, None] = {}
    told = 0
    for places in (each for each in of_period.values() if len(each) > 1):
        own = [populations[place] for place in places]
        found, misses = find_sums(own, counts[places])
        sums |= dict.fromkeys(own[area][:2] for area in sorted(found))
        for area, column, summed in misses:
            printed = counts[places[area], column]
            text = f"{titles[column]} is {printed:,.10g}, but its areas add up to {summed:,.10g}."
            findings.flag(own[area], text)
            if (told := told + 1) <= _MOST_NOTES:
                findings.note(f"In {' '.join(filter(None, own[area][1:]))}, {text}")
    return sums


def _by_population(frame: pd.DataFrame, fields: list[Field]) -> tuple[list[Row], list[str], Floats]:
    """The populations, a title for each count that they have, and the counts."""
    identity, within = list(frame.columns[IDENTITY]), [x for x in ("sex", "age") if x in frame]
    numbers = np.array([pd.to_numeric(frame[x.key], errors="coerce") for x in fields], float)
    numbers = np.where(abs(numbers) < 1e15, numbers, np.nan).reshape(len(fields), len(frame)).T
    if not within:
        return list(frame[identity].itertuples(False, None)), [x.title for x in fields], numbers
    (row, populations), (column, lines) = (
        (
            frame.groupby(keys, sort=False).ngroup().to_numpy(),
            list(frame[keys].drop_duplicates().itertuples(False, None)),
        )
        for keys in (identity, within)
    )
    if len(populations) * len(lines) * len(fields) > _MOST_CELLS:
        return populations, [], np.zeros((len(populations), 0))
    counts = np.full((len(populations), len(lines), len(fields)), np.nan)
    counts[row, column] = numbers
    titles = [f"{x.title} ({', '.join(line)})" for line in lines for x in fields]
    return populations, titles, counts.reshape(len(populations), len(titles))
