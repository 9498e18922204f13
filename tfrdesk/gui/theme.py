"""Light and dark colours, and icons that follow them."""

import contextlib
from collections.abc import Iterator
from contextvars import ContextVar
from dataclasses import dataclass

from PySide6.QtCore import QPoint, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QIconEngine, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from tfrdesk.core.locations import RESOURCES
from tfrdesk.results.figures.figure import SERIES

THEMES = ("System", "Light", "Dark")


@dataclass(frozen=True)
class Colours:
    window: str
    base: str
    stripe: str
    line: str
    text: str
    muted: str
    accent: str
    selection: str
    contrast: str
    """Stands out beside the accent, for colour-blind readers too."""
    levels: tuple[str, str, str]
    """Good, doubtful, bad."""
    tints: tuple[str, str, str]
    """Backgrounds for the same three."""

    @property
    def flag(self) -> str:
        return self.levels[2]


_LIGHT = Colours(
    window="#f3f4f6",
    base="#ffffff",
    stripe="#f7f9fb",
    line="#d5d9de",
    text="#1c2127",
    muted="#5c6670",
    accent="#0072b2",
    selection="#cfe5f5",
    contrast="#c85500",
    levels=("#00795a", "#9a6700", "#b3261e"),
    tints=("#e2f4ed", "#fff3d1", "#fde3e0"),
)
_DARK = Colours(
    window="#262a30",
    base="#1b1e23",
    stripe="#21252b",
    line="#414750",
    text="#e6e9ed",
    muted="#a2abb5",
    accent="#56b4e9",
    selection="#24506e",
    contrast="#f0a040",
    levels=("#4cc9a0", "#e8bd50", "#ff8f85"),
    tints=("#1b3a31", "#43391a", "#4d2624"),
)


_on_paper: ContextVar[bool] = ContextVar("on_paper", default=False)


@contextlib.contextmanager
def on_paper() -> Iterator[None]:
    """Whatever is drawn meanwhile takes the light colours."""
    token = _on_paper.set(True)
    try:
        yield
    finally:
        _on_paper.reset(token)


def colours() -> Colours:
    if _on_paper.get():
        return _LIGHT
    return _DARK if QApplication.palette().window().color().lightness() < 128 else _LIGHT


def line_width(points: float) -> float:
    """A plot's pens are measured in the screen's own pixels, however fine those are."""
    screen = QApplication.primaryScreen()
    return points if _on_paper.get() else points * screen.devicePixelRatio()


def series_colour(number: int, alpha: int = 255) -> QColor:
    return faded(SERIES[number % len(SERIES)], alpha)


def faded(colour: str, alpha: int) -> QColor:
    result = QColor(colour)
    result.setAlpha(alpha)
    return result


def apply_theme(name: str) -> None:
    schemes = {"Light": Qt.ColorScheme.Light, "Dark": Qt.ColorScheme.Dark}
    hints = QApplication.styleHints()
    hints.setColorScheme(schemes.get(name, Qt.ColorScheme.Unknown))
    chosen = _DARK if schemes.get(name, hints.colorScheme()) == Qt.ColorScheme.Dark else _LIGHT
    role = QPalette.ColorRole
    palette = QPalette(QColor(chosen.window), QColor(chosen.window))
    texts = (role.Text, role.WindowText, role.ButtonText, role.HighlightedText, role.ToolTipText)
    for colour, roles in [
        (chosen.base, (role.Base, role.ToolTipBase)),
        (chosen.stripe, (role.AlternateBase,)),
        (chosen.line, (role.Mid,)),
        (chosen.text, texts),
        (chosen.muted, (role.PlaceholderText,)),
        (chosen.accent, (role.Accent, role.Link)),
        (chosen.selection, (role.Highlight,)),
    ]:
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, faded(chosen.muted, 150))
    QApplication.setPalette(palette)
    for widget in QApplication.allWidgets():
        if sheet := widget.styleSheet():  # It keeps the colours that it was set under.
            widget.setStyleSheet("")
            widget.setStyleSheet(sheet)


def app_icon() -> QIcon:
    return QIcon(str(RESOURCES / "icons" / "app.svg"))


def icon(name: str, accent: bool = False) -> QIcon:
    return QIcon(_ThemedIcon(name, accent))


class _ThemedIcon(QIconEngine):
    """Paints an outline icon in the theme's colour of the moment."""

    def __init__(self, name: str, accent: bool) -> None:
        super().__init__()
        self._name, self._accent = name, accent
        self._svg = (RESOURCES / "icons" / f"{name}.svg").read_bytes()

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        colour = colours().accent if self._accent else colours().text
        painter.save()
        painter.setOpacity(0.3 if mode == QIcon.Mode.Disabled else 1)
        renderer = QSvgRenderer(self._svg.replace(b"currentColor", colour.encode()))
        renderer.render(painter, QRectF(rect))
        painter.restore()

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        pixmap = QPixmap(size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            self.paint(painter, QRect(QPoint(), size), mode, state)
        return pixmap

    def clone(self) -> QIconEngine:
        return _ThemedIcon(self._name, self._accent)
