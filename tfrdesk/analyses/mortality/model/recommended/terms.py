"""What the log death rates are a sum of.

A term is some curves over the years, times some shapes over sex and age, with a coefficient for
each pair. Its coefficients are independent normals about 0, and share one SD. The region has one
set of terms, and every area has its own coefficients of another.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from tfrdesk.analyses.mortality.model.components import smoothed_rates
from tfrdesk.analyses.mortality.model.observations import Observations
from tfrdesk.core.arrays import Floats
from tfrdesk.core.identities import middle_of

Places: TypeAlias = NDArray[np.intp]

DEGREES_OF_FREEDOM = 3.0
"""Of the Student-t distributions that let one area, or one year, be unlike the rest."""
NOISE_SCALE = 0.025
"""The mean of the exponential prior on the SD of a cell's own error."""
_NOISE_BANDS = {0: "under 15", 15: "15-59", 60: "from 60"}
_INFANCY = -15.0
"""Where infants stand on the scale of age: their risks say little of older children's."""
_DECADE = 10.0


class Term(NamedTuple):
    name: str
    curves: Floats
    """Of (year, curve)."""
    shapes: Floats
    """Of (sex and age, shape)."""
    scale: float
    """The mean of the exponential prior on its SD."""

    @property
    def size(self) -> int:
        return len(self.curves.T) * len(self.shapes.T)


@dataclass(frozen=True, eq=False)
class Level:
    """The terms of the region, or of an area. Coefficients run by term, curve and shape."""

    terms: tuple[Term, ...]
    families: tuple[range, ...] = ()
    """Runs of terms whose variances each area multiplies by a number of its own."""
    single_years: int = 0
    """If not 0, the last term has a curve for each year, and each year multiplies its variance."""

    @cached_property
    def spans(self) -> list[slice]:
        ends = accumulate((term.size for term in self.terms), initial=0)
        return [slice(*each) for each in pairwise(ends)]

    @property
    def size(self) -> int:
        return sum(term.size for term in self.terms)

    @cached_property
    def curves(self) -> Floats:
        """Of (year, coefficient)."""
        return np.hstack([np.repeat(it.curves, it.shapes.shape[1], axis=1) for it in self.terms])

    @cached_property
    def shapes(self) -> Floats:
        """Of (sex and age, coefficient)."""
        return np.hstack([np.tile(term.shapes, term.curves.shape[1]) for term in self.terms])

    @cached_property
    def term_of(self) -> Places:
        return np.repeat(np.arange(len(self.terms)), [term.size for term in self.terms])

    @cached_property
    def family_of(self) -> Places:
        """In a level that has no families, all are 0."""
        starts = [family.start for family in self.families[1:]]
        return np.searchsorted(starts, self.term_of, side="right")

    @cached_property
    def year_of(self) -> Places:
        """Those that aren't of a single year come after the last."""
        places, last = np.full(self.size, self.single_years), self.terms[-1]
        if self.single_years:
            places[self.spans[-1]] = np.repeat(range(self.single_years), last.shapes.shape[1])
        return places

    def effect(self, coefficients: Floats) -> Floats:
        """On the log rates of (..., year, sex and age)."""
        scaled = coefficients[..., None, :] * self.curves
        return (scaled.reshape(-1, self.size) @ self.shapes.T).reshape(*scaled.shape[:-1], -1)


@dataclass(frozen=True, eq=False)
class Design:
    start: Floats
    """The log rates, by sex and age, that all the terms are added to."""
    region: Level
    area: Level
    noise_bands: tuple[str, ...]
    noise_band_of: Places
    """By sex and age."""

    @property
    def labels(self) -> tuple[str, ...]:
        """Of the SDs."""
        terms = (term.name for term in self.region.terms + self.area.terms)
        return (*terms, *(f"Cells: ages {band}" for band in self.noise_bands))


def design_of(observations: Observations) -> Design:
    ages = _Ages(observations)
    years = _Years(np.nan_to_num([middle_of(year) for year in observations.years]))
    bands = np.searchsorted(list(_NOISE_BANDS), observations.ages, side="right") - 1
    used, band_of = np.unique(np.tile(bands, len(observations.sexes)), return_inverse=True)
    return Design(
        np.log(smoothed_rates(observations)).ravel(),
        _region(ages, years),
        _area(ages, years),
        tuple(list(_NOISE_BANDS.values())[band] for band in used),
        band_of,
    )


class _Ages:
    """Covariances between the cells of one population."""

    def __init__(self, observations: Observations) -> None:
        starts, sexes = np.array(observations.ages, float), len(observations.sexes)
        middles = starts + np.diff(starts, append=max(starts[-1] + 10, 90)) / 2
        middles[0] = _INFANCY if starts[1] <= 5 else middles[0]
        self._ages = ages = np.tile(middles, sexes)
        self.flat = np.ones((len(ages), len(ages)))
        self.fading = _both(np.interp(ages, (45, 95), (1, 0.25)))
        """Relative differences in mortality narrow in old age."""
        self.young = _both(np.sqrt(np.interp(ages, (35, 65), (1, 0))))
        self.old = _both(np.sqrt(np.interp(ages, (35, 65), (0, 1))))
        self.sex = _both(np.repeat([1.0, -1.0] if sexes == 2 else [0.0], len(starts)))
        self.cell = np.eye(len(ages))

    def smooth(self, reach: float) -> Floats:
        """Matérn's, of order 3/2: ages that are ``reach`` years apart correlate by about half."""
        distance = np.sqrt(3) * abs(self._ages[:, None] - self._ages) / reach
        return np.asarray((1 + distance) * np.exp(-distance))


def _both(weights: Floats) -> Floats:
    return np.outer(weights, weights)


def _shapes(covariance: Floats, most: int) -> Floats:
    """The main ones. With standard normal coefficients, their sum has nearly this covariance."""
    variances, vectors = (each[..., ::-1][..., :most] for each in np.linalg.eigh(covariance))
    is_real = variances > 1e-6
    return np.asarray(vectors[:, is_real] * np.sqrt(variances[is_real]))


class _Years:
    """Curves over time. A single year has none but the constant."""

    def __init__(self, times: Floats) -> None:
        count = len(times)
        self._decades = (times - times.mean()) / _DECADE
        self.constant = np.ones((count, 1))
        self.line = self._decades[:, None][:, : count - 1]
        self.each = np.eye(count, count if count > 1 else 0)

    def walk(self, most: int, order: int = 1) -> Floats:
        """The slowest waves of a random walk that moves by 1 in a decade, or of its integral."""
        count = len(self._decades)
        waves = np.arange(1, min(most + 1, count))
        span = np.ptp(self._decades) * count / max(count - 1, 1)
        cosines = np.sqrt(2) * np.cos(np.pi * np.outer((np.arange(count) + 0.5) / count, waves))
        return np.asarray(cosines * (span / (np.pi * waves)) ** order / np.sqrt(span or 1))


def _present(*terms: Term) -> tuple[Term, ...]:
    return tuple(term for term in terms if term.size)


def _region(ages: _Ages, years: _Years) -> Level:
    by_sex = 1 + ages.sex / 4
    schedule = (4 * ages.flat + ages.smooth(25) + ages.smooth(5) / 2) * by_sex + ages.cell / 20
    trend = (ages.fading + ages.smooth(20) * ages.fading) * by_sex
    detail = ages.smooth(5) * ages.fading * by_sex
    shock = (ages.flat + ages.smooth(25)) * (1 + ages.sex / 8)
    terms = _present(
        Term("Region: age pattern", years.constant, _shapes(schedule, 210), 0.4),
        Term("Region: trend", years.line, _shapes(trend + detail / 8, 30), 0.15),
        Term("Region: changes of trend", years.walk(7), _shapes(trend + detail / 8, 14), 0.025),
        Term("Region: single years", years.each, _shapes(shock, 6), 0.015),
    )
    return Level(terms, single_years=years.each.shape[1])


def _area(ages: _Ages, years: _Years) -> Level:
    broad, level = ages.smooth(25), _shapes((ages.flat + ages.fading) / 2, 1)
    pattern = _shapes(broad * ages.fading * (1 + ages.sex / 4), 5)
    lasting = _present(
        Term("Areas: all ages alike", years.constant, _shapes(ages.flat, 1), 0.08),
        Term("Areas: fading with age", years.constant, _shapes(ages.fading, 1), 0.15),
        Term("Areas: the young", years.constant, _shapes(broad * ages.young, 6), 0.15),
        Term("Areas: the old", years.constant, _shapes(broad * ages.old, 4), 0.08),
        Term(
            "Areas: single ages", years.constant, _shapes(ages.smooth(4) * ages.fading, 19), 0.025
        ),
        Term(
            "Areas: sexes", years.constant, _shapes(ages.sex * ages.fading * (1 + broad), 4), 0.015
        ),
    )
    changing = _present(
        Term("Areas: trend", years.line, level, 0.025),
        Term("Areas: trend by age", years.line, pattern, 0.025),
        Term("Areas: drift", years.walk(8), level, 0.02),
        Term("Areas: drift by age", years.walk(4), pattern, 0.02),
        Term("Areas: single years", years.each, level, 0.01),
    )
    families = range(len(lasting)), range(len(lasting), len(lasting + changing))
    return Level(lasting + changing, tuple(filter(None, families)), years.each.shape[1])
