"""A figure's marks as the items that pyqtgraph paints."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPainterPath
from PySide6.QtWidgets import QGraphicsPathItem

from tfrdesk.gui import theme
from tfrdesk.results.figures.figure import Figure, Marks
from tfrdesk.results.figures.flagging import with_flags_marked

_MOST_MARKS = 6000
_SYMBOLS = {"crosses": ("x", 7), "area": ("s", 12), "rings": ("d", 14), "flags": ("t1", 12)}
_paths: WeakKeyDictionary[Marks, QPainterPath] = WeakKeyDictionary()


def prepared(figure: Figure) -> Figure:
    """Does the slow part of drawing, on any thread."""
    figure = with_flags_marked(figure)
    for each in figure.marks:
        if each.kind in ("area", "border", "hatch"):
            path_of(each)
    return figure


def path_of(marks: Marks) -> QPainterPath:
    if marks not in _paths:
        is_there = np.isfinite(marks.x + marks.y)
        joins = np.append(is_there[:-1] & is_there[1:], False)[: len(is_there)]
        x, y = marks.x[is_there], marks.y[is_there]
        _paths[marks] = pg.arrayToQPath(x, y, joins[is_there], finiteCheck=False)
    return _paths[marks]


def items_of(figure: Figure) -> Iterator[Any]:
    for is_place, run in groupby(figure.marks, lambda it: figure.is_map and it.kind == "area"):
        alike = list(run)
        yield from [_Places(alike)] if is_place else map(_item, alike)


def key_of(marks: Marks) -> Any:
    """What stands for the marks in a legend."""
    if marks.kind == "hatch":
        strokes = pg.arrayToQPath(
            np.array([-0.5, 0, -0.5, 0.5, 0, 0.5]), np.array([0, -0.5, 0.5, -0.5, 0.5, 0]), "pairs"
        )
        return pg.ScatterPlotItem([0], [0], symbol=strokes, size=12, pen=_pen(marks), brush=None)
    is_line = marks.kind in ("line", "dashes", "bars")
    return pg.PlotDataItem(pen=_pen(marks)) if is_line else _scatter(marks, [0], [0])


class _Places(QGraphicsPathItem):
    """All of a map's areas. An item for each would take seconds to add."""

    def __init__(self, areas: Sequence[Marks]) -> None:
        brushes = {name: QBrush(_colour(name)) for name in {each.colour for each in areas}}
        self._areas = [(brushes[each.colour], path_of(each)) for each in areas]
        bounds, frame = QRectF(), QPainterPath()
        for _, path in self._areas:
            bounds |= path.controlPointRect()
        frame.addRect(bounds)
        super().__init__(frame)
        self.setPen(pg.mkPen(theme.faded("#555555", 110 if len(areas) < 1000 else 45)))

    def paint(self, painter: QPainter, *options: Any) -> None:
        painter.setPen(self.pen())
        # Filling is many times quicker with hard edges, which the smooth outlines then cover.
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for brush, path in self._areas:
            painter.fillPath(path, brush)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for _, path in self._areas:
            painter.drawPath(path)


def _colour(name: str) -> QColor:
    colours = theme.colours()
    if name.startswith(("pale", "faint")):
        strength, _, hue = name.partition(" ")
        return theme.faded(getattr(colours, hue or "accent"), 100 if strength == "pale" else 45)
    return QColor(getattr(colours, name, name))


def _pen(marks: Marks) -> Any:
    style = Qt.PenStyle.DashLine if marks.kind == "dashes" else Qt.PenStyle.SolidLine
    width = {"line": 2, "hatch": 1, "flags": 1.2}.get(marks.kind, 1.5)
    return pg.mkPen(_colour(marks.colour), width=theme.line_width(width), style=style)


def _scatter(marks: Marks, x: Any, y: Any) -> Any:
    symbol, size = _SYMBOLS.get(marks.kind, ("o", 5))
    is_hollow = marks.kind in ("rings", "flags")
    pen, brush = (_pen(marks), None) if is_hollow else (None, _colour(marks.colour))
    if marks.kind == "area" and marks.colour.startswith("#"):
        pen = pg.mkPen(theme.faded("#555555", 110))
    return pg.ScatterPlotItem(x, y, symbol=symbol, size=size, pen=pen, brush=brush, antialias=True)


def _item(marks: Marks) -> Any:
    if marks.kind in ("area", "border", "hatch"):
        item = QGraphicsPathItem(path_of(marks))
        if marks.kind == "area":
            item.setBrush(_colour(marks.colour))
        with theme.on_paper():  # A map's own colours are the same in both themes.
            item.setPen(pg.mkPen(None if marks.kind == "area" else _colour(marks.colour)))
        return item
    # Tens of thousands of marks would only be a blot, and slow to paint: show an even share.
    if marks.kind in ("points", "crosses", "rings", "flags"):
        shown = np.flatnonzero(np.isfinite(marks.x + marks.y))[:: len(marks.x) // _MOST_MARKS + 1]
        return _scatter(marks, marks.x[shown], marks.y[shown])
    x, y = marks.x, marks.y
    if marks.kind == "bars":
        x, y = (
            each.reshape(-1, 3)[:: len(each) // (3 * _MOST_MARKS) + 1].ravel() for each in (x, y)
        )
    pen = _pen(marks) if len(x) < 3000 else pg.mkPen(_colour(marks.colour))
    return pg.PlotCurveItem(x, y, pen=pen, connect="finite", antialias=len(x) < 3000)
