"""``tfrdesk --self-test``: the main job, from start to finish, in the real window."""

import contextlib
import sys
import tempfile
import time
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

import openpyxl
from PySide6.QtCore import QEventLoop, QTimer

from tfrdesk.analyses.samples import GEORGIA
from tfrdesk.core import locations
from tfrdesk.gui import app, dialogs
from tfrdesk.gui.main_window import MainWindow
from tfrdesk.version import library_versions

_PATIENCE_SECONDS = 900
"""For each step: enough to compile the model on a slow computer."""
_COUNTIES = 159


class Published(NamedTuple):
    """A figure from Schmertmann and Hauer (2019), and the workbook's cell that should match it."""

    sheet: str
    row: str
    column: str
    value: float
    tolerance: float


# The tolerances cover the paper's rounding and the Monte Carlo error of both samplers.
PUBLISHED = (
    Published("Estimates", "Clarke", "TFR (median)", 1.42, 0.025),
    Published("Estimates", "Chattahoochee", "TFR (median)", 2.72, 0.025),
    Published("Estimates", "Fulton", "10%", 1.66, 0.01),
    Published("Estimates", "Fulton", "90%", 1.70, 0.01),
    Published("Hyperparameters", "μ (mean TFR of the pool)", "Median", 2.19, 0.015),
)


class SelfTestError(Exception):
    pass


def run_self_test() -> int:
    """Print each step and check. The exit status is 0 if all is well, and 1 if not."""
    app.start_log()
    _say(", ".join(f"{name} {version}" for name, version in library_versions().items()))
    passed = False
    try:
        with tempfile.TemporaryDirectory(prefix="tfrdesk-") as folder:
            workbook = Path(folder) / "georgia.xlsx"
            with _unattended(workbook) as complaints:
                _Session(complaints).do_the_main_job()
            checks = check_workbook(workbook)
        for finding, is_good in checks.items():
            _say(f"{'ok' if is_good else 'WRONG':6}{finding}")
        passed = all(checks.values())
    except SelfTestError as error:
        _say(str(error))
    except Exception:  # Uncaught, it would wait in a message box in the Windows app.
        _say(traceback.format_exc())
    _say("The self-test passed." if passed else "The self-test FAILED.")
    return 0 if passed else 1


def check_workbook(path: Path) -> dict[str, bool]:
    """What was found in a workbook of Georgia's results, and whether each finding is right."""
    sheets = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}

    def cell(sheet: str, row: str, column: str) -> Any:
        titles, *rows = sheets[sheet]
        return next(each for each in rows if row in each)[titles.index(column)]

    counties, verdict = len(sheets["Estimates"]) - 1, cell("Verdict", "Verdict", "Finding")
    checks = {
        f"{counties} counties": counties == _COUNTIES,
        verdict: verdict.startswith("The run converged"),
    }
    for figure in PUBLISHED:
        found = cell(figure.sheet, figure.row, figure.column)
        finding = f"{figure.row}, {figure.column}: {found:.3f} (published: {figure.value:.2f})"
        checks[finding] = abs(found - figure.value) <= figure.tolerance
    return checks


@contextlib.contextmanager
def _unattended(workbook: Path) -> Iterator[list[str]]:
    """Keeps off the user's own files, and collects in a list what would have opened a dialog."""
    complaints: list[str] = []

    def note_dialog(parent: object, *texts: str, **buttons: str) -> None:
        complaints.append(" ".join(texts))

    def note_exception(kind: object, error: BaseException, trace: object) -> None:
        complaints.append("".join(traceback.format_exception(error)))

    with (
        mock.patch.object(locations, "settings_file", return_value=workbook.with_suffix(".ini")),
        mock.patch.object(locations, "recovery_folder", return_value=workbook.parent / "recovery"),
        mock.patch.object(dialogs, "choose_file_to_write", return_value=workbook),
        mock.patch.multiple(
            dialogs, ask=note_dialog, show_error=note_dialog, show_information=note_dialog
        ),
        mock.patch.object(sys, "excepthook", note_exception),
    ):
        yield complaints


class _Session:
    def __init__(self, complaints: list[str]) -> None:
        self._complaints = complaints
        self._started = time.monotonic()
        self._last_news = ""

    def do_the_main_job(self) -> None:
        app.prepare_application()
        window = app.open_window(GEORGIA.path)
        try:
            self._wait(f"Opened {GEORGIA.title}", lambda: window.has_project)
            self._sample(window)
            window.menus.export.trigger()
            self._wait("Exported the workbook", lambda: not window.activity.is_busy)
        finally:
            window.shut_down()
            window.hide()

    def _sample(self, window: MainWindow) -> None:
        document, results = window.document, window.workspace.results
        saved_runs = len(document.project.runs)
        window.queue.progressed.connect(lambda: self._tell(window.queue.progress.stage))
        window.menus.run.trigger()
        self._wait(
            "Finished the run",
            lambda: len(document.project.runs) > saved_runs and not window.queue.active_runs,
        )
        run = document.project.runs[-1]
        if run.result is None:
            raise SelfTestError(f"The run gave no result. {run.failure}")
        # The export takes the selected run, and the sample's saved one would prove nothing.
        if document.selected_run is not run:
            raise SelfTestError("The window didn't select the new run.")
        window.workspace.tabs.setCurrentWidget(results)
        self._wait("Showed the results", lambda: results.table.table is not None)

    def _wait(self, step: str, is_done: Callable[[], bool]) -> None:
        deadline = time.monotonic() + _PATIENCE_SECONDS
        loop = QEventLoop()
        while not (self._complaints or is_done()):
            if time.monotonic() > deadline:
                raise SelfTestError(f"Gave up waiting for this step: {step}")
            QTimer.singleShot(50, loop.quit)
            loop.exec()
        if self._complaints:
            raise SelfTestError("\n".join(self._complaints))
        self._tell(step)

    def _tell(self, news: str) -> None:
        if news != self._last_news:
            self._last_news = news
            _say(f"{time.monotonic() - self._started:5.1f} s  {news}")


def _say(line: str) -> None:
    print(line, flush=True)
