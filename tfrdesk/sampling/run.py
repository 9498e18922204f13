"""A run as a value: what was asked, how far it got, and what came of it."""

import uuid
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from enum import StrEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tfrdesk.arrays import Floats
from tfrdesk.fertility import cautions, counts
from tfrdesk.fertility.exact.posterior import ExactPosterior
from tfrdesk.fertility.parameterisation import POOL_PARAMETERS, POPULATION_PARAMETERS
from tfrdesk.fertility.populations import Populations
from tfrdesk.fertility.posterior import pooled_years
from tfrdesk.fertility.priors import Priors
from tfrdesk.sampling.settings import SamplerSettings
from tfrdesk.sheet import CellError, Sheet

STATISTICS = ("r_hat", "ess_bulk", "ess_tail", "naive_se", "time_series_se")


@dataclass(frozen=True)
class RunSpec:
    """Everything that decides a run's draws."""

    counts: Sheet
    priors: Priors
    settings: SamplerSettings

    @cached_property
    def populations(self) -> Populations:
        return counts.to_populations(self.counts)

    @cached_property
    def labels(self) -> dict[str, tuple[str, ...]]:
        """For each parameter of the run, what its entries belong to."""
        labels = dict.fromkeys(POPULATION_PARAMETERS, self.populations.labels)
        if self.priors.count_error.is_on:
            labels["counted"] = self.populations.labels
        if years := pooled_years(self.populations, self.priors):
            pools = tuple(f"All of {year}" if year else "All populations" for year in years)
            labels |= dict.fromkeys(POOL_PARAMETERS, pools)
        return labels

    @property
    def is_exact(self) -> bool:
        return self.settings.method == "exact"

    def check(self) -> None:
        """Raise an ``InputError`` unless this can be run."""
        for problem in self._beyond_bounds():
            raise problem

    def problems(self) -> list[CellError]:
        """One for each row that would stop the run."""
        wrong = list(counts.problems(self.counts))
        rest = self.counts.with_cells({(each.row, counts.USE): counts.LEFT_OUT for each in wrong})
        if any(map(counts.is_used, rest.rows)):
            wrong += replace(self, counts=rest)._beyond_bounds()
        return wrong

    def _beyond_bounds(self) -> Iterator[CellError]:
        for place, reason in cautions.beyond_bounds(self.populations, self.priors):
            row = self.populations.rows[place]
            yield counts.cell_error(self.counts, row, counts.CHILDREN, reason)


@dataclass(frozen=True, eq=False)
class Steps:
    """What the sampler did at each step after warm-up, thinned out or not: (chain, step)."""

    diverging: NDArray[np.bool_]
    tree_depth: NDArray[np.uint8]
    energy: Floats


@dataclass(frozen=True, eq=False)
class Result:
    exact: ExactPosterior
    """Of TFR. A sampled run has it too, to be checked against."""
    draws: dict[str, Floats]
    """For each parameter, an array of (chain, draw, entry). An exact run has only μ and σ here."""
    cautions: tuple[str, ...]
    sampling_seconds: float
    versions: dict[str, str]
    statistics: dict[str, Floats] = field(default_factory=dict)
    """For each parameter, a row for each of ``STATISTICS`` and a column for each entry."""
    steps: Steps | None = None
    gaps: Floats | None = None
    """How far each population's 10%, 50% or 90% point is from the exact one, in posterior sd."""

    def statistic(self, parameter: str, name: str) -> Floats:
        return np.asarray(self.statistics[parameter][STATISTICS.index(name)])


class RunState(StrEnum):
    WAITING = "waiting"
    RUNNING = "running"
    DONE = "done"
    STOPPED = "stopped"
    FAILED = "failed"

    @property
    def is_active(self) -> bool:
        return self in (RunState.WAITING, RunState.RUNNING)


@dataclass(frozen=True, eq=False)
class Run:
    name: str
    spec: RunSpec
    state: RunState = RunState.WAITING
    result: Result | None = None
    failure: str = ""
    id: str = field(default_factory=lambda: uuid.uuid4().hex[:12])
    created: datetime = field(default_factory=lambda: datetime.now(UTC).replace(microsecond=0))

    def require_result(self) -> Result:
        if self.result is None:
            raise ValueError(f"{self.name} has not finished")
        return self.result
