"""The machine code that the samplers call, and its cache on disk.

Nothing here holds Python's lock while it runs, so chains use every core. A launch that finds the
cache loads it without importing PyMC at all.
"""

import ctypes
import functools
import hashlib
import itertools
import logging
import os
import tempfile
import uuid
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from types import FunctionType
from typing import Any, NamedTuple, TypeVar
from unittest import mock

import numba
import numpy as np
from numba.core import bytecode, caching
from numba.extending import overload

from tfrdesk.core import locations
from tfrdesk.core.arrays import Floats
from tfrdesk.running.sampling import cache
from tfrdesk.version import library_versions

_log = logging.getLogger(__name__)

RECORDER_HEADER = 4
"""A recorder's float32 buffer opens with four int32: steps so far, warm-up, thin, unused."""

_SOURCES = tuple(
    f"running/sampling/{name}.py" for name in ("graph", "lanes", "native", "packing", "wide_loop")
)
_DOUBLES = numba.types.CPointer(numba.float64)
_LOG_DENSITY = numba.int64(numba.int64, _DOUBLES, _DOUBLES, _DOUBLES, _DOUBLES)
_RECORDER = numba.int64(numba.uint64, numba.uint64, _DOUBLES, _DOUBLES, numba.types.voidptr)
_NOT_FINITE = 3  # A sampler takes a positive status as a divergence, and carries on.
_model: Any = None  # Each model's copy of _log_density has its own.
_Compiled = TypeVar("_Compiled")


class Evaluation(NamedTuple):
    status: int
    """0, unless the density or its gradient isn't finite."""
    log_density: float
    gradient: Floats
    parameters: Floats
    """The deterministic variables of a model that has one for each coordinate."""


@dataclass(frozen=True)
class NativeModel:
    log_density: Any
    recorder: Any

    def evaluate(self, data: Floats, point: Floats) -> Evaluation:
        """By the very function that the sampler calls. ``data`` is from ``packing.pack_data``."""
        point = np.array(point, float)
        gradient, values = np.empty(len(point)), np.empty(1 + len(point))
        pointer = ctypes.POINTER(ctypes.c_double)
        arrays = (array.ctypes.data_as(pointer) for array in (point, gradient, values, data))
        # A negative size asks for the parameters too.
        status = self.log_density.ctypes(-len(point), *arrays)
        return Evaluation(status, values[0], gradient, values[1:])


class _CacheLocator(caching.UserProvidedCacheLocator):  # type: ignore[misc]
    """Keeps this package's machine code in the cache folder itself, whose name says if it is fresh.

    numba's own rule looks at where the app is and, once frozen, at which program is running. The
    model would be compiled again after a move, and at each switch between window and command line.
    """

    def __init__(self, function: FunctionType, source: str) -> None:
        super().__init__(function, source)
        self._folder = str(numba.config.CACHE_DIR)

    @classmethod
    def from_function(cls, function: FunctionType, source: str) -> "_CacheLocator | None":
        return cls(function, source) if function.__module__.startswith(f"{__package__}.") else None

    def get_cache_path(self) -> str:
        return self._folder

    def get_source_stamp(self) -> None:
        return None


caching.CacheImpl._locator_classes.insert(0, _CacheLocator)


def load_or_compile(
    name: str, sources: Sequence[str], build_function: Callable[[], Any]
) -> NativeModel:
    """The cached model, or else the result of ``build_function``, which is then cached.

    ``sources`` are the package's files that define the model.
    """
    return cached(name, (*sources, *_SOURCES), lambda: _compile(build_function))


def cached(name: str, sources: Sequence[str], compile_it: Callable[[], _Compiled]) -> _Compiled:
    """Calls ``compile_it`` with numba's cache in a folder that is for these sources alone."""
    name = f"{name}-{_fingerprint(sources)}"
    folder = _writable(locations.cache_folder() / name)
    # PyTensor reads these once, at import. They keep it off the C compiler and the home folder.
    scratch = _quoted(folder / "pytensor")
    os.environ.setdefault("PYTENSOR_FLAGS", f"cxx=,base_compiledir={scratch},compiledir={scratch}")
    # numba numbers its symbols from 1 in each process, so two cached models could share a name.
    bytecode.FunctionIdentity._unique_ids = itertools.count(uuid.uuid4().int >> 68)
    with (
        cache.verified(folder, locations.COMPILED / name),
        mock.patch.object(numba.config, "CACHE_DIR", str(folder)),
        # Its advice is about the code that PyTensor writes, and of no use to a user.
        warnings.catch_warnings(action="ignore", category=numba.NumbaPerformanceWarning),
    ):
        try:
            return compile_it()
        except Exception:
            _log.warning("Compiling again, since the cache may be damaged", exc_info=True)
            cache.discard(folder.glob(cache.MACHINE_CODE))
            return compile_it()


def _quoted(path: Path) -> str:
    return '"' + path.as_posix().replace('"', '\\"') + '"'


def _writable(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        _log.warning("Can't write to %s, so the model is compiled at each launch", folder)
        return Path(tempfile.mkdtemp(prefix="tfrdesk-"))
    return folder


def _fingerprint(sources: Sequence[str]) -> str:
    """Changes with anything that could change the machine code."""
    package = Path(__file__).parents[2]
    digest = hashlib.sha256(repr((library_versions(), numba.config.CPU_NAME)).encode())
    constants = sorted(locations.RESOURCES.glob("constants/*"))
    for source in [*(package / each for each in sources), *constants]:
        digest.update(source.read_bytes())
    return digest.hexdigest()[:16]


def _compile(build_function: Callable[[], Any]) -> NativeModel:
    build_once = functools.cache(build_function)

    def model(data: Any, point: Any) -> Any:
        """Stands for the model's function in compiled code."""

    # numba asks what ``model`` is only when it finds nothing in the cache.
    @overload(model, inline="always", strict=False)  # type: ignore[untyped-decorator]
    def build_on_demand(data: Any, point: Any) -> Any:
        function = build_once()
        return lambda data, point: function(data, point)

    # As a global, ``model`` stays out of the cache's key. In a closure it would change the key.
    log_density = FunctionType(_log_density.__code__, globals() | {"_model": model})
    return NativeModel(
        numba.cfunc(_LOG_DENSITY, cache=True)(log_density),
        numba.cfunc(_RECORDER, cache=True)(_record),
    )


def _log_density(signed_size: Any, point: Any, gradient: Any, values: Any, data: Any) -> int:
    size, packed = abs(signed_size), numba.carray(data, int(data[0]) + 1)[1:]
    outputs = _model(packed, numba.carray(point, size))
    density, slope, parameters = outputs[0], outputs[1], outputs[-1]
    values[0] = density.item()
    is_finite = np.isfinite(values[0])
    for i in range(size):
        gradient[i] = slope[i]
        is_finite &= np.isfinite(slope[i])
    for i in range(-signed_size):
        values[1 + i] = parameters[i]
    return 0 if is_finite else _NOT_FINITE


def _record(size: Any, expanded_size: Any, point: Any, expanded: Any, buffer: Any) -> int:
    """Takes the place of nutpie's own storage, which can't be read without copying all of it."""
    header = numba.carray(buffer, RECORDER_HEADER, np.int32)
    step, warmup, thin = header[0], header[1], header[2]
    row = step if step < warmup else warmup + (step - warmup) // thin
    start = RECORDER_HEADER + row * np.int64(size)
    values = numba.carray(buffer, start + np.int64(size), np.float32)
    for i in range(np.int64(size)):
        values[start + i] = point[i]
    header[0] = step + 1
    return 0
