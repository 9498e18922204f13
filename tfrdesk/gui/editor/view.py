"""The grid in which a sheet is edited."""

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QPoint, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPolygon
from PySide6.QtWidgets import QLineEdit, QStyleOptionViewItem, QWidget

from tfrdesk.core.sheet import NAME
from tfrdesk.gui import theme
from tfrdesk.gui.document import Document
from tfrdesk.gui.editor.keys import ExcelKeysDelegate, ExcelKeysGrid
from tfrdesk.gui.editor.model import SheetModel
from tfrdesk.gui.editor.row_header import RowHeader
from tfrdesk.gui.widgets import Index

_ROOMY_CELLS = {
    "name": "Name of an area",
    "year": "0000",
    "q5": "0.000000",
    "use": "Use",
    "sex": "",
    "is_sum": "",
    "flags": "A few words of doubt",
}
"""Columns start wide enough for what is likely to be typed, and the rest for six digits."""


class SheetView(ExcelKeysGrid):
    typed = Signal(object)
    """The cell being typed in, with its text so far; nothing once the typing has ended."""

    def __init__(self, document: Document) -> None:
        super().__init__("")
        self._document = document
        self.cells = SheetModel(document)
        self.setVerticalHeader(RowHeader(self, self.cells))
        self.setModel(self.cells)
        self.setItemDelegate(_CornerMarks(self))
        self.freeze(NAME + 1)
        self.fit_columns()
        self.cells.modelReset.connect(self.fit_columns)

    def is_filled(self, row: int, column: int) -> bool:
        return 0 <= column < self.cells.form.use_column and bool(
            self._document.sheet.row(row)[column]
        )

    def last_filled_row(self) -> int:
        return len(self._document.sheet.rows) - 1

    def fit_columns(self) -> None:
        form, rows = self.cells.form, self._document.sheet.rows[:200]
        self.setAccessibleName(form.title)
        for column, field in enumerate(form.fields):
            roomy = _ROOMY_CELLS.get(field.key, "000000")
            self.fit_column(column, (roomy, *(row[column] for row in rows)), padding=8)
        self.fit_column(self.cells.derived_column, ["000.00"], padding=8)

    def select_block(self, top: int, left: int, bottom: int, right: int) -> None:
        self.go_to(top, left)
        block = QItemSelection(self.cells.index(top, left), self.cells.index(bottom, right))
        self.selectionModel().select(block, QItemSelectionModel.SelectionFlag.ClearAndSelect)


class _CornerMarks(ExcelKeysDelegate):
    """Marks a cell by shape as well as colour, and even while it is selected."""

    def __init__(self, view: SheetView) -> None:
        super().__init__(view)
        self._cells, self._typed = view.cells, view.typed
        self.closeEditor.connect(lambda: self._typed.emit({}))

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        self._grid.scrollTo(index)  # Or it might open under the names that stay in view.
        editor, cell = QLineEdit(parent, frame=False), (index.row(), index.column())
        editor.textEdited.connect(lambda text: self._typed.emit({cell: text}))
        return editor

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if remark := self._cells.remark_on(self._cells.row(index.row()), index.column()):
            corner = option.rect.topLeft()
            painter.save()
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(theme.colours().levels[remark.level]))
            painter.drawPolygon(QPolygon([corner, corner + QPoint(8, 0), corner + QPoint(0, 8)]))
            painter.restore()
