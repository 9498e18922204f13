"""What happens at an error that nothing was ready for: the log gets it, and the user is told."""

import logging
import sys
import threading
import time
import traceback
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QWidget

from tfrdesk.core import locations
from tfrdesk.gui import dialogs

_log = logging.getLogger(__name__)

_SECONDS_BETWEEN_REPEATS = 60


class UnexpectedErrors(QObject):
    _happened = Signal(str, str)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._last_seen: dict[str, float] = {}
        # Queued, since the error may be on another thread or in the middle of painting.
        self._happened.connect(self._tell, Qt.ConnectionType.QueuedConnection)
        sys.excepthook = self._report
        threading.excepthook = lambda it: self._report(it.exc_type, it.exc_value, it.exc_traceback)

    def _report(
        self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None
    ) -> None:
        _log.error("Unexpected error", exc_info=error)
        place = "".join(traceback.format_tb(trace, limit=-1))
        self._happened.emit(place, f"{kind.__name__}: {str(error)[:500]}")

    def _tell(self, place: str, summary: str) -> None:
        # An error at each repaint would bring its dialog straight back, and nobody could save.
        last, self._last_seen[place] = self._last_seen.get(place), time.monotonic()
        if last is None or time.monotonic() - last > _SECONDS_BETWEEN_REPEATS:
            dialogs.show_error(
                QApplication.activeModalWidget() or self._window,
                "Something went wrong, but your project is still open. Save it to be safe.",
                f"{summary}\n\nThe details are in {locations.log_file()}",
            )
