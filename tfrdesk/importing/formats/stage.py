"""The tables in a file: itself, the sheets of a workbook, or the files in a zip."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from tfrdesk.core.errors import InputError
from tfrdesk.core.progress import Report
from tfrdesk.importing.choices import Choices, Findings
from tfrdesk.importing.formats import containers
from tfrdesk.importing.formats.containers import Member
from tfrdesk.importing.formats.cubes import json_stat, pc_axis
from tfrdesk.importing.formats.cubes.cube import Cube
from tfrdesk.importing.formats.cubes.flattening import flattened
from tfrdesk.importing.formats.people import text_files
from tfrdesk.importing.formats.people.tabulating import Tabulator
from tfrdesk.importing.formats.spreadsheets import Workbook
from tfrdesk.importing.grids.grid import Grid

_SEVERAL_TABLES = (".xlsx", ".xlsm", ".xls", ".ods", ".json", ".jsonstat")
_DATA_FILES = {
    "Parquet": rb"PAR1[\x00-\x1f]",
    "SPSS": rb"\$FL[23]",
    "Stata": rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01",
}

_Reader = Callable[[Choices, Findings], Grid]


@dataclass(frozen=True)
class Source:
    """A table that is read when it is first called, and then kept."""

    _open: Callable[[], _Reader]

    def __call__(self, choices: Choices | None = None, findings: Findings | None = None) -> Grid:
        return self._open()(choices or Choices(), findings or Findings())


def sources_in(
    path: Path, report: Report, encoding: str | None = None, separator: str | None = None
) -> dict[str, Source]:
    """By name."""

    def lone_table(name: str, unpack: Callable[[], Member]) -> _Reader:
        member = unpack()
        if pc_axis.is_pc_axis(member.start):
            return partial(flattened, name, pc_axis.read_cube(member.read(), encoding, report))
        for format_name, signature in _DATA_FILES.items():
            if re.match(signature, member.start):
                from tfrdesk.importing.formats.people import data_files  # noqa: PLC0415  (slow)

                return Tabulator(data_files.rows_of(member, format_name, encoding, report)).grid
        return Tabulator(text_files.TextRows(member, encoding, separator, report)).grid

    members = containers.members_of(path)
    openers: dict[str, Callable[[], _Reader]] = {}
    for name, packed in members.items():
        unpack, is_alone = cache(packed), len(members) == 1
        tables = None
        if is_alone or name.lower().endswith(_SEVERAL_TABLES):
            tables = _tables_in(unpack(), encoding, report)
        if tables is None:
            openers[name] = partial(lone_table, name, unpack)
        else:
            openers |= {x if is_alone else f"{name}: {x}": each for x, each in tables.items()}
    return {name: Source(cache(opener)) for name, opener in openers.items()}


def _tables_in(
    member: Member, encoding: str | None, report: Report
) -> dict[str, Callable[[], _Reader]] | None:
    """None for a kind of file that can hold only one."""

    def sheet(workbook: Workbook, name: str) -> _Reader:
        # A lone sheet is often just "Sheet1", and the file's name says more.
        called = member.name if len(workbook.sheets) == 1 else name
        return Tabulator(text_files.GridRows(workbook.read(name, called, report))).grid

    def dataset(read: Callable[[], Cube]) -> _Reader:
        return partial(flattened, member.name, read())

    def refuse(problem: InputError) -> _Reader:
        raise problem

    if containers.is_spreadsheet(member):
        workbook = Workbook(member.read())
        return {name: partial(sheet, workbook, name) for name in workbook.sheets}
    if not json_stat.is_json(member.start):
        return None
    try:
        datasets = json_stat.datasets_in(member, encoding, report)
    except InputError as problem:  # In a zip it may only describe the tables beside it.
        return {member.name: partial(refuse, problem)}
    return {name: partial(dataset, read) for name, read in datasets.items()}
