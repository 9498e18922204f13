"""What the window remembers between launches."""

import contextlib
import threading
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QStandardPaths

from tfrdesk.core import locations

_MOST_RECENT = 8
_SECONDS_FOR_A_FOLDER = 2


class Preferences:
    def __init__(self) -> None:
        self._store = QSettings(str(locations.settings_file()), QSettings.Format.IniFormat)

    @property
    def recent_projects(self) -> list[Path]:
        return [Path(line) for line in self._text("recent").split("\n") if line]

    def remember_project(self, path: Path) -> None:
        recent = dict.fromkeys([path.absolute(), *self.recent_projects])
        self._keep_recent(list(recent)[:_MOST_RECENT])

    def forget_project(self, path: Path) -> None:
        self._keep_recent([each for each in self.recent_projects if each != path])

    @property
    def folder(self) -> Path:
        """Where file dialogs start."""
        documents = QStandardPaths.writableLocation(
            QStandardPaths.StandardLocation.DocumentsLocation
        )
        candidates = (Path(each) for each in (self._text("folder"), documents) if each)
        return next((each for each in candidates if _can_be_reached(each)), Path.home())

    @folder.setter
    def folder(self, folder: Path) -> None:
        self._store.setValue("folder", str(folder.absolute()))

    @property
    def theme(self) -> str:
        return self._text("theme") or "System"

    @theme.setter
    def theme(self, name: str) -> None:
        self._store.setValue("theme", name)

    def layout(self, part: str) -> QByteArray:
        value = self._store.value(f"layout/{part}")
        return value if isinstance(value, QByteArray) else QByteArray()

    def remember_layout(self, part: str, state: QByteArray) -> None:
        self._store.setValue(f"layout/{part}", state)
        self._store.sync()

    def _keep_recent(self, paths: list[Path]) -> None:
        self._store.setValue("recent", "\n".join(map(str, paths)))

    def _text(self, key: str) -> str:
        return str(self._store.value(key) or "")


def _can_be_reached(folder: Path) -> bool:
    """A network drive that has gone may answer with an error, or not for minutes."""
    is_there = threading.Event()

    def look() -> None:
        with contextlib.suppress(OSError):
            if folder.is_dir():
                is_there.set()

    looking = threading.Thread(target=look, daemon=True)
    looking.start()
    looking.join(_SECONDS_FOR_A_FOLDER)
    return is_there.is_set()
