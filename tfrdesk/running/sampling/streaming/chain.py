"""One Markov chain on a thread of its own, which waits whenever its reader falls behind."""

import contextlib
import ctypes
import functools
import math
import queue
import threading
from typing import Any

import numba
import numpy as np

from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import WorkError
from tfrdesk.running.sampling import native
from tfrdesk.running.sampling.streaming import heap, nuts
from tfrdesk.running.sampling.streaming.tuning import Tuner
from tfrdesk.running.settings import SamplerSettings

_MOST_WAITING_VALUES = 1_000_000
_JITTER = 0.1


@functools.cache
def compiled_transition() -> Any:
    address, vector = ctypes.POINTER(ctypes.c_double), np.zeros(1)
    log_density = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_int64, *[address] * 4)()
    like = (log_density, vector, vector, vector, 0.1, 1, np.random.default_rng(), np.zeros(1, bool))
    compiler = numba.njit(tuple(map(numba.typeof, like)), nogil=True, cache=True)
    return native.cached(
        "nuts", ["running/sampling/streaming/nuts.py"], lambda: compiler(nuts.transition)
    )


class StreamingChain:
    """A ``RunningChain`` for a model whose coordinates are roughly standard normal."""

    def __init__(
        self,
        model: native.NativeModel,
        data: Floats,
        size: int,
        settings: SamplerSettings,
        number: int,
    ) -> None:
        self._settings, self._size = settings, size
        self._transition = functools.partial(compiled_transition(), model.log_density.ctypes, data)
        self._random = np.random.default_rng([settings.seed, number])
        self._waiting: queue.Queue[Floats] = queue.Queue(max(_MOST_WAITING_VALUES // size, 2))
        self._stop = np.zeros(1, bool)
        self._steps: list[dict[str, float]] = []
        self._taken = 0
        self._failure: Exception | None = None
        self._thread = threading.Thread(target=self._run, name=f"Chain {number + 1}", daemon=True)
        heap.keep_freed_memory()
        self._thread.start()

    @property
    def fraction_done(self) -> float:
        settings = self._settings
        return len(self._steps) / (settings.warmup + settings.draws * settings.thin)

    @property
    def is_warming_up(self) -> bool:
        return len(self._steps) < self._settings.warmup

    @property
    def is_exhausted(self) -> bool:
        return self._taken == self._settings.warmup + self._settings.draws

    def take_new_points(self, most: int) -> Floats:
        if self._failure:
            raise self._failure
        points = [self._waiting.get() for _ in range(min(most, self._waiting.qsize()))]
        self._taken += len(points)
        return np.array(points)

    def step_statistic(self, name: str) -> Any:
        return [step[name] for step in self._steps[self._settings.warmup :]]

    def cancel(self) -> None:
        self._stop[0] = True
        with contextlib.suppress(queue.Empty):
            self._waiting.get_nowait()  # It may be waiting for room.
        self._thread.join()

    def _run(self) -> None:
        try:
            self._sample()
        except Exception as error:  # The reader raises it, on the thread that can report it.
            self._failure = error

    def _sample(self) -> None:
        settings, random, tuner = self._settings, self._random, Tuner(self._size, self._settings)
        point = random.uniform(-1, 1, self._size)
        for number in range(-settings.warmup, settings.draws * settings.thin):
            step_size = tuner.step_size * random.uniform(1 - _JITTER, 1 + _JITTER)
            step = self._transition(
                tuner.scale, point, step_size, tuner.deepest, random, self._stop
            )
            if self._stop[0]:
                return
            if not math.isfinite(step.energy):
                raise WorkError(
                    "The sampler found nowhere to start. "
                    "Look for extreme counts, or reset the priors to their defaults."
                )
            point = step.point
            if number < 0:
                tuner.learn(step)
            self._steps.append(
                {"diverging": step.diverging, "depth": step.depth, "energy": step.energy}
            )
            if number < 0 or (number + 1) % settings.thin == 0:
                self._waiting.put(point)
