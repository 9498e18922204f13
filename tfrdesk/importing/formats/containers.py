"""Takes a file out of its gzip or zip wrapping."""

import contextlib
import gzip
import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path, PurePosixPath
from typing import IO, cast

from tfrdesk.core import files
from tfrdesk.core.errors import FileError, InputError, require
from tfrdesk.importing.grids import limits

_GZIP, _ZIP, _OLD_EXCEL = b"\x1f\x8b", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_TABLE_SUFFIXES = {
    *(".csv", ".tsv", ".tab", ".txt", ".dat", ".xlsx", ".xlsm", ".xls", ".ods", ".gz"),
    *(".px", ".json", ".jsonstat", ".dta", ".sav", ".zsav", ".parquet"),
}
SIGNS_OF_DAMAGE = (
    zipfile.BadZipFile,
    gzip.BadGzipFile,
    zlib.error,
    EOFError,
    RuntimeError,
    ValueError,
)
_CHUNK = 1 << 24
_START = 1 << 19


@dataclass(frozen=True)
class Member:
    """One file, which need never be in memory as a whole."""

    name: str
    size: int
    open: Callable[[], AbstractContextManager[IO[bytes]]]

    @cached_property
    def start(self) -> bytes:
        """Enough to tell what kind of file it is."""
        with self.open() as stream:
            return stream.read(_START)

    def read(self) -> bytes:
        with self.open() as stream:
            return stream.read()

    @contextlib.contextmanager
    def open_to_seek(self) -> Iterator[IO[bytes]]:
        """Going back in a packed file would unpack it from its start each time."""
        with self.open() as stream:
            yield stream if isinstance(stream, io.BufferedReader) else io.BytesIO(stream.read())


def members_of(path: Path) -> dict[str, Callable[[], Member]]:
    """How to get at the file itself, or each of the tables in it if it is a zip, by name."""
    with files.opened(path):
        size = path.stat().st_size
    limits.check(size, limits.BYTES, "bytes")
    whole = _without_gzip(Member(path.name.removesuffix(".gz"), size, partial(files.opened, path)))
    if not whole.start.startswith(_ZIP) or is_spreadsheet(whole):
        return {whole.name: lambda: whole}
    sizes = {
        name: size
        for name, size in _listing(whole).items()
        if PurePosixPath(name).suffix.lower() in _TABLE_SUFFIXES
        and not any(part.startswith((".", "__")) for part in name.split("/"))
    }
    require(bool(sizes), "The zip holds no CSV, text, spreadsheet or data file.")
    limits.check(len(sizes), limits.SHEETS, "files in it")
    return {name: partial(_in_zip, whole, name, size) for name, size in sizes.items()}


def is_spreadsheet(member: Member) -> bool:
    if member.start.startswith(_ZIP):
        return not {"[Content_Types].xml", "content.xml"}.isdisjoint(_listing(member))
    return member.start.startswith(_OLD_EXCEL)


def _listing(archive: Member) -> dict[str, int]:
    with archive.open() as stream:
        try:
            sizes = [(each.filename, each.file_size) for each in zipfile.ZipFile(stream).infolist()]
        except (*SIGNS_OF_DAMAGE, OSError) as error:
            raise InputError("The file is a damaged zip or workbook. Download it again.") from error
    limits.check(sum(size for _, size in sizes), limits.BYTES, "bytes once unpacked")
    return dict(sizes)


def _in_zip(archive: Member, name: str, size: int) -> Member:
    @contextlib.contextmanager
    def unzipped() -> Iterator[IO[bytes]]:
        with archive.open() as outer, zipfile.ZipFile(outer).open(name) as stream:
            yield stream

    _measure(unzipped, f"{name} is damaged or locked by a password. Unzip it first.")
    return _without_gzip(Member(name, size, unzipped))


def _without_gzip(member: Member) -> Member:
    @contextlib.contextmanager
    def unpacked() -> Iterator[IO[bytes]]:
        with member.open() as outer, gzip.open(outer) as stream:
            yield cast(IO[bytes], stream)

    if not member.start.startswith(_GZIP):
        return member
    size = _measure(unpacked, "The gzip file is damaged. Download it again.")
    return Member(member.name, size, unpacked)


def _measure(unpacked: Callable[[], AbstractContextManager[IO[bytes]]], if_damaged: str) -> int:
    """Goes through a packed file once, so that its readers meet no damage and no endless file."""
    size = 0
    try:
        with unpacked() as stream:
            while size <= limits.BYTES and (chunk := stream.read(_CHUNK)):
                size += len(chunk)
    except (*SIGNS_OF_DAMAGE, FileError) as error:
        raise InputError(if_damaged) from error
    limits.check(size, limits.BYTES, "bytes once unpacked")
    return size
