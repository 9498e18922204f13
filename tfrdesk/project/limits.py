"""How large a project file may be. Saving checks them too, so that what is saved can be opened."""

import csv
import zipfile
from collections.abc import Iterable

from tfrdesk.core import memory

UNPACKED_BYTES = 32_000_000_000
TEXT_BYTES = 4_000_000_000
"""Of all the members that aren't arrays."""
MEMBER_BYTES = {".json": 32_000_000, ".geojson": 500_000_000, ".csv": 1_000_000_000}
RUNS = 100_000
ROWS = 10_000_000
ROW_CHARACTERS = 12_000_000

_MEMORY_TO_SPARE = 100_000_000
_MEMORY_PER_BYTE_OF_JSON = 30


class TooLargeError(Exception):
    """Its text is a clause about the project, such as "it unpacks to over 32 GB"."""


def check_sizes(archive: zipfile.ZipFile) -> None:
    """By the sizes that the zip states, beyond which nothing is ever unpacked."""
    members = archive.infolist()
    texts = [each for each in members if not each.filename.endswith(".npy")]
    for each in texts:
        for ending, limit in MEMBER_BYTES.items():
            if each.filename.endswith(ending):
                _check(each.file_size, limit, each.filename)
    _check(sum(each.file_size for each in texts), TEXT_BYTES, "its text")
    _check(sum(each.file_size for each in members), UNPACKED_BYTES, "it")


def check_room_for(archive: zipfile.ZipFile) -> None:
    sizes = [(each.file_size, each.filename.endswith(".json")) for each in archive.infolist()]
    check_memory(sum(size * (_MEMORY_PER_BYTE_OF_JSON if json else 1) for size, json in sizes))


def check_memory(needed: int = 0) -> None:
    """Stop while there is some left: a system that runs out kills a program without a word."""
    if needed + _MEMORY_TO_SPARE > memory.available():
        raise MemoryError


def check_rows(name: str, rows: int) -> None:
    if rows > ROWS:
        raise TooLargeError(f"{name} has over {ROWS:,} rows")


def check_cells(name: str, cells: Iterable[str]) -> None:
    if max(map(len, cells)) > csv.field_size_limit():
        raise TooLargeError(f"{name} has a cell of over {csv.field_size_limit():,} characters")


def _check(size: int, limit: int, what: str) -> None:
    if size > limit:
        raise TooLargeError(f"{what} unpacks to over {memory.in_words(limit)}")
