"""Refuses a run that won't fit in memory, before any time is spent on it."""

from tfrdesk.analysis import Analysis
from tfrdesk.core import memory
from tfrdesk.core.errors import InputError
from tfrdesk.running.methods import METHODS
from tfrdesk.running.run import Spec
from tfrdesk.running.trace import bytes_of_trace

_ADVICE = {
    Analysis.FERTILITY: "Lower the draws, thinning or chains, or use the exact method",
    Analysis.MORTALITY: "Lower the draws or chains, group small areas, or run fewer years",
}


def check_memory(spec: Spec, is_watched: bool = False) -> None:
    """A run that ``is_watched`` samples in a child process, and this one gets its draws too."""
    needed, free = METHODS[spec.analysis].bytes_needed(spec), memory.available()
    if is_watched and spec.needs_sampler:
        needed += bytes_of_trace(spec)
        free += memory.held_by_children()  # The sampler has loaded some of what it needs.
    if needed <= free:
        return
    advice = _ADVICE[spec.analysis] if spec.needs_sampler else "Run fewer rows at a time"
    raise InputError(
        f"This run needs about {memory.in_words(needed)} of memory, and "
        f"{memory.in_words(free)} is free. {advice}. Closing other programs may help too."
    )
