"""What a mortality run is given, and what comes of it."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from typing import Any, ClassVar, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tfrdesk.analyses.mortality.inputs.areas import SMALLEST_POPULATION
from tfrdesk.analyses.mortality.inputs.periods import pooled
from tfrdesk.analyses.mortality.inputs.preparation import observations_of
from tfrdesk.analyses.mortality.model import direct
from tfrdesk.analyses.mortality.model.observations import Observations
from tfrdesk.analyses.mortality.model.priors import ModelChoice, MortalityPriors
from tfrdesk.analyses.mortality.model.recommended import laplace
from tfrdesk.analyses.mortality.model.recommended.terms import Design, design_of
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import require
from tfrdesk.core.flags import Flags
from tfrdesk.core.identities import Identities
from tfrdesk.core.parameter import Parameter
from tfrdesk.core.sheet import Sheet
from tfrdesk.demography.life_table import LifeTable
from tfrdesk.running.run import STATISTICS, Run, Steps
from tfrdesk.running.settings import SamplerSettings

DEFAULT_SETTINGS = SamplerSettings(warmup=200, draws=1000, target_accept=0.85)
MOST_KEPT_DRAWS = laplace.DRAWS
"""Over all chains. The life tables come from these, and only these are stored."""
MOST_RATE_DRAWS = 100
"""Of each cell's rate. They are stored for comparing any two populations."""
UNCERTAIN_COLUMNS = ("mx", "qx", "ex")

PARAMETERS = {
    "e0": Parameter("e0", "life expectancy at birth", 2),
    "trend": Parameter("μ", "the region's coefficient of a component", is_shared=True),
    "area_sd": Parameter("σ area", "SD of a coefficient between areas", is_shared=True),
    "smoothing_sd": Parameter("σ time", "SD of the trend's second differences", is_shared=True),
    "error_sd": Parameter("σ age", "SD of the errors at an age", is_shared=True),
    "sd": Parameter("σ", "SD of a term of the log rates", is_shared=True),
    "e0_f": Parameter("e0 female", "female life expectancy at birth", 2),
    "e0_m": Parameter("e0 male", "male life expectancy at birth", 2),
    "correlation": Parameter("ρ", "correlation of female and male errors", is_shared=True),
}
"""e0 is of both sexes, or of the only one. It has an entry for each area in each year."""
_UNWATCHED = ("e0_f", "e0_m", "correlation")
SEX_NAMES = {"f": "female", "m": "male", "b": "both sexes"}


@dataclass(frozen=True)
class MortalitySpec:
    """Everything that decides one region's draws."""

    sheet: Sheet
    """The region's rows of the deaths."""
    areas: Sheet
    priors: MortalityPriors
    settings: SamplerSettings = DEFAULT_SETTINGS
    smallest_population: int = SMALLEST_POPULATION
    model: ModelChoice = field(default_factory=ModelChoice)

    analysis: ClassVar[str] = "mortality"

    @property
    def needs_sampler(self) -> bool:
        return self.model.is_sampled

    @property
    def is_direct(self) -> bool:
        return self.model.name == "direct"

    @cached_property
    def observations(self) -> Observations:
        yearly = observations_of(
            self.sheet, self.areas, self.priors.suppression, self.smallest_population
        )
        return pooled(yearly, self.model.pooled_years) if self.is_direct else yearly

    @cached_property
    def design(self) -> Design:
        """Of the recommended model."""
        return design_of(self.observations)

    @cached_property
    def direct(self) -> direct.Expectancy:
        """Each population's life expectancy at birth from its own counts alone."""
        return direct.expectancy_of(self.observations)

    @property
    def populations(self) -> Identities:
        return self.observations.populations

    @property
    def table_sexes(self) -> tuple[str, ...]:
        return self.observations.table_sexes

    @property
    def component_count(self) -> int:
        count = min(self.priors.components.count, len(self.observations.ages))
        return count if self.model.name == "published" else 0

    @property
    def kept_draws(self) -> NDArray[np.int_]:
        """Which of each chain's draws after warm-up are kept: evenly spread, the last included."""
        draws = self.settings.draws
        kept = min(draws, math.ceil(MOST_KEPT_DRAWS / self.settings.chains))
        return np.arange(1, kept + 1) * draws // kept - 1

    @property
    def stored_draws(self) -> tuple[int, int]:
        """How many chains, and how many draws of each."""
        if self.needs_sampler:
            return self.settings.chains, len(self.kept_draws)
        return 1, MOST_KEPT_DRAWS

    @property
    def parameters(self) -> dict[str, Parameter]:
        return {name: PARAMETERS[name] for name in self.labels}

    @cached_property
    def labels(self) -> dict[str, tuple[str, ...]]:
        """Of the parameters whose chains can be watched, and whose draws are stored."""
        return {name: each for name, each in self.checked_labels.items() if name not in _UNWATCHED}

    @cached_property
    def checked_labels(self) -> dict[str, tuple[str, ...]]:
        """Of the parameters that get ``STATISTICS``: those watched, and some more."""
        observations = self.observations
        components = [f"Component {number + 1}" for number in range(self.component_count)]
        sexes = [SEX_NAMES[sex] for sex in observations.sexes]
        years, ages = observations.years, observations.age_labels

        def crossed(*axes: list[str] | tuple[str, ...]) -> tuple[str, ...]:
            return tuple(", ".join(filter(None, parts)) for parts in product(*axes))

        labels = {"e0": self.populations.labels}
        if self.model.name == "recommended":
            labels["sd"] = self.design.labels
        elif self.model.name == "published":
            labels["trend"] = crossed(components, sexes, years)
            labels["area_sd"] = crossed(components, years)
            if len(years) >= 3:  # Otherwise there are no second differences.
                labels["smoothing_sd"] = crossed(components)
            labels["error_sd"] = tuple(f"Age {age}" for age in ages)
        if len(sexes) == 2:
            labels |= dict.fromkeys(("e0_f", "e0_m"), self.populations.labels)
            if components:
                labels["correlation"] = crossed(years, [f"age {age}" for age in ages])
        return labels

    @property
    def mixing_labels(self) -> list[tuple[str, str]]:
        """The symbol and name of each group of parameters that are too many to list one by one."""
        return [
            *(("β", f"Component {number + 1}") for number in range(self.component_count)),
            *(("log m", f"Age {age}") for age in self.observations.age_labels),
        ]

    @property
    def kind(self) -> str:
        areas = len(self.observations.members)
        return f"{areas:,} area{'s' * (areas != 1)}"

    def check(self) -> None:
        require(
            self.model.name != "recommended" or bool(self.observations.deaths.any()),
            "No count of deaths is known to be above 0. Add years or areas, or raise the fewest "
            "deaths that a suppressed cell can hold.",
        )
        # With deaths at fewer ages than there are components, nothing keeps the other rates from 0.
        ages_with_deaths = self.observations.deaths.any(axis=(0, 1)).sum(axis=-1)
        for sex, ages in zip(self.observations.sexes, ages_with_deaths, strict=True):
            require(
                ages >= self.component_count,
                f"Too few age groups are known to have any deaths ({SEX_NAMES[sex]}): the model "
                f"needs one for each of its {self.component_count} components. Add years or areas, "
                "use fewer components, or raise the fewest deaths that a suppressed cell can hold.",
            )


class Uncertainty(NamedTuple):
    variance: Floats
    lower: Floats
    """The 2.5% point."""
    upper: Floats
    """The 97.5% point."""


def _nothing() -> Any:
    return np.empty(0)


@dataclass(frozen=True, eq=False, kw_only=True)
class MortalityResult:
    """``array_shapes`` gives each array's shape, and one that it doesn't name is empty.

    A "table sex" is one of ``spec.table_sexes``. The direct method has NaN for a blank figure.
    """

    medians: Floats
    """Of (column of ``LifeTable``, area, year, table sex, age). The last age's n is NaN."""
    uncertainties: Floats
    """Of (``UNCERTAIN_COLUMNS``, field of ``Uncertainty``, area, year, table sex, age)."""
    under_five_mortality: Floats
    """The kept draws of q5, of both sexes or the only one: (draw, area, year)."""
    predicted_deaths: Floats = field(default_factory=_nothing)
    """The 2.5%, 50% and 97.5% points of the deaths that the model predicts: (3, *cell)."""
    predicted_totals: Floats = field(default_factory=_nothing)
    """The same three points of the region's deaths: (3, year, sex)."""
    region_e0: Floats
    """The same three points of e0 from the areas' rates together: (3, year, table sex)."""
    direct_e0: Floats
    """The region's e0 from its counts alone: (lowest or highest, year, table sex).

    The two differ only where counts are suppressed. Too few counts make them infinite or NaN.
    """
    jumps: NDArray[np.bool_]
    """Where deaths are far from those of the years around: (area, year, table sex)."""
    below_region: Floats = field(default_factory=_nothing)
    """The chance that e0 is below the region's: (area, year, table sex)."""
    rate_draws: NDArray[np.int8] = field(default_factory=_nothing)
    """Some draws of each cell's rate, as ``summaries.packed`` gives them: (draw, *cell)."""
    mixing: Floats = field(default_factory=_nothing)
    """The highest R-hat, and the lowest ESS, for each of the spec's ``mixing_labels``."""
    components: Floats = field(default_factory=_nothing)
    """Of (component, age)."""
    components_origin: str = ""
    draws: dict[str, Floats]
    """For each of the spec's ``labels``, the kept draws as (chain, draw, entry)."""
    statistics: dict[str, Floats] = field(default_factory=dict)
    """For each of its ``checked_labels``, from all draws: (``STATISTICS``, entry)."""
    steps: Steps | None = None
    cautions: tuple[str, ...]
    sampling_seconds: float
    versions: dict[str, str]
    flags: Flags = field(default_factory=dict)
    """Those of the model and its checks."""

    @property
    def has_comparisons(self) -> bool:
        """Runs saved in format 2 have no ``below_region``, ``rate_draws`` or ``mixing``."""
        return bool(self.below_region.size)

    @property
    def life_table(self) -> LifeTable:
        """Each column's median, of (area, year, table sex, age)."""
        return LifeTable(*self.medians)

    def uncertainty(self, column: str) -> Uncertainty:
        return Uncertainty(*self.uncertainties[UNCERTAIN_COLUMNS.index(column)])

    def statistic(self, parameter: str, name: str) -> Floats:
        return np.asarray(self.statistics[parameter][STATISTICS.index(name)])


def array_shapes(spec: MortalitySpec, has_comparisons: bool = True) -> dict[str, tuple[int, ...]]:
    """By field of the result. "draws/e0" is an entry of a dict."""
    cells = areas, years, sexes, ages = spec.observations.deaths.shape
    tables, draws = len(spec.table_sexes), math.prod(spec.stored_draws)
    rows = areas, years, tables, ages
    shapes: dict[str, tuple[int, ...]] = {
        "medians": (len(LifeTable._fields), *rows),
        "uncertainties": (len(UNCERTAIN_COLUMNS), len(Uncertainty._fields), *rows),
        "under_five_mortality": (draws, areas, years),
        "region_e0": (3, years, tables),
        "direct_e0": (2, years, tables),
        "jumps": (areas, years, tables),
        **{f"draws/{name}": (*spec.stored_draws, len(it)) for name, it in spec.labels.items()},
    }
    if not spec.is_direct:
        shapes |= {"predicted_deaths": (3, *cells), "predicted_totals": (3, years, sexes)}
    if spec.component_count:
        shapes["components"] = spec.component_count, ages
    for name, labels in spec.checked_labels.items() if spec.needs_sampler else ():
        shapes[f"statistics/{name}"] = len(STATISTICS), len(labels)
    if has_comparisons:
        shapes["below_region"] = areas, years, tables
        if not spec.is_direct:
            shapes["rate_draws"] = min(draws, MOST_RATE_DRAWS), *cells
        if spec.needs_sampler:
            shapes["mixing"] = 2, len(spec.mixing_labels)
    return shapes


MortalityRun: TypeAlias = Run[MortalitySpec, MortalityResult]
