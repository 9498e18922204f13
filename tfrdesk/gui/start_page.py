"""What the window shows until a project is open."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QBoxLayout, QLabel, QWidget

from tfrdesk.analyses.samples import SAMPLES
from tfrdesk.gui import theme, widgets
from tfrdesk.gui.commands.files import FileCommands
from tfrdesk.gui.commands.imports import ImportCommands
from tfrdesk.gui.preferences import Preferences
from tfrdesk.version import APP_NAME, PURPOSE

_RECENT_SHOWN = 3


class StartPage(QWidget):
    def __init__(
        self, files: FileCommands, imports: ImportCommands, preferences: Preferences
    ) -> None:
        super().__init__()
        self._files, self._preferences = files, preferences
        logo = QLabel()
        logo.setPixmap(theme.app_icon().pixmap(64, 64))
        name = widgets.Label(APP_NAME, bold=True, scale=2.2)
        heading = widgets.column(name, widgets.Label(PURPOSE, muted=True, scale=1.15), spacing=0)
        samples = [
            Card("sample", each.title, each.summary, partial(files.open, each.path))
            for each in SAMPLES
        ]
        as_it_is = "A download as it is, or drop one on this window"
        own = [
            Card("new", "New project", "Type your data, or paste them from Excel", files.new),
            Card("import", "Import a file…", as_it_is, imports.choose_and_start),
            Card(
                "open",
                "Open a project…",
                "Carry on with work that you saved",
                files.choose_and_open,
            ),
        ]
        self._recent = widgets.column(spacing=8)
        try_one = widgets.column(_heading("Try a sample"), *samples, None, spacing=8)
        yours = widgets.column(
            _heading("Your own data"),
            *own,
            _heading("Recent projects"),
            self._recent,
            None,
            spacing=8,
        )
        top = widgets.row(logo, (heading, 1), spacing=16)
        body = widgets.holder(
            widgets.column(top, widgets.row((try_one, 7), (yours, 5), spacing=32))
        )
        body.setMaximumWidth(1080)
        self.setLayout(widgets.column(None, widgets.row(None, (body, 20), None), None, margin=16))
        files.recent_changed.connect(self._list_recent)
        self._list_recent()

    def _list_recent(self) -> None:
        _empty(self._recent)
        recent = self._preferences.recent_projects[:_RECENT_SHOWN]
        for path in recent:
            self._recent.addWidget(
                Card("recent", path.stem, str(path.parent), partial(self._files.open, path))
            )
        if not recent:
            self._recent.addWidget(widgets.Label("Projects that you save appear here.", muted=True))


def _heading(text: str) -> QWidget:
    label = widgets.Label(text, bold=True, scale=1.15)
    label.setContentsMargins(0, 18, 0, 2)
    return label


def _empty(layout: QBoxLayout) -> None:
    while item := layout.takeAt(0):
        if widget := item.widget():
            widget.deleteLater()


class Card(QAbstractButton):
    def __init__(self, icon: str, title: str, detail: str, effect: Callable[[], object]) -> None:
        super().__init__()
        self._icon = theme.icon(icon, "accent")
        self.setAccessibleName(title)
        self.setAccessibleDescription(detail)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.clicked.connect(lambda: effect())

    def sizeHint(self) -> QSize:
        return QSize(200, 2 * self.fontMetrics().height() + 30)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, line = theme.colours(), self.fontMetrics().height()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            is_lit = self.underMouse() or self.hasFocus()
            painter.setPen(QColor(colours.accent if is_lit else colours.line))
            painter.setBrush(QColor(colours.base))
            painter.drawRoundedRect(self.rect().toRectF().adjusted(0.5, 0.5, -0.5, -0.5), 8, 8)
            tile = QRect(12, self.height() // 2 - 17, 34, 34)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.faded(colours.accent, 30))
            painter.drawRoundedRect(tile, 7, 7)
            self._icon.paint(painter, tile.adjusted(7, 7, -7, -7))
            area = self.rect().adjusted(58, 13, -12, -17 - line)
            widgets.write(painter, area, self.accessibleName(), colours.text, bold=True)
            area.translate(0, line + 4)
            widgets.write(painter, area, self.accessibleDescription(), colours.muted)
