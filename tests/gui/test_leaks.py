import gc
import weakref
from collections import Counter

from pyqtgraph import GraphicsItem
from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication

from tests.gui.driving import PATIENCE
from tfrdesk.analyses.samples import INDIA, KANAMARI, SIMULATED
from tfrdesk.gui.tasks import Task
from tfrdesk.running.settings import SamplerSettings


def settle(qtbot, window):
    def is_idle():
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        return window.autosave.is_up_to_date and not window.findChildren(Task)

    qtbot.wait(50)
    qtbot.waitUntil(is_idle, timeout=PATIENCE)


def open_run_and_close(qtbot, window, user):
    for sample in (KANAMARI, INDIA, SIMULATED):
        window.files.open(sample.path)
        settle(qtbot, window)
        if sample is KANAMARI:
            window.document.edit("", settings=SamplerSettings(chains=2, warmup=50, draws=50))
            window.run()
            qtbot.waitUntil(lambda: len(finished(window)) == 2, timeout=PATIENCE)
            user.answers = ["Don't save"]
        for tab in range(window.workspace.tabs.count()):
            window.workspace.tabs.setCurrentIndex(tab)
            settle(qtbot, window)
        window.close_project()
        settle(qtbot, window)


def finished(window):
    return [run for run in window.document.project.runs if run.result]


def live_objects(window):
    """Ours and the plotting library's by class, and all of Qt's in the window."""
    in_qt = Counter(f"Qt's {type(each).__name__}" for each in window.findChildren(QObject))
    GraphicsItem._pixelVectorGlobalCache.clear()  # It fills slowly, up to 100 entries.
    gc.collect()
    kinds = Counter(map(type, gc.get_objects()))
    ours = {
        kind.__name__: count
        for kind, count in kinds.items()
        if str(kind.__module__).startswith(("tfrdesk", "pyqtgraph"))
    }
    return in_qt + Counter(ours)


def test_opening_running_and_closing_again_leaves_no_more_objects(qtbot, new_window, user):
    window, counts = new_window(), []
    for _ in range(3):
        open_run_and_close(qtbot, window, user)
        counts.append(live_objects(window))
    first, second, third = counts
    # What leaks grows every time. A cache, or an object made at first need, grows once.
    assert (second - first) & (third - second) == Counter()
    assert (second["Run"], second["Trace"]) == (first["Run"], first["Trace"])


def test_closing_lets_go_of_a_saved_project_and_of_a_stopped_runs_draws(
    qtbot, new_window, user, tmp_path
):
    window = new_window()
    window.files.open(KANAMARI.path)
    settle(qtbot, window)
    window.document.edit("", settings=SamplerSettings(chains=1, draws=10_000, thin=50))
    with qtbot.waitSignal(window.queue.trace_grew, timeout=PATIENCE):
        window.run()
    held = [weakref.ref(window.queue.trace_of(window.document.selected_run))]
    held.append(weakref.ref(finished(window)[0].result))
    window.queue.stop_all()
    user.answers = [tmp_path / "a.tfrproj"]
    window.files.save()
    settle(qtbot, window)
    window.close_project()
    settle(qtbot, window)
    gc.collect()
    assert [each() for each in held] == [None, None]
