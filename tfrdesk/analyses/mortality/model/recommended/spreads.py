"""The model's SDs, and how each is drawn given the others, with the coefficients integrated out."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from tfrdesk.analyses.mortality.model.recommended.equations import Quadratic
from tfrdesk.analyses.mortality.model.recommended.terms import (
    DEGREES_OF_FREEDOM,
    NOISE_SCALE,
    Design,
    Level,
)
from tfrdesk.core.arrays import Floats

_EDGES = 0.12 * np.sinh(np.linspace(-5, 5, 50))
"""Of the steps that a log variance can take: fine near 0, since many areas leave it little room."""
_STEPS, _WIDTHS = (_EDGES[1:] + _EDGES[:-1]) / 2, np.diff(_EDGES)
_RATIOS = np.exp(_STEPS)


@dataclass(frozen=True, eq=False)
class Spreads:
    """Of a level's coefficients. A unit is an area, or the one region."""

    level: Level
    variances: Floats
    """By term."""
    of_units: Floats
    """Multipliers of the variances: (unit, family). Without families there is one column of 1."""
    of_years: Floats
    """Multipliers of the last term's variance."""

    @classmethod
    def at_first(cls, level: Level, units: int) -> Self:
        variances = np.square([term.scale for term in level.terms])
        of_units = np.ones((units, max(len(level.families), 1)))
        return cls(level, variances, of_units, np.ones(level.single_years))

    @cached_property
    def sds(self) -> Floats:
        """Of (unit, coefficient)."""
        level = self.level
        shared = self.variances[level.term_of] * np.append(self.of_years, 1)[level.year_of]
        return np.asarray(np.sqrt(shared * self.of_units[:, level.family_of]))

    def redrawn(
        self, covariance: Floats, mean: Floats, random: np.random.Generator, with_years: bool
    ) -> Self:
        """From each unit's posterior of its coefficients, in units of their present SDs."""
        level = self.level
        spans = level.spans if with_years or not level.single_years else level.spans[:-1]
        posterior = _Posterior(covariance, mean)
        variances, of_units, of_years = map(np.copy, (self.variances, self.of_units, self.of_years))
        scales = np.array([term.scale for term in level.terms])

        def shared_ratio(prior: Floats, first: int, end: int) -> float:
            ratio = _drawn(prior + posterior.evidence_on(first, end).sum(axis=0), random)
            return float(posterior.rescale(ratio[None])[0])

        for number, span in enumerate(spans):
            for own, family in enumerate(level.families):
                if family.start == number:
                    evidence = posterior.evidence_on(span.start, level.spans[family[-1]].stop)
                    prior = _inverse_gamma(of_units[:, own, None] * _RATIOS)
                    of_units[:, own] *= posterior.rescale(_drawn(prior + evidence, random))
            prior = _exponential(variances[number] * _RATIOS, scales[number])
            variances[number] *= shared_ratio(prior, span.start, span.stop)
        for year in range(level.single_years * with_years):
            first, end = np.flatnonzero(level.year_of == year)[[0, -1]] + (0, 1)
            of_years[year] *= shared_ratio(_inverse_gamma(of_years[year] * _RATIOS), first, end)

        for own, family in enumerate(level.families):
            terms = slice(family.start, family.stop)
            _trade(variances[terms], scales[terms], of_units[:, own], random)
        if level.single_years:
            _trade(variances[-1:], scales[-1:], of_years, random)
        return type(self)(level, variances, of_units, of_years)


def _trade(
    variances: Floats, scales: Floats, multipliers: Floats, random: np.random.Generator
) -> None:
    """The deaths see only their product, so only the priors say how it is split. In place."""
    prior = _exponential(variances[:, None] * _RATIOS, scales[:, None]).sum(axis=0)
    ratio = _drawn(prior + _inverse_gamma(multipliers[:, None] / _RATIOS).sum(axis=0), random)
    variances *= ratio
    multipliers /= ratio


class _Posterior:
    """Follows changes to the prior variance of one run of coefficients after another.

    It forgets the coefficients before the run that it is asked about, which saves most of the work.
    """

    def __init__(self, covariance: Floats, mean: Floats) -> None:
        self._covariance, self._mean, self._first = covariance, mean, 0
        self._reach, self._weights = np.zeros((*mean.shape, 0)), np.zeros((len(mean), 0))

    def evidence_on(self, first: int, end: int) -> Floats:
        """Of (unit, ratio): the log likelihood, were their variances greater by each ratio."""
        done, self._first, self._size = first - self._first, first, end - first
        reach = self._reach[:, done:]
        self._mean = self._mean[:, done:]
        self._covariance = self._covariance[:, done:, done:] - (
            reach * self._weights[:, None]
        ) @ reach.swapaxes(1, 2)
        left, self._axes = np.linalg.eigh(self._covariance[:, : self._size, : self._size])
        self._left = np.clip(left, 1e-14, 1)
        self._along = np.einsum("uij,ui->uj", self._axes, self._mean[:, : self._size])
        totals = self._left[..., None] + (1 - self._left[..., None]) * _RATIOS
        gains = self._along[..., None] ** 2 * (_RATIOS - 1) / totals
        return np.asarray((gains - np.log(totals)).sum(axis=1) / 2)

    def rescale(self, ratios: Floats) -> Floats:
        """Take up these ratios, for the coefficients last asked about, and give them back."""
        own, each = slice(self._size), ratios[:, None]
        self._weights = (1 - each) / (self._left + (1 - self._left) * each)
        self._reach = self._covariance[:, :, own] @ self._axes
        self._mean = self._mean - np.einsum("uij,uj->ui", self._reach, self._weights * self._along)
        self._mean[:, own] /= np.sqrt(each)
        for matrix in (self._reach, self._covariance, self._covariance.swapaxes(1, 2)):
            matrix[:, own] /= np.sqrt(each[..., None])
        return ratios


def redrawn_noise(
    variances: Floats, design: Design, errors: Quadratic, random: np.random.Generator
) -> Floats:
    """The variance of the cells' own errors in each band of ages, from those errors' likelihood."""
    ratios = np.empty(len(variances))
    for band, variance in enumerate(variances):
        information, score = (each[..., design.noise_band_of == band].ravel() for each in errors)
        # Cells with much the same information are taken together.
        bins = np.round(8 * np.log1p(information / 1e-2)).astype(int)
        counts, sums, squares = (np.bincount(bins, each) for each in (None, information, score**2))
        tried = variance * _RATIOS[:, None]
        totals = 1 + tried * sums / np.maximum(counts, 1)
        evidence = (squares * tried / totals - counts * np.log(totals)).sum(axis=1) / 2
        ratios[band] = _drawn(evidence + _exponential(tried[:, 0], NOISE_SCALE), random)
    return variances * ratios


def _exponential(variance: Floats, scale: Floats | float) -> Floats:
    """The log density of a log variance whose SD is exponential."""
    return np.asarray(np.log(variance) / 2 - np.sqrt(variance) / scale)


def _inverse_gamma(multiplier: Floats) -> Floats:
    """The log density of a log multiplier."""
    return np.asarray(-DEGREES_OF_FREEDOM / 2 * (np.log(multiplier) + 1 / multiplier))


def _drawn(log_density: Floats, random: np.random.Generator) -> Floats:
    """One of the ratios, which run along the last axis."""
    chances = log_density + np.log(_WIDTHS)
    return np.asarray(_RATIOS[np.argmax(chances + random.gumbel(size=chances.shape), axis=-1)])
