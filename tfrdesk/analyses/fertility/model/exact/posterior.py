"""Each population's posterior of TFR, as its quantiles."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special
from threadpoolctl import ThreadpoolController

from tfrdesk.analyses.fertility.model.count_error import CountErrorPrior
from tfrdesk.analyses.fertility.model.exact.likelihood import CELLS, Curves, likelihood_curves
from tfrdesk.analyses.fertility.model.exact.nodes import Nodes, nodes_of
from tfrdesk.analyses.fertility.model.exact.pooling import Pool
from tfrdesk.analyses.fertility.model.parameterisation import model_data
from tfrdesk.analyses.fertility.model.populations import Populations
from tfrdesk.analyses.fertility.model.priors import Priors, TfrBounds
from tfrdesk.core.arrays import Floats
from tfrdesk.core.progress import Progress, Report, ignore

SCORES = np.linspace(-4, 4, 129)
"""The quantiles are at the probabilities of these standard normal values."""
_CHANCES = special.ndtr(SCORES)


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


# These matrices are small, and on a busy computer several threads take far longer than one.
@ThreadpoolController().wrap(limits=1, user_api="blas")  # type: ignore[untyped-decorator]
def exact_posterior(
    populations: Populations, priors: Priors, nodes: Nodes | None = None, report: Report = ignore
) -> tuple[ExactPosterior, list[Pool]]:
    """Also the pools that were integrated, in the order of their years."""
    quantiles = np.empty((len(populations), len(SCORES)), np.float32)
    active = priors.pooling.active_pools(populations)
    kept, done = [], 0
    for curves in likelihood_curves(populations, priors, nodes or nodes_of(priors)):
        report(Progress("Integrating", done / len(populations)))
        rows = slice(done, done := done + len(curves.start))
        if not all(active):
            quantiles[rows] = _quantiles(curves, curves.masses, priors.tfr)
        if any(active):
            kept.append(curves._replace(masses=curves.masses.astype(np.float32)))
    pools = []
    if kept:
        everyone = Curves(*map(np.concatenate, zip(*kept, strict=True)))
        data = model_data(populations, priors)
        for place in np.flatnonzero(active):
            members = np.flatnonzero(populations.pool_index == place)
            curves = Curves(*(part[members] for part in everyone))
            own_data = {name: values[place] for name, values in data["pool"].items()} | data[""]
            pools.append(pool := Pool(curves, own_data, report))
            pooled = (
                masses * prior
                for masses, prior in zip(curves.masses, pool.priors_on_tfr(), strict=True)
            )
            quantiles[members] = _quantiles(curves, pooled, priors.tfr)
    posterior = ExactPosterior(quantiles)
    if priors.count_error.is_on:
        posterior = ExactPosterior(
            _with_count_error(quantiles, priors.count_error, report), posterior
        )
    return posterior, pools


def _with_count_error(apparent: Floats, error: CountErrorPrior, report: Report) -> Floats:
    """The quantiles of the apparent TFR over the share counted: in logs, one more convolution."""
    least, most = np.log(error.share_counted(np.array([-4.3, 4.3])))
    quantiles, cells = np.empty_like(apparent), np.arange(CELLS + 1)
    for place, logs in enumerate(np.log(apparent, dtype=float)):
        if place % 2000 == 0:
            report(Progress("Adding the count error", place / len(apparent)))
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
