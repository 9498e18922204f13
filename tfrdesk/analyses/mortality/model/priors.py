"""What is assumed before the deaths are seen. The defaults are the protocol's."""

from dataclasses import dataclass, field

from tfrdesk.core.errors import require, require_within

MOST_COMPONENTS = 5


@dataclass(frozen=True)
class ReferenceSchedules:
    """Death rates from elsewhere, to take the components from."""

    source: str = ""
    ages: tuple[int, ...] = ()
    """Where each age group starts. The last is open."""
    rates: tuple[tuple[float, ...], ...] = ()

    def __post_init__(self) -> None:
        is_whole = all(len(row) == len(self.ages) and min(row) > 0 for row in self.rates)
        require(is_whole, "A reference schedule has the wrong ages, or a rate of 0.")


@dataclass(frozen=True)
class ComponentsPrior:
    """The shapes that each area's log death rates are a mixture of."""

    count: int = 3
    references: ReferenceSchedules = field(default_factory=ReferenceSchedules)

    def __post_init__(self) -> None:
        require_within(self.count, 1, MOST_COMPONENTS, "The number of components")
        object.__setattr__(self, "count", int(self.count))


@dataclass(frozen=True)
class VariationPrior:
    """How far rates may stray: between areas, from year to year, and from the components."""

    area_scale: float = 1.0
    """The SD of a coefficient between areas is half-normal with this scale."""
    smoothing_log_mean: float = -1.5
    smoothing_log_sd: float = 0.5
    """The SD of the second differences over time is log-normal with these two."""
    error_scale: float = 0.25
    """The SD of each age's error is half-normal with this scale."""

    def __post_init__(self) -> None:
        require_within(self.area_scale, 0.01, 10, "The scale of differences between areas")
        require_within(self.smoothing_log_mean, -6, 2, "The log mean of the smoothing")
        require_within(self.smoothing_log_sd, 0.05, 2, "The log SD of the smoothing")
        require_within(self.error_scale, 0.01, 2, "The scale of the errors")


@dataclass(frozen=True)
class Suppression:
    """The range in which a suppressed count of deaths is known to lie."""

    fewest: int = 0
    most: int = 9

    def __post_init__(self) -> None:
        require_within(self.most, 1, 50, "The most deaths in a suppressed cell")
        require_within(self.fewest, 0, self.most - 1, "The fewest deaths in a suppressed cell")
        object.__setattr__(self, "fewest", int(self.fewest))
        object.__setattr__(self, "most", int(self.most))


@dataclass(frozen=True)
class MortalityPriors:
    components: ComponentsPrior = field(default_factory=ComponentsPrior)
    variation: VariationPrior = field(default_factory=VariationPrior)
    suppression: Suppression = field(default_factory=Suppression)
