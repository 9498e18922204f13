"""A child process for work that would freeze the window, or could crash it."""

import contextlib
import logging.handlers
import multiprocessing
import os
import pkgutil
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from tfrdesk.core import memory
from tfrdesk.core.errors import TfrDeskError, WorkError
from tfrdesk.core.progress import Progress, Report, Stopped

_log = logging.getLogger(__name__)

_POLL_SECONDS = 0.02
_SECONDS_TO_OBEY = 0.5
_STOP = "stop"
_DIED = (
    "The background process ended unexpectedly. The computer may have run out of memory: "
    "close other programs or try fewer populations or draws, then try again."
)


@dataclass(frozen=True)
class _Outcome:
    value: Any = None
    error: Exception | None = None
    details: str = ""


class Worker:
    """Calls functions in a child process, which stays alive between calls.

    Functions are named as ``"module:function"``, so that this process needn't import them. Each
    takes a ``Report`` after its own arguments. Use a worker from one thread at a time.
    """

    def __init__(self) -> None:
        self._preparations: list[str] = []
        self._process: Any = None
        self._pipe: Any = None
        self._preparing: Progress | None = None

    @property
    def pid(self) -> int | None:
        return None if self._process is None else int(self._process.pid)

    def start(self) -> None:
        if self._process is not None and self._process.is_alive():
            return
        self.close()
        context = multiprocessing.get_context("spawn")
        self._pipe, childs_end = context.Pipe()
        self._process = context.Process(target=_serve, args=(childs_end,), daemon=True)
        self._process.start()
        childs_end.close()

    def has_prepared(self, function: str) -> bool:
        """Or has begun to."""
        return function in self._preparations and self._process.is_alive()

    def prepare(self, function: str) -> None:
        """Have the child call this in the background, once in its life. Never waits for it.

        Another preparation that is still under way is given up, so that this one needn't queue.
        """
        with contextlib.suppress(WorkError):
            if self.preparing() and self._preparations[-1] != function:
                self.close()
        self.start()
        if function not in self._preparations:
            self._send((f"{__name__}:_prepare", (function,)))
            self._preparations.append(function)
            self._preparing = Progress("Starting")

    def preparing(self) -> Progress | None:
        """What the child is still busy with before it can take a call. Never waits."""
        while self._preparing and self._has_message(0):
            message = self._receive()
            if isinstance(message, Progress):
                self._preparing = message
            elif isinstance(message, _Outcome):
                # A failure here comes back, with its reason, from the first real call.
                self._preparing = None
        return self._preparing

    def call(
        self, function: str, arguments: tuple[Any, ...], report: Report, stop: Callable[[], bool]
    ) -> Any:
        """The function's result. Raises what it raised, or ``Stopped`` soon after ``stop()``."""
        self.start()
        while stage := self.preparing():
            # The next call will need the preparation too, so a stop leaves it running.
            if stop():
                raise Stopped
            report(stage)
            time.sleep(5 * _POLL_SECONDS)
        self._send((function, arguments))
        try:
            outcome = self._follow(report, stop)
        except BaseException:
            self._abandon_call()
            raise
        if outcome.error:
            if outcome.details:
                _log.error("%s failed:\n%s", function, outcome.details)
            raise outcome.error
        return outcome.value

    def close(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.join()
            self._process.close()
            self._pipe.close()
        self._process = self._pipe = self._preparing = None
        self._preparations = []

    def _follow(self, report: Report, stop: Callable[[], bool]) -> _Outcome:
        while not stop():
            if self._has_message(_POLL_SECONDS):
                message = self._receive()
                if isinstance(message, _Outcome):
                    return message
                if not isinstance(message, logging.LogRecord):
                    report(message)
        raise Stopped

    def _abandon_call(self) -> None:
        """Ask the child to stop, and kill it if it doesn't."""
        deadline = time.monotonic() + _SECONDS_TO_OBEY
        with contextlib.suppress(WorkError):
            self._send(_STOP)
            while time.monotonic() < deadline:
                if self._has_message(_POLL_SECONDS) and isinstance(self._receive(), _Outcome):
                    return
        self.close()

    def _send(self, message: object) -> None:
        if self._pipe is None:
            raise WorkError(_DIED)
        try:
            self._pipe.send(message)
        except OSError:
            self.close()
            raise WorkError(_DIED) from None

    def _has_message(self, seconds: float) -> bool:
        try:
            return bool(self._pipe.poll(seconds))
        except OSError:  # Windows tells of a dead child here, and other systems at the reading.
            self.close()
            raise WorkError(_DIED) from None

    def _receive(self) -> object:
        try:
            message = self._pipe.recv()
        except (EOFError, OSError):
            self.close()
            raise WorkError(_DIED) from None
        if isinstance(message, logging.LogRecord):
            logging.getLogger(message.name).handle(message)
        return message


def call_once(
    function: str, arguments: tuple[Any, ...], report: Report, stop: Callable[[], bool]
) -> Any:
    """``Worker.call`` in a child that ends with it."""
    with contextlib.closing(Worker()) as worker:
        return worker.call(function, arguments, report, stop)


class _LogToParent(logging.handlers.QueueHandler):
    def __init__(self, pipe: Any) -> None:
        super().__init__(pipe)
        self._pipe = pipe

    def enqueue(self, record: logging.LogRecord) -> None:
        self._pipe.send(record)


def _serve(pipe: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the parent's to handle.
    threading.Thread(target=_die_with_parent, daemon=True).start()
    _give_way_to_the_window()
    logging.getLogger("tfrdesk").addHandler(_LogToParent(pipe))

    def report(message: object) -> None:
        if pipe.poll() and pipe.recv() == _STOP:
            raise Stopped
        pipe.send(message)

    with contextlib.suppress(EOFError, OSError):
        while True:
            request = pipe.recv()
            if request != _STOP:  # A stop can cross with the end of the call it was meant for.
                pipe.send(_carry_out(request[0], request[1], report))


def _carry_out(function: str, arguments: tuple[Any, ...], report: Report) -> _Outcome:
    try:
        return _Outcome(pkgutil.resolve_name(function)(*arguments, report))
    except (Stopped, TfrDeskError) as error:
        return _Outcome(error=error)
    except MemoryError:
        return _Outcome(error=WorkError(memory.RAN_OUT))
    except Exception as error:
        reason = WorkError(f"An unexpected error ended the work: {type(error).__name__}: {error}")
        return _Outcome(error=reason, details=traceback.format_exc())


def _prepare(function: str, report: Report) -> None:
    pkgutil.resolve_name(function)(report)


def _die_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    if sys.platform == "linux":
        import fcntl  # noqa: PLC0415

        # The parent's end closes this pipe. SIGIO then kills even code that holds Python's lock.
        fcntl.fcntl(parent.sentinel, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(parent.sentinel, fcntl.F_SETFL, os.O_ASYNC)
    parent.join()
    os._exit(1)


def _give_way_to_the_window() -> None:
    if sys.platform == "win32":
        import ctypes  # noqa: PLC0415

        this_process, below_normal = ctypes.c_void_p(-1), 0x4000
        ctypes.windll.kernel32.SetPriorityClass(this_process, below_normal)
    else:
        os.nice(5)  # Any nicer, and other busy programs starve the work.
