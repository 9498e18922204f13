"""Follows running chains to their end. The window does so only through ``process.Sampler``."""

import time
from collections.abc import Callable, Iterable
from typing import Any, Protocol

import numpy as np

from tfrdesk.core.arrays import Floats
from tfrdesk.core.progress import Progress, Report
from tfrdesk.running.run import Steps

_SECONDS_BETWEEN_REPORTS = 0.1
_VALUES_AT_A_TIME = 500_000


class RunningChain(Protocol):
    @property
    def fraction_done(self) -> float: ...

    @property
    def is_warming_up(self) -> bool: ...

    @property
    def is_exhausted(self) -> bool:
        """Whether the chain has ended and all of its points have been taken."""

    def take_new_points(self, most: int) -> Floats:
        """Up to ``most`` of the points that haven't been taken yet: (draw, coordinate)."""

    def step_statistic(self, name: str) -> Any:
        """Once it has ended: "diverging", "depth" or "energy", at each step after warm-up."""

    def cancel(self) -> None: ...


def follow_chains(
    starting: Iterable[RunningChain], size: int, take: Callable[[int, Floats], None], report: Report
) -> Steps:
    """Pass each chain's number and new points, of ``size`` coordinates each, to ``take``."""
    chains: list[RunningChain] = []
    try:
        chains.extend(starting)
        while not all(chain.is_exhausted for chain in chains):
            next_report = time.perf_counter() + _SECONDS_BETWEEN_REPORTS
            for number, chain in enumerate(chains):
                if len(points := chain.take_new_points(_VALUES_AT_A_TIME // size + 1)):
                    take(number, points)
            stage = "Warming up" if any(chain.is_warming_up for chain in chains) else "Sampling"
            fraction = sum(chain.fraction_done for chain in chains) / len(chains)
            report(Progress(stage, fraction))
            if fraction < 1:
                time.sleep(max(next_report - time.perf_counter(), 0))
    finally:
        for chain in chains:
            chain.cancel()

    def by_chain(statistic: str, dtype: type) -> Any:
        return np.array([chain.step_statistic(statistic) for chain in chains], dtype)

    return Steps(
        by_chain("diverging", bool), by_chain("depth", np.uint8), by_chain("energy", float)
    )
