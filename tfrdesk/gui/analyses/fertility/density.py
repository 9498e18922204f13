"""The posterior density of one parameter (figure 4 of the paper)."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from tfrdesk.analyses.fertility.model import classical
from tfrdesk.analyses.fertility.model.posterior import PARAMETERS
from tfrdesk.analyses.fertility.run import summaries
from tfrdesk.analyses.fertility.run.spec import FertilityResult
from tfrdesk.gui import theme, widgets
from tfrdesk.gui.document import Document
from tfrdesk.gui.plots.base import Plot

MARKED_PERCENTILES = (10, 25, 50, 75, 90)
_HEADROOM = 1.6
"""For two lines of labels over the peak: the median's and iTFR's."""


class DensityView(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.title = widgets.Label(bold=True)
        self.caption = widgets.Label(muted=True)
        self.plot = Plot("Posterior density", "", "Posterior density", self._draw)
        self.setLayout(widgets.column(self.title, (self.plot, 1), self.caption, spacing=4))
        self.setMinimumWidth(260)
        document.selection_changed.connect(self.plot.refresh)
        document.runs_changed.connect(self.plot.refresh)

    def _draw(self, plot: Plot) -> None:
        run: Any = self._document.selected_run
        if not (run and isinstance(run.result, FertilityResult)):
            return
        name, entry = self._document.selection.subject_in(run)
        parameter = PARAMETERS[name]
        x, y, points = summaries.density_of(run, name, entry, MARKED_PERCENTILES)
        self.plot.heading = f"{run.spec.labels[name][entry]}: {parameter.symbol}"
        plot.setLabel("bottom", parameter.heading)
        plot.add_density(x, y, headroom=_HEADROOM)
        mark_percentiles(plot, x, y, points)
        if name == "tfr":
            populations = run.spec.populations
            women_by_age = list(populations.women_by_age[:, entry])
            mark_itfr(
                plot,
                x,
                y,
                classical.implied_tfr(populations.children[entry], women_by_age),
                _HEADROOM,
            )

        low, _, median, _, high = (
            widgets.localised(f"{point:.{parameter.decimals - 1}f}") for point in points
        )
        self.title.setText(f"{run.spec.labels[name][entry]}: {parameter.symbol} {median}")
        self.caption.setText(f"80% likely between {low} and {high}.")


def mark_percentiles(
    plot: Plot, x: np.ndarray, y: np.ndarray, points: np.ndarray, labelled: bool = True
) -> None:
    colours = theme.colours()
    for low, high in ((points[0], points[-1]), (points[1], points[-2])):
        inside = np.linspace(low, high, 80)
        plot.add_area(inside, np.interp(inside, x, y), theme.faded(colours.accent, 45))
    for percentile, point in zip(MARKED_PERCENTILES, points, strict=True):
        height = float(np.interp(point, x, y))
        plot.add_curve(np.array([point, point]), np.array([0, height]), colours.accent)
        # Each label leans away from the peak, so that it clears the curve and its neighbours.
        lean = 0.5 - 0.5 * np.sign(percentile - 50)
        if labelled:
            plot.add_text(f"{percentile}%", point, height, (lean, 0.9), colours.text)


def mark_itfr(plot: Plot, x: np.ndarray, y: np.ndarray, itfr: float, headroom: float = 1.3) -> None:
    colour = theme.colours().contrast
    pen = pg.mkPen(
        theme.faded(colour, 170), width=theme.line_width(1.5), style=Qt.PenStyle.DashLine
    )
    line = pg.InfiniteLine(itfr, pen=pen)
    line.setZValue(-1)
    plot.addItem(line)
    left, right = min(x[0], itfr), max(x[-1], itfr)
    anchor = (0, 0) if itfr < (left + right) / 2 else (1, 0)
    plot.add_text(widgets.localised(f"iTFR {itfr:.2f}"), itfr, headroom * y.max(), anchor, colour)
    plot.setXRange(left, right, padding=0.03)
