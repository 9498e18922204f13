"""What every command works with."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMainWindow

from tfrdesk.core.errors import InputError
from tfrdesk.core.progress import Report
from tfrdesk.gui import dialogs
from tfrdesk.gui.activity import Activity
from tfrdesk.gui.commands.receipt import Receipt
from tfrdesk.gui.document import Document
from tfrdesk.gui.preferences import Preferences
from tfrdesk.project.side_files import SideFile
from tfrdesk.running.run import AnyRun


class Context(QObject):
    announced = Signal(str)
    results_wanted = Signal()
    topic_wanted = Signal(str)
    """The name of both a table and a figure."""
    cell_wanted = Signal(int, int)
    import_wanted = Signal(object)
    """A ``Kind``."""

    def __init__(
        self, window: QMainWindow, document: Document, activity: Activity, preferences: Preferences
    ) -> None:
        super().__init__(window)
        self.window, self.document = window, document
        self.activity, self.preferences = activity, preferences
        self.receipt = Receipt()
        window.statusBar().addPermanentWidget(self.receipt)
        document.replaced.connect(self.receipt.hide)

    def may_export(self, runs: Sequence[AnyRun]) -> bool:
        """Asks first, if one of them is out of date or hasn't converged."""
        project = self.document.project
        saved = (run for run in runs if project.find_run(run.id))
        alarms = [alarm for run in saved for alarm in project.alarms_of(run)]
        note = "A workbook or a report will say so at its top. A CSV file has no place to."
        return not alarms or bool(
            dialogs.ask(self.window, "\n".join(alarms[:5]), note, "Export anyway")
        )

    def write(
        self,
        stage: str,
        work: Callable[[Report], object],
        done: str,
        failure: str,
        place: Path | None = None,
    ) -> None:
        """``place`` is the file or folder to offer to open."""

        def announce(_: object) -> None:
            self.announced.emit(done)
            if place:
                self.receipt.offer(place)

        self.activity.start(stage, work, announce, failure)

    def save_file(self, name: str, kind: str, write: Callable[[Path], None]) -> None:
        suggestion = self.preferences.folder / name
        if path := dialogs.choose_file_to_write(self.window, "Save", suggestion, kind):
            self.write("Saving", lambda _: write(path), f"Saved {path}", "It wasn't saved.", path)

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
