"""Draws as they arrive from the sampler."""

from dataclasses import dataclass

import numpy as np

from tfrdesk.core.arrays import Floats
from tfrdesk.running.run import Spec


@dataclass(frozen=True, eq=False)
class NewDraws:
    """The next draws of one chain: for each parameter, an array of (draw, entry)."""

    chain: int
    values: dict[str, Floats]


def bytes_of_trace(spec: Spec) -> int:
    settings, entries = spec.settings, sum(map(len, spec.labels.values()))
    return int(
        np.float32().itemsize * settings.chains * (settings.warmup + settings.draws) * entries
    )


class Trace:
    """All the draws of a run so far, warm-up first."""

    def __init__(self, spec: Spec) -> None:
        settings = spec.settings
        self.warmup = settings.warmup
        self.lengths = [0] * settings.chains
        shape = (settings.chains, settings.warmup + settings.draws)
        self._values = {
            name: np.empty((*shape, len(labels)), np.float32)
            for name, labels in spec.labels.items()
        }

    def add(self, new: NewDraws) -> None:
        start = end = self.lengths[new.chain]
        for name, values in new.values.items():
            end = start + len(values)
            self._values[name][new.chain, start:end] = values
        self.lengths[new.chain] = end

    def chains(self, parameter: str, entry: int) -> list[Floats]:
        values = self._values[parameter]
        return [values[chain, :length, entry] for chain, length in enumerate(self.lengths)]

    def after_warmup(self) -> dict[str, Floats]:
        return {name: values[:, self.warmup :] for name, values in self._values.items()}
