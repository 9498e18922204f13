"""Marks the flagged populations of any figure, for both of its painters."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tfrdesk.core.arrays import Floats
from tfrdesk.results.figures.figure import Figure, Marks, marks

_HATCHES_ACROSS = 110
_LABEL = "Flagged"


def with_flags_marked(figure: Figure) -> Figure:
    """Points get a triangle and areas are hatched and outlined. The reasons join the details."""
    flags = figure.flags
    owning = [each for each in figure.marks if not flags.keys().isdisjoint(each.owners)]
    if not owning:
        return figure
    added = []
    if areas := [each for each in owning if each.kind == "area"]:
        width, height = (high - low for low, high in figure.extent())
        spacing = max(width, 1.6 * height) / _HATCHES_ACROSS
        # A white stroke beside each red one shows on the darkest shade.
        for shift, colour, label in ((0.17, "#ffffff", ""), (0, "flag", _LABEL)):
            x, y = hatching(areas, spacing, shift).T
            added.append(marks("hatch", x, y, colour, label))
        # A small area has room for only one stroke.
        x, y = np.concatenate([(each.x, each.y) for each in areas], axis=1)
        added.append(marks("hatch", x, y, "flag"))
    points = [
        (each.x[place], each.y[place])
        for each in owning
        for place, owner in enumerate(each.owners)
        if each.kind != "area" and owner in flags
    ]
    if points:
        x, y = np.transpose(points)
        added.append(marks("flags", x, y, "flag", _LABEL))
    details = {
        owner: "\n".join([figure.details[owner], *(f"⚠ {it}" for it in flags.get(owner, ()))])
        for each in figure.marks
        for owner in each.owners
    }
    return replace(figure, marks=(*figure.marks, *added), details=details, flags={})


def hatching(areas: Sequence[Marks], spacing: float, shift: float = 0) -> Floats:
    """Rising strokes within each area, as rows of (x, y): a start, an end and a gap.

    Strokes, unlike a pattern, look the same in every program. One passes through each area's
    middle, so that none is too small to show it.
    """
    strokes = []
    for area in areas:
        across = (area.x - area.y) / (spacing * np.sqrt(2))
        across = across - np.nanmedian(across) + shift + 1e-6
        edge = np.flatnonzero(np.isfinite(across[:-1] + across[1:]))
        start, end = across[edge], across[edge + 1]
        first = np.ceil(np.minimum(start, end))
        counts = (np.ceil(np.maximum(start, end)) - first).astype(int)
        own = np.repeat(np.arange(len(edge)), counts)
        line = first[own] + np.arange(len(own)) - (counts.cumsum() - counts)[own]
        share = ((line - start[own]) / (end - start)[own])[:, None]
        points = np.column_stack([area.x, area.y])
        crossings = points[edge[own]] * (1 - share) + points[edge[own] + 1] * share
        # Along each line, crossings go in and out by turns.
        crossings = crossings[np.lexsort((crossings[:, 0], line))]
        strokes.append(crossings[: len(crossings) // 2 * 2].reshape(-1, 2, 2))
    pairs = np.concatenate(strokes)
    return np.concatenate([pairs, np.full((len(pairs), 1, 2), np.nan)], axis=1).reshape(-1, 2)
