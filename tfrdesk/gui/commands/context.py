"""What every command works with."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from tfrdesk.core.errors import InputError
from tfrdesk.core.progress import Report
from tfrdesk.gui import dialogs
from tfrdesk.gui.activity import Activity
from tfrdesk.gui.document import Document
from tfrdesk.gui.preferences import Preferences
from tfrdesk.project.side_files import SideFile


class Context(QObject):
    announced = Signal(str)
    results_wanted = Signal()
    topic_wanted = Signal(str)
    """The name of both a table and a figure."""
    cell_wanted = Signal(int, int)
    import_wanted = Signal(object)
    """A ``Kind``."""

    def __init__(
        self, window: QWidget, document: Document, activity: Activity, preferences: Preferences
    ) -> None:
        super().__init__(window)
        self.window, self.document = window, document
        self.activity, self.preferences = activity, preferences

    def write(self, stage: str, work: Callable[[Report], object], done: str, failure: str) -> None:
        self.activity.start(stage, work, lambda _: self.announced.emit(done), failure)

    def save_file(self, name: str, kind: str, write: Callable[[Path], None]) -> None:
        suggestion = self.preferences.folder / name
        if path := dialogs.choose_file_to_write(self.window, "Save", suggestion, kind):
            self.write("Saving", lambda _: write(path), f"Saved {path}", "It wasn't saved.")

    def load_side_file(self, kind: SideFile) -> None:
        title, folder = f"Choose {kind.title}", self.preferences.folder
        if self.activity.is_busy or not (
            path := dialogs.choose_file_to_open(self.window, title, folder, kind.filter)
        ):
            return
        failure = f"{path.name} can't be used."

        def use(content: Any) -> None:
            try:
                project = kind.use(self.document.project, content, path.name)
            except InputError as error:
                dialogs.show_error(self.window, failure, str(error))
            else:
                self.document.adopt(f"import {kind.title}", project)

        read = partial(self.activity.call_in_child, kind.reader, (path,))
        self.activity.start("Reading", read, use, failure)


class Commands(QObject):
    def __init__(self, context: Context) -> None:
        super().__init__(context.window)
        self._context, self._window, self._document = context, context.window, context.document
        self._activity, self._preferences = context.activity, context.preferences
