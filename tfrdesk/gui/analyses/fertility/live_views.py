"""The live estimates: two columns pinned beside the counts, and the selected row's density."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QWidget

from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.model import classical
from tfrdesk.core.sheet import NAME
from tfrdesk.gui import theme, widgets
from tfrdesk.gui.analyses.fertility.density import MARKED_PERCENTILES, mark_itfr, mark_percentiles
from tfrdesk.gui.analyses.fertility.live import MOST_TO_POOL, LiveEstimates
from tfrdesk.gui.editor.view import SheetView
from tfrdesk.gui.grid import Grid
from tfrdesk.gui.plots.base import Plot
from tfrdesk.gui.widgets import NO_PARENT, Index

_Role = Qt.ItemDataRole
_TITLES = ("TFR\n(live)", "80%\ninterval")


class _LiveModel(QAbstractTableModel):
    def __init__(self, view: SheetView, live: LiveEstimates) -> None:
        super().__init__(view)
        self._counts, self._live = view.cells, live
        self._bold = QFont()
        self._bold.setBold(True)
        view.cells.rowsAboutToBeInserted.connect(self.beginInsertRows)
        view.cells.rowsInserted.connect(lambda: self.endInsertRows())
        view.cells.rowsAboutToBeRemoved.connect(self.beginRemoveRows)
        view.cells.rowsRemoved.connect(lambda: self.endRemoveRows())
        view.cells.modelAboutToBeReset.connect(self.beginResetModel)
        view.cells.modelReset.connect(self.endResetModel)

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return self._counts.rowCount(parent)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(_TITLES)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if role == _Role.DisplayRole:
            place, known = self._live.place_of(index.row()), self._live.estimates
            if place is None or known is None:
                return ""
            low, median, high = known.points[:, place]
            return widgets.localised(f"{low:.2f}–{high:.2f}" if index.column() else f"{median:.2f}")
        if role == _Role.ForegroundRole:
            return QColor(
                theme.colours().muted if self._live.work.is_busy else theme.colours().accent
            )
        if role == _Role.FontRole and not index.column():
            return self._bold
        return widgets.RIGHT if role == _Role.TextAlignmentRole else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return None
        tip = "The exact posterior under the present priors, worked out as you edit."
        answers: dict[int, str] = {_Role.DisplayRole: _TITLES[section], _Role.ToolTipRole: tip}
        return answers.get(role)


class LiveColumns(Grid):
    def __init__(self, view: SheetView, live: LiveEstimates) -> None:
        super().__init__("Live estimates")
        self.setModel(_LiveModel(view, live))
        self.verticalHeader().hide()
        self.setStyleSheet(view.styleSheet())
        self.setSelectionMode(Grid.SelectionMode.NoSelection)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        view.verticalScrollBar().valueChanged.connect(self.verticalScrollBar().setValue)
        self.verticalScrollBar().actionTriggered.connect(
            lambda: view.verticalScrollBar().setValue(self.verticalScrollBar().sliderPosition())
        )
        self.verticalScrollBar().rangeChanged.connect(
            lambda: self.verticalScrollBar().setValue(view.verticalScrollBar().value())
        )
        self.fit_column(0, ["00.00"], padding=10)
        self.fit_column(1, ["0.00–00.00"], padding=8)
        bar = self.verticalScrollBar().sizeHint().width()
        self.setFixedWidth(self.horizontalHeader().length() + bar + 2 * self.frameWidth())
        self.clicked.connect(
            lambda index: view.go_to(index.row(), max(view.currentIndex().column(), 0))
        )
        live.changed.connect(self.viewport().update)


class LiveDensity(QWidget):
    def __init__(self, view: SheetView, live: LiveEstimates) -> None:
        super().__init__()
        self._view, self._live = view, live
        self.title, self.caption = widgets.Label(bold=True), widgets.Label(muted=True)
        self.plot = Plot("Live posterior density", "TFR", "", self._draw)
        self.plot.hideAxis("left")
        self.plot.getAxis("bottom").setTickDensity(0.9)  # It is narrow.
        self.setLayout(widgets.column(self.title, (self.plot, 1), self.caption, spacing=4))
        live.changed.connect(self.plot.refresh)
        view.selectionModel().currentRowChanged.connect(self.plot.refresh)

    def _draw(self, plot: Plot) -> None:
        number = self._view.currentIndex().row()
        place, known = self._live.place_of(number), self._live.estimates
        self.title.setText(self._view.cells.row(number)[NAME][:40] or "Estimate")
        if place is None or known is None:
            too_many = f"Over {MOST_TO_POOL:,} pooled rows: press Run."
            self.caption.setText(
                too_many if self._live.has_too_many_to_pool else "Pick a row with all its counts."
            )
            return
        x, y = known.posterior.density(place)
        self.plot.heading = f"{self.title.text()}: TFR"
        plot.add_density(x, y, headroom=1.3)
        mark_percentiles(
            plot, x, y, known.posterior.points(MARKED_PERCENTILES, place), labelled=False
        )
        if numbers := counts.children_and_women(known.spec.counts.row(number)):
            mark_itfr(plot, x, y, classical.implied_tfr(*numbers))
        self.caption.setText("Shaded: 50% and 80%")
