"""What a reproduction run is given, and what comes of it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar, TypeAlias

from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.run.spec import FertilityRun
from tfrdesk.analyses.reproduction.inputs import rates
from tfrdesk.analyses.reproduction.model.indexes import indexes_of
from tfrdesk.analyses.reproduction.model.life_table import by_single_year
from tfrdesk.analyses.reproduction.model.settings import ReproductionSettings
from tfrdesk.core.arrays import Floats
from tfrdesk.core.flags import Flags
from tfrdesk.core.identities import Identities
from tfrdesk.core.parameter import Parameter
from tfrdesk.core.sheet import Sheet
from tfrdesk.running.run import Run

PERCENTILES = (2.5, 10.0, 25.0, 50.0, 75.0, 90.0, 97.5)


@dataclass(frozen=True)
class Origin:
    """The fertility run that was sent here."""

    run_id: str
    name: str


@dataclass(frozen=True)
class ReproductionSpec:
    sheet: Sheet
    """The rates; or, with an ``origin``, the counts that its rates were estimated from."""
    settings: ReproductionSettings
    origin: Origin | None = None
    source: FertilityRun | None = field(default=None, compare=False)
    """The origin itself, unless it has left the project."""

    analysis: ClassVar[str] = "reproduction"
    needs_sampler: ClassVar[bool] = False
    kind: ClassVar[str] = "indexes"
    parameters: ClassVar[dict[str, Parameter]] = {}
    labels: ClassVar[dict[str, tuple[str, ...]]] = {}

    @cached_property
    def schedules(self) -> rates.Schedules:
        return rates.to_schedules(self.sheet, self.settings.women_per_rate)

    @cached_property
    def populations(self) -> Identities:
        return counts.to_populations(self.sheet) if self.origin else self.schedules

    def check(self) -> None:
        self.populations  # noqa: B018  (making them is the check)


@dataclass(frozen=True, eq=False)
class ReproductionResult:
    rates: Floats
    """Per woman, as (age, population). From a fertility run, their posterior means."""
    summaries: dict[str, Floats] = field(default_factory=dict)
    """Only from a fertility run: each index's mean, sd and ``PERCENTILES``, by population."""
    cautions: tuple[str, ...] = ()
    sampling_seconds: float = 0.0
    versions: dict[str, str] = field(default_factory=dict)
    flags: Flags = field(default_factory=dict)


ReproductionRun: TypeAlias = Run[ReproductionSpec, ReproductionResult]


def single_year_rates(run: ReproductionRun, which: slice | int = slice(None)) -> Floats:
    return by_single_year(run.require_result().rates[:, which], run.spec.settings.interpolation)


def index_values(run: ReproductionRun) -> dict[str, Floats]:
    """Each index of each population: exact, or else its posterior median."""
    result = run.require_result()
    if result.summaries:
        return {name: interval_of(run, name, 50) for name in result.summaries}
    return indexes_of(result.rates, run.spec.settings)


def interval_of(run: ReproductionRun, name: str, percentile: float) -> Floats:
    """One of the ``PERCENTILES`` of an index, for each population."""
    points: Floats = run.require_result().summaries[name][2 + PERCENTILES.index(percentile)]
    return points
