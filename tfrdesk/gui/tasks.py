"""Work on a thread of its own, with its results brought back to the window's."""

import logging
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, QThread, Signal, Slot

from tfrdesk.core import locations, memory
from tfrdesk.core.errors import TfrDeskError, WorkError
from tfrdesk.core.progress import Report, Stopped

_log = logging.getLogger(__name__)


class Task(QThread):
    """Calls ``work(report)``. Then ``ended`` carries the task, with its ``value`` or ``error``."""

    reported = Signal(object)
    ended = Signal(object)

    def __init__(self, owner: QObject, work: Callable[[Report], Any]) -> None:
        super().__init__(owner)
        self._work = work
        self._stop_requested = False
        self.value: Any = None
        self.error: Exception | None = None
        self.finished.connect(self._announce)

    @property
    def was_stopped(self) -> bool:
        return isinstance(self.error, Stopped)

    def stop(self) -> None:
        self._stop_requested = True

    def is_stopping(self) -> bool:
        return self._stop_requested

    def run(self) -> None:
        try:
            self.value = self._work(self._report)
        except (Stopped, TfrDeskError) as error:
            self.error = error
        except MemoryError:
            self.error = WorkError(memory.RAN_OUT)
        except Exception as error:
            _log.exception("A background task failed")
            self.error = WorkError(
                f"An unexpected error occurred: {type(error).__name__}: {error}\n\n"
                f"The details are in {locations.log_file()}"
            )

    def _report(self, message: object) -> None:
        if self._stop_requested:
            raise Stopped
        if message is not None:
            self.reported.emit(message)

    @Slot()
    def _announce(self) -> None:
        self.wait()
        self.ended.emit(self)
        self.deleteLater()


def end_tasks(owner: QObject) -> None:
    """Stop every task under ``owner`` and wait for it. Nobody hears of their results."""
    tasks = owner.findChildren(Task)
    for task in tasks:
        task.blockSignals(True)
        task.stop()
    for task in tasks:
        task.wait()


class Latest(QObject):
    """Runs one piece of work at a time. Newer work stops the older, whose result is dropped."""

    def __init__(self, owner: QObject, deliver: Callable[[Any, Exception | None], None]) -> None:
        super().__init__(owner)
        self._deliver = deliver
        self._task: Task | None = None
        self._next: Callable[[Report], Any] | None = None

    @property
    def is_busy(self) -> bool:
        return self._task is not None

    def start(self, work: Callable[[Report], Any], stop_older: bool = True) -> None:
        """Without ``stop_older``, the older work is delivered too, so a drag shows its steps."""
        if self._task:
            self._next = work
            if stop_older:
                self._task.stop()
            return
        self._task = Task(self, work)
        self._task.ended.connect(self._finish)
        self._task.start()

    def _finish(self, task: Task) -> None:
        self._task, waiting, self._next = None, self._next, None
        if waiting:
            self.start(waiting)
        if not task.is_stopping():
            self._deliver(task.value, task.error)
