"""How much more memory this process can have."""

import contextlib
import sys
from collections.abc import Iterator
from pathlib import Path

import psutil

RAN_OUT = "There isn't enough memory. Close other programs, or try fewer populations or draws."

_CONTROL_GROUP = Path("/sys/fs/cgroup")


def available() -> int:
    """In bytes. Swap counts, since a system makes room by moving idle programs there."""
    free = psutil.virtual_memory().available
    with contextlib.suppress(OSError, RuntimeError):  # Windows can have its counters turned off.
        free += psutil.swap_memory().free
    return max(int(min([free, *_room_under_limits()])), 0)


def held_by_children() -> int:
    held = 0
    for child in psutil.Process().children():
        with contextlib.suppress(psutil.Error):  # It has just ended.
            held += child.memory_info().rss
    return held


def in_words(size: int) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 1e9 else f"{size / 1e6:.0f} MB"


def _room_under_limits() -> Iterator[int]:
    """Those that ``ulimit -v`` and containers set."""
    if sys.platform == "linux":
        process = psutil.Process()
        limit, _ = process.rlimit(psutil.RLIMIT_AS)
        if limit != psutil.RLIM_INFINITY:
            yield limit - process.memory_info().vms
        with contextlib.suppress(OSError, ValueError, KeyError):  # No container, or no limit.
            limit = int((_CONTROL_GROUP / "memory.max").read_text())
            uses = dict(map(str.split, (_CONTROL_GROUP / "memory.stat").read_text().splitlines()))
            yield limit - int(uses["anon"])
