"""What a mortality run is given, and what comes of it."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, TypeAlias

from tfrdesk.analysis import Analysis
from tfrdesk.arrays import Floats
from tfrdesk.identities import Identities
from tfrdesk.mortality.observations import Observations
from tfrdesk.mortality.priors import MortalityPriors
from tfrdesk.parameter import Parameter
from tfrdesk.sampling.run import Run, Steps
from tfrdesk.sampling.settings import SamplerSettings
from tfrdesk.sheet import Sheet

DEFAULT_SETTINGS = SamplerSettings()
PARAMETERS = {"e0": Parameter("e0", "life expectancy at birth")}
"""The first has an entry for each population: each area in each year."""


@dataclass(frozen=True)
class MortalitySpec:
    """Everything that decides one region's draws."""

    sheet: Sheet
    """The region's rows of the deaths."""
    areas: Sheet
    priors: MortalityPriors
    settings: SamplerSettings = DEFAULT_SETTINGS
    smallest_population: int = 10_000

    analysis: ClassVar[Analysis] = Analysis.MORTALITY
    needs_sampler: ClassVar[bool] = True

    @cached_property
    def observations(self) -> Observations:
        from tfrdesk.mortality.preparation import observations_of  # type: ignore  # noqa

        return observations_of(  # type: ignore
            self.sheet, self.areas, self.priors.suppression, self.smallest_population
        )

    @property
    def populations(self) -> Identities:
        return self.observations.populations

    @property
    def parameters(self) -> dict[str, Parameter]:
        return {name: PARAMETERS[name] for name in self.labels}

    @cached_property
    def labels(self) -> dict[str, tuple[str, ...]]:
        return {"e0": self.populations.labels}

    @property
    def kind(self) -> str:
        areas = len(self.observations.members)
        return f"{areas:,} area{'s' * (areas != 1)}"

    def check(self) -> None:
        self.observations  # noqa: B018  (making them is the check)


@dataclass(frozen=True, eq=False)
class MortalityResult:
    draws: dict[str, Floats]
    """For each of the spec's ``labels``, thinned draws as (chain, draw, entry)."""
    cautions: tuple[str, ...]
    sampling_seconds: float
    versions: dict[str, str]
    steps: Steps


MortalityRun: TypeAlias = Run[MortalitySpec, MortalityResult]
