"""The integral over μ and σ, for the populations of one pool."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from scipy import special

from tfrdesk.analyses.fertility.model.exact.likelihood import Curves
from tfrdesk.analyses.fertility.model.parameterisation import pool_parameters, squared_scale
from tfrdesk.analyses.fertility.model.priors import TAIL_DEGREES
from tfrdesk.core.arrays import Floats, Tensor
from tfrdesk.core.progress import Progress, Report

_TFR_CELLS = 700
_POPULATIONS_AT_A_TIME = 2000
_MOST_ROUNDS = 8
_LEAST_LOG_DENSITY = -230
# In the sampler's coordinates, where the posterior is near a standard normal: close together in
# the middle, and far-reaching where σ of a few populations has its long upper tail.
_MU_STEPS, _SIGMA_STEPS = np.linspace(-2.1, 2.1, 23), np.linspace(-2.5, 3.5, 33)


class Pool(ABC):
    """``data`` has this pool's entries of the model's data.

    The curves are set against the pool's density on one grid of TFR, which a subclass lays out.
    """

    _edges: Floats
    _densities: Floats
    """Of TFR, as (point of μ and σ, cell)."""

    def __init__(self, curves: Curves, data: Mapping[str, Tensor], report: Report) -> None:
        self._curves, self._data = curves, data
        self._centre, self._scale = np.zeros(2), np.ones(2)
        self._reach = np.exp(curves.start.min()), np.exp(curves.edges[:, -1].max())
        self._limits = self._widest_limits()
        for _ in range(_MOST_ROUNDS):
            report(Progress("Pooling"))
            self._integrate()
            if self._refocus():
                break

    def posterior_masses(self) -> Iterator[Floats]:
        """For each curve in turn, its masses times the density that the others give its cells."""
        middles = (self._edges[1:] + self._edges[:-1]) / 2
        # Beyond the grid lies no mass at all, unless the grid stops only for a bound.
        lower, upper = self._data["tfr_lower"], self._data["tfr_upper"]
        left = None if self._limits[0] <= lower else -np.inf
        right = None if self._limits[1] >= upper else -np.inf
        for some, evidence in self._evidence():
            # A population's own counts must not count twice, so they are divided out.
            logs = np.log((self._weights / evidence) @ self._densities + 1e-300)
            for masses, tfr, own in zip(some.masses, np.exp(some.middles), logs, strict=True):
                yield masses * np.exp(np.interp(tfr, middles, own - own.max(), left, right))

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

    @abstractmethod
    def _widest_limits(self) -> tuple[float, float]: ...

    @abstractmethod
    def _lay_out(self, mu: Floats, sigma: Floats) -> None:
        """Set ``_edges`` and ``_densities``."""

    def _narrower_limits(self) -> tuple[float, float]:
        return self._limits

    def _log_evidence(self) -> Floats:
        return np.asarray(sum(np.log(evidence).sum(axis=0) for _, evidence in self._evidence()))

    def _integrate(self) -> None:
        data = self._data
        grid = np.meshgrid(_MU_STEPS, _SIGMA_STEPS, indexing="ij")
        self._points = _, mu, sigma, log_jacobian = self._point(np.reshape(grid, (2, -1)))
        self._lay_out(mu, sigma)
        log_prior = (
            -(((mu - data["mu_mean"]) / data["mu_sd"]) ** 2 + (sigma / data["sigma_scale"]) ** 2)
            / 2
        )
        self._weights = special.softmax(log_prior + log_jacobian + self._log_evidence())

    def _evidence(self) -> Iterator[tuple[Curves, Floats]]:
        """How likely each population's counts are at each point of μ and σ."""
        log_edges = np.log(self._edges)
        for first in range(0, len(self._curves.start), _POPULATIONS_AT_A_TIME):
            some = self._curves.of(slice(first, first + _POPULATIONS_AT_A_TIME))
            below = np.pad(np.cumsum(some.masses, axis=1, dtype=float), ((0, 0), (1, 0)))
            shared = np.diff(
                [np.interp(log_edges, *own) for own in zip(some.edges, below, strict=True)]
            )
            yield some, np.maximum(shared, 0) @ self._densities.T + 1e-250

    def _refocus(self) -> bool:
        """Move the grids to where the posterior turned out to be. True if they were there."""
        free = self._points.free
        mean = free @ self._weights
        sd = np.sqrt((free - mean[:, None]) ** 2 @ self._weights)
        old, limits = self._limits, self._narrower_limits()
        is_sharp = limits[1] - limits[0] >= 0.5 * (old[1] - old[0])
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


class NormalPool(Pool):
    """The published model's. Its ``outliers`` lie where the shared grid's densities underflow."""

    def __init__(
        self, curves: Curves, outliers: Curves, data: Mapping[str, Tensor], report: Report
    ) -> None:
        self._outliers = outliers
        super().__init__(curves, data, report)

    def posterior_masses(self) -> Iterator[Floats]:
        """Those of the outliers come last."""
        yield from super().posterior_masses()
        for cells, joint in self._outliers_joint_logs():
            masses = np.zeros(len(cells))
            masses[cells] = self._weights @ special.softmax(joint, axis=1)
            yield masses

    def _widest_limits(self) -> tuple[float, float]:
        return self._within_bounds(*self._reach)

    def _narrower_limits(self) -> tuple[float, float]:
        _, mu, sigma, _ = self._points
        likely, pad = self._weights > 1e-6 * self._weights.max(), self._edges[3] - self._edges[0]
        low, high = (mu - 8 * sigma)[likely].min() - pad, (mu + 8 * sigma)[likely].max() + pad
        return self._within_bounds(max(low, self._limits[0]), min(high, self._limits[1]))

    def _within_bounds(self, low: float, high: float) -> tuple[float, float]:
        return max(low, float(self._data["tfr_lower"])), min(high, float(self._data["tfr_upper"]))

    def _lay_out(self, mu: Floats, sigma: Floats) -> None:
        self._edges = edges = np.linspace(*self._limits, _TFR_CELLS + 1)
        # No narrower than a cell, which it could otherwise slip between.
        logs = self._log_densities((edges[1:] + edges[:-1]) / 2, (edges[1] - edges[0]) / 2)
        self._densities = np.exp(logs, out=np.zeros_like(logs), where=logs > _LEAST_LOG_DENSITY)

    def _log_densities(self, tfr: Floats, blur: float = 0) -> Floats:
        mu, width = self._points.mu[:, None], np.hypot(self._points.sigma, blur)[:, None]
        lower, upper = ((self._data[it] - mu) / width for it in ("tfr_lower", "tfr_upper"))
        mass = np.maximum(special.ndtr(upper) - special.ndtr(lower), 1e-12)
        return np.asarray(-(((tfr - mu) / width) ** 2) / 2 - np.log(width * mass))

    def _log_evidence(self) -> Floats:
        of_outliers = (special.logsumexp(joint, axis=1) for _, joint in self._outliers_joint_logs())
        return np.asarray(super()._log_evidence() + sum(of_outliers))

    def _outliers_joint_logs(self) -> Iterator[tuple[Tensor, Floats]]:
        """Each one's cells that have mass, and its log density there as (point, cell)."""
        lower, upper = self._data["tfr_lower"], self._data["tfr_upper"]
        for masses, tfr in zip(self._outliers.masses, np.exp(self._outliers.middles), strict=True):
            cells = (masses > 0) & (lower <= tfr) & (tfr <= upper)
            cells = cells if cells.any() else masses > 0
            yield cells, np.log(masses[cells]) + self._log_densities(tfr[cells])


class HeavyTailedPool(Pool):
    """The recommended model's. Its grid is fine near μ, and reaches as far as any curve does."""

    def _widest_limits(self) -> tuple[float, float]:
        return 0, np.inf

    def _lay_out(self, mu: Floats, sigma: Floats) -> None:
        middle = self._point(np.zeros((2, 1)))
        centre, scale = np.log(middle.mu[0]), max(middle.sigma[0] / middle.mu[0] / 4, 1e-3)
        first, last = np.arcsinh((np.log(self._reach) - centre) / scale)
        steps = np.linspace(first, last, _TFR_CELLS + 1)
        log_edges = centre + scale * np.sinh(steps)
        self._edges = np.exp(log_edges)
        logs = (log_edges[1:] + log_edges[:-1]) / 2
        # No narrower than the cells around it, which it could otherwise slip between.
        cell = np.hypot(scale, np.log(mu) - centre) * (steps[1] - steps[0])
        width = np.sqrt(squared_scale(mu, sigma, self._data) + cell**2 / 4)[:, None]
        squares = ((logs - np.log(mu)[:, None]) / width) ** 2
        heights = (1 + squares / TAIL_DEGREES) ** (-(TAIL_DEGREES + 1) / 2)
        self._densities = heights / (width * np.exp(logs))


class _Points(NamedTuple):
    free: Floats
    mu: Floats
    sigma: Floats
    log_jacobian: Floats
