"""How quickly the real window answers, from a first launch with nothing compiled."""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from functools import partial
from pathlib import Path
from statistics import median

from tests.benchmarks.report import Report
from tests.benchmarks.stopwatch import Stopwatch
from tests.support import fertility_of
from tfrdesk.analyses.fertility.analysis import FERTILITY
from tfrdesk.analyses.samples import GEORGIA
from tfrdesk.cli import has_display
from tfrdesk.gui import app, dialogs

# The command itself, with an event loop that ends once the project shows.
LAUNCH = """
import sys
from tfrdesk import cli
cli._commands()  # Before Qt, as in the command: once loaded, it slows every import.
from PySide6.QtWidgets import QApplication, QMainWindow

def until_up(application):
    (window,) = (each for each in application.topLevelWidgets() if isinstance(each, QMainWindow))
    while not (window.has_project and window.windowHandle().isExposed()):
        application.processEvents()
    application.processEvents()
    print(flush=True)

QApplication.exec = until_up
cli.main(sys.argv[1:])
"""
REPEATS = 5


def seconds_to_launch():
    started = time.perf_counter()
    command = [sys.executable, "-c", LAUNCH, GEORGIA.path]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        if not process.stdout.readline():
            sys.exit("The window didn't come up.")
        return time.perf_counter() - started


class Session:
    def __init__(self, report):
        self.report, self.watch = report, Stopwatch()
        self.window = app.open_window(GEORGIA.path)
        self.document, self.queue = self.window.document, self.window.queue
        self.watch.time(lambda: None, lambda: self.window.has_project)
        self.watch.take_stall()

    def is_ready(self):
        return self.window.sampler_state.text() == "Sampler ready"

    def run_until(self, condition):
        count = len(self.document.project.runs)
        return self.watch.time(
            self.window.run, lambda: len(self.document.project.runs) > count and condition()
        )

    def stop(self):
        return self.watch.time(self.queue.stop_all, lambda: bool(self.window.sampler_state.text()))

    def note_stall(self, during):
        self.report.add(f"Longest stall {during}", self.watch.take_stall(), "ms", at_most=100)

    def first_launch(self):
        seconds = self.run_until(lambda: self.queue.progress.stage.startswith("Compiling"))
        seconds += (stopping := self.stop())
        self.report.add("Stop, while compiling", stopping, "s", at_most=1)
        seconds += self.watch.time(lambda: None, self.is_ready)
        self.report.add("Sampler ready, at the first launch", seconds, "s")
        self.note_stall("while compiling")

    def live_draws(self):
        project, priors = self.document.project, fertility_of(self.document.project).priors
        unpooled = replace(priors, pooling=replace(priors.pooling, enabled=False))
        edits = {
            "": {},
            ", after editing a count": {
                "counts": fertility_of(project).counts.with_cells({(0, 3): "1400"})
            },
            ", after deleting a row": {"counts": fertility_of(project).counts.without_rows([5])},
            ", after switching pooling off": {"priors": unpooled},
        }
        for when, changes in edits.items():
            self.watch.time(partial(self.document.edit, "", **changes))
            seconds = self.run_until(lambda: any(map(len, self.window.workspace.chains.chains)))
            self.report.add(f"First live draws{when}", seconds, "s", at_most=1)
            stopping = self.stop()
        self.report.add("Stop, while sampling", stopping, "s", at_most=1)
        self.document.edit("", counts=fertility_of(project).counts, priors=priors)
        totals, sampling = zip(*(self.run_to_table() for _ in range(REPEATS)), strict=True)
        rest = median(whole / part - 1 for whole, part in zip(totals, sampling, strict=True))
        self.report.add("From Run to the table of results", median(totals), "s")
        self.report.add("  of which sampling", median(sampling), "s")
        self.report.add("  the rest, against that", rest, "x", at_most=0.2)
        self.note_stall("while running")

    def run_to_table(self):
        """The seconds that it takes, and those of them that are sampling."""
        self.watch.time(partial(self.document.delete_run, self.document.selected_run))
        seconds = self.run_until(lambda: self.window.workspace.results.table.table)
        return seconds, self.document.selected_run.result.sampling_seconds

    def browse(self):
        workspace = self.window.workspace
        for choice in (1, 2, 3, 0):
            step = partial(workspace.results.choice.setCurrentIndex, choice)
            self.watch.time(step, lambda: workspace.results.table.table)
        for field in workspace.priors.panels:
            self.watch.time(partial(workspace.priors.open, field))
        self.watch.time(partial(workspace.tabs.setCurrentWidget, plots := workspace.plots))
        for name in FERTILITY.outputs.figures:
            self.watch.time(partial(plots.choose, name), lambda: not plots.figure.work.is_busy)
        for tab in (3, 0):
            self.watch.time(partial(workspace.tabs.setCurrentIndex, tab))
        for row in range(0, 159, 20):
            self.watch.time(partial(workspace.data.view.go_to, row, 3))
        self.note_stall("while browsing")

    def files(self, folder):
        dialogs.choose_file_to_write = lambda _, __, suggestion, ___: folder / suggestion.name
        files, bar = self.window.files, self.window.workspace.data.view.verticalScrollBar()

        def scroll_until_done():
            bar.setValue((bar.value() + 1) % 100)
            return not self.window.activity.is_busy

        self.report.add("Save", self.watch.time(files.save, scroll_until_done), "s")
        reopen = partial(files.open, self.document.path)
        self.report.add("Reopen", self.watch.time(reopen, scroll_until_done), "s")
        export = partial(self.watch.time, self.window.exports.workbook, scroll_until_done)
        self.report.add("Export", median(export() for _ in range(REPEATS)), "s")
        self.note_stall("while scrolling through these three")


def main(folder):
    os.environ["TFRDESK_HOME"] = str(folder)
    if not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    report = Report()
    seconds = median(seconds_to_launch() for _ in range(REPEATS))
    report.add("Window up, with Georgia open", seconds, "s", at_most=2)
    app.prepare_application()
    session = Session(report)
    session.first_launch()
    session.live_draws()
    session.browse()
    session.files(folder)
    session.queue.sampler.close()
    session.window.sampler_state.clear()
    seconds = session.watch.time(session.queue.warm_up, session.is_ready)
    report.add("Sampler ready, at later launches", seconds, "s")
    session.window.shut_down()
    report.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
