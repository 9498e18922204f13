"""A pyqtgraph plot in the window's colours."""

from collections.abc import Callable
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QSize
from PySide6.QtGui import QShowEvent

from tfrdesk.core.arrays import Floats
from tfrdesk.gui import theme


class Canvas(pg.PlotWidget):  # type: ignore[misc]
    """Call ``refresh`` when what it shows has changed; ``draw`` runs only while it is visible."""

    def __init__(self, name: str, x_title: str, y_title: str, draw: Callable[[Any], None]) -> None:
        super().__init__(enableMenu=False)
        self.setAccessibleName(name)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.setFrameShape(self.Shape.NoFrame)
        self.plotItem.layout.setContentsMargins(4, 8, 12, 7)
        for side, title in (("bottom", x_title), ("left", y_title)):
            axis = self.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setStyle(maxTickLevel=0, maxTextLevel=0, tickLength=4, tickAlpha=255)
            axis.setTickDensity(1.6)
            axis.setLabel(title)
        self._draw = draw
        self._is_stale = True
        self._take_colours()
        self.heading = name
        """The title that a saved picture gets."""

    def twin(self) -> "Canvas":
        """Another that draws the same."""
        axes = [self.getAxis(side) for side in ("bottom", "left")]
        return Canvas(self.heading, axes[0].labelText, axes[1].labelText, self._draw)

    def refresh(self) -> None:
        self._is_stale = not self.isVisible()
        if not self._is_stale:
            self.plotItem.clear()
            self._draw(self)
            self.getAxis("bottom").setStyle(showValues=bool(self.plotItem.items))

    def add_curve(
        self, x: Floats, y: Floats, colour: Any, width: float = 1, **options: Any
    ) -> None:
        if options.setdefault("antialias", True):  # Traces stay thin, as thick ones paint slowly.
            width = theme.line_width(width)
        self.addItem(pg.PlotCurveItem(x, y, pen=pg.mkPen(colour, width=width), **options))

    def add_area(self, x: Floats, y: Floats, colour: Any) -> None:
        self.addItem(pg.PlotCurveItem(x, y, pen=pg.mkPen(None), fillLevel=0, brush=colour))

    def add_density(self, x: Floats, y: Floats, headroom: float = 1.1) -> None:
        accent = theme.colours().accent
        self.add_area(x, y, theme.faded(accent, 45))
        self.add_curve(x, y, accent, 2)
        self.getAxis("left").setStyle(showValues=False, tickLength=0)
        self.setRange(xRange=(x[0], x[-1]), yRange=(0, headroom * y.max()), padding=0)

    def add_text(
        self, text: str, x: float, y: float, anchor: tuple[float, float], colour: str
    ) -> None:
        label = pg.TextItem(text, colour, anchor=anchor)
        label.setPos(x, y)
        self.addItem(label, ignoreBounds=True)

    def sizeHint(self) -> QSize:
        return QSize(280, 150)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self._is_stale:
            self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and "_draw" in vars(self):
            self._take_colours()
            self.refresh()
        super().changeEvent(event)

    def _take_colours(self) -> None:
        colours = theme.colours()
        self.setBackground(colours.base)
        for side in ("bottom", "left"):
            self.getAxis(side).setPen(colours.edge)
            self.getAxis(side).setTextPen(colours.muted)
