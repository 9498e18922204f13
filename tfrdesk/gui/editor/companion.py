"""What stands beside the sheet, and shows what the selected row comes to."""

from PySide6.QtWidgets import QWidget

from tfrdesk.gui.document import Document
from tfrdesk.gui.editor.view import SheetView


class Companion(QWidget):
    """This one shows nothing. An analysis that has something to show makes a subclass."""

    def __init__(self, view: SheetView, document: Document) -> None:
        super().__init__()
        self.view, self.document = view, document
        self.pinned: QWidget | None = None
        """Columns that stay in sight, between the sheet and this."""

    def follow(self, typing: dict[tuple[int, int], str]) -> None:
        """The cursor, the scrolling or a cell has changed. ``typing`` isn't in the sheet yet."""
