"""One Markov chain, running in nutpie on a thread of its own."""

import contextlib
import warnings
from typing import Any

import numpy as np
import pyarrow

from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import WorkError
from tfrdesk.running.sampling.native import RECORDER_HEADER, NativeModel
from tfrdesk.running.settings import MAX_TREE_DEPTH, SamplerSettings

with warnings.catch_warnings():
    warnings.simplefilter("ignore", FutureWarning)  # ArviZ's notice of its next release.
    import nutpie
    from nutpie import _lib


class _Target:
    """What ``nutpie.sample`` needs of a model.

    nutpie's own bridge to PyMC passes the same two functions, but fixes the model's size, so
    that each added row would cost the user a compilation.
    """

    def __init__(self, model: NativeModel, data: Floats, size: int, buffer: Floats) -> None:
        self.n_dim = size
        self._model = model
        self._data = data
        self._buffer = buffer

    def _make_sampler(self, settings: Any, init_mean: Any, cores: int, *output: Any) -> Any:
        density, recorder, size = self._model.log_density, self._model.recorder, self.n_dim
        model = _lib.PyMcModel(
            _lib.LogpFunc(density.address, self._data.ctypes.data, self),
            _lib.ExpandFunc(size, 0, recorder.address, self._buffer.ctypes.data, self),
            [],
            size,
            {},
            {},
            lambda seed: np.random.default_rng(seed).uniform(-2, 2, size),
            None,
        )
        return _lib.PySampler.from_pymc(settings, cores, model, *output)


class Chain:
    def __init__(
        self, model: NativeModel, data: Floats, size: int, settings: SamplerSettings, number: int
    ) -> None:
        self._settings = settings
        buffer = np.zeros(RECORDER_HEADER + (settings.warmup + settings.draws) * size, np.float32)
        self._header = buffer[:RECORDER_HEADER].view(np.int32)
        self._header[1:3] = settings.warmup, settings.thin
        self._points = buffer[RECORDER_HEADER:].reshape(-1, size)
        self._taken = 0
        self._steps: Any = None
        self._sampler = nutpie.sample(
            _Target(model, data, size, buffer),
            chains=1,
            cores=1,
            tune=settings.warmup,
            draws=settings.draws * settings.thin,
            seed=int(np.random.SeedSequence([settings.seed, number]).generate_state(1)[0]),
            target_accept=settings.target_accept,
            maxdepth=MAX_TREE_DEPTH,
            blocking=False,
            progress_bar=False,
            return_raw_trace=True,
        )

    @property
    def fraction_done(self) -> float:
        settings = self._settings
        return int(self._header[0]) / (settings.warmup + settings.draws * settings.thin)

    @property
    def is_warming_up(self) -> bool:
        return int(self._header[0]) < self._settings.warmup

    @property
    def is_exhausted(self) -> bool:
        return self._taken == len(self._points)

    def take_new_points(self, most: int) -> Floats:
        start = self._taken
        self._taken = min(self._points_ready(), start + most)
        return self._points[start : self._taken]

    def step_statistic(self, name: str) -> Any:
        return self._steps[name].to_numpy(zero_copy_only=False)[self._settings.warmup :]

    def cancel(self) -> None:
        if self._steps is None:
            with contextlib.suppress(RuntimeError, ValueError):
                self._sampler.abort()

    def _points_ready(self) -> int:
        if self._steps is None:
            try:
                _, (steps,) = self._sampler.wait(timeout=0.001).get_arrow_trace()
                self._steps = pyarrow.record_batch(steps)
            except TimeoutError:
                # Stay a step behind: another core may see the count before the point itself.
                done, warmup = max(int(self._header[0]) - 1, 0), self._settings.warmup
                return min(done, warmup) + max(done - warmup, 0) // self._settings.thin
            except RuntimeError as error:
                raise WorkError(
                    f"The sampler gave up ({str(error).splitlines()[0]}). "
                    "Look for extreme counts, or reset the priors to the paper's."
                ) from error
        return len(self._points)
