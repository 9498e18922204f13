"""The rows' numbers, each with its Use box, since that column is far to the right."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QMouseEvent, QPainter
from PySide6.QtWidgets import (
    QAbstractButton,
    QHeaderView,
    QLabel,
    QStyle,
    QStyleOptionButton,
    QTableView,
)

from tfrdesk.core.form import USE_FIELD
from tfrdesk.gui import widgets
from tfrdesk.gui.editor.model import SheetModel

_TICK = Qt.ItemDataRole.CheckStateRole
_MARGIN = 4


class RowHeader(QHeaderView):
    def __init__(self, view: QTableView, cells: SheetModel) -> None:
        super().__init__(Qt.Orientation.Vertical, view)
        self._cells, plain = cells, view.verticalHeader()
        self.setSectionsClickable(True)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setMinimumSectionSize(plain.minimumSectionSize())
        self.setDefaultSectionSize(plain.defaultSectionSize())
        cells.dataChanged.connect(lambda: self.viewport().update())
        if corner := view.findChild(QAbstractButton):
            title = QLabel(USE_FIELD.title, alignment=widgets.RIGHT)
            corner.setLayout(widgets.row(title, margin=2))

    def box_of(self, row: int) -> QRect:
        side = self._side()
        top = self.sectionViewportPosition(row) + (self.sectionSize(row) - side) // 2
        return QRect(self.width() - side - _MARGIN, top, side, side)

    def sizeHint(self) -> QSize:
        return super().sizeHint() + QSize(self._side() + _MARGIN, 0)

    def paintSection(self, painter: QPainter, rect: QRect, row: int) -> None:
        painter.save()
        super().paintSection(painter, rect, row)
        painter.restore()
        if (tick := self._tick(row)) is not None:
            box, state = QStyleOptionButton(), QStyle.StateFlag
            box.rect, box.palette = self.box_of(row), self.palette()
            box.state = state.State_On if tick == Qt.CheckState.Checked else state.State_Off
            box.state |= state.State_Enabled
            self.style().drawPrimitive(
                QStyle.PrimitiveElement.PE_IndicatorCheckBox, box, painter, self
            )

    def mousePressEvent(self, event: QMouseEvent) -> None:
        place = event.position().toPoint()
        row = self.logicalIndexAt(place)
        is_on_a_box = self._tick(row) is not None and self.box_of(row).contains(place)
        if is_on_a_box and event.button() == Qt.MouseButton.LeftButton:
            is_used = self._tick(row) == Qt.CheckState.Checked
            tick = Qt.CheckState.Unchecked if is_used else Qt.CheckState.Checked
            self._cells.setData(self._cells.index(row, self._cells.form.use_column), tick, _TICK)
        else:
            super().mousePressEvent(event)

    def _side(self) -> int:
        return self.style().pixelMetric(QStyle.PixelMetric.PM_IndicatorWidth)

    def _tick(self, row: int) -> Qt.CheckState | None:
        tick: Qt.CheckState | None = self._cells.index(row, self._cells.form.use_column).data(_TICK)
        return None if tick is None else Qt.CheckState(tick)
