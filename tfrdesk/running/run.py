"""A run as a value: what was asked, how far it got, and what came of it."""

import uuid
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime
from enum import StrEnum
from itertools import count
from typing import Any, Generic, Protocol, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from tfrdesk.core.arrays import Floats
from tfrdesk.core.identities import Identities
from tfrdesk.core.parameter import Parameter
from tfrdesk.core.sheet import Sheet

STATISTICS = ("r_hat", "ess_bulk", "ess_tail", "naive_se", "time_series_se")


class Spec(Protocol):
    """Everything that decides a run's results. Each analysis has its own."""

    @property
    def analysis(self) -> str:
        """Its name."""

    @property
    def sheet(self) -> Sheet:
        """The input, as it was when the run was made."""

    @property
    def populations(self) -> Identities: ...

    @property
    def settings(self) -> Any:
        """They are ``SamplerSettings`` if it ``needs_sampler``."""

    @property
    def needs_sampler(self) -> bool: ...

    @property
    def parameters(self) -> Mapping[str, Parameter]:
        """Those whose chains can be watched. The main one comes first."""

    @property
    def labels(self) -> Mapping[str, tuple[str, ...]]:
        """For each of those parameters, what its entries belong to."""

    @property
    def kind(self) -> str:
        """A word or two that tell it from other runs in a list."""

    def check(self) -> None:
        """Raise an ``InputError`` unless this can be run."""


@dataclass(frozen=True, eq=False)
class Steps:
    """What the sampler did at each step after warm-up, thinned out or not: (chain, step)."""

    diverging: NDArray[np.bool_]
    tree_depth: NDArray[np.uint8]
    energy: Floats


class RunState(StrEnum):
    WAITING = "waiting"
    RUNNING = "running"
    DONE = "done"
    STOPPED = "stopped"
    FAILED = "failed"

    @property
    def is_active(self) -> bool:
        return self in (RunState.WAITING, RunState.RUNNING)


_Spec = TypeVar("_Spec", bound=Spec)
_Spec_co = TypeVar("_Spec_co", bound=Spec, covariant=True)
_Result_co = TypeVar("_Result_co", covariant=True)


@dataclass(frozen=True, eq=False)
class Run(Generic[_Spec_co, _Result_co]):
    name: str
    spec: _Spec_co
    state: RunState = RunState.WAITING
    result: _Result_co | None = None
    failure: str = ""
    id: str = field(default_factory=lambda: uuid.uuid4().hex[:12])
    created: datetime = field(default_factory=lambda: datetime.now(UTC).replace(microsecond=0))

    def require_result(self) -> _Result_co:
        if self.result is None:
            raise ValueError(f"{self.name} has not finished")
        return self.result


AnyRun: TypeAlias = Run[Spec, Any]
LIVE_RUN_ID = "live"
"""Of the run that follows what is typed. It is never queued or saved."""


def new_run(runs: Sequence[AnyRun], spec: _Spec, subject: str = "") -> Run[_Spec, Any]:
    """A waiting run, with a name that none of ``runs`` has."""
    taken, ending = {run.name for run in runs}, f" ({subject})" if subject else ""
    names = (f"Run {number}{ending}" for number in count(len(runs) + 1))
    return Run(next(name for name in names if name not in taken), spec)
