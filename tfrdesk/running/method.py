"""How an analysis's runs are carried out and judged, and whether one would fit in memory."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from tfrdesk.core import memory
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import InputError
from tfrdesk.core.progress import Report
from tfrdesk.running.run import AnyRun, Spec
from tfrdesk.running.trace import bytes_of_trace
from tfrdesk.running.verdict import Verdict


def _stored_draws(run: AnyRun, parameter: str, entry: int) -> Floats:
    draws: Floats = run.require_result().draws[parameter]
    return draws[..., entry]


@dataclass(frozen=True)
class Method:
    judge: Callable[[Any], Verdict]
    engine: str = ""
    """The function that the sampler's process calls, for a spec that needs the sampler."""
    compute: Callable[[Any, Report], Any] | None = None
    """For any other spec."""
    draws_of_one: Callable[[Any, str, int], Floats] = _stored_draws
    """A finished run's draws of one entry of a parameter, as (chain, draw)."""
    preparation: str = ""
    """What the sampler's process calls ahead of the first run, to have the model compiled."""
    other_models: tuple[str, ...] = ()
    """Like functions for any further models. An installer carries them all, compiled."""
    bytes_needed: Callable[[Any], int] = lambda spec: 0
    """By the process that carries out a run."""
    to_save_memory: str = "Lower the draws or chains"


def check_memory(method: Method, spec: Spec, is_watched: bool = False) -> None:
    """A run that ``is_watched`` samples in a child process, and this one gets its draws too."""
    needed, free = method.bytes_needed(spec), memory.available()
    if is_watched and spec.needs_sampler:
        needed += bytes_of_trace(spec)
        free += memory.held_by_children()  # The sampler has loaded some of what it needs.
    if needed <= free:
        return
    advice = method.to_save_memory if spec.needs_sampler else "Run fewer rows at a time"
    raise InputError(
        f"This run needs about {memory.in_words(needed)} of memory, and "
        f"{memory.in_words(free)} is free. {advice}. Closing other programs may help too."
    )
