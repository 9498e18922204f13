"""A figure as SVG, for the report."""

import re
from collections.abc import Mapping
from html import escape

import numpy as np

from tfrdesk.core.arrays import Floats
from tfrdesk.results.figures.figure import Figure, Marks, round_ticks
from tfrdesk.results.figures.flagging import with_flags_marked

NAMESPACE = "http://www.w3.org/2000/svg"
_WIDTH, _HEIGHT = 760, 440
_LEFT, _RIGHT, _TOP, _BOTTOM = 64, 590, 12, 390
_COLOURS = {
    "accent": "#0072b2",
    "contrast": "#c85500",
    "muted": "#5c6670",
    "pale": "#9cc8e1",
    "faint": "#dcecf5",
    "flag": "#b3261e",
}
_STEPS_IN_A_PIXEL = 5
"""Outlines are rounded to these steps, which keeps a map of thousands of areas small."""
_KEYS: dict[str, tuple[list[float], list[float]]] = {
    **{kind: ([-8, 8], [0, 0]) for kind in ("line", "dashes", "bars")},
    "area": ([-7, 7, 7, -7, -7], [-6, -6, 6, 6, -6]),
    "hatch": ([-7, 0, np.nan, -6, 6, np.nan, 0, 7], [1, -6, np.nan, 6, -6, np.nan, 6, -1]),
}
"""What stands for each kind in the legend, if not one mark."""
_STROKES = {
    "line": 'stroke-width="2"',
    "dashes": 'stroke-width="1.5" stroke-dasharray="6 4"',
    "bars": 'stroke-width="1.5"',
    "hatch": 'stroke-width=".9"',
    "border": 'stroke-width=".5" stroke-linejoin="round"',
}


def figure_as_svg(figure: Figure) -> str:
    figure = with_flags_marked(figure)
    (x0, x1), (y0, y1) = figure.extent()
    left, height = _LEFT, _HEIGHT
    x_scale, y_scale = (_RIGHT - _LEFT) / (x1 - x0), (_BOTTOM - _TOP) / (y1 - y0)
    if figure.is_map:
        x_scale = y_scale = min(_RIGHT / (x1 - x0), (_HEIGHT - 2 * _TOP) / (y1 - y0))
        left = round(_RIGHT - (x1 - x0) * x_scale) // 2
        height = round(max((y1 - y0) * y_scale, 20 * len(figure.legend))) + 2 * _TOP

    def across(x: Floats) -> Floats:
        return left + (x - x0) * x_scale

    def down(y: Floats) -> Floats:
        return _TOP + (y1 - y) * y_scale

    parts = []
    if not figure.is_map:
        x_ticks, y_ticks = _ticks(x0, x1, figure.ticks("x")), _ticks(y0, y1, figure.ticks("y"))
        for text, y in zip(y_ticks.values(), down(np.array(list(y_ticks))), strict=True):
            parts.append(f'<path d="M{_LEFT} {y:.1f}H{_RIGHT}" stroke="#e6e8eb"/>')
            parts.append(_text(_LEFT - 6, y + 4, text, "end"))
        for text, x in zip(x_ticks.values(), across(np.array(list(x_ticks))), strict=True):
            parts += [
                f'<path d="M{x:.1f} {_BOTTOM}v4" stroke="#888"/>',
                _text(x, _BOTTOM + 18, text),
            ]
        parts.append(f'<path d="M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}" stroke="#888" fill="none"/>')
        parts.append(_text((_LEFT + _RIGHT) / 2, _HEIGHT - 10, figure.x_title))
        parts.append(
            f'<g transform="rotate(-90)">{_text(-(_TOP + _BOTTOM) / 2, 16, figure.y_title)}</g>'
        )
    for each in (each for each in figure.marks if len(each.x)):
        parts.append(
            _drawn(each, across(each.x), down(each.y), [figure.details[i] for i in each.owners])
        )
    for number, each in enumerate(figure.legend):
        x, y = _RIGHT + 20, _TOP + 12 + 20 * number
        dx, dy = np.array(_KEYS.get(each.kind, ([0], [0])), float)
        parts += [
            _drawn(each, x + dx, y + dy, []),
            _text(x + 14, y + 4, each.label, "start", size=11),
        ]
    attributes = f'xmlns="{NAMESPACE}" viewBox="0 0 {_WIDTH} {height}" font-family="sans-serif"'
    attributes += f' role="img" aria-label="{escape(figure.title)}"'
    return f"<svg {attributes}>{''.join(parts)}</svg>"


def _ticks(low: float, high: float, given: Mapping[float, str] | None) -> dict[float, str]:
    if given:
        return {place: text for place, text in given.items() if low <= place <= high}
    return round_ticks(low, high)


def _text(x: float, y: float, text: str, anchor: str = "middle", size: int = 13) -> str:
    attributes = f'x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" font-size="{size}"'
    return f"<text {attributes}>{escape(text)}</text>"


def _drawn(marks: Marks, x: Floats, y: Floats, details: list[str]) -> str:
    hue = marks.colour.removeprefix("faint ")
    colour, is_there = _COLOURS.get(hue, hue), np.isfinite(x + y)
    tips = [f"<title>{escape(text)}</title>" for text in details]
    if marks.kind == "points":
        dots = (
            f'<circle cx="{x[i]:.1f}" cy="{y[i]:.1f}" r="2.5">{tips[i] if tips else ""}</circle>'
            for i in np.flatnonzero(is_there)
        )
        return f'<g fill="{colour}">{"".join(dots)}</g>'
    if marks.kind == "rings":
        rings = (
            f'<circle cx="{x[i]:.1f}" cy="{y[i]:.1f}" r="6"/>' for i in np.flatnonzero(is_there)
        )
        return f'<g stroke="{colour}" fill="none">{"".join(rings)}</g>'
    if marks.kind == "crosses":
        path = "".join(
            f"M{x[i] - 2:.1f} {y[i] - 2:.1f}l4 4m0-4l-4 4" for i in np.flatnonzero(is_there)
        )
        return f'<path d="{path}" stroke="{colour}"/>'
    if marks.kind == "flags":
        path = "".join(f"M{x[i]:.1f} {y[i] - 7:.1f}l6 10.5h-12z" for i in np.flatnonzero(is_there))
        return f'<path d="{path}" stroke="{colour}" stroke-width="1.2" fill="none"/>'
    path = _path(x, y)
    if marks.kind == "area":
        look = 'stroke="#778" stroke-width=".2"' if marks.colour.startswith("#") else ""
        look += 'fill-opacity=".18"' * (hue != marks.colour)
        look += ' fill-rule="evenodd"' * (path.count("M") > 1)
        return f'<path d="{path}" fill="{colour}" {look}>{"".join(tips)}</path>'
    return f'<path d="{path}" stroke="{colour}" fill="none" {_STROKES[marks.kind]}/>'


def _path(x: Floats, y: Floats) -> str:
    """Each stroke's start, and then its moves. Those too small to see are left out."""
    points = np.round(np.column_stack([x, y]) * _STEPS_IN_A_PIXEL) / _STEPS_IN_A_PIXEL
    is_there = np.isfinite(x + y)
    is_start = is_there & ~np.append(False, is_there[:-1])
    is_end = is_there & ~np.append(is_there[1:], False)
    has_moved = np.append(True, np.diff(np.round(points * 1.5), axis=0).any(axis=1))
    kept = is_start | is_end | (is_there & has_moved)
    points, is_start = points[kept], is_start[kept]
    moves = np.where(is_start[:, None], points, np.diff(points, axis=0, prepend=points[:1]))
    text = "".join(
        f"M{dx:g} {dy:g}l" if starts else f"{dx:zg} {dy:zg} "
        for (dx, dy), starts in zip(moves.round(1).tolist(), is_start.tolist(), strict=True)
    )
    return re.sub(r"l(?=M|$)| (?=[-M]|$)|(?<!\d)0(?=\.)", "", text)
