"""Where each of a list of areas stands on a flat map, and what is drawn around them."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tfrdesk.core.arrays import Floats
from tfrdesk.core.places import atlas
from tfrdesk.core.places.boundaries import Boundaries
from tfrdesk.core.places.matching import Area
from tfrdesk.core.places.projection import WIDEST_REGION, flattened, span_of
from tfrdesk.core.places.shapes import Shape

_INSETS = {"02": 0.35, "15": 1, "72": 2.5, "78": 2.5, "66": 2.5, "69": 1, "60": 1}
"""The states and territories that lie far from the rest, by code, and the scale of each."""
_SMALLEST_COUNTRY = 1 / 220
"""Of the map's width. A smaller one is drawn as a dot."""


class Layout(NamedTuple):
    """An outline is rows of (x, y), with a row of NaN after each ring."""

    source: str
    outlines: list[Floats | None]
    """One for each area, or None where it has no match."""
    others: list[Floats]
    """Of the places around them."""
    borders: list[Floats]
    """Of larger areas, to find one's way by."""
    note: str = ""


@lru_cache(maxsize=4)
def layout_of(areas: tuple[Area, ...], own: Boundaries | None) -> Layout | None:
    """On the user's own boundaries, or failing those on one of the app's maps."""
    if own:
        places = _unshared(own.match([it.code for it in areas], [it.name for it in areas]))
        if layers := {own.shapes[place].layer for place in places if place is not None}:
            shown = [n for n, shape in enumerate(own.shapes) if shape.layer in layers]
            flat = flattened([own.shapes[n].rings for n in shown])
            return _layout(own.source, places, dict(zip(shown, flat, strict=True)))
    if not (found := atlas.find(areas)):
        return None
    places = _unshared(found.places)
    if not set(places) - {None}:
        return None
    layout = _countries(places) if found.atlas is atlas.COUNTRIES else _us(found.atlas, places)
    unused = f"Nothing in {own.source} matches these areas. " if own else ""
    return layout._replace(note=unused + layout.note)


def _unshared(places: Sequence[int | None]) -> list[int | None]:
    """One shape can't show two figures."""
    uses = Counter(places)
    return [place if uses[place] == 1 else None for place in places]


def _layout(source: str, places: Sequence[int | None], flat: dict[int, list[Floats]]) -> Layout:
    outlines = {place: _outline(rings) for place, rings in flat.items()}
    own = [None if place is None else outlines.pop(place) for place in places]
    return Layout(source, own, list(outlines.values()), [])


def _outline(rings: Sequence[Floats]) -> Floats:
    gap = np.full((1, 2), np.nan)
    return np.concatenate([part for ring in rings for part in (ring, ring[:1], gap)])


def _countries(places: Sequence[int | None]) -> Layout:
    shapes, own = atlas.COUNTRIES.shapes, [place for place in places if place is not None]
    points = np.concatenate([ring for place in own for ring in shapes[place].rings])
    middle, width = span_of(points[:, 0])
    south, north = points[:, 1].min() - 3, points[:, 1].max() + 3

    def is_near(ring: Floats) -> bool:
        x, y = ring.T
        is_within = abs((x - middle + 180) % 360 - 180) < width / 2 + 5
        return width > WIDEST_REGION or bool((is_within & (south < y) & (y < north)).all())

    shown = {
        place: list(filter(is_near, shape.rings))
        for place, shape in enumerate(shapes)
        if is_near(max(shape.rings, key=len))
    }
    flat = dict(zip(shown, flattened(list(shown.values())), strict=True))
    dot = _SMALLEST_COUNTRY * np.ptp(
        np.concatenate([it for each in flat.values() for it in each])[:, 0]
    )
    turn = np.linspace(0, 2 * np.pi, 13)
    for place in own:
        largest = max(flat[place], key=lambda ring: np.ptp(ring, axis=0).max())
        if np.ptp(largest, axis=0).max() < dot:
            flat[place] = [largest.mean(axis=0) + 0.7 * dot * np.c_[np.cos(turn), np.sin(turn)]]
    return _layout(atlas.COUNTRIES.source, places, flat)


def _us(source: atlas.Atlas, places: Sequence[int | None]) -> Layout:
    """The states that have any of the areas; from ten states on, all the adjoining ones too."""
    shapes = source.shapes
    own = {place: shapes[place] for place in places if place is not None}
    states = {_state(shape) for shape in own.values()}
    if len(states) >= 10 or source is atlas.STATES:
        states |= {_state(shape) for shape in atlas.STATES.shapes} - set(_INSETS)
    # Some counties have been redrawn. Each state is shown as it was, or as it is, to suit the data.
    as_it_was = {_state(shape) for shape in own.values() if "until" in shape.keys}
    shown = {
        place: shape
        for place, shape in enumerate(shapes)
        if _state(shape) in states
        and (place in own or ("since" if _state(shape) in as_it_was else "until") not in shape.keys)
    }
    holes = {it.keys["within"]: it.rings for it in shown.values() if "within" in it.keys}
    drawn = [it._replace(rings=it.rings + holes.get(it.keys["id"], [])) for it in shown.values()]
    if source is atlas.COUNTIES and len(states) > 1:
        drawn += [shape for shape in atlas.STATES.shapes if _state(shape) in states]
    flat = _with_insets(drawn)
    layout = _layout(source.source, places, dict(zip(shown, flat, strict=False)))
    has_insets = len(states) > 1 and bool(states & set(_INSETS))
    note = "Alaska and the islands are moved, and not to scale." * has_insets
    return layout._replace(borders=list(map(_outline, flat[len(shown) :])), note=note)


def _state(shape: Shape) -> str:
    return shape.keys["id"][:2]


def _with_insets(shapes: Sequence[Shape]) -> list[list[Floats]]:
    """Outlying states stand in a row under the rest."""
    flat: dict[int, list[Floats]] = {}
    cursor = None
    for part in ("", *_INSETS):
        own = [n for n, it in enumerate(shapes) if _state(it) * (_state(it) in _INSETS) == part]
        if not own:
            continue
        rings, scale = flattened([shapes[n].rings for n in own]), _INSETS.get(part, 1)
        points = scale * np.concatenate([ring for each in rings for ring in each])
        low, high = points.min(axis=0), points.max(axis=0)
        if cursor is None:
            # The mainland's south-west corner is empty, so Alaska can reach up into it.
            is_whole = not part and high[0] - low[0] > 0.65
            cursor = low + ((0, -0.05) if is_whole else (0, -0.18))
            shift = np.zeros(2)
        else:
            shift = cursor - low
            cursor = cursor + np.array([high[0] - low[0] + 0.025, 0])
        for n, each in zip(own, rings, strict=True):
            flat[n] = [scale * ring + shift for ring in each]
    return [flat[n] for n in range(len(shapes))]
