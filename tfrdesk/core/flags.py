"""Why particular populations should be doubted. What holds for a whole run is a caution instead."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

Flags: TypeAlias = dict[int, tuple[str, ...]]
"""From a population's place to its reasons, each in plain sentences. An ordinary one has none."""


def flags_where(is_doubtful: ArrayLike, reason: Callable[[int], str]) -> Flags:
    return {place: (reason(place),) for place in np.flatnonzero(is_doubtful).tolist()}


def merged_flags(*sources: Flags) -> Flags:
    places = sorted({place for flags in sources for place, reasons in flags.items() if reasons})
    return {
        place: tuple(dict.fromkeys(reason for flags in sources for reason in flags.get(place, ())))
        for place in places
    }
