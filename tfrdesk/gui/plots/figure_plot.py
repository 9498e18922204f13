"""Draws a ``Figure``, with details under the pointer and a click to select."""

import html
import math
import textwrap

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter
from PySide6.QtWidgets import QGraphicsPathItem, QToolTip

from tfrdesk.gui import theme, widgets
from tfrdesk.gui.plots import items
from tfrdesk.gui.plots.base import Plot
from tfrdesk.gui.plots.canvas import Canvas
from tfrdesk.results.figures.figure import Figure

_REACH = 14
"""Pixels from the pointer."""
_KEY_WIDTH, _KEY_HEIGHT = 34, 18


class FigurePlot(Plot):
    picked = Signal(int)

    def __init__(self) -> None:
        super().__init__("Plot of the results", "", "", self._paint_figure)
        self.figure = Figure("", "")
        self.selected: int | None = None
        self.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.plotItem.vb.sigResized.connect(lambda: _frame(self, self.figure))
        self._is_zoomed = False
        self.plotItem.vb.sigRangeChangedManually.connect(self._note_zoom)

    def twin(self) -> Canvas:
        twin = super().twin()
        twin.plotItem.vb.sigResized.connect(lambda: _frame(twin, self.figure))
        return twin

    def show_figure(self, figure: Figure, selected: int) -> None:
        keeps_zoom = self._is_zoomed and figure.is_map and figure.extent() == self.figure.extent()
        self.figure, self.selected, self.heading = items.prepared(figure), selected, figure.title
        self._is_zoomed = keeps_zoom
        self.setMouseEnabled(figure.is_map, figure.is_map)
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
        for each in reversed(self.figure.marks):
            if each.kind == "area" and each.owners and items.path_of(each).contains(point):
                return each.owners[0]
        distance, owner = min(nearest, default=(np.inf, 0))
        return owner if distance < _REACH else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        owner = None if event.buttons() else self.population_at(event.position())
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
        if self.figure.is_map and event.button() == Qt.MouseButton.LeftButton:
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._is_zoomed = False
        _frame(self, self.figure)

    def _note_zoom(self) -> None:
        self._is_zoomed = True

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
        for side, ticks in (("bottom", figure.ticks("x")), ("left", figure.ticks("y"))):
            plot.getAxis(side).setTicks([list(ticks.items())] if ticks else None)
        if not figure.marks:
            plot.setRange(xRange=(0, 1), yRange=(0, 1))
            plot.add_text(
                textwrap.fill(figure.caption, 64), 0.5, 0.5, (0.5, 0.5), theme.colours().muted
            )
            return
        for item in items.items_of(figure):
            plot.addItem(item, ignoreBounds=True)
        for each in figure.legend:
            legend.addItem(items.key_of(each), html.escape(each.label))
        legend.setLabelTextColor(theme.colours().text)
        legend.setBrush(theme.faded(theme.colours().base, 220) if figure.is_map else None)
        if not (plot is self and self._is_zoomed):
            _frame(plot, figure)
        if plot is self:  # A picture for a paper has no selection.
            self._ring_selection()

    def _ring_selection(self) -> None:
        pen = pg.mkPen(theme.colours().text, width=theme.line_width(1.5))
        for each in self.figure.marks:
            if each.kind == "area" and self.selected in each.owners:
                for colour, width in (("white", 4), ("black", 2)):
                    outline = QGraphicsPathItem(items.path_of(each))
                    outline.setPen(pg.mkPen(colour, width=theme.line_width(width)))
                    self.addItem(outline, ignoreBounds=True)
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
    left, right = x_range
    if figure.is_map:
        legend.setColumnCount(1)
        legend.setOffset((-1, 1))
        legend.layout.activate()
        room = legend.layout.minimumSize().width()
        x_range = left, right + (right - left) * room / max(view.width() - room, room)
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
