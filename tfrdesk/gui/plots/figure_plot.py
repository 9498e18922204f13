"""Draws a ``Figure``, with details under the pointer and a click to select."""

import html
import math
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainterPath
from PySide6.QtWidgets import QGraphicsPathItem, QToolTip

from tfrdesk.gui import theme, widgets
from tfrdesk.gui.plots.base import Plot
from tfrdesk.gui.plots.canvas import Canvas
from tfrdesk.results.figures.figure import Figure, Marks

_REACH = 14
"""Pixels from the pointer."""
_MOST_MARKS = 6000
_KEY_WIDTH, _KEY_HEIGHT = 34, 18


class FigurePlot(Plot):
    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__("Plot of the results", "", "", self._paint_figure)
        self.figure = Figure("", "")
        self.selected: int | None = None
        self._outlines: dict[int, QPainterPath] = {}
        self.plotItem.vb.sigResized.connect(lambda: _frame(self, self.figure))

    def twin(self) -> Canvas:
        twin = super().twin()
        twin.plotItem.vb.sigResized.connect(lambda: _frame(twin, self.figure))
        return twin

    def show_figure(self, figure: Figure, selected: int) -> None:
        self.figure, self.selected, self.heading = figure, selected, figure.title
        self._outlines = {
            each.owners[0]: _path(each)
            for each in figure.marks
            if each.kind == "area" and each.owners
        }
        self.setAccessibleDescription(f"{figure.title}. {figure.caption}")
        self.refresh()

    def population_at(self, position: QPointF) -> int | None:
        view = self.plotItem.vb
        point = view.mapSceneToView(self.mapToScene(position.toPoint()))
        nearest: list[tuple[float, int]] = []
        for each in (each for each in self.figure.marks if each.owners and each.kind != "area"):
            across, down = view.viewPixelSize()
            distances = np.nan_to_num(
                np.hypot((each.x - point.x()) / across, (each.y - point.y()) / down), nan=np.inf
            )
            nearest.append((distances.min(), each.owners[distances.argmin()]))
        nearest += [
            (0, owner) for owner, outline in self._outlines.items() if outline.contains(point)
        ]
        distance, owner = min(nearest, default=(np.inf, 0))
        return owner if distance < _REACH else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        owner = self.population_at(event.position())
        text = (
            ""
            if owner is None
            else widgets.tooltip(self.figure.details[owner]).replace("\n", "<br>")
        )
        QToolTip.showText(event.globalPosition().toPoint(), text, self)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        owner = self.population_at(event.position())
        if owner is not None and event.button() == Qt.MouseButton.LeftButton:
            self.picked.emit(owner)

    def _paint_figure(self, plot: Plot) -> None:
        figure = self.figure
        legend = plot.addLegend(labelTextColor=theme.colours().text, verticalSpacing=-6)
        legend.clear()
        legend.layout.setContentsMargins(4, 0, 0, 0)
        plot.setAspectLocked(figure.is_map)
        for side, title in (("bottom", figure.x_title), ("left", figure.y_title)):
            plot.setLabel(side, html.escape(title))
            plot.showAxis(side, bool(title))
            plot.getAxis(side).resizeEvent()  # Centres the new title.
        for side, ticks in (("bottom", figure.x_ticks), ("left", figure.y_ticks)):
            plot.getAxis(side).setTicks([list(ticks.items())] if ticks else None)
        if not figure.marks:
            plot.setRange(xRange=(0, 1), yRange=(0, 1))
            plot.add_text(figure.caption, 0.5, 0.5, (0.5, 0.5), theme.colours().muted)
            return
        for each in figure.marks:
            plot.addItem(_item(each))
        for each in figure.legend:
            legend.addItem(_key(each), html.escape(each.label))
        legend.setLabelTextColor(theme.colours().text)
        _frame(plot, figure)
        if plot is self:  # A picture for a paper has no selection.
            self._ring_selection()

    def _ring_selection(self) -> None:
        pen = pg.mkPen(
            theme.colours().contrast if self.figure.is_map else theme.colours().text,
            width=theme.line_width(2.5 if self.figure.is_map else 1.5),
        )
        if self.selected in self._outlines:
            outline = QGraphicsPathItem(self._outlines[self.selected])
            outline.setPen(pen)
            self.addItem(outline)
        for each in self.figure.marks:
            if each.kind == "points" and each.owners.count(self.selected) == 1:
                place = [each.owners.index(self.selected)]
                self.addItem(
                    pg.ScatterPlotItem(each.x[place], each.y[place], size=13, pen=pen, brush=None)
                )


def _frame(plot: Canvas, figure: Figure) -> None:
    """Show every mark, and keep the legend clear of them: beside a map, and above all else."""
    legend, view = plot.plotItem.legend, plot.plotItem.vb
    if not figure.marks or legend is None:
        return
    x_range, (bottom, top) = figure.extent()
    if figure.is_map:
        legend.setColumnCount(1)
        legend.setOffset((-8, 1))
    elif legend.items:
        widest = max(label.minimumWidth() for _, label in legend.items) + _KEY_WIDTH
        columns = min(max(int(view.width() // widest), 1), len(legend.items))
        legend.setColumnCount(columns)
        legend.setOffset((1, 1))
        height = _KEY_HEIGHT * math.ceil(len(legend.items) / columns) + 4
        top += (top - bottom) * height / max(view.height() - height, height)
    legend.layout.activate()
    legend.resize(legend.layout.minimumSize())
    plot.setRange(xRange=x_range, yRange=(bottom, top), padding=0)


def _colour(name: str) -> QColor:
    colours = theme.colours()
    if name.startswith(("pale", "faint")):
        strength, _, hue = name.partition(" ")
        return theme.faded(getattr(colours, hue or "accent"), 100 if strength == "pale" else 45)
    return QColor(getattr(colours, name, name))


def _path(marks: Marks) -> QPainterPath:
    path: QPainterPath = pg.arrayToQPath(marks.x, marks.y, connect="finite")
    return path


def _pen(marks: Marks) -> Any:
    style = Qt.PenStyle.DashLine if marks.kind == "dashes" else Qt.PenStyle.SolidLine
    return pg.mkPen(
        _colour(marks.colour),
        width=theme.line_width(2 if marks.kind == "line" else 1.5),
        style=style,
    )


def _scatter(marks: Marks, x: Any, y: Any) -> Any:
    if marks.kind == "rings":
        return pg.ScatterPlotItem(x, y, symbol="d", size=14, pen=_pen(marks), brush=None)
    symbol, size = {"crosses": ("x", 7), "area": ("s", 12)}.get(marks.kind, ("o", 5))
    return pg.ScatterPlotItem(
        x, y, symbol=symbol, size=size, pen=None, brush=_colour(marks.colour), antialias=True
    )


def _item(marks: Marks) -> Any:
    if marks.kind == "area":
        area = QGraphicsPathItem(_path(marks))
        area.setBrush(_colour(marks.colour))
        area.setPen(pg.mkPen(theme.faded("#555555", 120) if marks.colour.startswith("#") else None))
        return area
    # Tens of thousands of marks would only be a blot, and slow to paint: show an even share.
    if marks.kind in ("points", "crosses", "rings"):
        shown = np.flatnonzero(np.isfinite(marks.x + marks.y))[:: len(marks.x) // _MOST_MARKS + 1]
        return _scatter(marks, marks.x[shown], marks.y[shown])
    x, y = marks.x, marks.y
    if marks.kind == "bars":
        x, y = (
            each.reshape(-1, 3)[:: len(each) // (3 * _MOST_MARKS) + 1].ravel() for each in (x, y)
        )
    pen = _pen(marks) if len(x) < 3000 else pg.mkPen(_colour(marks.colour))
    return pg.PlotCurveItem(x, y, pen=pen, connect="finite", antialias=len(x) < 3000)


def _key(marks: Marks) -> Any:
    is_line = marks.kind in ("line", "dashes", "bars")
    return pg.PlotDataItem(pen=_pen(marks)) if is_line else _scatter(marks, [0], [0])
