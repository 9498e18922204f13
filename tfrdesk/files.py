"""Reading and writing whole files, with errors that a user can act on."""

import contextlib
import os
import re
import shutil
import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from tfrdesk.errors import FileError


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
    target = path.resolve()
    draft = target.parent / f".tfrdesk-{uuid.uuid4().hex[:8]}.tmp"
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(0, "The file is read-only")
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        advice = "Choose another place."
        if isinstance(error, PermissionError):
            advice = "If it is open in Excel, close it there; or choose another place."
        raise FileError(f"Can't write {path}: {error.strerror or error}. {advice}") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(f"Can't make the folder {path}: {error.strerror or error}.") from error


def as_file_name(text: str) -> str:
    """Without what Windows forbids in a name, or what would lead to another folder."""
    return re.sub(r'[\\/:*?"<>|\x00-\x1f]', " ", text).strip(" .")[:100]
