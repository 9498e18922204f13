"""Reading and writing whole files, with errors that a user can act on."""

import contextlib
import errno
import itertools
import os
import re
import shutil
import socket
import time
import uuid
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO, NamedTuple

import psutil

from tfrdesk.core.errors import FileError

_THIS_COMPUTER = f"{zlib.crc32(os.fsencode(socket.gethostname())):08x}"
_DRAFT = re.compile(r"\.tfrdesk-(?P<computer>[0-9a-f]{8})-(?P<pid>[0-9]{1,9})-[0-9a-f]{8}\.tmp")
_SECONDS_UNTIL_STALE = 24 * 3600
_SECONDS_BETWEEN_TRIES = (0.05, 0.1, 0.2, 0.4, 0.8)
_LOCK_FILES = {"Excel": "~${}", "LibreOffice": ".~lock.{}#"}
"""What each program puts beside a file that it has open."""


class Stamp(NamedTuple):
    """Tells one version of a file from the next."""

    size: int
    modified: int


def resolved(path: Path) -> Path:
    """As ``Path.resolve``, which raises on some of Windows' virtual drives (error 1005)."""
    try:
        return path.resolve()
    except OSError:
        return Path(os.path.abspath(path))  # noqa: PTH100  (unlike Path.absolute, it folds "..")


def stamp_of(path: Path) -> Stamp | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return Stamp(status.st_size, status.st_mtime_ns)


@contextlib.contextmanager
def opened(path: Path) -> Iterator[BinaryIO]:
    try:
        with path.open("rb") as file:
            yield file
    except OSError as error:
        raise FileError(f"Can't read {path}: {error.strerror or error}.") from error


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of ``path`` only once it is whole and on the disk."""
    target = resolved(path)
    draft = target.parent / f".tfrdesk-{_THIS_COMPUTER}-{os.getpid()}-{uuid.uuid4().hex[:8]}.tmp"
    try:
        check_replaceable(path)
        _remove_stale_drafts(target.parent)
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, draft)
        _rename(draft, target)
    except OSError as error:
        reason = error.strerror or error
        raise FileError(f"Can't write {path}: {reason}. {_advice(error)}") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def check_replaceable(path: Path) -> None:
    """A rename would succeed in these cases, on most systems, so they are looked for."""
    target = resolved(path)
    if not os.path.isfile(target):  # noqa: PTH113  (Path.is_file raises in a forbidden folder)
        return
    if not (os.access(target, os.W_OK) and target.stat().st_mode & 0o222):
        raise FileError(f"Can't write {path}: it is read-only. Choose another name.")
    for program, pattern in _LOCK_FILES.items():
        if os.path.lexists(lock := target.with_name(pattern.format(target.name))):
            raise FileError(
                f"Can't write {path}: it is open in {program}. Close it there, or choose another "
                f"name. If it isn't open, delete the hidden file {lock.name} beside it."
            )


def _rename(draft: Path, target: Path) -> None:
    if not _renames_soon(draft, target):
        problem = f"Can't write {target}: another program is using it."
        advice = "If it is open in Excel, close it there."
        copy = _free_name(target, "new")
        if not _renames_soon(draft, copy):  # It is the draft that is held.
            shutil.copyfile(draft, copy)
        raise FileError(f"{problem} {advice} The new version is beside it, as {copy.name}.")
    # The new name outlasts a power cut only once the folder is flushed. Windows has no such call.
    with contextlib.suppress(OSError):
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def _renames_soon(draft: Path, target: Path) -> bool:
    """Windows refuses while either is open, and a virus scanner or OneDrive opens any new file."""
    for seconds in (0, *_SECONDS_BETWEEN_TRIES):
        time.sleep(seconds)
        with contextlib.suppress(PermissionError):
            draft.replace(target)
            return True
    return False


def _advice(error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "Make room on that disk, or choose another."
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        return "The folder is read-only, or isn't yours. Choose another."
    return "Choose another place."


def _remove_stale_drafts(folder: Path) -> None:
    """Those of a process that was killed. On a shared disk, another computer's may be in use."""
    for draft in folder.glob(".tfrdesk-*.tmp"):
        with contextlib.suppress(OSError):
            if not (owner := _DRAFT.fullmatch(draft.name)):
                continue
            is_ours = owner["computer"] == _THIS_COMPUTER
            is_old = time.time() - draft.stat().st_mtime > _SECONDS_UNTIL_STALE
            if is_old or (is_ours and not psutil.pid_exists(int(owner["pid"]))):
                draft.unlink()


def _free_name(path: Path, remark: str) -> Path:
    remarks = (f"{remark} {number}" if number > 1 else remark for number in itertools.count(1))
    names = (path.with_stem(f"{path.stem} ({each})") for each in remarks)
    return next(name for name in names if not name.exists())


def keep_copy(path: Path, remark: str) -> Path:
    """A copy beside the file, such as "a (remark).csv", under a name that is still free."""
    copy = _free_name(path, remark)
    with opened(path) as original, replacing(copy) as file:
        shutil.copyfileobj(original, file)
    return copy


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(f"Can't make the folder {path}: {error.strerror or error}.") from error


def as_file_name(text: str) -> str:
    """Without what Windows forbids in a name, or what would lead to another folder."""
    return re.sub(r'[\\/:*?"<>|\x00-\x1f]', " ", text).strip(" .")[:100]
