"""Keeps damaged machine code from being loaded. It could crash, or quietly give wrong draws."""

import contextlib
import hashlib
import logging
from collections.abc import Iterable, Iterator
from pathlib import Path

from tfrdesk.core import files
from tfrdesk.core.errors import FileError

_log = logging.getLogger(__name__)

MACHINE_CODE = "*.nb[ci]"
_CHECKSUMS = "checksums.txt"


@contextlib.contextmanager
def verified(folder: Path, shipped: Path | None = None) -> Iterator[None]:
    """Removes each of numba's files that isn't as it was left, so that it is compiled again.

    Where an installer ``shipped`` the same files, they take the place of any that are missing.
    """
    known = _recorded(folder)
    suspects = [name for name, found in _checksums(folder).items() if known.get(name) != found]
    if any(name in known for name in suspects):  # The rest are from a compilation cut short.
        _log.warning("The compiled model in %s was damaged, and is being repaired.", folder)
    discard(folder / name for name in suspects)
    if shipped:
        _copy_missing(shipped, folder)
    yield
    if (checksums := _checksums(folder)) != known:
        with contextlib.suppress(FileError), files.replacing(folder / _CHECKSUMS) as file:
            file.write("".join(f"{it}  {name}\n" for name, it in checksums.items()).encode())


def discard(paths: Iterable[Path]) -> None:
    for path in paths:
        with contextlib.suppress(OSError):
            path.unlink()


def _copy_missing(shipped: Path, folder: Path) -> None:
    recorded = _recorded(shipped)
    for name, checksum in _checksums(shipped).items():
        if recorded.get(name) == checksum and not (folder / name).exists():
            with contextlib.suppress(FileError), files.replacing(folder / name) as file:
                file.write((shipped / name).read_bytes())


def _recorded(folder: Path) -> dict[str, str]:
    try:
        lines = (folder / _CHECKSUMS).read_text("utf-8", "replace").splitlines()
    except OSError:
        return {}
    return {name: checksum for checksum, _, name in (line.partition("  ") for line in lines)}


def _checksums(folder: Path) -> dict[str, str]:
    checksums = {}
    for path in folder.glob(MACHINE_CODE):
        with contextlib.suppress(OSError):  # Another process may be at work here.
            checksums[path.name] = hashlib.sha256(path.read_bytes()).hexdigest()
    return checksums
