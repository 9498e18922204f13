"""Sheets and arrays as members of a zip, in forms that any program can read."""

import csv
import io
import math
import zipfile
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import DTypeLike, NDArray

from tfrdesk import csv_text
from tfrdesk.sheet import Field, Sheet

_LARGEST_TEXT = 500_000_000
_BYTES_AT_A_TIME = 1 << 22
_NEW_IN_FORMAT_2 = ("q5_sd", "q5_source")


def write_text(archive: zipfile.ZipFile, name: str, text: str) -> None:
    archive.writestr(name, text.encode("utf-8", "replace"), compress_type=zipfile.ZIP_DEFLATED)


def read_bytes(archive: zipfile.ZipFile, name: str) -> bytes:
    if archive.getinfo(name).file_size > _LARGEST_TEXT:
        raise ValueError(f"{name} is larger than {_LARGEST_TEXT // 10**6} MB")
    return archive.read(name)


def write_sheet(archive: zipfile.ZipFile, name: str, sheet: Sheet) -> None:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(field.key for field in sheet.fields)
    writer.writerows(map(csv_text.guard, row) for row in sheet.rows)
    write_text(archive, name, text.getvalue())


def read_sheet(archive: zipfile.ZipFile, name: str, *layouts: tuple[Field, ...]) -> Sheet:
    """With the first of the ``layouts`` that fits. An older format lacks some optional columns."""
    reader = csv.reader(io.StringIO(read_bytes(archive, name).decode("utf-8"), newline=""))
    keys = next(reader, [])
    fields = next((each for each in layouts if _fits(keys, each)), None)
    if fields is None:
        raise ValueError(f"{name} has the wrong columns")
    places = [keys.index(field.key) if field.key in keys else -1 for field in fields]
    rows, texts = [], dict[str, str]()
    for row in reader:
        if len(row) != len(keys):
            raise ValueError(f"{name} has a row of the wrong length")
        row.append("")
        # A long sheet repeats a few texts, and holding each once saves most of its memory.
        cells = (texts.setdefault(row[i], row[i]) for i in places)
        rows.append(tuple(map(csv_text.unguard, cells)))
    return Sheet(fields, tuple(rows))


def _fits(keys: list[str], fields: tuple[Field, ...]) -> bool:
    every = [field.key for field in fields]
    return keys in (every, [key for key in every if key not in _NEW_IN_FORMAT_2])


def write_array(archive: zipfile.ZipFile, name: str, array: NDArray[Any], dtype: DTypeLike) -> None:
    # Draws are noise to a compressor, so they are stored as they are.
    with archive.open(name, "w", force_zip64=array.nbytes > 2**30) as member:
        npy.write_array(member, np.ascontiguousarray(array, dtype), (1, 0), allow_pickle=False)


def read_array(
    archive: zipfile.ZipFile, name: str, shape: tuple[int, ...], dtype: DTypeLike
) -> NDArray[Any]:
    """The array, which must be as the manifest implies: its own header is never trusted."""
    with archive.open(name) as member:
        npy.read_magic(member)
        size = math.prod(shape) * np.dtype(dtype).itemsize
        header = npy.read_array_header_1_0(member)
        if header != (shape, False, np.dtype(dtype)) or archive.getinfo(name).file_size < size:
            raise ValueError(f"{name} doesn't match the run's settings")
        content = bytearray()
        while chunk := member.read(min(_BYTES_AT_A_TIME, size + 1 - len(content))):
            content += chunk
    return np.frombuffer(content, dtype).reshape(shape)
