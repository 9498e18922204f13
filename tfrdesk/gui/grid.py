"""The look that the editor and the result tables share, and copying from either."""

import csv
import io
from collections.abc import Iterable, Sequence

from PySide6.QtCore import QAbstractItemModel, QItemSelectionModel, QItemSelectionRange, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from tfrdesk.core import csv_text
from tfrdesk.gui.widgets import Index

_ROWS_TO_MEASURE = 200
_WIDEST_COLUMN = 260


class Grid(QTableView):
    def __init__(self, accessible_name: str) -> None:
        super().__init__()
        self._frozen: _FrozenColumns | None = None
        self.setAccessibleName(accessible_name)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        rows = self.verticalHeader()
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        rows.setMinimumSectionSize(10)
        rows.setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.horizontalHeader().setHighlightSections(False)
        rows.setHighlightSections(False)

    def setModel(self, model: QAbstractItemModel | None) -> None:
        super().setModel(model)
        # A header asks whether its whole column is selected cell by cell, which can take seconds.
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setSelectionModel(QItemSelectionModel(self.model(), header))

    def freeze(self, count: int) -> None:
        """Keep the first columns in view while the rest scroll sideways."""
        self._frozen = self._frozen or _FrozenColumns(self)
        self._frozen.count = count
        self._frozen.place()

    def updateGeometries(self) -> None:
        super().updateGeometries()
        if self._frozen:
            self._frozen.place()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        # A style sheet makes these see-through, and Qt would then paint every cell at each step.
        for view in (self, self.verticalHeader()):
            view.viewport().setAutoFillBackground(True)
        super().scrollContentsBy(dx, dy)

    def scrollTo(
        self, index: Index, hint: QTableView.ScrollHint = QTableView.ScrollHint.EnsureVisible
    ) -> None:
        across = self.horizontalScrollBar()
        before = across.value()
        super().scrollTo(index, hint)
        if not (self._frozen and index.isValid() and (covered := self._frozen.wanted_width())):
            return
        if index.column() >= self._frozen.count:
            across.setValue(across.value() - max(covered - self.visualRect(index).left(), 0))
        else:  # A cell is edited in its own place.
            across.setValue(0 if index.flags() & Qt.ItemFlag.ItemIsEditable else before)

    def fit_column(self, column: int, texts: Iterable[str], padding: int = 14) -> None:
        """Much quicker than Qt's own fitting, which asks the model for every role of every cell."""
        title = str(self.model().headerData(column, Qt.Orientation.Horizontal))
        some = [text for text, _ in zip(texts, range(_ROWS_TO_MEASURE), strict=False)]
        longest = [*title.split("\n"), *sorted(some, key=len)[-3:]]
        width = max(map(self.fontMetrics().horizontalAdvance, longest)) + padding
        self.setColumnWidth(column, min(width, _WIDEST_COLUMN))

    def selected_blocks(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [selection.at(place) for place in range(selection.count())]

    def selected_rows(self) -> list[int]:
        return _covered((block.top(), block.bottom()) for block in self.selected_blocks())

    def selected_columns(self) -> list[int]:
        return _covered((block.left(), block.right()) for block in self.selected_blocks())


class _FrozenColumns(Grid):
    """Lies over a grid's left edge once that has scrolled, with the same cells and selection."""

    def __init__(self, grid: Grid) -> None:
        super().__init__("Names")
        self._grid, self.count = grid, 0
        self.setParent(grid)
        self.setObjectName("frozen")
        self.setModel(grid.model())
        heading = self.horizontalHeader()
        own = heading.selectionModel()
        self.setSelectionModel(grid.selectionModel())
        heading.setSelectionModel(own)
        heading.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().hide()
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAutoScroll(False)
        self.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.setShowGrid(grid.showGrid())
        self.setAlternatingRowColors(grid.alternatingRowColors())
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        if grid.isSortingEnabled():
            heading.sectionClicked.connect(self._sort)
        self.pressed.connect(grid.scrollTo)
        grid.horizontalScrollBar().valueChanged.connect(self.place)
        grid.verticalScrollBar().valueChanged.connect(self._follow)
        self.verticalScrollBar().rangeChanged.connect(self._follow)

    def wanted_width(self) -> int:
        """Nothing, if the columns would leave too little room for the rest."""
        width = sum(map(self._grid.columnWidth, range(self.count)))
        return width if width < 0.6 * self._grid.viewport().width() else 0

    def place(self) -> None:
        grid, width = self._grid, self.wanted_width()
        is_wanted = bool(width and grid.horizontalScrollBar().value())
        if is_wanted:
            for column in range(self.count):
                self.setColumnWidth(column, grid.columnWidth(column))
            heading = grid.horizontalHeader().height()
            self.horizontalHeader().setFixedHeight(heading)
            cells = grid.viewport().geometry()
            self.setGeometry(cells.x(), cells.y() - heading, width + 1, cells.height() + heading)
            self._follow()
        self.setVisible(is_wanted)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._grid.wheelEvent(event)

    def _follow(self) -> None:
        self.verticalScrollBar().setValue(self._grid.verticalScrollBar().value())

    def _sort(self, column: int) -> None:
        heading, order = self._grid.horizontalHeader(), Qt.SortOrder
        is_rising = (heading.sortIndicatorSection(), heading.sortIndicatorOrder()) == (
            column,
            order.AscendingOrder,
        )
        self._grid.sortByColumn(
            column, order.DescendingOrder if is_rising else order.AscendingOrder
        )


def _covered(spans: Iterable[tuple[int, int]]) -> list[int]:
    return sorted({place for first, last in spans for place in range(first, last + 1)})


def as_block(rows: Iterable[Sequence[str]]) -> str:
    """Cells as a spreadsheet expects them on the clipboard."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerows(map(csv_text.guard, row) for row in rows)
    return text.getvalue()
