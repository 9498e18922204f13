"""Small pieces that every part of the window uses."""

import html
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

from PySide6.QtCore import QLocale, QModelIndex, QPersistentModelIndex, QRect, QStringListModel, Qt
from PySide6.QtGui import QAction, QColor, QKeySequence, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QListView,
    QProgressBar,
    QVBoxLayout,
    QWidget,
)

from tfrdesk.core import numerals
from tfrdesk.core.errors import require
from tfrdesk.core.numerals import DecimalMark
from tfrdesk.core.progress import Progress
from tfrdesk.gui import theme
from tfrdesk.running.verdict import Level

Index: TypeAlias = QModelIndex | QPersistentModelIndex
_Widget = TypeVar("_Widget", bound=QWidget)
NO_PARENT = QModelIndex()
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
CENTRE = Qt.AlignmentFlag.AlignCenter


class Label(QLabel):
    """Shows text as it is, even text that looks like HTML."""

    def __init__(
        self, text: str = "", *, muted: bool = False, bold: bool = False, scale: float = 1
    ) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)
        self.setWordWrap(True)
        if muted:
            self.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        font = self.font()
        font.setBold(bold)
        font.setPointSizeF(font.pointSizeF() * scale)
        self.setFont(font)


class Banner(Label):
    """A message on a tinted strip. It hides while it has nothing to say."""

    def __init__(self) -> None:
        super().__init__()
        self.level = Level.GOOD
        self.setContentsMargins(12, 6, 10, 6)
        self.hide()

    def say(self, text: str, level: Level = Level.DOUBTFUL) -> None:
        self.level = level
        self.setText(text)
        self.setVisible(bool(text))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            for colours, width in (
                (theme.colours().tints, self.width()),
                (theme.colours().levels, 3),
            ):
                painter.setClipRect(0, 0, width, self.height())
                painter.setBrush(QColor(colours[self.level]))
                painter.drawRoundedRect(self.rect(), 5, 5)
        super().paintEvent(event)


class LongMenu(QComboBox):
    """A menu that opens at once and keeps its width, however many items it has."""

    def __init__(self, accessible_name: str) -> None:
        super().__init__(minimumContentsLength=20)
        self.setAccessibleName(accessible_name)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._items = QStringListModel(self)
        self._offered: tuple[str, ...] = ()
        self.setModel(self._items)
        self.setView(QListView(uniformItemSizes=True))

    def offer(self, items: tuple[str, ...]) -> None:
        """Refilling would close the menu under the user's pointer, so it takes a real change."""
        if items == self._offered:
            return
        self._offered = items
        self._items.setStringList(list(items))
        self.setCurrentIndex(0)
        longest = max(items, key=len, default="")
        self.setMinimumContentsLength(min(max(len(longest), 8), 20))
        self.view().setMinimumWidth(min(self.fontMetrics().horizontalAdvance(longest) + 40, 480))


def write(
    painter: QPainter,
    area: QRect,
    text: str,
    colour: str,
    side: Qt.AlignmentFlag = LEFT,
    bold: bool = False,
) -> None:
    """Paint one line of text, shortened if it doesn't fit."""
    font = painter.font()
    font.setBold(bold)
    painter.setFont(font)
    painter.setPen(QColor(colour))
    fitted = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, area.width())
    painter.drawText(area, side, fitted)


def named(widget: _Widget, name: str) -> _Widget:
    """Give a widget without a visible label the name that a screen reader speaks."""
    widget.setAccessibleName(name)
    return widget


def show_progress(bar: QProgressBar, stage: QLabel, progress: Progress) -> None:
    stage.setText(f"{progress.stage}…")
    bar.setUpdatesEnabled(False)  # Or it repaints at once, and with it all else that was waiting.
    bar.setMaximum(0 if progress.fraction is None else 100)
    bar.setValue(round(100 * (progress.fraction or 0)))
    bar.setUpdatesEnabled(True)


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is HTML, so make it HTML that shows the text as it is."""
    return f"<qt>{html.escape(text)}</qt>" if text else ""


def decimal_mark() -> DecimalMark:
    return "," if QLocale().decimalPoint() == "," else "."


def localised(number: str) -> str:
    """A number as the user's Excel would write it."""
    return number if decimal_mark() == "." else number.replace(",", "\u00a0").replace(".", ",")


def numbers_in(text: str) -> tuple[float, ...]:
    """A list that the user typed or pasted."""
    words = [word.strip(",") for word in text.replace("%", " ").replace(";", " ").split()]
    mark = numerals.evident_mark(words) or decimal_mark()
    for word in words:
        require(
            bool(numerals.plain_form(word, mark)),
            f"“{word}” is not a number. Put spaces between numbers.",
        )
    return tuple(float(numerals.stored_form(word, mark)) for word in words)


def action(
    owner: QWidget,
    text: str,
    effect: Callable[[], object],
    shortcut: QKeySequence.StandardKey | str = "",
    icon: str = "",
) -> QAction:
    result = QAction(text, owner)
    result.setShortcut(QKeySequence(shortcut))
    if icon:
        result.setIcon(theme.icon(icon))
    result.triggered.connect(lambda: effect())
    return result


def commit_typing() -> None:
    """Take in a half-typed cell or number, which a toolbar button or shortcut would skip."""
    if focused := QApplication.focusWidget():
        focused.clearFocus()
        if focused.isVisible() and not QApplication.focusWidget():
            focused.setFocus()


def column(*items: Any, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    """Widgets and layouts, top to bottom. None is a stretch; (item, n) takes n shares of room."""
    return _fill(QVBoxLayout(), items, margin, spacing)


def row(*items: Any, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    """As ``column``, from left to right."""
    return _fill(QHBoxLayout(), items, margin, spacing)


def holder(layout: QBoxLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def on_white(widget: _Widget) -> _Widget:
    """Sets the work apart from what surrounds it. In the dark theme, it is the darker ground."""
    widget.setBackgroundRole(QPalette.ColorRole.Base)
    widget.setAutoFillBackground(True)
    return widget


def _fill(layout: QBoxLayout, items: tuple[Any, ...], margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for entry in items:
        item, stretch = entry if isinstance(entry, tuple) else (entry, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QWidget):
            layout.addWidget(item, stretch)
        else:
            layout.addLayout(item, stretch)
    return layout
