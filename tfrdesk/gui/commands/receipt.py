"""In the status bar after an export: buttons that open the file, or its folder."""

from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QPushButton, QWidget

from tfrdesk.gui import dialogs, widgets


class Receipt(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._place = Path()
        self.open, self.show_in_folder = QPushButton("Open"), QPushButton("Show in folder")
        self.open.clicked.connect(lambda: self._launch(self._place))
        self.show_in_folder.clicked.connect(lambda: self._launch(self._place.parent))
        self.setLayout(widgets.row(self.open, self.show_in_folder))
        self.hide()

    def offer(self, place: Path) -> None:
        self._place = place.absolute()
        self.setToolTip(widgets.tooltip(str(self._place)))
        self.show()

    def _launch(self, place: Path) -> None:
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(place)):
            dialogs.show_error(self.window(), "No program could open it.", str(place))
