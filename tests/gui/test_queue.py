import os
import signal
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from tests.gui.driving import PATIENCE, click_tool, curves, type_keys
from tests.support import fertility_of
from tfrdesk.gui.queue.status import status_of
from tfrdesk.running.run import RunState
from tfrdesk.running.settings import SamplerSettings

QUICK = SamplerSettings(chains=2, warmup=50, draws=20)
ENDLESS = SamplerSettings(chains=2, warmup=50, draws=2000, thin=25, target_accept=0.99)


@pytest.fixture
def add(qtbot, window):
    def add(settings):
        count = len(window.document.project.runs)
        window.document.edit("", settings=settings)
        window.run()
        qtbot.waitUntil(lambda: len(window.document.project.runs) > count, timeout=PATIENCE)
        return window.document.project.runs[-1].id

    return add


def states(window):
    return {run.name: run.state.value for run in window.document.project.runs[1:]}


def wait_for_draws(qtbot, window):
    qtbot.waitUntil(lambda: any(map(len, window.workspace.chains.chains)), timeout=PATIENCE)


def test_runs_wait_their_turn_can_be_reordered_and_keep_their_own_inputs(qtbot, window, add):
    runs, document = window.workspace.runs, window.document
    first, _, third = add(ENDLESS), add(ENDLESS), add(QUICK)
    assert states(window) == {"Run 2": "running", "Run 3": "waiting", "Run 4": "waiting"}
    document.edit("", counts=fertility_of(document.project).counts.without_rows(range(100)))
    document.select(run_id=third)
    runs.move_up.trigger()
    document.select(run_id=first)
    runs.stop.trigger()
    qtbot.waitUntil(lambda: states(window)["Run 3"] == "running", timeout=PATIENCE)
    assert states(window) == {"Run 2": "stopped", "Run 4": "done", "Run 3": "running"}
    finished = document.project.find_run(third)
    assert finished.result.draws["tfr"].shape == (2, 20, 159)
    assert status_of(finished, document.project, window.queue)[0].endswith("out of date")
    runs.retry.trigger()
    assert states(window)["Run 2"] == "waiting"
    click_tool(window, window.menus.stop)
    assert set(states(window).values()) == {"stopped", "done"}


def test_any_parameter_can_be_watched_while_the_run_shows_its_time_left(qtbot, window, add):
    add(ENDLESS)
    wait_for_draws(qtbot, window)
    chains = window.workspace.chains
    chains.parameter.setFocus()
    type_keys(Qt.Key.Key_Down, Qt.Key.Key_Down, Qt.Key.Key_Down)
    chains.entry.setFocus()
    type_keys("Quit")
    assert (chains.parameter.currentData(), chains.entry.currentText()) == ("q5", "Quitman")
    assert window.document.selection.identity[1] == "Quitman"
    assert all((q5 > 0).all() and (q5 < 0.5).all() for _, q5 in curves(chains.trace))
    run, project = window.document.selected_run, window.document.project
    qtbot.waitUntil(lambda: status_of(run, project, window.queue)[0].endswith(" left"))


def test_a_killed_sampler_fails_its_run_and_the_queue_goes_on(qtbot, window, add):
    doomed = add(ENDLESS)
    add(QUICK)
    wait_for_draws(qtbot, window)
    os.kill(window.queue.sampler.pid, getattr(signal, "SIGKILL", signal.SIGTERM))
    qtbot.waitUntil(lambda: states(window)["Run 3"] == "done", timeout=PATIENCE)
    assert window.document.project.find_run(doomed).state is RunState.FAILED
    window.workspace.tabs.setCurrentWidget(window.workspace.results)
    assert "ended unexpectedly" in window.workspace.results.waiting_message.text()


def test_a_run_is_renamed_deleted_and_brought_back(window, georgia):
    runs, document = window.workspace.runs, window.document
    runs.rename.trigger()
    type_keys("Baseline", Qt.Key.Key_Return)
    assert document.selected_run.name == "Baseline"
    runs.delete.trigger()
    assert document.project == replace(georgia, runs=())
    assert not window.menus.export.isEnabled()
    window.menus.undo.trigger()
    assert (document.selected_run.name, document.selected_run.result) == (
        "Baseline",
        georgia.runs[-1].result,
    )


def test_deleting_the_running_run_lets_the_next_one_start(qtbot, window, add):
    add(ENDLESS)
    add(QUICK)
    window.workspace.runs.delete.trigger()
    qtbot.waitUntil(lambda: states(window) == {"Run 3": "done"}, timeout=PATIENCE)
    window.menus.undo.trigger()
    assert states(window) == {"Run 2": "stopped", "Run 3": "done"}
