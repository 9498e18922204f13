"""How one window knows what another is using. A claim ends with its process, however that ends."""

import contextlib
import hashlib
import os
from pathlib import Path

from PySide6.QtCore import QLockFile

from tfrdesk.core import locations
from tfrdesk.core.files import resolved


class Claim:
    def __init__(self, subject: Path) -> None:
        # In the app's own folder, since the subject's may be read-only or shared.
        name = hashlib.sha256(os.fsencode(os.path.normcase(resolved(subject)))).hexdigest()[:16]
        with contextlib.suppress(OSError):
            locations.recovery_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
        self.subject = subject
        self._lock = _lock_at(locations.recovery_folder() / f"{name}.lock")
        self.is_contested = (
            not self._lock.tryLock(0) and self._lock.error() == QLockFile.LockError.LockFailedError
        )
        """Whether another running window had claimed the subject first."""

    def release(self) -> None:
        self._lock.unlock()


def remove_stale_claims() -> None:
    for lock in map(_lock_at, locations.recovery_folder().glob("*.lock")):
        if lock.tryLock(0):
            lock.unlock()


def _lock_at(path: Path) -> QLockFile:
    lock = QLockFile(str(path))
    lock.setStaleLockTime(0)  # Age alone never makes it stale.
    return lock
