"""Kills a process that a test started, and sees what it leaves behind."""

import contextlib
import time
from pathlib import Path

import psutil

ROOT = Path(__file__).parent.parent
_PATIENCE_SECONDS = 60


def survivors_of_killing(process):
    children = psutil.Process(process.pid).children(recursive=True)
    assert children
    process.kill()
    process.wait()
    return survivors_among(children)


def survivors_among(children):
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while (survivors := list(filter(_is_alive, children))) and time.monotonic() < deadline:
        time.sleep(0.05)
    for each in survivors:
        each.kill()
    return survivors


def _is_alive(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        # In a container, nothing may be there to reap an orphan.
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False
