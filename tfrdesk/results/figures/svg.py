"""A figure as SVG, for the report."""

import math
from collections.abc import Mapping
from html import escape

import numpy as np

from tfrdesk.core.arrays import Floats
from tfrdesk.results.figures.figure import Figure, Marks

_WIDTH, _HEIGHT = 760, 440
_LEFT, _RIGHT, _TOP, _BOTTOM = 64, 590, 12, 390
_COLOURS = {
    "accent": "#0072b2",
    "contrast": "#c85500",
    "muted": "#5c6670",
    "pale": "#9cc8e1",
    "faint": "#dcecf5",
    "faint accent": "#0072b22d",
    "faint contrast": "#c855002d",
}
_STROKES = {
    "line": 'stroke-width="2"',
    "dashes": 'stroke-width="1.5" stroke-dasharray="6 4"',
    "bars": 'stroke-width="1.5"',
}


def figure_as_svg(figure: Figure) -> str:
    (x0, x1), (y0, y1) = figure.extent()
    x_scale, y_scale = (_RIGHT - _LEFT) / (x1 - x0), (_BOTTOM - _TOP) / (y1 - y0)
    if figure.is_map:
        x_scale = y_scale = min(x_scale, (_HEIGHT - 2 * _TOP) / (y1 - y0))

    def across(x: Floats) -> Floats:
        return _LEFT + (x - x0) * x_scale

    def down(y: Floats) -> Floats:
        return _TOP + (y1 - y) * y_scale

    parts = []
    if not figure.is_map:
        x_ticks, y_ticks = _ticks(x0, x1, figure.x_ticks), _ticks(y0, y1, figure.y_ticks)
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
    for each in figure.marks:
        parts.append(
            _drawn(each, across(each.x), down(each.y), [figure.details[i] for i in each.owners])
        )
    for number, each in enumerate(figure.legend):
        x, y = _RIGHT + 20, _TOP + 12 + 20 * number
        outlines = dict.fromkeys(("points", "crosses", "rings"), ([0], [0]))
        outlines["area"] = [-7, 7, 7, -7], [-6, -6, 6, 6]
        dx, dy = np.array(outlines.get(each.kind, ([-8, 8], [0, 0])), float)
        parts += [
            _drawn(each, x + dx, y + dy, []),
            _text(x + 14, y + 4, each.label, "start", size=11),
        ]
    attributes = f'viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="{escape(figure.title)}"'
    return f"<svg {attributes}>{''.join(parts)}</svg>"


def _ticks(low: float, high: float, given: Mapping[float, str] | None) -> dict[float, str]:
    if given:
        return {place: text for place, text in given.items() if low <= place <= high}
    power: float = 10 ** math.floor(math.log10((high - low) / 4))
    step = next(step for step in (5 * power, 2 * power, power) if (high - low) / step >= 4 - 1e-9)
    places = (n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1))
    return {place: f"{place:zg}" for place in places}


def _text(x: float, y: float, text: str, anchor: str = "middle", size: int = 13) -> str:
    attributes = f'x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" font-size="{size}"'
    return f"<text {attributes}>{escape(text)}</text>"


def _drawn(marks: Marks, x: Floats, y: Floats, details: list[str]) -> str:
    colour, is_there = _COLOURS.get(marks.colour, marks.colour), np.isfinite(x + y)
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
    path = "".join(
        f"{'L' if i and is_there[i - 1] else 'M'}{x[i]:.1f} {y[i]:.1f}"
        for i in np.flatnonzero(is_there)
    )
    if marks.kind == "area":
        outline = 'stroke="#fff" stroke-width=".5"' if marks.colour.startswith("#") else ""
        return (
            f'<path d="{path}" fill="{colour}" fill-rule="evenodd" {outline}>{"".join(tips)}</path>'
        )
    return f'<path d="{path}" stroke="{colour}" fill="none" {_STROKES[marks.kind]}/>'
