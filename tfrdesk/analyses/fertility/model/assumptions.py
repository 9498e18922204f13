"""What the chosen model takes to be so of each population. Both methods start from this."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tfrdesk.analyses.fertility.model import schedules
from tfrdesk.analyses.fertility.model.count_error import CountErrors
from tfrdesk.analyses.fertility.model.populations import Populations
from tfrdesk.analyses.fertility.model.priors import FEWEST_TO_POOL, Priors
from tfrdesk.analyses.fertility.model.recommended import migration
from tfrdesk.analyses.fertility.model.recommended.migration import Calibration
from tfrdesk.analyses.fertility.model.recommended.nations import PATTERN_SPREAD, Nations, nations_of
from tfrdesk.analyses.fertility.model.recommended.smoothing import Smoothed, smoothed
from tfrdesk.analyses.fertility.model.recommended.surveys import design_effects
from tfrdesk.core.arrays import Floats

_WIDEST_ERROR = 0.3


class Pools(NamedTuple):
    """The populations of one year, and in the recommended model of one country too."""

    titles: tuple[str, ...]
    place: NDArray[np.int64]
    """Of each population's pool. A sum of others has one to itself."""
    is_active: NDArray[np.bool_]

    @property
    def active_titles(self) -> tuple[str, ...]:
        """Of those that have a μ and a σ."""
        return tuple(compress(self.titles, self.is_active))

    @property
    def is_pooled(self) -> NDArray[np.bool_]:
        """For each population."""
        return self.is_active[self.place]


@dataclass(frozen=True, eq=False)
class Assumptions:
    """Each array runs over the populations, along its last axis."""

    populations: Populations
    priors: Priors
    pools: Pools
    q5_a: Floats
    q5_b: Floats
    q5_estimate: Floats
    """The single figure that the classical formulas need."""
    pattern_centres: Floats
    """m, with a row for each age group."""
    pattern_spread: Floats
    """What X is multiplied by."""
    design_effects: Floats
    shifts: Floats
    """The log of the children to be found after migration, over those without any."""
    errors: CountErrors
    smoothed: Smoothed
    nations: Nations | None = None
    """Only the recommended model has them."""
    scale_to_total: float = 1.0

    @cached_property
    def children(self) -> Floats:
        """As the likelihood takes them, and likewise the women."""
        return self.populations.children / self.design_effects

    @cached_property
    def women_by_age(self) -> Floats:
        return self.populations.women_by_age * (np.exp(self.shifts) / self.design_effects)

    @property
    def has_heavy_tails(self) -> bool:
        return self.priors.model.is_recommended

    def constants(self, which: int | slice = slice(None)) -> schedules.Constants:
        shared = self.priors.constants
        pattern = schedules.moved_pattern(
            shared.pattern, self.pattern_centres[:, which], self.pattern_spread[which]
        )
        return shared._replace(pattern=pattern)

    @cached_property
    def central_shares(self) -> Floats:
        """φ at the centre of the priors, as (age group, population)."""
        pattern = self.priors.age_pattern
        betas = pattern.beta1_mean, pattern.beta2_mean
        return np.array(schedules.fertility_shares(*betas, self.constants()))

    @cached_property
    def central_kappa(self) -> Floats:
        q5, k = self.q5_a / (self.q5_a + self.q5_b), self.priors.adult_mortality.mean
        mortality = schedules.log_quadratic(q5, k, self.priors.constants)
        yields = schedules.children_per_share(list(self.women_by_age), mortality)
        return np.asarray((self.central_shares * yields).sum(axis=0))

    @cached_property
    def weights_in_whole(self) -> Floats:
        """Each population's part in the TFR of all the areas of its year together."""
        populations = self.populations
        women, year = populations.women_by_age.copy(), populations.year_index
        women[:, list(populations.sums)] = 0
        totals = np.array([np.bincount(year, each)[year] for each in women])
        weights = (self.central_shares * women / np.maximum(totals, 1e-300)).sum(axis=0)
        return np.asarray(weights / np.maximum(np.bincount(year, weights)[year], 1e-300))


def assumptions_of(
    populations: Populations, priors: Priors, calibration: Calibration = migration.FITTED
) -> Assumptions:
    assumed = _published(populations, priors)
    if priors.model.is_recommended:
        nations = nations_of(populations, priors.model.country)
        assumed = _with_surveys(_with_national_priors(assumed, nations))
        if priors.model.has_own_error:
            assumed = _with_migration(assumed, nations, calibration)
        if priors.refinements.smooths:
            assumed = _with_smoothing(assumed)
    return _scaled_to_total(assumed) if priors.refinements.total_tfr else assumed


def _published(populations: Populations, priors: Priors) -> Assumptions:
    ones, mortality, error = np.ones(len(populations)), priors.child_mortality, priors.count_error
    return Assumptions(
        populations,
        priors,
        _pools(populations, priors, [""] * len(ones)),
        *mortality.beta_parameters_of(populations),
        np.array(list(map(mortality.point_estimate, populations.q5_low, populations.q5_high))),
        pattern_centres=np.array(priors.age_pattern.components)[:, :1] * ones,
        pattern_spread=ones,
        design_effects=ones,
        shifts=0 * ones,
        errors=CountErrors((1 - error.undercount) * ones, error.sd * ones),
        smoothed=Smoothed(0 * ones, 0 * ones),
    )


def _pools(populations: Populations, priors: Priors, countries: list[str]) -> Pools:
    are_several = len(set(countries)) > 1
    keys = [
        (f"{country * are_several} {year}".strip(), place if place in populations.sums else -1)
        for place, (country, year) in enumerate(zip(countries, populations.years, strict=True))
    ]
    places = {key: place for place, key in enumerate(dict.fromkeys(keys))}
    place = np.array([places[key] for key in keys], np.int64)
    titles = tuple(f"All of {title}" if title else "All populations" for title, _ in places)
    return Pools(titles, place, priors.pooling.enabled & (np.bincount(place) >= FEWEST_TO_POOL))


def takes_national_q5(
    populations: Populations, priors: Priors, nations: Nations
) -> NDArray[np.bool_]:
    has_none = np.isnan(populations.q5_low) & (priors.child_mortality.source == "table")
    return np.asarray(has_none & nations.is_known)


def takes_national_pattern(priors: Priors, nations: Nations) -> NDArray[np.bool_]:
    return np.asarray(nations.is_known & (not priors.age_pattern.origin))


def _with_national_priors(assumed: Assumptions, nations: Nations) -> Assumptions:
    populations, priors = assumed.populations, assumed.priors
    takes_q5 = takes_national_q5(populations, priors, nations)
    takes_pattern = takes_national_pattern(priors, nations)
    (a, b), logs = nations.q5_priors, np.log(nations.fertility_shares)
    return replace(
        assumed,
        nations=nations,
        pools=_pools(populations, priors, [it.name if it else "" for it in nations.countries]),
        q5_a=np.where(takes_q5, a, assumed.q5_a),
        q5_b=np.where(takes_q5, b, assumed.q5_b),
        q5_estimate=np.where(takes_q5, nations.q5, assumed.q5_estimate),
        pattern_centres=np.where(takes_pattern, logs - logs[0], assumed.pattern_centres),
        pattern_spread=np.where(takes_pattern & nations.is_dated, PATTERN_SPREAD, 1.0),
    )


def _with_surveys(assumed: Assumptions) -> Assumptions:
    shares = assumed.central_shares
    per_woman = shares + np.vstack([0 * shares[0], shares[:-1]])
    return replace(assumed, design_effects=design_effects(assumed.populations, per_woman))


def _with_migration(assumed: Assumptions, nations: Nations, fit: Calibration) -> Assumptions:
    priors, ages = assumed.priors, migration.ages_of(assumed.populations, nations)
    # A known undercount says how well the whole census counted, and so does a known total.
    is_told = priors.count_error.sd > 0 or priors.refinements.total_tfr
    of_census = assumed.errors.sd if is_told else migration.census_sds(nations)
    sd = np.minimum(np.hypot(fit.local_sds(ages, nations), of_census), _WIDEST_ERROR)
    return replace(assumed, shifts=fit.shifts(ages, nations), errors=assumed.errors._replace(sd=sd))


def _with_smoothing(assumed: Assumptions) -> Assumptions:
    wanted, pools = assumed.priors.refinements, assumed.pools
    counts = assumed.children, assumed.central_kappa
    found = smoothed(assumed.populations, wanted, *counts, pools.place, pools.is_pooled)
    return replace(assumed, smoothed=found)


def _scaled_to_total(assumed: Assumptions) -> Assumptions:
    """One factor for every area, as if the census had missed the same share of children in all."""
    errors = assumed.errors
    whole = assumed.weights_in_whole @ (assumed.children / assumed.central_kappa / errors.counted)
    scale = float(assumed.priors.refinements.total_tfr / whole) if whole > 0 else 1.0
    errors = errors._replace(counted=errors.counted / scale)
    return replace(assumed, errors=errors, scale_to_total=scale)
