"""Takes a file out of its gzip or zip wrapping, in memory."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Callable
from functools import partial
from pathlib import Path, PurePosixPath

from tfrdesk.core import files
from tfrdesk.core.errors import InputError, require
from tfrdesk.importing.grids import limits

_GZIP, _ZIP, _OLD_EXCEL = b"\x1f\x8b", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_TABLE_SUFFIXES = {".csv", ".tsv", ".tab", ".txt", ".dat", ".xlsx", ".xlsm", ".xls", ".ods", ".gz"}
SIGNS_OF_DAMAGE = (
    zipfile.BadZipFile,
    gzip.BadGzipFile,
    zlib.error,
    EOFError,
    RuntimeError,
    ValueError,
)
_CHUNK = 1 << 24


def members_of(path: Path) -> dict[str, Callable[[], bytes]]:
    """How to read the file itself, or each of the tables in it if it is a zip, by name."""
    with files.opened(path) as file:
        limits.check(path.stat().st_size, limits.BYTES, "bytes")
        content = _without_gzip(file.read())
    if not content.startswith(_ZIP) or is_spreadsheet(content):
        return {path.name.removesuffix(".gz"): lambda: content}
    names = [
        name
        for name in _zip(content).namelist()
        if PurePosixPath(name).suffix.lower() in _TABLE_SUFFIXES
        and not any(part.startswith((".", "__")) for part in name.split("/"))
    ]
    require(bool(names), "The zip holds no CSV, text or spreadsheet file.")
    limits.check(len(names), limits.SHEETS, "files in it")
    return {name: partial(_unzip, content, name) for name in names}


def is_spreadsheet(content: bytes) -> bool:
    if content.startswith(_ZIP):
        return not {"[Content_Types].xml", "content.xml"}.isdisjoint(_zip(content).namelist())
    return content.startswith(_OLD_EXCEL)


def _zip(content: bytes) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except SIGNS_OF_DAMAGE as error:
        raise InputError("The file is a damaged zip or workbook. Download it again.") from error
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.check(unpacked, limits.BYTES, "bytes once unpacked")
    return archive


def _unzip(content: bytes, name: str) -> bytes:
    archive = _zip(content)
    try:
        unpacked = archive.read(name)
    except SIGNS_OF_DAMAGE as error:
        raise InputError(f"{name} is damaged or locked by a password. Unzip it first.") from error
    return _without_gzip(unpacked)


def _without_gzip(content: bytes) -> bytes:
    if not content.startswith(_GZIP):
        return content
    # A gzip file doesn't state its size, so count it before keeping any of it.
    size = 0
    try:
        with gzip.open(io.BytesIO(content)) as stream:
            while size <= limits.BYTES and (chunk := stream.read(_CHUNK)):
                size += len(chunk)
    except SIGNS_OF_DAMAGE as error:
        raise InputError("The gzip file is damaged. Download it again.") from error
    limits.check(size, limits.BYTES, "bytes once unpacked")
    return gzip.decompress(content)
