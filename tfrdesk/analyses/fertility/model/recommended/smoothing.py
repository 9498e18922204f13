"""Where pooling should draw each area: towards what its covariates, neighbours and years suggest.

A regression of the areas' rough log TFRs predicts each one's distance from its pool, with that area
left out. So its own counts never count twice, and the pool's σ becomes what the prediction misses.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tfrdesk.analyses.fertility.model.populations import Populations
from tfrdesk.analyses.fertility.model.priors import Refinements
from tfrdesk.core.arrays import Floats

YEARS_APART = 5
"""Counts that are closer than this share children, and so share their chance errors."""
_YEARS_TO_FADE = 5
_FURTHEST = 0.7
"""In log TFR. An area further than this from its pool is no guide to others."""
_LEAST_VARIANCE = 0.02**2
_FURTHEST_COVARIATE = 4
_PRIOR_SD_OF_SLOPE = 0.1
"""In log TFR, for one SD of the predictor."""

Indexes = NDArray[np.int64]


class Effect(NamedTuple):
    """How much higher log TFR is for one SD more of a predictor."""

    predictor: str
    slope: float
    standard_error: float


class Smoothed(NamedTuple):
    offsets: Floats
    """Of each population's log TFR from its pool's."""
    variances: Floats
    """Of those, from the chance in the counts that they are made from."""
    effects: tuple[Effect, ...] = ()


class _Links(NamedTuple):
    """Each ``other`` population tells of its ``own``, with this weight."""

    own: Indexes
    other: Indexes
    weights: Floats


def area_key(code: str, name: str) -> str:
    return code or name


def smoothed(
    populations: Populations,
    wanted: Refinements,
    children: Floats,
    kappa: Floats,
    pool: Indexes,
    is_pooled: NDArray[np.bool_],
) -> Smoothed:
    def pool_means(values: Floats, weights: Floats) -> Floats:
        return (np.bincount(pool, values * weights) / np.bincount(pool, weights))[pool]

    level = np.maximum(pool_means(children / kappa, 1 / (1 / kappa + 0.01)), 1e-3)
    expected = level * kappa + 0.5
    noise = 1 / expected + _LEAST_VARIANCE
    distance = np.log((children + 0.5) / expected).clip(-_FURTHEST, _FURTHEST)
    rough = np.where(is_pooled, 1 / (noise + 0.01) ** 2, 1e-12)
    between = max(np.average(distance**2 - noise, weights=rough), _LEAST_VARIANCE)
    weights = np.where(is_pooled, 1 / (between + noise), 1e-12)
    distance -= pool_means(distance, weights)

    def average_over(links: _Links) -> tuple[Floats, Floats]:
        """Drawn towards 0, the more so the less the others have to say; and its own noise."""
        each, size = links.weights * weights[links.other], len(weights)
        each = each / (np.bincount(links.own, each, size) + 0.25 / between)[links.own]
        terms = each * distance[links.other], each**2 * noise[links.other]
        average, variance = (np.bincount(links.own, it, size).astype(float) for it in terms)
        return average, variance

    predictors = dict(_covariates(populations)) if wanted.covariates else {}
    links = {"Neighbours' TFR": _neighbours(populations, wanted.neighbours)}
    links |= {"TFR in other years": _other_years(populations)} if wanted.years else {}
    noises = {}
    for name, each in links.items():
        predictors[name], noises[name] = average_over(each)
    centred = {name: it - pool_means(it, weights) for name, it in predictors.items()}
    sds = {name: np.sqrt(np.average(it**2, weights=weights)) for name, it in centred.items()}
    usable = {name: it / sds[name] for name, it in centred.items() if sds[name] > 1e-6}
    if not (usable and is_pooled.any()):
        return Smoothed(0 * distance, 0 * distance)
    offsets, variances, effects = _regression(usable, distance, weights)
    for name, slope, _ in effects:
        variances = variances + (slope / sds[name]) ** 2 * noises.get(name, 0)
    return Smoothed(offsets * is_pooled, variances, effects)


def _regression(predictors: dict[str, Floats], values: Floats, weights: Floats) -> Smoothed:
    design = np.transpose(list(predictors.values()))
    ridge = np.eye(len(predictors)) / _PRIOR_SD_OF_SLOPE**2
    covariance = np.linalg.inv((design.T * weights) @ design + ridge)
    slopes = covariance @ (design.T * weights) @ values
    leverage = weights * ((design @ covariance) * design).sum(axis=1)
    residuals = (values - design @ slopes) / (1 - leverage)
    sandwich = covariance @ (design.T * (weights * residuals) ** 2) @ design @ covariance
    effects = map(Effect, predictors, slopes.tolist(), np.sqrt(np.diag(sandwich)).tolist())
    return Smoothed(values - residuals, leverage / weights, tuple(effects))


def _covariates(populations: Populations) -> Iterator[tuple[str, Floats]]:
    """In standard deviations. A blank is taken to be average."""
    for number, values in enumerate(populations.covariates, 1):
        given = values[np.isfinite(values)]
        if len(given) and given.std() > 0:
            scores = np.nan_to_num((values - given.mean()) / given.std())
            yield f"Covariate {number}", scores.clip(-_FURTHEST_COVARIATE, _FURTHEST_COVARIATE)


def _neighbours(populations: Populations, pairs: tuple[tuple[str, str], ...]) -> _Links:
    keys = map(area_key, populations.ids, populations.names)
    places = {area: place for place, area in enumerate(zip(keys, populations.years, strict=True))}
    links = [
        (places[one, year], places[other, year])
        for year in set(populations.years)
        for one, other in pairs
        if (one, year) in places and (other, year) in places
    ]
    one, other = np.array(links, np.int64).reshape(-1, 2).T
    return _Links(np.append(one, other), np.append(other, one), np.ones(2 * len(links)))


def _other_years(populations: Populations) -> _Links:
    series, times = defaultdict(list), populations.times
    keys = map(area_key, populations.ids, populations.names)
    for place, area in enumerate(zip(keys, populations.countries, strict=True)):
        if area[0] and np.isfinite(times[place]):
            series[area].append(place)
    links = [(own, other) for places in series.values() for own in places for other in places]
    own, other = np.array(links, np.int64).reshape(-1, 2).T
    apart = abs(times[own] - times[other])
    is_apart = apart >= YEARS_APART
    own, other, apart = own[is_apart], other[is_apart], apart[is_apart]
    nearest = np.full(len(populations), np.inf)
    np.minimum.at(nearest, own, apart)
    return _Links(own, other, np.exp((nearest[own] - apart) / _YEARS_TO_FADE))
