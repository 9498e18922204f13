"""Which of the counts' areas share a border."""

import json

import numpy as np

from tfrdesk.analyses.fertility.model.recommended.smoothing import area_key
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import require
from tfrdesk.core.form import is_sum, is_used
from tfrdesk.core.places.borders import shared_borders
from tfrdesk.core.places.boundaries import Boundaries
from tfrdesk.core.places.layout import layout_of
from tfrdesk.core.places.matching import Area
from tfrdesk.core.progress import Report, ignore
from tfrdesk.core.sheet import ID, NAME, Sheet


def require_neighbours(
    counts: Sheet, own: Boundaries | None, report: Report = ignore
) -> tuple[tuple[str, str], ...]:
    """On the map that the results would have: the user's ``own`` boundaries, or the app's."""
    rows = (row for row in counts.rows if is_used(row) and not is_sum(row))
    areas = tuple(dict.fromkeys(Area(row[ID], row[NAME]) for row in rows))
    layout = layout_of(areas, own) if areas else None
    drawn = [
        (area_key(area.code, area.name), _feature(outline))
        for area, outline in zip(areas, layout.outlines if layout else (), strict=False)
        if outline is not None
    ]
    require(bool(drawn), "These areas aren't on a built-in map. Give a file of their boundaries.")
    keys, features = zip(*drawn, strict=True)
    pairs = shared_borders(Boundaries("The map", json.dumps({"features": features})))
    require(bool(pairs), "No two of these areas share a border on the map.")
    return tuple((keys[one], keys[other]) for one, other in sorted(pairs))


def _feature(outline: Floats) -> object:
    ends = np.flatnonzero(np.isnan(outline[:, 0])) + 1
    rings = [ring[:-1].tolist() for ring in np.split(outline, ends[:-1])]
    return {"geometry": {"type": "Polygon", "coordinates": rings}}
