"""One transition of the No-U-Turn sampler, for numba to compile.

It follows Hoffman and Gelman (2014), with the multinomial choice of Betancourt (2017). Positions
are in units of each coordinate's ``scale``, so that momenta are standard normal.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from tfrdesk.core.arrays import Floats

_Function = TypeVar("_Function", bound=Callable[..., object])
_LARGEST_ENERGY_ERROR = 1000.0


class Target(NamedTuple):
    log_density: Any
    """The C function of a ``native.NativeModel``."""
    data: Floats
    scale: Floats


class State(NamedTuple):
    position: Floats
    momentum: Floats
    gradient: Floats
    energy: float
    """Infinite where the density or its gradient isn't finite."""


class Transition(NamedTuple):
    point: Floats
    gradient: Floats
    energy: float
    depth: int
    diverging: bool
    acceptance: float


class _Stretch(NamedTuple):
    """Consecutive states of a trajectory, in the order that they were reached."""

    first: State
    last: State
    chosen: State
    log_weight: float


def _compiled(function: _Function) -> _Function:
    return cast(_Function, numba.njit(error_model="numpy", no_cpython_wrapper=True)(function))


def transition(
    log_density: Any,
    data: Floats,
    scale: Floats,
    point: Floats,
    step_size: float,
    deepest: int,
    random: np.random.Generator,
    stop: NDArray[np.bool_],
) -> Transition:
    """Double a trajectory until it turns back, and choose one of its states.

    Another thread can cut it short by setting ``stop[0]``.
    """
    target, size = Target(log_density, data, scale), len(point)
    at_rest = State(point / scale, random.standard_normal(size), np.zeros(size), 0.0)
    start = _leapfrog(target, at_rest, 0.0)
    whole, step = _Stretch(start, start, start, 0.0), step_size
    depth, steps, accepted, diverging, has_ended = 0, 0, 0.0, False, False

    while depth < deepest and not has_ended:
        if random.random() < 0.5:
            whole, step = _Stretch(whole.last, whole.first, whole.chosen, whole.log_weight), -step
        # The new half grows as a binary counter does: stretches of equal length merge.
        pending, state = [whole], whole.last
        for count in range(1, 2**depth + 1):
            state = _leapfrog(target, state, step)
            log_weight = start.energy - state.energy
            diverging = not log_weight > -_LARGEST_ENERGY_ERROR
            steps += 1
            accepted += 0.0 if diverging else math.exp(min(log_weight, 0.0))
            has_ended = diverging or stop[0]
            new = _Stretch(state, state, state, log_weight)
            length = 1
            while not has_ended and count & length == 0:
                earlier, length = pending.pop(), 2 * length
                has_ended = _turns_on_joining(earlier, new, step, length)
                new = _joined(earlier, new, random.random(), favour_later=False)
            if has_ended:
                break
            pending.append(new)
        else:
            depth += 1
            has_ended = _turns_on_joining(whole, pending[-1], step, 2**depth)
            whole = _joined(whole, pending[-1], random.random(), favour_later=True)

    position, _, gradient, energy = whole.chosen
    return Transition(
        position * scale, gradient / scale, energy, depth, diverging, accepted / steps
    )


@_compiled
def _leapfrog(target: Target, state: State, step: float) -> State:
    size = len(state.position)
    position, momentum = np.empty(size), np.empty(size)
    point, gradient, value = np.empty(size), np.empty(size), np.empty(1)
    for i in range(size):
        momentum[i] = state.momentum[i] + step / 2 * state.gradient[i]
        position[i] = state.position[i] + step * momentum[i]
    for i in range(size):
        point[i] = position[i] * target.scale[i]
    status = target.log_density(
        size, point.ctypes, gradient.ctypes, value.ctypes, target.data.ctypes
    )
    for i in range(size):
        gradient[i] *= target.scale[i]
        momentum[i] += step / 2 * gradient[i]
    energy = math.inf if status else np.dot(momentum, momentum) / 2 - value[0]
    return State(position, momentum, gradient, energy)


@_compiled
def _joined(earlier: _Stretch, later: _Stretch, chance: float, favour_later: bool) -> _Stretch:
    log_weight = np.logaddexp(earlier.log_weight, later.log_weight)
    log_odds = later.log_weight - (earlier.log_weight if favour_later else log_weight)
    chosen = later.chosen if chance < math.exp(log_odds) else earlier.chosen
    return _Stretch(earlier.first, later.last, chosen, log_weight)


@_compiled
def _turns_on_joining(earlier: _Stretch, later: _Stretch, step: float, length: int) -> bool:
    if _turns(earlier.first, later.last, step):
        return True
    # A trajectory that has come full circle looks straight from its ends alone.
    return length > 2 and (
        _turns(earlier.first, later.first, step) or _turns(earlier.last, later.last, step)
    )


@_compiled
def _turns(first: State, last: State, step: float) -> bool:
    """Whether going on at either end would bring the two closer."""
    for momentum in (first.momentum, last.momentum):
        if step * (np.dot(last.position, momentum) - np.dot(first.position, momentum)) <= 0:
            return True
    return False
