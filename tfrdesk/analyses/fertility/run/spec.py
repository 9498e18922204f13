"""What a fertility run is given, and what comes of it."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, TypeAlias

import numpy as np

from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.inputs.counts_form import COUNTS_FORM
from tfrdesk.analyses.fertility.model import cautions
from tfrdesk.analyses.fertility.model.assumptions import Assumptions, assumptions_of
from tfrdesk.analyses.fertility.model.exact.posterior import ExactPosterior
from tfrdesk.analyses.fertility.model.parameterisation import POOL_PARAMETERS, POPULATION_PARAMETERS
from tfrdesk.analyses.fertility.model.populations import Populations
from tfrdesk.analyses.fertility.model.posterior import PARAMETERS
from tfrdesk.analyses.fertility.model.priors import Priors
from tfrdesk.core import form
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import require
from tfrdesk.core.flags import Flags
from tfrdesk.core.form import cell_error, is_used
from tfrdesk.core.parameter import Parameter
from tfrdesk.core.sheet import CellError, Sheet
from tfrdesk.running.run import STATISTICS, Run, Steps
from tfrdesk.running.settings import SamplerSettings


@dataclass(frozen=True)
class FertilitySpec:
    """Everything that decides a run's draws."""

    counts: Sheet
    priors: Priors
    settings: SamplerSettings

    analysis: ClassVar[str] = "fertility"

    @property
    def sheet(self) -> Sheet:
        return self.counts

    @cached_property
    def populations(self) -> Populations:
        return counts.to_populations(self.counts)

    @cached_property
    def assumed(self) -> Assumptions:
        return assumptions_of(self.populations, self.priors)

    @cached_property
    def labels(self) -> dict[str, tuple[str, ...]]:
        """For each parameter of the run, what its entries belong to."""
        labels = dict.fromkeys(POPULATION_PARAMETERS, self.populations.labels)
        if self.assumed.errors.is_on:
            labels["counted"] = self.populations.labels
        if pools := self.assumed.pools.active_titles:
            labels |= dict.fromkeys(POOL_PARAMETERS, pools)
        return labels

    @cached_property
    def flags(self) -> Flags:
        return dict(
            enumerate(COUNTS_FORM.flags_of(self.counts.rows[row]) for row in self.populations.rows)
        )

    @property
    def parameters(self) -> dict[str, Parameter]:
        return {name: PARAMETERS[name] for name in self.labels}

    @property
    def kind(self) -> str:
        pooling = "pooled" if "mu" in self.labels else "not pooled"
        return "recommended" if self.priors.model.is_recommended else pooling

    @property
    def needs_sampler(self) -> bool:
        return not self.is_exact

    @property
    def is_exact(self) -> bool:
        return self.settings.method == "exact"

    def check(self) -> None:
        """Raise an ``InputError`` unless this can be run."""
        for problem in self._beyond_bounds():
            raise problem
        if self.priors.refinements.total_tfr:
            nations = self.assumed.nations
            require(
                len(set(self.populations.years)) == 1
                and len(set(nations.countries if nations else ())) <= 1,
                "A known total TFR is of one country and year, but these rows have several.",
            )
            require(
                bool(self.assumed.weights_in_whole @ self.populations.children > 0),
                "A known total TFR needs areas that have children, and aren't sums of others.",
            )

    def problems(self) -> list[CellError]:
        """One for each row that would stop the run."""
        wrong = list(counts.problems(self.counts))
        rest = form.leaving_out(self.counts, (each.row for each in wrong))
        if any(map(is_used, rest.rows)):
            wrong += replace(self, counts=rest)._beyond_bounds()
        return wrong

    def _beyond_bounds(self) -> Iterator[CellError]:
        for place, reason in cautions.beyond_bounds(self.assumed):
            row = self.populations.rows[place]
            yield cell_error(self.counts, row, counts.CHILDREN, reason)


@dataclass(frozen=True, eq=False)
class FertilityResult:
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
    flags: Flags = field(default_factory=dict)
    """Those of the model and its checks."""

    def statistic(self, parameter: str, name: str) -> Floats:
        return np.asarray(self.statistics[parameter][STATISTICS.index(name)])


FertilityRun: TypeAlias = Run[FertilitySpec, FertilityResult]
