"""Reads the DATA of a PC-Axis file: every cell in order, or only the rows that have KEYS."""

import math
import re
from collections.abc import Iterator
from itertools import islice

import numpy as np

from tfrdesk.core import numerals
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import InputError, require
from tfrdesk.core.progress import Progress, Report

_CELL = re.compile(r'"[^"\r\n]*"|[^\s,;\x1a]+')
_NO_NUMBER = re.compile(r"\.+|…|:|")
_NIL = "-"
_CELLS_AT_A_TIME = 100_000


def read(
    text: str, start: int, size: int, keys: list[list[str]], report: Report
) -> tuple[Floats, list[str]]:
    """The ``size`` cells, and notes. ``keys`` has the labels that each row may start with."""
    cells, numbers = _cells(text, start, report), _Numbers(text)
    values = _keyed(cells, numbers, size, keys) if keys else _in_order(cells, numbers, size)
    # Some offices leave the semicolon out. That will do only where nothing can have been lost.
    is_ended = text[-100:].rstrip("\x1a\0 \t\r\n").endswith(";")
    require(
        is_ended or (not keys and text[-1:].isspace()),
        "The PC-Axis file is cut short: its DATA doesn't end in “;”. Download it again.",
    )
    notes = []
    if keys:
        notes.append("Rows that the file leaves out were read as zeros, as PC-Axis lays down.")
    if any(cell.strip('"') == _NIL for cell in numbers):
        notes.append("A dash was read as zero, as PC-Axis lays down.")
    return values, notes


def line_at(text: str, place: int) -> int:
    return 1 + (text.count("\n", 0, place) or text.count("\r", 0, place))


def _cells(text: str, start: int, report: Report) -> Iterator[re.Match[str]]:
    found = _CELL.finditer(text, start)
    while some := list(islice(found, _CELLS_AT_A_TIME)):
        report(Progress("Reading the file", some[0].start() / len(text)))
        yield from some


class _Numbers(dict[str, float]):
    """The value of each text met so far."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self._text = text

    def of(self, cell: re.Match[str]) -> float:
        if (value := self.get(cell[0])) is None:
            bare = cell[0].strip('"').strip()
            value = 0 if bare == _NIL else math.nan if _NO_NUMBER.fullmatch(bare) else None
            if value is None and (value := numerals.parse(bare)) is None:
                raise self.error(cell, "is no number")
            self[cell[0]] = value
        return value

    def error(self, cell: re.Match[str], fault: str) -> InputError:
        shown = cell[0].strip('"')[:40]
        return InputError(f"“{shown}” at line {line_at(self._text, cell.start())} {fault}.")


def _in_order(cells: Iterator[re.Match[str]], numbers: _Numbers, size: int) -> Floats:
    values = np.fromiter(map(numbers.of, islice(cells, size + 1)), float)
    found = "more" if len(values) > size else f"{len(values):,}"
    require(
        len(values) == size,
        f"The file's VALUES call for {size:,} numbers, but its DATA has {found}. "
        "Download it again.",
    )
    return values


def _keyed(
    cells: Iterator[re.Match[str]], numbers: _Numbers, size: int, keys: list[list[str]]
) -> Floats:
    places = [{label: place for place, label in enumerate(labels)} for labels in keys]
    require(
        list(map(len, places)) == list(map(len, keys)),
        "Some of the file's KEYS stand for two rows. Download it again as CSV.",
    )
    rows = np.zeros((math.prod(map(len, keys)), size // math.prod(map(len, keys))))
    is_given = np.zeros(len(rows), bool)
    while line := list(islice(cells, len(keys) + rows.shape[1])):
        if len(line) < len(keys) + rows.shape[1]:
            raise numbers.error(line[0], "starts a row that is cut short")
        row = 0
        for cell, known in zip(line, places, strict=False):
            place = known.get(cell[0].strip('"').strip())
            if place is None or not cell[0].startswith('"'):
                raise numbers.error(cell, "should be one of the file's KEYS")
            row = row * len(known) + place
        if is_given[row]:
            raise numbers.error(line[0], "starts a row that has come before")
        rows[row], is_given[row] = list(map(numbers.of, line[len(keys) :])), True
    return rows.ravel()
