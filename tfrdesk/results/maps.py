"""A map that shades each area by a figure."""

from collections.abc import Mapping, Sequence

import numpy as np

from tfrdesk.core.arrays import Floats
from tfrdesk.core.identities import Identities
from tfrdesk.core.places import boundaries
from tfrdesk.results.figures.figure import Figure, Marks, marks
from tfrdesk.results.outputs import Focus, Options

_COLOURS = ("#eef3cf", "#a9d8b4", "#4fb1c2", "#2a77b5", "#243a8c")
_NO_FIGURE = "#c9ccd1"


def map_of(
    title: str,
    populations: Identities,
    values: Floats,
    details: Sequence[str] | Mapping[int, str],
    options: Options,
    focus: Focus,
    members: Sequence[Sequence[tuple[str, str]]] = (),
) -> Figure:
    """Of the selected population's year. ``members`` are each one's areas, if some are groups."""
    outlines, year = options.boundaries or boundaries.georgia(), populations.years[focus.population]
    shown = [place for place, each in enumerate(populations.years) if each == year]
    members = members or [[area] for area in zip(populations.ids, populations.names, strict=True)]
    areas = [(place, code, name) for place in shown for code, name in members[place]]
    # Other states have counties with the same names as Georgia's, so its own map goes by code.
    names = [name if options.boundaries else "" for _, _, name in areas]
    matches = outlines.match([code for _, code, _ in areas], names)
    owners = {
        shape: area[0] for area, shape in zip(areas, matches, strict=True) if shape is not None
    }
    if len(owners) < (1 if options.boundaries else 0.5 * len(areas)):
        advice = (
            f"No code or name in {outlines.source} matches a population."
            if options.boundaries
            else "Choose a GeoJSON file whose areas have these codes or names."
        )
        return Figure("Map", advice)
    edges = np.unique(np.quantile(values[shown], np.linspace(0, 1, len(_COLOURS) + 1)).round(2))
    edges = np.repeat(edges, 2) if len(edges) == 1 else edges
    shaded: list[tuple[int, Marks]] = []
    for shape, rings in enumerate(outlines.flattened()):
        x, y = np.concatenate([part for ring in rings for part in (ring, [[np.nan] * 2])]).T
        if shape in owners:
            step = int(np.searchsorted(edges[1:-1], values[owners[shape]], side="right"))
            label = f"{edges[step]:.2f} to {edges[step + 1]:.2f}"
            shaded.append((step, marks("area", x, y, _COLOURS[step], label, [owners[shape]])))
        else:
            shaded.append((len(edges), marks("area", x, y, _NO_FIGURE, "No estimate")))
    lacking = len(areas) - len(owners)
    note = f" {lacking:,} populations have no boundary." * bool(lacking)
    return Figure(
        f"{title}, {year}".removesuffix(", "),
        f"Each colour has about as many areas. Boundaries: {outlines.source}.{note}",
        marks=tuple(each for _, each in sorted(shaded, key=lambda pair: pair[0])),
        details=details,
        is_map=True,
    )
