"""However the app ends, it leaves no process behind and loses no work."""

import os
import subprocess
import sys
import threading

import psutil
import pytest

from tests.gui.driving import PATIENCE
from tests.processes import ROOT, survivors_among, survivors_of_killing
from tfrdesk.analyses.samples import KANAMARI


@pytest.fixture
def launch(tmp_path):
    started = []

    def launch(scene, **environment):
        process = subprocess.Popen(
            [sys.executable, "-u", "-m", "tests.gui.launched", scene, tmp_path, KANAMARI.path],
            cwd=ROOT,
            env=os.environ | environment | {"PYTHONUTF8": "1"},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            encoding="utf-8",
        )
        started.append((process, watchdog := threading.Timer(PATIENCE / 1000, process.kill)))
        watchdog.start()
        return process

    yield launch
    for process, watchdog in started:
        watchdog.cancel()
        with process:
            process.kill()


def test_a_window_killed_while_compiling_leaves_no_process(launch, tmp_path):
    window = launch("compiling", TFRDESK_HOME=str(tmp_path))
    assert window.stdout.readline() == "Ready\n"
    assert survivors_of_killing(window) == []


def test_a_window_killed_while_sampling_leaves_no_process_and_its_work_comes_back(launch, tmp_path):
    window = launch("sampling")
    assert window.stdout.readline() == "Ready\n"
    assert survivors_of_killing(window) == []
    offer, found, _ = launch("recovering").communicate()[0].splitlines()
    assert offer == "Recover the unsaved work on “Kanamari 2010”?"
    assert found == "3.0 done stopped"
    assert not list((tmp_path / "recovery").iterdir())


def test_closing_while_sampling_asks_and_leaves_no_process(launch):
    window = launch("closing")
    assert window.stdout.readline() == "Ready\n"
    children = psutil.Process(window.pid).children(recursive=True)
    assert window.communicate("\n")[0].startswith("Save the changes")
    assert (window.returncode, bool(children), survivors_among(children)) == (0, True, [])


def test_unexpected_errors_are_told_and_logged_and_the_document_stays(launch, tmp_path):
    *errors, found, _ = launch("going_wrong").communicate()[0].splitlines()
    kinds = ["ZeroDivisionError", "IndexError", "KeyError"]
    assert [text.partition(":")[0] for text in errors] == kinds
    assert all(kind in (tmp_path / "log").read_text("utf-8") for kind in kinds)
    assert found == "3 done"
