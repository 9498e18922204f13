"""Retakes the pictures in docs/images from the real window."""

import os
import tempfile
from pathlib import Path

from sample_projects.simulation import simulate
from tests.benchmarks.stopwatch import Stopwatch
from tfrdesk.analyses.samples import GEORGIA, INDIA, SIMULATED
from tfrdesk.core.locations import MANUAL
from tfrdesk.gui import app
from tfrdesk.gui.importing.dialog import ImportDialog
from tfrdesk.gui.main_window import MainWindow
from tfrdesk.gui.tasks import Task


def simulated_census(path):
    """Ages down and areas across, as many offices have it."""
    seen = simulate(6, 1).observations
    lines = [
        "Simulated census 2020: population by age and sex",
        ",".join(["Sex", "Age", *seen.populations.names]),
    ]
    for sex, word in enumerate(("Female", "Male")):
        for age, label in enumerate(seen.age_labels):
            lines.append(
                ",".join([word, label, *(f"{n:.0f}" for n in seen.exposure[:, 0, sex, age])])
            )
    path.write_text("\n".join(lines))
    return path


def main(folder):
    os.environ["TFRDESK_HOME"] = str(folder)
    app.prepare_application()
    window = MainWindow()
    window.choose_theme("Light")
    window.resize(1280, 720)
    window.show()
    space, document = window.workspace, window.document

    def do(*steps):
        for step in (*steps, lambda: None):
            Stopwatch().time(step, lambda: not window.findChildren(Task))

    def take(name, widget=window):
        widget.grab().save(str(MANUAL / "images" / f"{name}.png"))

    do(lambda: window.imports.start(simulated_census(folder / "census.csv")))
    dialog = window.findChild(ImportDialog)
    do(lambda: dialog.resize(1240, 660))
    take("importing", dialog)
    do(dialog.reject, lambda: window.files.open(GEORGIA.path), space.show_results)
    take("results")
    do(
        lambda: window.files.open(SIMULATED.path),
        lambda: space.tabs.setCurrentWidget(space.plots),
        lambda: space.plots.choose("Fitted and observed"),
        lambda: document.select_population(document.selected_run, 47),
    )
    take("mortality")
    do(
        lambda: window.files.open(INDIA.path),
        lambda: space.tabs.setCurrentWidget(space.plots),
        lambda: space.plots.choose("Births by order and age"),
    )
    take("reproduction")
    window.shut_down()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
