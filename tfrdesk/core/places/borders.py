"""Which outlines share a border, and not just a point.

Outlines are thinned one by one, so two sides of a border need not have a corner in common. They
are cut into short pieces instead, and a border is where such pieces lie side by side.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tfrdesk.core.arrays import Floats
from tfrdesk.core.places.boundaries import PIXELS_ACROSS, Boundaries

_REACH_IN_PIXELS = 1.5
_SHORTEST_IN_REACHES = 2
_SHORTEST_SHARE = 0.03
"""Of the smaller outline: this much is a border, however tiny the area is on the map."""
_MOST_PIECES = 1_000_000
_PARALLEL = 0.7
"""The cosine of the angle up to which two pieces run side by side."""


class _Pieces(NamedTuple):
    shape: NDArray[np.intp]
    middle: Floats
    direction: Floats
    length: Floats


def shared_borders(boundaries: Boundaries) -> set[tuple[int, int]]:
    """Pairs of places among ``boundaries.shapes``, with the lower first."""
    from scipy.spatial import KDTree  # noqa: PLC0415  (too slow for the window's start)

    edges = _edges(boundaries)
    if not len(edges.length):
        return set()
    perimeters = np.bincount(edges.shape, edges.length)
    pixel = np.ptp(edges.middle, axis=0).max() / PIXELS_ACROSS
    reach = min(_REACH_IN_PIXELS * pixel, float(np.median(perimeters)) / 50)
    reach = max(reach, perimeters.sum() / _MOST_PIECES)
    pieces = _cut(edges, reach)
    near = KDTree(pieces.middle).query_pairs(1.2 * reach, output_type="ndarray")
    one, other = near[pieces.shape[near[:, 0]] != pieces.shape[near[:, 1]]].T
    pairs, which = np.unique(
        pieces.shape[one] * len(perimeters) + pieces.shape[other], return_inverse=True
    )
    lengths = np.bincount(which, _overlaps(pieces, one, other), len(pairs))
    first, second = np.divmod(pairs, len(perimeters))
    smaller = np.minimum(perimeters[first], perimeters[second])
    is_border = lengths > np.minimum(_SHORTEST_IN_REACHES * reach, _SHORTEST_SHARE * smaller)
    return set(zip(first[is_border].tolist(), second[is_border].tolist(), strict=True))


def _edges(boundaries: Boundaries) -> _Pieces:
    rings = [(n, ring) for n, shape in enumerate(boundaries.shapes) for ring in shape.rings]
    shape = np.concatenate([np.full(len(ring), number) for number, ring in rings])
    start = np.concatenate([ring for _, ring in rings])
    step = np.concatenate([np.roll(ring, -1, axis=0) - ring for _, ring in rings])
    length = np.hypot(*step.T)
    shape, start, step, length = (each[length > 0] for each in (shape, start, step, length))
    return _Pieces(shape, start + step / 2, step / length[:, None], length)


def _cut(edges: _Pieces, longest: float) -> _Pieces:
    counts = np.ceil(edges.length / longest).astype(int)
    edge = np.repeat(np.arange(len(counts)), counts)
    length, direction = (edges.length / counts)[edge], edges.direction[edge]
    from_middle = np.arange(len(edge)) - (np.cumsum(counts) - (counts + 1) / 2)[edge]
    middle = edges.middle[edge] + direction * (from_middle * length)[:, None]
    return _Pieces(edges.shape[edge], middle, direction, length)


def _overlaps(pieces: _Pieces, one: NDArray[np.intp], other: NDArray[np.intp]) -> Floats:
    """How far two pieces run side by side. Those that meet end to end at a corner don't."""
    along = pieces.direction[one]
    cosine = abs((along * pieces.direction[other]).sum(axis=1))
    offset = (along * (pieces.middle[other] - pieces.middle[one])).sum(axis=1)
    own, others = pieces.length[one] / 2, cosine * pieces.length[other] / 2
    overlap = np.minimum(own, offset + others) - np.maximum(-own, offset - others)
    return np.asarray(np.maximum(overlap, 0) * (cosine > _PARALLEL))
