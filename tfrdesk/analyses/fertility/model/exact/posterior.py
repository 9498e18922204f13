"""Each population's posterior of TFR, as its quantiles."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special
from threadpoolctl import ThreadpoolController

from tfrdesk.analyses.fertility.model.assumptions import Assumptions
from tfrdesk.analyses.fertility.model.count_error import CountErrors
from tfrdesk.analyses.fertility.model.exact.likelihood import (
    CELLS,
    Curves,
    far_reaching_curves,
    likelihood_curves,
)
from tfrdesk.analyses.fertility.model.exact.nodes import Nodes, nodes_of
from tfrdesk.analyses.fertility.model.exact.pooling import HeavyTailedPool, NormalPool, Pool
from tfrdesk.analyses.fertility.model.parameterisation import Named, model_data
from tfrdesk.analyses.fertility.model.priors import TfrBounds
from tfrdesk.core.arrays import Floats
from tfrdesk.core.progress import Progress, Report, ignore

SCORES = np.linspace(-4, 4, 129)
"""The quantiles are at the probabilities of these standard normal values."""
_CHANCES = special.ndtr(SCORES)
_OUTLYING_SDS = 4.5
_MOST_OUTLIERS = 20


@dataclass(frozen=True, eq=False)
class ExactPosterior:
    quantiles: Floats
    """As (population, score)."""
    apparent: "ExactPosterior | None" = None
    """Before the count error, if there is one."""

    def at_scores(self, scores: Floats, which: slice = slice(None)) -> Floats:
        """For standard normal ``scores``, a row for each population."""
        place = np.interp(scores, SCORES, np.arange(len(SCORES)))
        below = np.minimum(place.astype(int), len(SCORES) - 2)
        rows = self.quantiles[which]
        below, share = np.broadcast_arrays(below, place - below, rows[:, :1])[:2]
        lower, upper = (np.take_along_axis(rows, each, axis=1) for each in (below, below + 1))
        return np.asarray(lower + share * (upper - lower))

    def points(self, percentiles: Sequence[float], population: int) -> Floats:
        scores = special.ndtri(np.array(percentiles) / 100)
        return np.asarray(np.interp(scores, SCORES, self.quantiles[population]))

    def summary(self, percentiles: Sequence[float]) -> Floats:
        """Rows of mean, sd and each percentile, with a column for each population."""
        weights = special.softmax(-(SCORES**2) / 2)
        mean = self.quantiles @ weights
        sd = np.sqrt((self.quantiles - mean[:, None]) ** 2 @ weights)
        points = self.at_scores(special.ndtri(np.array(percentiles) / 100))
        return np.vstack([mean, sd, points.T])

    def density(self, population: int) -> tuple[Floats, Floats]:
        inner = abs(SCORES) < 3.3
        tfr = self.quantiles[population].astype(float)
        slope = np.maximum(np.gradient(tfr, SCORES), 1e-9)
        return tfr[inner], (np.exp(-(SCORES**2) / 2) / np.sqrt(2 * np.pi) / slope)[inner]

    def chance_above(self, value: float) -> Floats:
        scores = [np.interp(value, row, SCORES, -np.inf, np.inf) for row in self.quantiles]
        return np.asarray(special.ndtr(-np.array(scores)))


class Integrated(NamedTuple):
    posterior: ExactPosterior
    pools: list[Pool]
    """The active ones, in order."""
    unpooled: Floats
    """Each pooled population's 2.5%, 50% and 97.5% points of apparent TFR, had it stood alone."""


# These matrices are small, and on a busy computer several threads take far longer than one.
@ThreadpoolController().wrap(limits=1, user_api="blas")  # type: ignore[untyped-decorator]
def exact_posterior(
    assumed: Assumptions, nodes: Nodes | None = None, report: Report = ignore
) -> Integrated:
    priors, size, is_pooled = assumed.priors, len(assumed.children), assumed.pools.is_pooled
    nodes = nodes or nodes_of(priors)
    quantiles, unpooled = np.empty((size, len(SCORES)), np.float32), np.full((3, size), np.nan)
    kept, done = [], 0
    for curves in likelihood_curves(assumed, nodes):
        report(Progress("Integrating", done / size))
        rows = slice(done, done := done + len(curves.start))
        if not is_pooled[rows].all():
            quantiles[rows] = _quantiles(curves, curves.masses, priors.tfr)
        if is_pooled.any():
            kept.append(curves._replace(masses=curves.masses.astype(np.float32)))
    pools = []
    if kept:
        everyone, data = Curves(*map(np.concatenate, zip(*kept, strict=True))), model_data(assumed)
        for place in np.flatnonzero(assumed.pools.is_active):
            members = np.flatnonzero(assumed.pools.place == place)
            curves = _within(everyone.of(members), priors.tfr)
            unpooled[:, members] = curves.points(0.025, 0.5, 0.975)
            own_data = {name: values[place] for name, values in data["pool"].items()} | data[""]
            if assumed.has_heavy_tails:
                shifted = curves._replace(start=curves.start - assumed.smoothed.offsets[members])
                pool: Pool = HeavyTailedPool(shifted, own_data, report)
            else:
                pool, members, curves = _normal_pool(
                    assumed, nodes, members, everyone, own_data, report
                )
            quantiles[members] = _quantiles(curves, pool.posterior_masses(), priors.tfr)
            pools.append(pool)
    posterior = ExactPosterior(quantiles)
    if assumed.errors.is_on:
        posterior = ExactPosterior(_with_count_error(quantiles, assumed.errors, report), posterior)
    return Integrated(posterior, pools, unpooled)


def _within(curves: Curves, bounds: TfrBounds) -> Curves:
    """Without the cells that lie wholly beyond a bound."""
    edges = np.exp(curves.edges)
    is_inside = (edges[:, 1:] > bounds.lower) & (edges[:, :-1] < bounds.upper)
    return curves._replace(masses=curves.masses * is_inside)


def _normal_pool(
    assumed: Assumptions,
    nodes: Nodes,
    members: NDArray[np.int64],
    everyone: Curves,
    data: Named,
    report: Report,
) -> tuple[Pool, NDArray[np.int64], Curves]:
    """Also the members and their curves, in the order that the pool has them: outliers last."""
    low, median, high = everyone.of(members).points(*special.ndtr([-3.5, 0, 3.5]))
    away = median - np.median(median)
    # A small count's curve is skewed, so its SD is taken from the tail that faces the pool.
    own_sd = np.where(away > 0, median - low, high - median) / 3.5 + 1e-9
    sds = abs(away) / np.hypot(1.5 * np.median(abs(away)), own_sd)
    furthest = np.argsort(-sds)[:_MOST_OUTLIERS]
    outliers = members[furthest[sds[furthest] > _OUTLYING_SDS]]
    near = everyone.of(others := np.setdiff1d(members, outliers))
    far = far_reaching_curves(assumed, nodes, outliers) if len(outliers) else near.of(slice(0))
    curves = Curves(*map(np.concatenate, zip(near, far, strict=True)))
    return NormalPool(near, far, data, report), np.append(others, outliers), curves


def _with_count_error(apparent: Floats, errors: CountErrors, report: Report) -> Floats:
    """The quantiles of the apparent TFR over the share counted: in logs, one more convolution."""
    ends = np.log(errors.share_counted(np.array([[-4.3], [4.3]]))).T
    quantiles, cells = np.empty_like(apparent), np.arange(CELLS + 1)
    for place, logs in enumerate(np.log(apparent, dtype=float)):
        if place % 2000 == 0:
            report(Progress("Adding the count error", place / len(apparent)))
        error, (least, most) = errors.of(place), ends[place]
        step = max(logs[-1] - logs[0] + most - least, 1e-9) / (CELLS - 4)
        own = np.diff(special.ndtr(np.interp(logs[0] + step * cells, logs, SCORES)))
        # Half a cell out, so that an error of no width falls in the middle of one.
        added = -np.diff(error.chance_below(np.exp(most - step * (cells - 0.5))))
        below = np.concatenate([[0], np.cumsum(np.convolve(own, added)[:CELLS])])
        quantiles[place] = np.exp(_inverted(logs[0] - most + step * cells, below / below[-1]))
    return quantiles


def _quantiles(curves: Curves, masses: Iterable[Floats], bounds: TfrBounds) -> Floats:
    lower, upper = np.log(max(bounds.lower, 1e-300)), np.log(bounds.upper)
    cells = np.arange(curves.masses.shape[1] + 1)
    rows = []
    for start, step, own in zip(curves.start, curves.step, masses, strict=True):
        edges = np.clip(start + step * cells, lower, upper)
        # A cell that a bound cuts through keeps the part inside.
        below = np.concatenate([[0], np.cumsum(own * np.diff(edges))])
        is_rising = np.flatnonzero(np.diff(below) > 1e-13 * below[-1])
        if not len(is_rising):  # The counts lie wholly beyond a bound.
            rows.append(np.full(len(SCORES), edges[len(edges) // 2]))
            continue
        inside = slice(is_rising[0], is_rising[-1] + 2)
        rows.append(_inverted(edges[inside], np.minimum(below[inside] / below[-1], 1)))
    return np.exp(rows)


def _inverted(edges: Floats, below: Floats) -> Floats:
    """Against normal scores the curve is nearly straight, except in a cell at a bound."""
    smooth = np.interp(SCORES, special.ndtri(np.clip(below, 1e-15, 1 - 1e-15)), edges)
    in_end_cell = (below[1] > _CHANCES) | (below[-2] < _CHANCES)
    return (
        np.where(in_end_cell, np.interp(_CHANCES, below, edges), smooth)
        if in_end_cell.any()
        else smooth
    )
