"""The status bar's display of the one file job that is under way."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QProgressBar, QToolButton, QWidget

from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.gui import dialogs, widgets
from tfrdesk.gui.tasks import Task
from tfrdesk.running.worker import call_once


class Activity(QWidget):
    busy_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._task: Task | None = None
        self.is_locking = False
        self._stage = widgets.Label()
        self._stage.setWordWrap(False)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setMaximumSize(140, 12)
        self.cancel = QToolButton(autoRaise=True)
        self.cancel.setText("Cancel")
        self.cancel.clicked.connect(self._stop)
        self.setLayout(widgets.row(self._stage, self._bar, self.cancel))
        self.hide()

    @property
    def is_busy(self) -> bool:
        return self._task is not None

    def is_stopping(self) -> bool:
        task = self._task
        return task is None or task.is_stopping()

    def start(
        self,
        stage: str,
        work: Callable[[Report], Any],
        then: Callable[[Any], None],
        failure: str,
        locks: bool = False,
    ) -> None:
        """Do ``work`` in the background and pass on its result, or show why it failed.

        With ``locks``, the project can't be edited meanwhile, since the result will replace it.
        """
        self.is_locking = locks
        self._then, self._failure = then, failure
        self._task = Task(self, work)
        self._task.reported.connect(self._show_progress)
        self._task.ended.connect(self._finish)
        self._show_progress(Progress(stage))
        self.show()
        self.busy_changed.emit()
        self._task.start()

    def call_in_child(self, function: str, arguments: tuple[Any, ...], report: Report) -> Any:
        """For ``work`` to call, where pure Python would starve the window of its lock."""
        return call_once(function, arguments, report, self.is_stopping)

    def _stop(self) -> None:
        if self._task:
            self._task.stop()

    def _show_progress(self, progress: Progress) -> None:
        widgets.show_progress(self._bar, self._stage, progress)

    def _finish(self, task: Task) -> None:
        self._task, self.is_locking = None, False
        then, self._then = self._then, ignore  # It may hold a whole project.
        self.hide()
        self.busy_changed.emit()
        if task.error is None:
            then(task.value)
        elif not task.was_stopped:
            dialogs.show_error(self.window(), self._failure, str(task.error))
