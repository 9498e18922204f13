"""The integral over μ and σ, for the populations of one pool."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from scipy import special

from tfrdesk.analyses.fertility.model.exact.likelihood import Curves
from tfrdesk.analyses.fertility.model.parameterisation import pool_parameters
from tfrdesk.core.arrays import Floats, Tensor
from tfrdesk.core.progress import Progress, Report

_TFR_CELLS = 700
_POPULATIONS_AT_A_TIME = 2000
_MOST_ROUNDS = 8
# In the sampler's coordinates, where the posterior is near a standard normal: close together in
# the middle, and far-reaching where σ of a few populations has its long upper tail.
_MU_STEPS, _SIGMA_STEPS = np.linspace(-2.1, 2.1, 23), np.linspace(-2.5, 3.5, 33)


class Pool:
    """``data`` has this pool's entries of the model's data."""

    def __init__(self, curves: Curves, data: Mapping[str, Tensor], report: Report) -> None:
        self._curves, self._data = curves, data
        self._centre, self._scale = np.zeros(2), np.ones(2)
        reach = np.exp(curves.edges[:, [0, -1]])
        self._limits = self._within_bounds(reach[:, 0].min(), reach[:, 1].max())
        for _ in range(_MOST_ROUNDS):
            report(Progress("Pooling"))
            self._integrate()
            if self._refocus():
                break

    def priors_on_tfr(self) -> Iterator[Floats]:
        """For each population in turn, the density that the others give TFR at its own cells."""
        for rows, evidence in self._evidence():
            # A population's own counts must not count twice, so they are divided out.
            densities = np.log((self._weights / evidence) @ self._densities + 1e-300)
            edges = Curves(*(part[rows] for part in self._curves)).edges
            for own, log_density in zip(edges, densities, strict=True):
                tfr = np.exp((own[1:] + own[:-1]) / 2)
                inside = np.interp(
                    tfr, self._tfr, log_density - log_density.max(), -np.inf, -np.inf
                )
                if self._limits[0] <= self._data["tfr_lower"]:
                    inside[tfr < self._tfr[0]] = log_density[0] - log_density.max()
                if self._limits[1] >= self._data["tfr_upper"]:
                    inside[tfr > self._tfr[-1]] = log_density[-1] - log_density.max()
                yield np.exp(inside)

    def draws(self, count: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
        """Independent draws of μ and σ."""
        from scipy import ndimage  # noqa: PLC0415  (slow to import, and a preview needs none)

        # The log density is smooth, so a finer grid is had by interpolation.
        logs = np.log(self._weights + 1e-14).reshape(len(_MU_STEPS), len(_SIGMA_STEPS))
        places = np.mgrid[0 : logs.shape[0] - 1 : 0.125, 0 : logs.shape[1] - 1 : 0.125].reshape(
            2, -1
        )
        chances = special.softmax(ndimage.map_coordinates(logs, places, mode="nearest"))
        chosen = places[:, rng.choice(len(chances), count, p=chances)] + rng.uniform(
            -0.0625, 0.0625, (2, count)
        )
        steps = [
            np.interp(each, np.arange(len(grid)), grid)
            for each, grid in zip(chosen, (_MU_STEPS, _SIGMA_STEPS), strict=True)
        ]
        point = self._point(np.array(steps))
        return point.mu, point.sigma

    def _point(self, steps: Floats) -> "_Points":
        free = self._centre[:, None] + 2 * self._scale[:, None] * np.sinh(steps)
        mu, sigma = pool_parameters({"mu": free[0], "sigma": free[1]}, self._data)
        log_jacobian = mu.log_jacobian + sigma.log_jacobian + np.log(np.cosh(steps)).sum(axis=0)
        return _Points(free, mu.value, sigma.value, log_jacobian)

    def _integrate(self) -> None:
        data = self._data
        grid = np.meshgrid(_MU_STEPS, _SIGMA_STEPS, indexing="ij")
        self._points = _, mu, sigma, log_jacobian = self._point(np.reshape(grid, (2, -1)))
        self._edges = np.linspace(*self._limits, _TFR_CELLS + 1)
        self._tfr = (self._edges[1:] + self._edges[:-1]) / 2
        # No narrower than a cell, which it could otherwise slip between.
        width = np.hypot(sigma, (self._edges[1] - self._edges[0]) / 2)
        mass = special.ndtr((data["tfr_upper"] - mu) / width) - special.ndtr(
            (data["tfr_lower"] - mu) / width
        )
        heights = np.exp(-(((self._tfr - mu[:, None]) / width[:, None]) ** 2) / 2)
        self._densities = (
            np.where(heights > 1e-100, heights, 0) / (width * np.maximum(mass, 1e-12))[:, None]
        )
        log_prior = (
            -(((mu - data["mu_mean"]) / data["mu_sd"]) ** 2 + (sigma / data["sigma_scale"]) ** 2)
            / 2
        )
        log_evidence = sum(np.log(evidence).sum(axis=0) for _, evidence in self._evidence())
        self._weights = special.softmax(log_prior + log_jacobian + log_evidence)

    def _evidence(self) -> Iterator[tuple[slice, Floats]]:
        """How likely each population's counts are at each point of μ and σ."""
        log_edges = np.log(self._edges)
        for first in range(0, len(self._curves.start), _POPULATIONS_AT_A_TIME):
            rows = slice(first, first + _POPULATIONS_AT_A_TIME)
            some = Curves(*(part[rows] for part in self._curves))
            below = np.pad(np.cumsum(some.masses, axis=1, dtype=float), ((0, 0), (1, 0)))
            shared = np.diff(
                [np.interp(log_edges, *own) for own in zip(some.edges, below, strict=True)]
            )
            yield rows, np.maximum(shared, 0) @ self._densities.T + 1e-250

    def _refocus(self) -> bool:
        """Move the grids to where the posterior turned out to be. True if they were there."""
        free, mu, sigma, _ = self._points
        mean = free @ self._weights
        sd = np.sqrt((free - mean[:, None]) ** 2 @ self._weights)
        likely = self._weights > 1e-6 * self._weights.max()
        low, high = (mu - 8 * sigma)[likely].min(), (mu + 8 * sigma)[likely].max()
        pad = self._edges[3] - self._edges[0]
        old = self._limits
        limits = self._within_bounds(max(low - pad, old[0]), min(high + pad, old[1]))
        is_sharp = limits[1] - limits[0] > 0.5 * (old[1] - old[0])
        is_centred = (abs(mean - self._centre) < 2 * np.maximum(sd, self._scale)) & (
            sd > 0.4 * self._scale
        )
        if is_centred.all() and is_sharp:
            return True
        if is_centred.all():
            self._limits = limits
        else:
            self._centre, self._scale = mean, np.clip(sd, self._scale / 3, self._scale)
        return False

    def _within_bounds(self, low: float, high: float) -> tuple[float, float]:
        return max(low, float(self._data["tfr_lower"])), min(high, float(self._data["tfr_upper"]))


class _Points(NamedTuple):
    free: Floats
    mu: Floats
    sigma: Floats
    log_jacobian: Floats
