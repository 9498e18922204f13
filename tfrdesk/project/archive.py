"""Sheets and arrays as members of a zip, in forms that any program can read."""

import csv
import io
import math
import zipfile
from collections.abc import Iterator
from itertools import chain
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import DTypeLike, NDArray

from tfrdesk.core import csv_text
from tfrdesk.core.progress import Report, ignore
from tfrdesk.core.sheet import Field, Sheet
from tfrdesk.project import limits

_BYTES_AT_A_TIME = 1 << 22
_ROWS_AT_A_TIME = 1000


def write_text(archive: zipfile.ZipFile, name: str, text: str) -> None:
    archive.writestr(name, text.encode("utf-8", "replace"), compress_type=zipfile.ZIP_DEFLATED)


def read_bytes(archive: zipfile.ZipFile, name: str) -> bytes:
    with _open(archive, name) as member:
        # With no length given, zipfile would unpack all of a member that understates its size.
        return member.read(archive.getinfo(name).file_size + 1)


def _open(archive: zipfile.ZipFile, name: str) -> IO[bytes]:
    try:
        member = archive.getinfo(name)
    except KeyError:
        raise ValueError(f"{name} is missing") from None
    # zipfile can't hold the other methods to a size.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError(f"{name} is compressed by an unusual method")
    if member.header_offset < 0:
        raise ValueError("its beginning is missing")
    return archive.open(member)


def write_sheet(archive: zipfile.ZipFile, name: str, sheet: Sheet, report: Report = ignore) -> None:
    limits.check_rows(name, len(sheet.rows))
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(field.key for field in sheet.fields)
    for start in range(0, len(sheet.rows), _ROWS_AT_A_TIME):
        report(None)
        rows = sheet.rows[start : start + _ROWS_AT_A_TIME]
        guarded = {cell: csv_text.guard(cell) for cell in set(chain.from_iterable(rows))}
        limits.check_cells(name, guarded.values())
        writer.writerows(map(guarded.get, row) for row in rows)
    write_text(archive, name, text.getvalue())


def read_sheet(
    archive: zipfile.ZipFile, name: str, *layouts: tuple[Field, ...], report: Report = ignore
) -> Sheet:
    """With the first of the ``layouts`` that fits. An older format lacks some optional columns."""
    with io.TextIOWrapper(_open(archive, name), "utf-8-sig", newline="") as text:
        reader = _rows_of(text, name)
        keys = next(reader, [])
        fields = next((each for each in layouts if _fits(keys, each)), None)
        if fields is None:
            raise ValueError(f"{name} has the wrong columns")
        places = [keys.index(field.key) if field.key in keys else -1 for field in fields]
        rows, cells = [], _Cells()
        for row in reader:
            if len(row) != len(keys):
                raise ValueError(f"{name} has a row of the wrong length")
            row.append("")
            rows.append(tuple([cells[row[i]] for i in places]))
            if len(rows) % (20 * _ROWS_AT_A_TIME) == 0:
                report(None)
                limits.check_rows(name, len(rows))
                limits.check_memory()
    limits.check_rows(name, len(rows))
    return Sheet(fields, tuple(rows))


class _Cells(dict[str, str]):
    """A long sheet repeats a few texts, and holding each once saves most of its memory."""

    def __missing__(self, stored: str) -> str:
        self[stored] = csv_text.unguard(stored)
        return self[stored]


def _rows_of(text: IO[str], name: str) -> Iterator[list[str]]:
    """As ``csv.reader``, which alone would take in a row of any length."""
    room = limits.ROW_CHARACTERS

    def lines() -> Iterator[str]:
        nonlocal room
        while line := text.readline(room + 1):
            room -= len(line)
            if room < 0:
                raise ValueError(f"{name} has a row of over {limits.ROW_CHARACTERS:,} characters")
            yield line

    for row in csv.reader(lines()):
        room = limits.ROW_CHARACTERS
        yield row


def _fits(keys: list[str], fields: tuple[Field, ...]) -> bool:
    versions = {field.since for field in fields}
    return any(keys == [field.key for field in fields if field.since <= it] for it in versions)


def write_array(archive: zipfile.ZipFile, name: str, array: NDArray[Any], dtype: DTypeLike) -> None:
    # Draws are noise to a compressor, so they are stored as they are.
    with archive.open(name, "w", force_zip64=array.nbytes > 2**30) as member:
        npy.write_array(member, np.ascontiguousarray(array, dtype), (1, 0), allow_pickle=False)


def read_array(
    archive: zipfile.ZipFile, name: str, shape: tuple[int, ...], dtype: DTypeLike
) -> NDArray[Any]:
    """The array, which must be as the manifest implies: its own header is never trusted."""
    with _open(archive, name) as member:
        npy.read_magic(member)
        size = math.prod(shape) * np.dtype(dtype).itemsize
        header = npy.read_array_header_1_0(member)
        stored = archive.getinfo(name).file_size - member.tell()
        if header != (shape, False, np.dtype(dtype)) or stored != size:
            raise ValueError(f"{name} doesn't match the run's settings")
        content = bytearray()
        while chunk := member.read(_BYTES_AT_A_TIME):
            content += chunk
    return np.frombuffer(content, dtype).reshape(shape)
