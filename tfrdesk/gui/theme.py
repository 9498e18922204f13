"""Light and dark colours, and icons that follow them."""

import contextlib
from collections.abc import Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from string import Template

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
    hover: str
    line: str
    edge: str
    """Of what can be pressed or typed in."""
    text: str
    muted: str
    faint: str
    accent: str
    button: str
    lit: str
    """A filled button, under white text, and the same under the pointer."""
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

    @property
    def doubt(self) -> str:
        return self.levels[1]


_LIGHT = Colours(
    window="#f5f6f8",
    base="#ffffff",
    stripe="#f7f9fb",
    hover="#e8ebef",
    line="#dde1e6",
    edge="#c3c9d1",
    faint="#a2aab3",
    button="#0072b2",
    lit="#005f96",
    text="#1c2127",
    muted="#5c6670",
    accent="#0072b2",
    selection="#d6e9f7",
    contrast="#c85500",
    levels=("#00795a", "#9a6700", "#b3261e"),
    tints=("#e2f4ed", "#fff3d1", "#fde3e0"),
)
_DARK = Colours(
    window="#24282e",
    base="#1b1e23",
    stripe="#21252b",
    hover="#31363e",
    line="#3a4049",
    edge="#505863",
    faint="#69727d",
    button="#1579b8",
    lit="#1f8acc",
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
    apply_colours(name)
    template = Template((RESOURCES / "style.qss").read_text("utf-8"))
    sheet = template.substitute(vars(colours()), icons=(RESOURCES / "icons").as_posix())
    if sheet != _application().styleSheet():
        _application().setStyleSheet(sheet)


def apply_colours(name: str) -> None:
    """Enough to build the window with. Under the style sheet, that would take twice as long."""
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
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(chosen.faint))
    if chosen is not colours() or not _application().styleSheet():
        _application().setStyleSheet("")  # Under a style sheet, widgets keep the palette they had.
        _application().setPalette(palette)


def _application() -> QApplication:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    return application


def app_icon() -> QIcon:
    return QIcon(str(RESOURCES / "icons" / "app.svg"))


def icon(name: str, colour: str = "text") -> QIcon:
    """The colour is one of the theme's, by name, or else #rrggbb."""
    return QIcon(_ThemedIcon(name, colour))


class _ThemedIcon(QIconEngine):
    """Paints an outline icon in the theme's colour of the moment."""

    def __init__(self, name: str, colour: str) -> None:
        super().__init__()
        self._name, self._colour = name, colour
        self._svg = (RESOURCES / "icons" / f"{name}.svg").read_bytes()

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        colour = getattr(colours(), self._colour, self._colour)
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
        return _ThemedIcon(self._name, self._colour)
