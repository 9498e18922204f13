"""How smooth the editor is with 100,000 rows of simulated counts."""

import os
import tempfile
from functools import partial
from random import Random

from PySide6.QtWidgets import QApplication

from tests.benchmarks.report import Report
from tests.benchmarks.stopwatch import Stopwatch
from tests.support import project_of
from tfrdesk.cli import has_display
from tfrdesk.gui import app
from tfrdesk.gui.main_window import MainWindow

ROWS = 100_000


def main():
    if not has_display():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    app.prepare_application()
    report, watch, window, rng = Report(), Stopwatch(), MainWindow(), Random(0)
    window.show()
    window.document.open(project_of(), None)
    view, commands = window.workspace.data.view, window.workspace.data.commands
    finder = window.workspace.data.find_bar

    def is_idle():
        return not (window.activity.is_busy or finder.work.is_busy)

    def time(*steps):
        return sum(watch.time(step, is_idle) for step in steps)

    def note_stall(what, *steps, limit=100):
        watch.take_stall()
        seconds = time(*steps)
        report.add(
            f"{what} ({seconds:.1f} s): longest stall", watch.take_stall(), "ms", at_most=limit
        )

    lines = (
        [f"{i:06}", f"Area {i}", "2020", *(str(rng.randrange(80, 120)) for _ in range(8))]
        for i in range(ROWS)
    )
    QApplication.clipboard().setText("\n".join(map("\t".join, lines)))
    time(partial(view.go_to, 0, 0))
    note_stall("Paste them all", commands.paste, limit=None)
    places = [rng.randrange(ROWS) for _ in range(50)]
    time(partial(view.go_to, 0, 0))
    note_stall(
        "Scroll to 50 places", *(partial(view.verticalScrollBar().setValue, row) for row in places)
    )
    note_stall("Move to 50 cells", *(partial(view.go_to, row, 3) for row in places))
    cells = [view.cells.index(row, 3) for row in places]
    note_stall("Edit 50 cells", *(partial(view.cells.setData, cell, "7") for cell in cells))
    note_stall("Undo them", *[window.menus.undo.trigger] * 50)
    note_stall("Insert and delete a row", commands.insert_rows, commands.delete_rows)
    note_stall("Select a column, then all", partial(view.selectColumn, 3), view.selectAll)
    note_stall("Sort", partial(view.go_to, 0, 3), partial(commands.sort, True), limit=None)
    finder.text.setText("nowhere")
    note_stall("Find what isn't there", finder.find_next)
    window.shut_down()
    report.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["TFRDESK_HOME"] = scratch
        main()
