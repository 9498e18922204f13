"""What is assumed before the deaths are seen. The defaults are the protocol's."""

import re
from dataclasses import dataclass, field
from typing import Literal, Self

from tfrdesk.core.errors import InputError, require, require_within

MOST_COMPONENTS = 5
MODELS = ("published", "recommended", "direct")
METHODS = ("laplace", "mcmc")


@dataclass(frozen=True)
class ModelChoice:
    name: Literal["published", "recommended", "direct"] = "published"
    method: Literal["laplace", "mcmc"] = "laplace"
    """Of the recommended model. The published one is always sampled."""
    pooled_years: int = 1
    """Of the direct method: the length of its rolling periods."""

    def __post_init__(self) -> None:
        require(self.name in MODELS, "The model must be published, recommended or direct.")
        require(self.method in METHODS, "The method must be laplace or mcmc.")
        require_within(self.pooled_years, 1, 200, "The number of years to pool")
        require(self.pooled_years % 1 == 0, "The number of years to pool must be whole.")
        object.__setattr__(self, "pooled_years", int(self.pooled_years))

    @property
    def is_sampled(self) -> bool:
        return self.name == "published" or (self.name, self.method) == ("recommended", "mcmc")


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

    @classmethod
    def written(cls, text: str) -> Self:
        """From such as "1-9"."""
        ends = re.fullmatch(r"\s*(\d{1,3})\s*[-–]\s*(\d{1,3})\s*", text, re.ASCII)
        if not ends:
            raise InputError(f"Write the range of a suppressed count like 1-9, not “{text[:40]}”.")
        return cls(int(ends[1]), int(ends[2]))


@dataclass(frozen=True)
class MortalityPriors:
    components: ComponentsPrior = field(default_factory=ComponentsPrior)
    variation: VariationPrior = field(default_factory=VariationPrior)
    suppression: Suppression = field(default_factory=Suppression)
