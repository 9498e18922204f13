"""The grid of counts."""

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPoint, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPolygon
from PySide6.QtWidgets import QLineEdit, QStyleOptionViewItem, QWidget

from tfrdesk.fertility import counts
from tfrdesk.gui import theme
from tfrdesk.gui.document import Document
from tfrdesk.gui.editor.keys import ExcelKeysDelegate, ExcelKeysGrid
from tfrdesk.gui.editor.model import ITFR_COLUMN, CountsModel, remark_on
from tfrdesk.gui.widgets import Index

_ROOMY_ROW = (
    "000000",
    "Name of an area",
    "0000",
    *["000000"] * 8,
    "0.000000",
    *["0.000"] * 3,
    "Use",
)


class CountsView(ExcelKeysGrid):
    typed = Signal(object)
    """The cell being typed in, with its text so far; nothing once the typing has ended."""

    def __init__(self, document: Document) -> None:
        super().__init__("Counts of children and women")
        self._document = document
        self.counts = CountsModel(document)
        self.setModel(self.counts)
        self.setItemDelegate(_CornerMarks(self))
        self.fit_columns()

    def is_filled(self, row: int, column: int) -> bool:
        return 0 <= column < counts.USE and bool(self._document.project.counts.row(row)[column])

    def last_filled_row(self) -> int:
        return len(self._document.project.counts.rows) - 1

    def fit_columns(self) -> None:
        rows = [_ROOMY_ROW, *self._document.project.counts.rows[:200]]
        for column in range(ITFR_COLUMN):
            self.fit_column(column, (row[column] for row in rows), padding=8)
        self.fit_column(ITFR_COLUMN, ["00.00"], padding=8)

    def select_block(self, top: int, left: int, bottom: int, right: int) -> None:
        self.go_to(top, left)
        block = QItemSelection(self.counts.index(top, left), self.counts.index(bottom, right))
        self.selectionModel().select(block, QItemSelectionModel.SelectionFlag.ClearAndSelect)


class _CornerMarks(ExcelKeysDelegate):
    """Marks a cell by shape as well as colour, and even while it is selected."""

    def __init__(self, view: CountsView) -> None:
        super().__init__(view)
        self._counts, self._typed = view.counts, view.typed
        self.closeEditor.connect(lambda: self._typed.emit({}))

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor, cell = QLineEdit(parent, frame=False), (index.row(), index.column())
        editor.textEdited.connect(lambda text: self._typed.emit({cell: text}))
        return editor

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if remark := remark_on(self._counts.row(index.row()), index.column()):
            corner = option.rect.topLeft()
            painter.save()
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme.colours().levels[remark.level]))
            painter.drawPolygon(QPolygon([corner, corner + QPoint(8, 0), corner + QPoint(0, 8)]))
            painter.restore()
