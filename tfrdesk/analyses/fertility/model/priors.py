"""What is believed before the counts are seen. The defaults are the paper's."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Literal, Self, get_args

import numpy as np
from scipy import special

from tfrdesk.analyses.fertility.model import schedules
from tfrdesk.analyses.fertility.model.count_error import PRESETS, CountErrorPrior
from tfrdesk.analyses.fertility.model.populations import Populations
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import require, require_within

BETA_CUT = 2.0
LOWEST_Q5 = 0.0001
HIGHEST_Q5 = 0.49
"""The prior reaches to twice the highest estimate, which must stay a probability."""
FEWEST_TO_POOL = 3
"""With fewer populations than this, the data say next to nothing of their spread."""

_TAIL = 0.05
TAIL_DEGREES = 4
"""Of freedom, of the Student t that the recommended model pools log TFR through."""

ModelName = Literal["published", "recommended"]
MortalitySource = Literal["table", "estimates", "beta"]


def _require_table(rows: Sequence[Sequence[float]], shape: tuple[int, int], what: str) -> None:
    is_whole = len(rows) == shape[0] and all(len(row) == shape[1] for row in rows)
    require(is_whole and bool((np.abs(rows) < 100).all()), f"{what} has unusable constants.")


@dataclass(frozen=True)
class TfrBounds:
    """TFR is uniform between these bounds, and a pooled TFR is cut at them."""

    lower: float = 0.0
    upper: float = 20.0

    def __post_init__(self) -> None:
        require_within(self.lower, 0, 100, "The lowest TFR")
        require_within(self.upper, 0.01, 100, "The highest TFR")
        require(self.lower < self.upper, "The lowest TFR must be below the highest.")


@dataclass(frozen=True)
class AgePatternPrior:
    """β1 (timing) and β2 (concentration) are normal, and cut to ±2 if ``cut`` (equation 4.2)."""

    beta1_mean: float = 0.0
    beta1_sd: float = 1.0
    beta2_mean: float = 0.0
    beta2_sd: float = 1.0
    cut: bool = True
    components: tuple[tuple[float, ...], ...] = schedules.PAPERS_PATTERN
    origin: str = ""
    """Where the components came from, if they aren't the paper's."""

    def __post_init__(self) -> None:
        _require_table(self.components, (len(schedules.AGES), 3), "The age pattern")
        for name, mean, sd in [
            ("β1", self.beta1_mean, self.beta1_sd),
            ("β2", self.beta2_mean, self.beta2_sd),
        ]:
            require_within(mean, -BETA_CUT, BETA_CUT, f"The mean of {name}")
            require_within(sd, 0.01, 3, f"The standard deviation of {name}")


@dataclass(frozen=True)
class ChildMortalityPrior:
    """Under-five mortality, q5, has a Beta distribution (equation 4.4). By ``source``:

    - ``table``: fitted to each population's own estimates, or to ``low`` and ``high`` without any;
      an estimate that has a standard deviation gives the Beta with that mean and SD;
    - ``estimates``: fitted to ``low`` and ``high``, for every population;
    - ``beta``: Beta(``a``, ``b``), for every population.
    """

    source: MortalitySource = "table"
    low: float = 0.005
    high: float = 0.05
    a: float = 3.99
    b: float = 114.26

    def __post_init__(self) -> None:
        sources = get_args(MortalitySource)
        require(self.source in sources, f"The source of q5 must be one of {', '.join(sources)}.")
        for estimate in (self.low, self.high):
            require_within(estimate, LOWEST_Q5, HIGHEST_Q5, "q5, a probability,")
        require(self.low <= self.high, "The lowest q5 estimate can't be above the highest.")
        require_within(self.a, 0.5, 1e5, "Beta's a")
        require_within(self.b, 1, 1e7, "Beta's b")
        require(self.a < self.b, "Beta's a must be below b: otherwise most children would die.")

    def _estimates(self, own_low: float, own_high: float) -> tuple[float, float]:
        uses_own = self.source == "table" and not math.isnan(own_low)
        return (own_low, own_high) if uses_own else (self.low, self.high)

    def beta_parameters(
        self, own_low: float, own_high: float, own_sd: float = math.nan
    ) -> tuple[float, float]:
        """a and b for a population with these estimates of its own (NaN if it has none)."""
        if self.source == "beta":
            return self.a, self.b
        if self.source == "table" and not math.isnan(own_sd):
            weight = own_low * (1 - own_low) / own_sd**2 - 1
            return own_low * weight, (1 - own_low) * weight
        return fit_beta(*self._estimates(own_low, own_high))

    def point_estimate(self, own_low: float, own_high: float) -> float:
        """The single q5 that the classical formulas need."""
        if self.source == "beta":
            return self.a / (self.a + self.b)
        return sum(self._estimates(own_low, own_high)) / 2

    def beta_parameters_of(self, populations: Populations) -> tuple[Floats, Floats]:
        estimates = populations.q5_low, populations.q5_high, populations.q5_sd
        pairs = map(self.beta_parameters, *(each.tolist() for each in estimates))
        a, b = np.array(list(pairs)).T
        return a, b


@dataclass(frozen=True)
class AdultMortalityPrior:
    """k, which tilts adult mortality against child mortality, is normal (equation 4.5)."""

    mean: float = 0.0
    sd: float = 1.0
    coefficients: tuple[tuple[float, ...], ...] = schedules.PAPERS_MORTALITY
    origin: str = ""
    """Where the coefficients came from, if they aren't the published ones."""

    def __post_init__(self) -> None:
        _require_table(self.coefficients, (len(schedules.MORTALITY_AGES), 4), "The mortality model")
        require_within(self.mean, -4, 4, "The mean of k")
        require_within(self.sd, 0.01, 2, "The standard deviation of k")


@dataclass(frozen=True)
class PoolingPrior:
    """If ``enabled``, the TFRs of one year are drawn from N(μ, σ²) (equation 6.1).

    In the recommended model their logs are Student t, around log μ with a scale of σ / μ.
    μ is normal on positive values, and σ is half-normal.
    """

    enabled: bool = False
    mu_mean: float = 3.0
    mu_sd: float = 3.0
    sigma_scale: float = 2.0

    def __post_init__(self) -> None:
        require_within(self.mu_mean, 0.1, 20, "The mean of μ")
        require_within(self.mu_sd, 0.01, 20, "The standard deviation of μ")
        require_within(self.sigma_scale, 0.01, 20, "The scale of σ")


@dataclass(frozen=True)
class ModelChoice:
    """The published model has no use for the other two fields."""

    name: ModelName = "published"
    country: str = ""
    """Of the rows that don't name their own."""
    has_own_error: bool = True
    """Whether it allows for migration and miscounts itself, besides any ``CountErrorPrior``."""

    def __post_init__(self) -> None:
        names = get_args(ModelName)
        require(self.name in names, f"The model must be {' or '.join(names)}.")

    @property
    def is_recommended(self) -> bool:
        return self.name == "recommended"


@dataclass(frozen=True)
class Refinements:
    """What else is known of the areas. All but the total need the recommended model, pooled."""

    covariates: bool = False
    years: bool = False
    neighbours: tuple[tuple[str, str], ...] = ()
    """Pairs of areas that share a border, each by its code or else its name."""
    total_tfr: float = 0.0
    """Of all the areas together, or 0 if it isn't known."""

    def __post_init__(self) -> None:
        if self.total_tfr:
            require_within(self.total_tfr, 0.1, 15, "The TFR of all the areas together")

    @property
    def smooths(self) -> bool:
        return self.covariates or self.years or bool(self.neighbours)


@dataclass(frozen=True)
class Priors:
    tfr: TfrBounds = field(default_factory=TfrBounds)
    age_pattern: AgePatternPrior = field(default_factory=AgePatternPrior)
    child_mortality: ChildMortalityPrior = field(default_factory=ChildMortalityPrior)
    adult_mortality: AdultMortalityPrior = field(default_factory=AdultMortalityPrior)
    pooling: PoolingPrior = field(default_factory=PoolingPrior)
    count_error: CountErrorPrior = field(default_factory=CountErrorPrior)
    model: ModelChoice = field(default_factory=ModelChoice)
    refinements: Refinements = field(default_factory=Refinements)

    def with_model(self, model: ModelChoice) -> Self:
        """A preset is fitted to the published model, and would double the other's own error."""
        is_doubled = model.is_recommended > self.model.is_recommended and model.has_own_error
        drops_error = is_doubled and self.count_error in PRESETS.values()
        error = CountErrorPrior() if drops_error else self.count_error
        return replace(self, model=model, count_error=error)

    @property
    def constants(self) -> schedules.Constants:
        return schedules.Constants(self.age_pattern.components, self.adult_mortality.coefficients)


@lru_cache(maxsize=2**17)
def fit_beta(low: float, high: float) -> tuple[float, float]:
    """The Beta(a, b) with 5% below half of ``low`` and 5% above twice ``high``."""

    def b_that_fits_lower_tail(a: float) -> float:
        return float(special.btdtrib(a, _TAIL, low / 2))

    def excess_in_upper_tail(a: float) -> float:
        return math.log(special.betaincc(a, b_that_fits_lower_tail(a), 2 * high) / _TAIL)

    # The secant method, since SciPy's root finders would add a quarter of a second to each launch.
    # The tail thins as a grows, so from an a that is too small the steps close in safely.
    last, a = 0.2, 0.25
    last_excess = excess_in_upper_tail(last)
    while abs(a - last) > 1e-10 and (excess := excess_in_upper_tail(a)) != last_excess:
        step = excess * (last - a) / (excess - last_excess)
        last, last_excess, a = a, excess, min(max(a + step, a / 2), 2 * a)
    return a, b_that_fits_lower_tail(a)
