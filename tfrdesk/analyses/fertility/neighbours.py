"""Which of the counts' areas share a border."""

from tfrdesk.analyses.fertility.model.recommended.smoothing import area_key
from tfrdesk.core.errors import require
from tfrdesk.core.form import is_sum, is_used
from tfrdesk.core.places import boundaries
from tfrdesk.core.places.borders import shared_borders
from tfrdesk.core.places.boundaries import Boundaries
from tfrdesk.core.sheet import ID, NAME, Sheet


def require_neighbours(counts: Sheet, own: Boundaries | None) -> tuple[tuple[str, str], ...]:
    """By the user's ``own`` boundaries, or else by the app's, which go by code alone."""
    rows = [row for row in counts.rows if is_used(row) and not is_sum(row)]
    ids, names = [row[ID] for row in rows], [row[NAME] for row in rows]
    outlines = own or boundaries.georgia()
    shapes = outlines.match(ids, names if own else [""] * len(rows))
    keys = dict(zip(shapes, map(area_key, ids, names), strict=True))
    pairs = [pair for pair in sorted(shared_borders(outlines)) if set(pair) <= keys.keys()]
    require(bool(pairs), "No two of these areas share a border on the map. Give their boundaries.")
    return tuple((keys[one], keys[other]) for one, other in pairs)
