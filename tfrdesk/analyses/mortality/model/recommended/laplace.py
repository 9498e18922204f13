"""Fits the recommended model by a Laplace approximation.

Each cell's Poisson likelihood is replaced by a quadratic in its log rate. Given the SDs, the
posterior is then normal, and can be drawn from exactly. The SDs are drawn anew for each round of
draws, so that the intervals carry their uncertainty too.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tfrdesk.analyses.mortality.model.observations import Observations
from tfrdesk.analyses.mortality.model.recommended.equations import (
    Equations,
    Quadratic,
    equations_of,
    roots_of,
    without_areas,
)
from tfrdesk.analyses.mortality.model.recommended.spreads import Spreads, redrawn_noise
from tfrdesk.analyses.mortality.model.recommended.terms import NOISE_SCALE, Design
from tfrdesk.analyses.mortality.model.suppression import deaths_within_range
from tfrdesk.core.arrays import Floats
from tfrdesk.core.progress import Progress, Report, ignore

DRAWS = 1000
_ROUNDS_BY_CELLS = {4000: 100, 12_000: 50, math.inf: 25}
"""Few cells leave the SDs in more doubt, and make a round cheap."""
_FIRST_ROUNDS, _SETTLING_ROUNDS = 2, 8
"""With the SDs as they start; and with the SDs free, while the quadratics settle."""
_DRAWS_WHILE_SETTLING = 12
_THOROUGH_EVERY = 3
_LONGEST_STEP = 1.0
_NODES, _NODE_WEIGHTS = np.sqrt(3) * np.array([-1, 0, 1]), np.array([1, 4, 1]) / 6
"""Gauss and Hermite's, for the mean over a normal distribution."""


class State(NamedTuple):
    """Every SD of the model."""

    region: Spreads
    areas: Spreads
    noise: Floats
    """The variance of a cell's own error, by band of ages."""

    @property
    def sds(self) -> Floats:
        """Of the terms, and then of the errors."""
        variances = self.region.variances, self.areas.variances, self.noise
        return np.asarray(np.sqrt(np.concatenate(variances)))


@dataclass(frozen=True, eq=False)
class Fit:
    """Draws of the coefficients. Those of the rates are far larger, and are made when wanted."""

    design: Design
    cells: Quadratic
    """Of (area, year, sex and age), about the design's start."""
    states: tuple[State, ...]
    """One for each round."""
    region: Floats
    """Of (coefficient, draw)."""
    areas: Floats
    """Of (area, coefficient, draw)."""

    def log_rates(self, areas: slice, year: int, random: np.random.Generator) -> Floats:
        """Of (area, sex and age, draw), in single precision."""
        design, rounds = self.design, len(self.states)
        own = (design.area.shapes * design.area.curves[year]).astype(np.float32)
        smooth = own @ self.areas[areas] + self._of_region[year]
        smooth = smooth.reshape(*smooth.shape[:2], rounds, -1)
        information, score = (each[areas, year, :, None, None] for each in self.cells)
        variance = self._noise / (1 + self._noise * information)
        smooth *= (1 - variance * information).astype(np.float32)
        smooth += (variance * score + design.start[:, None, None]).astype(np.float32)
        smooth += np.sqrt(variance, dtype=np.float32) * _normals(smooth.shape, random, np.float32)
        return np.asarray(smooth.reshape(*smooth.shape[:2], -1))

    @cached_property
    def _of_region(self) -> Floats:
        level = self.design.region
        return np.array(
            [(level.shapes * it).astype(np.float32) @ self.region for it in level.curves]
        )

    @cached_property
    def _noise(self) -> Floats:
        return np.array([it.noise[self.design.noise_band_of] for it in self.states]).T[..., None]


def fit(
    observations: Observations, design: Design, random: np.random.Generator, report: Report = ignore
) -> Fit:
    areas = len(observations.deaths)
    state = State(
        Spreads.at_first(design.region, 1),
        Spreads.at_first(design.area, areas),
        np.full(len(design.noise_bands), NOISE_SCALE**2),
    )
    rounds = next(n for most, n in _ROUNDS_BY_CELLS.items() if observations.deaths.size <= most)
    settling = _FIRST_ROUNDS + _SETTLING_ROUNDS
    centre = _first_guess(observations, design)
    cells = _quadratics(observations, design, centre, np.zeros(centre.shape))
    for number in range(settling):
        report(Progress("Fitting the model", number / (settling + rounds)))
        is_free = number >= _FIRST_ROUNDS
        drawn = _Rounds(design, cells).next(state, _DRAWS_WHILE_SETTLING, random, is_free)
        mean, variance = _moments(design, cells, drawn)
        centre += np.clip(mean - centre, -_LONGEST_STEP, _LONGEST_STEP)
        new = _quadratics(observations, design, centre, np.minimum(variance, 1))
        # The last few are averaged, so that the quadratics suit no one draw of the SDs.
        share = 1 / max(number - settling + 5, 1)
        cells = Quadratic(*((1 - share) * a + share * b for a, b in zip(cells, new, strict=True)))
        state = drawn.next_state

    states, each, chain = [], DRAWS // rounds, _Rounds(design, cells)
    of_region = np.empty((design.region.size, DRAWS), np.float32)
    of_areas = np.empty((areas, design.area.size, DRAWS), np.float32)
    for number in range(rounds):
        report(Progress("Fitting the model", (settling + number) / (settling + rounds)))
        part = slice(number * each, (number + 1) * each)
        drawn = chain.next(state, each, random, is_thorough=number % _THOROUGH_EVERY == 0)
        of_region[:, part], of_areas[..., part], state = drawn.region, drawn.areas, drawn.next_state
        states.append(drawn.state)
    return Fit(design, cells, tuple(states), of_region, of_areas)


def _first_guess(observations: Observations, design: Design) -> Floats:
    """Each population's deaths over those at the starting rates, as a log for each of its cells."""
    exposure = observations.exposure.reshape(*observations.exposure.shape[:2], -1)
    expected = exposure @ np.exp(design.start)
    dead = observations.deaths.sum(axis=(2, 3))
    most = observations.most_deaths.sum(axis=(2, 3))
    ratios = (np.clip(expected, dead, most) + 10) / (expected + 10)
    return np.log(ratios)[..., None] + np.zeros(exposure.shape)


def _quadratics(
    observations: Observations, design: Design, centre: Floats, variance: Floats
) -> Quadratic:
    """Slope and curvature are averaged over the posterior. At its mode alone, rates run high."""
    fewest, most, exposure = (
        each.reshape(centre.shape)
        for each in (observations.deaths, observations.most_deaths, observations.exposure)
    )
    information, slope = np.zeros(centre.shape), np.zeros(centre.shape)
    for node, weight in zip(_NODES, _NODE_WEIGHTS, strict=True):
        expected = exposure * np.exp(design.start + centre + node * np.sqrt(variance))
        dead, unknown = deaths_within_range(expected, fewest, most)
        information += weight * np.maximum(expected - unknown, 0)
        slope += weight * (dead - expected)
    return Quadratic(information, slope + information * centre)


def without_noise(cells: Quadratic, variance: Floats) -> Quadratic:
    """The likelihood of the terms' sum, with each cell's own error integrated out."""
    return Quadratic(*(each / (1 + variance * cells.information) for each in cells))


class _Drawn(NamedTuple):
    state: State
    region: Floats
    areas: Floats
    next_state: State


class _Rounds:
    """Gibbs sampling of the SDs, for one set of quadratics."""

    def __init__(self, design: Design, cells: Quadratic) -> None:
        self._design, self._cells = design, cells
        self._equations: Equations | None = None

    def next(
        self,
        state: State,
        draws: int,
        random: np.random.Generator,
        is_free: bool = True,
        is_thorough: bool = True,
    ) -> _Drawn:
        """The SDs of single years and of errors cost the most: only thorough rounds draw them."""
        design, cells = self._design, self._cells

        def redrawn(spreads: Spreads, roots: Floats, scores: Floats) -> Spreads:
            covariance = roots.swapaxes(1, 2) @ roots
            mean = np.einsum("uij,uj->ui", covariance, spreads.sds * scores)
            return spreads.redrawn(covariance, mean, random, is_thorough) if is_free else spreads

        noise, sds = state.noise, state.areas.sds
        equations = self._equations = self._equations or equations_of(
            design, without_noise(cells, noise[design.noise_band_of])
        )
        roots = roots_of(equations.areas.information, sds)
        information, score = (each[None] for each in without_areas(equations, roots, sds))
        of_region = redrawn(state.region, roots_of(information, state.region.sds), score)
        root = roots_of(information, of_region.sds)
        region = _coefficients(root, of_region.sds, score[..., None], draws, random)[0]
        scores = equations.areas.score[..., None] - equations.between @ region
        areas = _coefficients(roots, sds, scores, draws, random)
        if is_free and is_thorough:
            smooth = design.region.effect(region[:, 0]) + design.area.effect(areas[..., 0])
            errors = Quadratic(cells.information, cells.score - cells.information * smooth)
            noise, self._equations = redrawn_noise(noise, design, errors, random), None
        following = State(of_region, redrawn(state.areas, roots, scores[..., 0]), noise)
        return _Drawn(state._replace(region=of_region), region, areas, following)


def _coefficients(
    roots: Floats, sds: Floats, scores: Floats, draws: int, random: np.random.Generator
) -> Floats:
    """Of (unit, coefficient, draw)."""
    standard = roots @ (sds[..., None] * scores) + _normals((*sds.shape, draws), random)
    return np.asarray(sds[..., None] * (roots.swapaxes(1, 2) @ standard))


def _normals(shape: tuple[int, ...], random: np.random.Generator, kind: type = float) -> Floats:
    """In pairs of opposite sign along the last axis, which steadies the medians."""
    normals: Floats = np.empty(shape, kind)
    normals[..., ::2] = random.standard_normal((*shape[:-1], shape[-1] // 2), kind)
    np.negative(normals[..., ::2], out=normals[..., 1::2])
    return normals


def _moments(design: Design, cells: Quadratic, drawn: _Drawn) -> tuple[Floats, Floats]:
    """The posterior mean and variance of each cell's log rate, less the design's start."""

    def effect(region: Floats, areas: Floats) -> Floats:
        return design.region.effect(region) + design.area.effect(areas)

    mean = effect(drawn.region.mean(axis=-1), drawn.areas.mean(axis=-1))
    unpaired = range(0, drawn.region.shape[-1], 2)
    squares = sum((effect(drawn.region[:, n], drawn.areas[..., n]) - mean) ** 2 for n in unpaired)
    noise = drawn.state.noise[design.noise_band_of]
    kept = 1 / (1 + noise * cells.information)
    return kept * (mean + noise * cells.score), kept * (kept * squares / len(unpaired) + noise)
