"""Starts the window."""

import contextlib
import gc
import logging
import logging.handlers
import signal
import sys
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from tfrdesk.core import locations
from tfrdesk.gui.main_window import MainWindow
from tfrdesk.gui.unexpected import UnexpectedErrors
from tfrdesk.version import APP_NAME, VERSION

_log = logging.getLogger(__name__)


def run_window(project: Path | None) -> int:
    start_log()
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    application = prepare_application()
    try:
        window = open_window(None)
    except Exception:
        _log.exception("The window couldn't be opened")
        raise
    UnexpectedErrors(window)
    QTimer.singleShot(0, window, partial(_recover_or_open, window, project))
    try:
        return application.exec()
    finally:
        window.shut_down()


def _recover_or_open(window: MainWindow, project: Path | None) -> None:
    if not window.recovery.offer() and project:
        window.imports.open_any(project)


def prepare_application() -> QApplication:
    application = QApplication.instance() or QApplication(["tfrdesk"])
    assert isinstance(application, QApplication)
    application.setApplicationName(APP_NAME)
    application.setApplicationVersion(VERSION)
    application.setDesktopFileName("tfrdesk")
    if not application.styleSheet():  # Setting it again would restyle every widget.
        application.setStyle("Fusion")
    # Painting a table takes Python's lock thousands of times; a busy thread must yield it soon.
    # Windows waits in whole milliseconds, and would take less for no wait at all and spin.
    sys.setswitchinterval(0.001 if sys.platform == "win32" else 0.0002)
    if gc.isenabled():
        # Left to itself, Python could free Qt objects from a task's thread, which crashes Qt.
        gc.disable()
        collector = QTimer(application, interval=500)
        collector.timeout.connect(_collect_garbage)
        collector.start()
    return application


def open_window(project: Path | None) -> MainWindow:
    window = MainWindow()
    window.show()
    if sys.platform == "darwin":  # Elsewhere, the filter would only slow every event.
        FinderRequests(window)
    if project:
        window.imports.open_any(project)
    window.queue.head_start.start()
    # All that was imported lives for good, and scanning it would pause the window now and then.
    gc.freeze()
    return window


class FinderRequests(QObject):
    """Opens the files that macOS sends as events, where other systems pass an argument."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._imports = window.imports
        if application := QApplication.instance():
            application.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self._imports.open_any(Path(event.file()))
            return True
        return False


def _collect_garbage() -> None:
    young, middle, old = gc.get_count()
    if young > 1000:
        gc.collect(2 if old > 10 else 1 if middle > 10 else 0)


def start_log() -> None:
    with contextlib.suppress(OSError):
        locations.log_file().parent.mkdir(parents=True, exist_ok=True)
        handler = logging.handlers.RotatingFileHandler(
            locations.log_file(), maxBytes=1_000_000, backupCount=1, encoding="utf-8"
        )
        logging.basicConfig(handlers=[handler], format="%(asctime)s %(levelname)s %(message)s")
