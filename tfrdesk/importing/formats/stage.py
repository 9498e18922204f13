"""The tables in a file: itself, the sheets of a workbook, or the files in a zip."""

from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

from tfrdesk.core.progress import Report
from tfrdesk.importing.formats import containers, delimited
from tfrdesk.importing.formats.spreadsheets import Workbook
from tfrdesk.importing.grids.grid import Grid

Source = Callable[[], Grid]

_SPREADSHEET_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")


def sources_in(
    path: Path, report: Report, encoding: str | None = None, separator: str | None = None
) -> dict[str, Source]:
    """By name. Each is read when it is first called."""

    def read_text(name: str, read: Callable[[], bytes]) -> Grid:
        return delimited.read_text(name, read(), encoding, separator, report)

    members = containers.members_of(path)
    sources: dict[str, Source] = {}
    for member, unpack in members.items():
        read = cache(unpack) if len(members) == 1 else unpack
        may_be_workbook = len(members) == 1 or member.lower().endswith(_SPREADSHEET_SUFFIXES)
        if may_be_workbook and containers.is_spreadsheet(content := read()):
            workbook = Workbook(content)
            for sheet in workbook.sheets:
                name = sheet if len(members) == 1 else f"{member}: {sheet}"
                # A lone sheet is often just "Sheet1", and the file's name says more.
                called = member if len(workbook.sheets) == 1 else sheet
                sources[name] = cache(partial(workbook.read, sheet, called, report))
        else:
            sources[member] = cache(partial(read_text, member, read))
    return sources
