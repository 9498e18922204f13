"""Reads what a grouping starts from: a matching file, an adjacency table, or figures by area."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from tfrdesk.analyses.mortality.inputs import areas as areas_sheet
from tfrdesk.analyses.mortality.inputs.areas import FIELDS, GROUP, NEIGHBOURS, Facts
from tfrdesk.analyses.mortality.inputs.readers import area_grid
from tfrdesk.analyses.mortality.inputs.readers.area_grid import AreaGrid, read_area_grid
from tfrdesk.core import numerals
from tfrdesk.core.errors import InputError, require
from tfrdesk.core.identities import name_some
from tfrdesk.core.places.matching import Area
from tfrdesk.core.progress import Report, ignore
from tfrdesk.importing.choices import Choices, Doubt, Findings
from tfrdesk.importing.grids.decimals import settle_decimal_mark
from tfrdesk.importing.words import cells

_GROUP = re.compile(r"gr[ou]+p|grp|aggregat|cluster|merged|combined")
_NOT_A_CODE = re.compile(r"name|pop\w* ?$|size|count\b")
_LENGTH = re.compile(r"length")
_NOT_AREAS = re.compile(r"length|distance|weight|\b(count|number|num|n|row|index)\b")
_LIST = re.compile(r"\s*[|;]\s*")
_YES, _NO = ("1", "true", "x", "yes"), ("0", "false", "no", "-", "")
_FIGURES = {
    areas_sheet.DENSITY: re.compile(r"densi|dichte|\bper (sq|km|mi|hect)"),
    areas_sheet.FARM_EMPLOYMENT: re.compile(r"farm|agri|landwirt"),
    areas_sheet.LAND_AREA: re.compile(
        r"\ba?land\b.|aland|superficie|flache|\bsq|km ?2|\bsquare|hectare|acres"
    ),
}


def read_groups(path: Path, areas: Sequence[Area], report: Report = ignore) -> Facts:
    """A matching file: an area and its group in each row. It replaces its regions' groups."""
    table = read_area_grid(path, areas, report)
    headed, columns = table.headed(_GROUP), range(table.grid.width)
    require(
        bool(headed) or len(columns) == 2,
        "A matching file has a column of areas, and one headed “Group”.",
    )
    group = min(headed, key=lambda column: column in table.headed(_NOT_A_CODE), default=1)
    own = table.column_of_areas(n for n in columns if n != group and n not in headed)
    written = _by_area(table, own, [row[group] for row in table.rows])
    groups = {area: text for area, text in written.items() if _is_a_group(text)}
    require(bool(groups), "It gives no group for any of this project's areas.")
    regions = defaultdict(set)
    for area, code in groups.items():
        regions[code].add(area.region)
    notes = [f"{len(groups):,} areas are in {len(regions):,} groups.", *_on_strangers(table, own)]
    if crossing := [code for code in regions if len(regions[code]) > 1]:
        notes.append(f"A group can't cross regions, so these were split: {name_some(crossing)}.")
    labels = {(area.region, code) for area, code in groups.items()}
    others = (area for area in areas if area not in groups)
    if hosts := [a.label for a in others if {(a.region, a.code), (a.region, a.name)} & labels]:
        notes.append(f"Groups that bear the code or name of {name_some(hosts)} take them in too.")
    touched = {area.region for area in written}
    cleared = {area: "" for area in areas if area.region in touched}
    return Facts({GROUP: cleared | groups}, " ".join(notes))


def _is_a_group(text: str) -> bool:
    """NA and the like mean none, but a letter such as C is a code and not a sign."""
    is_sign = cells.classify(text) == cells.PLACEHOLDER and not (len(text) == 1 and text.isalpha())
    return bool(text) and not is_sign


def read_figures(path: Path, areas: Sequence[Area], report: Report = ignore) -> Facts:
    """Density, land area or farm employment: whichever the file has a heading for."""
    table = read_area_grid(path, areas, report)
    sources, headings = dict[int, int](), dict[int, str]()
    for figure, pattern in _FIGURES.items():
        found = {n: text for n, text in table.headed(pattern).items() if n not in headings}
        sources |= {figure: min(found)} if found else {}
        headings |= found
    require(bool(sources), "No column is headed “Density”, “Land area” or “Farm employment”.")
    own = table.column_of_areas(n for n in range(table.grid.width) if n not in headings)
    rows = np.flatnonzero([area is not None for area in table.found[own]])
    try:
        numeric = list(sources.values())
        mark = settle_decimal_mark(table.grid, rows, numeric, Choices(), Findings())
    except Doubt as doubt:
        raise InputError(f"{doubt.question} Write it with fewer or more decimals.") from doubt
    columns, notes = {}, []
    for figure, column in sources.items():
        texts = [""] * len(table.rows)
        for row in rows.tolist():
            texts[row] = _number(table, row, column, mark)
        columns[figure] = _by_area(table, own, texts)
        count = sum(map(bool, columns[figure].values()))
        notes.append(
            f"{FIELDS[figure].title} is from “{headings[column]}”, for {count:,} of "
            f"{len(areas):,} areas."
        )
    return Facts(columns, " ".join([*notes, *_on_strangers(table, own)]))


def _number(table: AreaGrid, row: int, column: int, mark: numerals.DecimalMark) -> str:
    text = table.grid.row(row)[column]
    if cells.classify(text) in (cells.BLANK, cells.PLACEHOLDER):
        return ""
    plain = numerals.plain_form(text.removesuffix("%"), "." if text in table.grid.typed else mark)
    if plain is None or not 0 <= float(plain) < 1e30:
        place = table.grid.place(row, column)
        raise InputError(f"“{text[:40]}” at {place} is not a number from 0 up.")
    return f"{float(plain) / (100 if text.endswith('%') else 1):.12g}"


def _by_area(table: AreaGrid, own: int, texts: Sequence[str]) -> dict[Area, str]:
    given: dict[Area, str] = {}
    for line, area, text in zip(table.grid.lines, table.found[own], texts, strict=True):
        if area and given.setdefault(area, text) != text:
            raise InputError(
                f"Line {line} gives “{text}” for {area.label}, but an earlier one gives "
                f"“{given[area]}”. Keep one row for each area."
            )
    return given


def _on_strangers(table: AreaGrid, own: int) -> list[str]:
    """Rows of other areas, which may be the project's under a wrong code."""
    pairs = list(zip(table.rows, table.found[own], strict=True))
    full = [(row[own], area) for row, area in pairs if row[own] and sum(map(bool, row)) > 1]
    strangers = list(dict.fromkeys(text for text, area in full[1:] if not area))
    return [f"The project has no {name_some(strangers)}."] if strangers else []


def read_neighbours(path: Path, areas: Sequence[Area], report: Report = ignore) -> Facts:
    """An area and its neighbours in each row, one or several; or a matrix of ones and zeros."""
    table = read_area_grid(path, areas, report)
    neighbours = defaultdict(set)
    for one, other in _pairs_in_matrix(table) or _pairs_in_rows(table):
        if one != other and one.region == other.region:
            neighbours[one].add(other.code or other.name)
            neighbours[other].add(one.code or one.name)
    require(bool(neighbours), "No row has two of this project's areas that are in one region.")
    touched = {area.region for area in neighbours}
    lists = {
        area: areas_sheet.BETWEEN_NEIGHBOURS.join(sorted(neighbours.get(area, ())))
        for area in areas
        if area.region in touched
    }
    summary = f"{len(neighbours):,} of {len(areas):,} areas have neighbours."
    if lone := [area.label for area, listed in lists.items() if not listed]:
        summary += f" None was found for {name_some(lone)}."
    return Facts({NEIGHBOURS: lists}, summary)


def _pairs_in_matrix(table: AreaGrid) -> list[tuple[Area, Area]]:
    top = next((n for n, row in enumerate(table.rows) if sum(map(bool, row)) > 2), 0)
    headings, body = table.rows[top], range(top + 1, len(table.rows))
    across = area_grid.areas_named(headings, [""] * len(headings), table.areas)
    columns = {n: area for n, area in enumerate(across) if area and n}
    marks = {(row, n): table.rows[row][n].lower() for row in body for n in columns}
    if len(columns) < 2 or not {*_YES, *_NO}.issuperset(marks.values()):
        return []
    own = table.found[table.column_of_areas(range(min(columns)))]
    return [(a, columns[n]) for (row, n), mark in marks.items() if mark in _YES and (a := own[row])]


def _pairs_in_rows(table: AreaGrid) -> Iterator[tuple[Area, Area]]:
    columns = [n for n in range(table.grid.width) if n not in table.headed(_NOT_AREAS)]
    with_areas = [column for column in columns if any(table.found[column])]
    coded = [column for column in with_areas if table.has_codes(column)]
    # Beside two columns of codes, names only repeat them.
    own, *others = coded if len(coded) > 1 else [*with_areas[:1], *columns] or [0]
    subjects, subject = [], None
    for row, area in zip(table.rows, table.found[own], strict=True):
        # The Census Bureau names an area only beside its first neighbour.
        subjects.append(subject := area if row[own] else subject)
    lengths = table.headed(_LENGTH)
    for column in (column for column in others if column != own):
        mentions = [
            (subject, text)
            for subject, row in zip(subjects, table.rows, strict=True)
            if subject and all(numerals.parse(row[n]) != 0 for n in lengths)
            for text in filter(None, _LIST.split(row[column]))
        ]
        texts, regions = [text for _, text in mentions], [one.region for one, _ in mentions]
        found = zip(mentions, area_grid.areas_named(texts, regions, table.areas), strict=True)
        pairs = [(one, other) for (one, _), other in found if other]
        # A column of other numbers has a few that look like codes.
        if 4 * len(pairs) >= len(mentions):
            yield from pairs
