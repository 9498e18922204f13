"""The look that the editor and the result tables share, and copying from either."""

import csv
import io
from collections.abc import Iterable, Sequence

from PySide6.QtCore import QAbstractItemModel, QItemSelectionModel, QItemSelectionRange, Qt
from PySide6.QtWidgets import QHeaderView, QTableView

from tfrdesk.core import csv_text

_ROWS_TO_MEASURE = 200
_WIDEST_COLUMN = 260


class Grid(QTableView):
    def __init__(self, accessible_name: str) -> None:
        super().__init__()
        self.setAccessibleName(accessible_name)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        rows = self.verticalHeader()
        rows.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        rows.setMinimumSectionSize(10)
        rows.setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setHighlightSections(False)
        rows.setHighlightSections(False)

    def setModel(self, model: QAbstractItemModel | None) -> None:
        super().setModel(model)
        # A header asks whether its whole column is selected cell by cell, which can take seconds.
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setSelectionModel(QItemSelectionModel(self.model(), header))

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


def _covered(spans: Iterable[tuple[int, int]]) -> list[int]:
    return sorted({place for first, last in spans for place in range(first, last + 1)})


def as_block(rows: Iterable[Sequence[str]]) -> str:
    """Cells as a spreadsheet expects them on the clipboard."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter="\t", lineterminator="\n")
    writer.writerows(map(csv_text.guard, row) for row in rows)
    return text.getvalue()
