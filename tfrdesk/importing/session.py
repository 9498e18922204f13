"""The import dialog's work, done in a child process that keeps the file read between calls."""

from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from tfrdesk.core.progress import Report
from tfrdesk.core.sheet import Row
from tfrdesk.importing import reader
from tfrdesk.importing.choices import Choices
from tfrdesk.importing.formats.stage import sources_in
from tfrdesk.importing.kinds import Kind
from tfrdesk.importing.reading import Reading

_PREVIEW_ROWS = 500
_ROWS_AT_A_TIME = 2000
_latest: list[Reading] = []
_sources = lru_cache(maxsize=1)(sources_in)


def preview(path: Path, kind: Kind, choices: Choices, report: Report) -> tuple[Reading, int]:
    """The reading with only its first rows, and how many it has in all."""
    _latest[:] = [reading := reader.read_file(path, kind, choices, report, _sources)]
    if reading.sheet is None:
        return reading, 0
    start = replace(reading.sheet, rows=reading.sheet.rows[:_PREVIEW_ROWS])
    return Reading(reading.findings, start), len(reading.sheet.rows)


def send_rows(report: Report) -> None:
    """Reports the last preview's rows in parts, since one big message would stall the window."""
    rows: tuple[Row, ...] = _latest[0].require_sheet().rows
    for start in range(0, len(rows), _ROWS_AT_A_TIME):
        report(rows[start : start + _ROWS_AT_A_TIME])
