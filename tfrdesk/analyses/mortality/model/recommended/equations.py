"""The normal equations of the coefficients, once the likelihood is a quadratic in the log rates.

Areas are tied to each other only through the region. So each area is eliminated on its own, and the
work grows in proportion to their number.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from tfrdesk.analyses.mortality.model.recommended.terms import Design, Level, Term
from tfrdesk.core.arrays import Floats

_AREAS_AT_A_TIME = 16


class Quadratic(NamedTuple):
    """A log likelihood of the form score · x - x · information · x / 2."""

    information: Floats
    score: Floats


class Equations(NamedTuple):
    region: Quadratic
    areas: Quadratic
    """With the area as their first axis."""
    between: Floats
    """The information of (area, its coefficient, the region's coefficient)."""


def equations_of(design: Design, cells: Quadratic) -> Equations:
    """``cells`` are of (area, year, sex and age), and about the design's start."""
    region, area = design.region, design.area
    in_all = cells.information.sum(axis=0, keepdims=True)
    return Equations(
        Quadratic(_information(region, region, in_all)[0], _score(region, cells.score.sum(axis=0))),
        Quadratic(_information(area, area, cells.information), _score(area, cells.score)),
        _information(area, region, cells.information),
    )


def _score(level: Level, scores: Floats) -> Floats:
    return np.asarray(((scores @ level.shapes) * level.curves).sum(axis=-2))


def _information(rows: Level, columns: Level, weights: Floats) -> Floats:
    whole = np.empty((len(weights), rows.size, columns.size))
    for one, down in zip(rows.terms, rows.spans, strict=True):
        for other, across in zip(columns.terms, columns.spans, strict=True):
            if rows is columns and across.start < down.start:
                whole[:, down, across] = whole[:, across, down].swapaxes(1, 2)
            else:
                whole[:, down, across] = _between_terms(one, other, weights)
    return whole


def _between_terms(one: Term, other: Term, weights: Floats) -> Floats:
    def pairs(first: Floats, second: Floats) -> Floats:
        return (first[:, :, None] * second[:, None, :]).reshape(len(first), -1)

    curves, shapes = pairs(one.curves, other.curves).T, pairs(one.shapes, other.shapes)
    sums = (
        (curves @ weights) @ shapes
        if len(curves) < len(one.curves)
        else curves @ (weights @ shapes)
    )
    sizes = (term.shape[1] for term in (one.curves, other.curves, one.shapes, other.shapes))
    return sums.reshape(-1, *sizes).swapaxes(2, 3).reshape(-1, one.size, other.size)


def roots_of(information: Floats, sds: Floats) -> Floats:
    """For each of a stack, the triangular R for which R'R is the posterior covariance.

    That is of the coefficients in units of their prior SDs, which keeps it well conditioned.
    """
    roots = information * sds[:, :, None] * sds[:, None, :] + np.eye(sds.shape[1])
    for matrix in roots:
        # LAPACK sees the transpose, and works on it in place.
        lapack.dtrtri(lapack.dpotrf(matrix.T, overwrite_a=True)[0], overwrite_c=True)
    return np.asarray(roots)


def without_areas(equations: Equations, roots: Floats, sds: Floats) -> Quadratic:
    """The likelihood of the region's coefficients, with every area's integrated out."""
    information, score = (each.copy() for each in equations.region)
    for part in _parts(len(roots)):
        scaled = roots[part] * sds[part, None, :]
        between = np.empty(equations.between[part].shape)
        for place, (root, own) in enumerate(zip(scaled, equations.between[part], strict=True)):
            between[place] = blas.dtrmm(1.0, root.T, own.T, side=1).T
        stacked = between.reshape(-1, len(score))
        information -= stacked.T @ stacked
        score -= (scaled @ equations.areas.score[part, :, None]).ravel() @ stacked
    return Quadratic(information, score)


def _parts(areas: int) -> Iterator[slice]:
    return (slice(first, first + _AREAS_AT_A_TIME) for first in range(0, areas, _AREAS_AT_A_TIME))
