"""The real app, for tests that need a process to kill. It plays the scene that they name."""

import sys
import threading
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QDialog, QMessageBox

from tests.support import fertility_of
from tfrdesk.core import locations
from tfrdesk.gui import app
from tfrdesk.gui.main_window import MainWindow
from tfrdesk.running.settings import SamplerSettings


def wait(condition):
    loop = QEventLoop()
    while not condition():
        QTimer.singleShot(20, loop.quit)
        loop.exec()


def message():
    boxes = (each for each in QApplication.topLevelWidgets() if isinstance(each, QMessageBox))
    return next((box for box in boxes if box.isVisible()), None)


def answer_soon(choice):
    """By a timer, since a question holds up whatever asked it."""

    def answer():
        if box := message():
            print(box.text().splitlines()[0])
            next(each for each in box.buttons() if each.text() == choice).click()
        else:
            QTimer.singleShot(20, answer)

    QTimer.singleShot(0, answer)


def compiling(window):
    wait(lambda: "compiling" in window.sampler_state.text())
    print("Ready")


def sampling(window):
    window.document.edit("", settings=SamplerSettings(chains=1, draws=10_000, thin=50), threshold=3)
    window.run()
    wait(lambda: window.queue.progress.stage == "Sampling" and window.autosave.is_up_to_date)
    print("Ready")


def closing(window):
    sampling(window)
    input()
    answer_soon("Don't save")
    window.close()


def recovering(window):
    project = window.document.project
    print(fertility_of(project).threshold, *(run.state for run in project.runs))
    answer_soon("Don't save")
    window.close()


def going_wrong(window):
    def read_and_dismiss():
        wait(message)
        print(message().text().splitlines()[2])
        message().close()

    def fail_twice():
        for _ in range(2):
            QTimer.singleShot(0, lambda: 1 / 0)

    window.document.edit("", threshold=3)
    fail_twice()
    read_and_dismiss()
    threading.Thread(target=[].pop).start()
    read_and_dismiss()
    (modal := QDialog(window)).open()
    QTimer.singleShot(0, lambda: {}["key"])
    read_and_dismiss()
    modal.close()
    recovering(window)


def play(scene):
    (window,) = (each for each in QApplication.topLevelWidgets() if isinstance(each, MainWindow))
    if window.has_project:
        globals()[scene](window)
    else:
        QTimer.singleShot(20, lambda: play(scene))


if __name__ == "__main__":
    scene, folder, project = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])
    locations.recovery_folder = lambda: folder / "recovery"
    locations.settings_file = lambda: folder / "window.ini"
    locations.log_file = lambda: folder / "log"
    app.prepare_application()
    if scene == "recovering":
        answer_soon("Recover")
    QTimer.singleShot(20, lambda: play(scene))
    sys.exit(app.run_window(project))
