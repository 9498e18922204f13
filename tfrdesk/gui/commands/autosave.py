"""Keeps a snapshot of the document for as long as it has unsaved work."""

import logging
import shutil
import time
import uuid
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from tfrdesk.core import locations
from tfrdesk.core.files import Stamp
from tfrdesk.core.progress import Report
from tfrdesk.gui.commands.claims import Claim
from tfrdesk.gui.commands.files import FileCommands
from tfrdesk.gui.document import Document
from tfrdesk.gui.tasks import Task, end_tasks
from tfrdesk.project.document import Project
from tfrdesk.project.snapshots import Snapshots

_log = logging.getLogger(__name__)

_DELAY_MILLISECONDS = 2000
_SECONDS_OF_REST = 0.005


class Autosave(QObject):
    failed = Signal(str)
    """With the reason. Only the first of a series of failures is told."""

    def __init__(self, document: Document, files: FileCommands, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._files = document, files
        self._snapshots = Snapshots(locations.recovery_folder() / uuid.uuid4().hex[:12])
        self._claim = Claim(self._snapshots.folder)
        self._superseded: list[Claim] = []
        self._task: Task | None = None
        self._is_failing = self._is_shut_down = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._update)
        document.changed.connect(self._schedule)

    @property
    def is_up_to_date(self) -> bool:
        return self._task is None and not self._timer.isActive()

    def supersede(self, recovered: Claim) -> None:
        """Delete the folder that the document came from, once the work is safe elsewhere."""
        self._superseded.append(recovered)

    def discard(self) -> None:
        """For when the user has saved the work, or has chosen not to."""
        self._stop()
        self._snapshots.clear()
        for claim in (self._claim, *self._superseded):
            shutil.rmtree(claim.subject, ignore_errors=True)

    def shut_down(self) -> None:
        """Any snapshot stays, to be offered at the next start."""
        self._stop()
        for claim in (self._claim, *self._superseded):
            claim.release()

    def _stop(self) -> None:
        self._is_shut_down = True
        self._timer.stop()
        end_tasks(self)

    def _schedule(self) -> None:
        if self._is_shut_down:
            return
        if not self._document.is_modified:
            self._timer.start(0)
        elif not self._timer.isActive():  # Or steady typing would put it off for ever.
            self._timer.start(_DELAY_MILLISECONDS)

    def _update(self) -> None:
        if self._task:
            self._timer.start(_DELAY_MILLISECONDS // 10)
            return
        document = self._document
        unsaved = document.project if document.is_modified else None
        superseded = [claim.subject for claim in self._superseded]
        work = partial(self._write, unsaved, document.path, self._files.stamp, superseded)
        self._task = Task(self, work)
        self._task.ended.connect(self._finish)
        self._task.start()

    def _write(
        self,
        unsaved: Project | None,
        path: Path | None,
        stamp: Stamp | None,
        superseded: list[Path],
        report: Report,
    ) -> None:
        def rest(_: object) -> None:
            report(None)
            time.sleep(_SECONDS_OF_REST)  # A long sheet would starve the window of Python's lock.

        if unsaved:
            self._snapshots.write(unsaved, path, stamp, rest)
        else:
            self._snapshots.clear()
        for folder in superseded:
            shutil.rmtree(folder, ignore_errors=True)

    def _finish(self, task: Task) -> None:
        self._task = None
        was_failing, self._is_failing = self._is_failing, task.error is not None
        if self._is_failing and not was_failing:
            _log.warning("Autosave failed: %s", task.error)
            self.failed.emit(str(task.error))
