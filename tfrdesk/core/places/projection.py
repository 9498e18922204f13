"""From longitude and latitude to a flat map on which every area keeps its true size."""

from collections.abc import Sequence
from itertools import islice

import numpy as np

from tfrdesk.core.arrays import Floats

WIDEST_REGION = 200
"""Degrees of longitude. What is wider is drawn as the world."""
_WORLDS_MIDDLE = 11
"""Puts the world's edge in the Bering Strait."""
_EQUAL_EARTH = np.polynomial.Polynomial([0, 1.340264, 0, -0.081106, 0, 0, 0, 0.000893, 0, 0.003796])


def flattened(shapes: Sequence[Sequence[Floats]]) -> list[list[Floats]]:
    """Each shape's rings, in radii of the Earth. Places that aren't in degrees are flat already."""
    rings = [ring for shape in shapes for ring in shape]
    points = np.concatenate(rings)
    if not (abs(points) <= (360.01, 90.01)).all():
        return [list(shape) for shape in shapes]
    middle, width = span_of(points[:, 0])
    is_world = width > WIDEST_REGION
    east = np.radians(_east_of(_WORLDS_MIDDLE if is_world else middle, rings))
    north = np.radians(points[:, 1])
    flat = _equal_earth(east, north) if is_world else _azimuthal(east, north)
    parts = iter(np.split(flat, np.cumsum([len(ring) for ring in rings])))
    return [list(islice(parts, len(shape))) for shape in shapes]


def span_of(longitudes: Floats) -> tuple[float, float]:
    """The middle and width of the narrowest band that holds them, across 180° if need be."""
    ordered = np.unique(longitudes % 360)
    gaps = np.diff(ordered, append=ordered[0] + 360)
    width = 360 - gaps.max()
    return float(ordered[gaps.argmax()] - width / 2), float(width)


def _east_of(middle: float, rings: Sequence[Floats]) -> Floats:
    """Degrees east of the middle. Each ring stays in one piece, on the side that most of it is."""
    pieces = []
    for ring in rings:
        east = ring[:, 0] - middle
        if np.ptp(east) > 180:
            unbroken = np.unwrap(east, period=360)
            if abs(unbroken[-1] - unbroken[0]) > 180:  # It goes round a pole.
                pieces.append(ring[:, 0])
                continue
            east = unbroken
        pieces.append(east - 360 * round((east.min() + east.max()) / 720))
    return np.concatenate(pieces)


def _azimuthal(east: Floats, north: Floats) -> Floats:
    """Lambert's azimuthal equal-area projection, about the middle of the points."""
    middle = (north.min() + north.max()) / 2
    along, up = np.cos(north) * np.cos(east), np.sin(north)
    stretch = np.sqrt(2 / (1 + np.sin(middle) * up + np.cos(middle) * along))
    x, y = np.cos(north) * np.sin(east), np.cos(middle) * up - np.sin(middle) * along
    return np.column_stack([stretch * x, stretch * y])


def _equal_earth(east: Floats, north: Floats) -> Floats:
    """The projection of Šavrič, Patterson and Jenny (2019)."""
    angle = np.arcsin(np.sqrt(3) / 2 * np.sin(north))
    x = 2 / np.sqrt(3) * east * np.cos(angle) / _EQUAL_EARTH.deriv()(angle)
    return np.column_stack([x, _EQUAL_EARTH(angle)])
