import contextlib
import subprocess
import sys
from multiprocessing.connection import Connection

import psutil
import pytest

from tests.processes import ROOT, survivors_of_killing
from tfrdesk.core.errors import InputError, WorkError
from tfrdesk.core.progress import Progress, Stopped, ignore
from tfrdesk.running.worker import Worker


@pytest.fixture
def worker():
    with contextlib.closing(Worker()) as worker:
        yield worker


def call(worker, job, *arguments, report=ignore, stop=lambda: False):
    return worker.call(f"tests.jobs:{job}", arguments, report, stop)


def test_a_call_brings_back_progress_and_a_result(worker):
    heard = []
    assert call(worker, "double", 21, report=heard.append) == 42
    assert heard == [Progress("Doubling", 0.5)]


def test_what_the_child_logs_reaches_this_log_and_is_no_progress(worker, caplog):
    heard = []
    call(worker, "warn", "the cache", report=heard.append)
    assert (caplog.messages, heard) == (["Mind the cache"], [])


def test_work_that_obeys_a_stop_keeps_its_process(worker):
    worker.start()
    before, heard = worker.pid, []
    with pytest.raises(Stopped):
        call(worker, "report_for_ever", report=heard.append, stop=lambda: len(heard) > 2)
    assert call(worker, "double", 1) == 2
    assert worker.pid == before


def test_work_that_ignores_a_stop_is_killed(worker):
    heard = []
    with pytest.raises(Stopped):
        call(worker, "hang", report=heard.append, stop=lambda: bool(heard))
    assert worker.pid is None
    assert call(worker, "double", 2) == 4


def test_a_stop_during_preparation_leaves_it_running(worker):
    worker.prepare("tests.jobs:hang")
    heard = []
    with pytest.raises(Stopped):
        call(worker, "double", 1, report=heard.append, stop=lambda: Progress("Hanging") in heard)
    assert worker.preparing() == Progress("Hanging")


def test_a_new_preparation_takes_the_place_of_an_unfinished_one_and_is_done_once(worker):
    worker.prepare("tests.jobs:hang")
    worker.prepare("tests.jobs:refuse")
    assert call(worker, "double", 1) == 2
    before = worker.pid
    worker.prepare("tests.jobs:refuse")
    assert (worker.preparing(), worker.pid) == (None, before)


@pytest.mark.skipif(sys.platform != "linux", reason="Elsewhere it ends once the lock is let go.")
def test_a_child_that_holds_pythons_lock_dies_with_its_parent():
    code = """
from tfrdesk.running.worker import Worker
worker = Worker()
worker.call("tests.jobs:hold_the_lock", (), lambda _: print(worker.pid, flush=True), lambda: False)
"""
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, cwd=ROOT) as parent:
        assert psutil.pid_exists(int(parent.stdout.readline()))
        assert survivors_of_killing(parent) == []


@pytest.mark.parametrize(
    ("job", "kind", "message"),
    [
        ("refuse", InputError, "Not this"),
        ("go_wrong", WorkError, "ZeroDivisionError"),
        ("crash", WorkError, "ended unexpectedly"),
    ],
)
def test_a_failure_has_a_reason_and_the_next_call_works(worker, job, kind, message):
    with pytest.raises(kind, match=message):
        call(worker, job)
    assert call(worker, "double", 3) == 6


def test_a_dead_child_is_told_of_as_windows_reports_it(worker, monkeypatch):
    def as_on_windows(*_):
        raise BrokenPipeError(109, "The pipe has been ended")

    with monkeypatch.context() as patch:
        patch.setattr(Connection.__base__, "poll", as_on_windows)
        with pytest.raises(WorkError, match="ended unexpectedly"):
            call(worker, "crash")
        worker.prepare("tests.jobs:hang")
        with pytest.raises(WorkError, match="ended unexpectedly"):
            worker.preparing()
    assert call(worker, "double", 3) == 6
