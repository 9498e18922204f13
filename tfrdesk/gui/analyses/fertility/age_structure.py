"""The selected population's children and women, as bars."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QWidget

from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.inputs.plausibility import row_warnings
from tfrdesk.analyses.fertility.model import classical
from tfrdesk.analyses.fertility.model.schedules import AGE_LABELS
from tfrdesk.core.sheet import NAME, Row
from tfrdesk.gui import theme, widgets
from tfrdesk.gui.plots.base import Plot

_COLUMNS = (counts.CHILDREN, *counts.WOMEN)
_PLACES = (-0.4, *range(1, len(AGE_LABELS) + 1))


class AgeStructureView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._row: Row = counts.EMPTY_SHEET.blank_row
        self.title, self.caption = widgets.Label(bold=True), widgets.Label(muted=True)
        self.plot = Plot(
            "Age structure of the selected population", "Women, and children", "", self._draw
        )
        self.setLayout(widgets.column(self.title, (self.plot, 1), self.caption, spacing=4))
        self.setMinimumWidth(170)

    def show_row(self, row: Row) -> None:
        if row != self._row:
            self._row = row
            self.plot.refresh()

    def _draw(self, plot: Plot) -> None:
        row, colours = self._row, theme.colours()
        self.title.setText(row[NAME][:40] or "Age structure")
        plot.getAxis("left").setTicks([list(zip(_PLACES, ("0-4", *AGE_LABELS), strict=True))])
        numbers = counts.children_and_women(row)
        children, women = numbers or (0, [0.0] * len(AGE_LABELS))
        brushes = [
            colours.contrast if column in row_warnings(row) else colours.accent
            for column in _COLUMNS
        ]
        if counts.CHILDREN not in row_warnings(row):
            brushes[0] = colours.muted
        sizes = np.array([children, *women])
        plot.addItem(
            pg.BarGraphItem(
                x0=0, y=_PLACES, width=sizes, height=0.75, brushes=brushes, pen=pg.mkPen(None)
            )
        )
        plot.setRange(
            xRange=(0, 1.08 * max(sizes.max(), 1)), yRange=(-1, len(AGE_LABELS) + 0.6), padding=0
        )
        # One round number is all that the narrow axis has room for.
        mark = float(f"{0.6 * max(sizes.max(), 2):.1g}")
        plot.getAxis("bottom").setTicks([[(0, "0"), (mark, widgets.localised(f"{mark:,.0f}"))]])
        ratio = (
            widgets.localised(f"{classical.child_woman_ratio(children, women):.3f}")
            if numbers
            else ""
        )
        self.caption.setText(
            f"{ratio} children per woman" if ratio else "Pick a row with all its counts."
        )
