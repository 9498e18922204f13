"""Pages as a PDF file. Qt has the fonts for every script, and draws the figures as vectors."""

import sys
from collections.abc import Sequence
from itertools import accumulate, repeat, takewhile
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
)
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from tfrdesk.core import files
from tfrdesk.core.progress import Progress, Report, ignore
from tfrdesk.results.pages import MOST_ROWS, Block, Pages, Picture
from tfrdesk.results.table import Table
from tfrdesk.version import APP_NAME, VERSION

_DOTS_PER_INCH = 96
_INK, _MUTED, _NAVY, _STRIPE, _FLAGGED = "#1c2127", "#5c6670", "#1f4e79", "#f3f5f8", "#fff3d1"
_PADDING, _FOOTER, _ROOM_UNDER_A_HEADING = 4, 24, 130
_WRAPPED = Qt.TextFlag.TextWordWrap | Qt.AlignmentFlag.AlignTop


class _Style(NamedTuple):
    pixels: int
    colour: str = _INK
    is_bold: bool = False
    tint: str = ""
    space_above: int = 2


_STYLES = {
    "title": _Style(24, _NAVY, True),
    "heading": _Style(16, _NAVY, True, space_above=14),
    "alarm": _Style(13, "#b3261e", True, "#fde3e0", 4),
    "flag": _Style(12, tint=_FLAGGED, space_above=4),
    "lead": _Style(14, space_above=6),
    "plain": _Style(12),
    "muted": _Style(11, _MUTED, space_above=0),
}
_CELL, _HEADING_CELL = _Style(10), _Style(10, "#ffffff", True)
_application: list[QApplication] = []


def write_pdf(pages: Pages, path: Path, report: Report = ignore) -> None:
    if QApplication.instance() is None:
        # Qt allows one application, so it is of the kind that a caller's widgets could use.
        # Elsewhere the offscreen platform finds no fonts, and there is always a display.
        platform = ["-platform", "offscreen"] if sys.platform == "linux" else []
        _application.append(QApplication(["tfrdesk", *platform]))
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(pages.title)
    writer.setCreator(f"{APP_NAME} {VERSION}")
    writer.setResolution(_DOTS_PER_INCH)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(16, 16, 16, 10), QPageLayout.Unit.Millimeter)
    with QPainter(writer) as painter:
        paper = _Paper(writer, painter, pages.fits_a_page)
        for number, block in enumerate(pages.blocks):
            report(Progress("Writing the PDF", number / len(pages.blocks)))
            paper.add(block, pages.blocks[number + 1 : number + 20])
    with files.replacing(path) as file:
        file.write(buffer.data().data())


def _font(style: _Style) -> QFont:
    font = QFont()
    font.setPixelSize(style.pixels)
    font.setBold(style.is_bold)
    return font


class _Paper:
    """Fills each page from the top."""

    def __init__(self, writer: QPdfWriter, painter: QPainter, fits_a_page: bool) -> None:
        self._writer, self._painter, self._fits_a_page = writer, painter, fits_a_page
        self._width, self._bottom = writer.width(), writer.height() - _FOOTER
        self._page, self._y = 0, 0.0

    def add(self, block: Block, following: Sequence[Block]) -> None:
        if isinstance(block, Picture):
            self._picture(block, following)
        elif isinstance(block, Table):
            self._table(block)
        else:
            if block.kind == "title":
                self._turn()
            elif block.kind == "heading":
                is_over_picture = isinstance(next(iter(following), None), Picture)
                self._make_room(self._bottom / 2 if is_over_picture else _ROOM_UNDER_A_HEADING)
            self._text(block.text, _STYLES[block.kind])

    def _turn(self) -> None:
        if self._page:
            self._writer.newPage()
        self._page, self._y = self._page + 1, 0
        footer = QRectF(0, self._bottom + _PADDING, self._width, _FOOTER)
        self._write(footer, str(self._page), _STYLES["muted"], Qt.AlignmentFlag.AlignRight)

    def _make_room(self, height: float) -> None:
        if self._y and self._y + height > self._bottom:
            self._turn()

    def _height(self, text: str, style: _Style, width: float) -> float:
        room = QRectF(0, 0, width - 2 * _PADDING, self._bottom)
        metrics = QFontMetricsF(_font(style), self._writer)
        return metrics.boundingRect(room, _WRAPPED, text).height() + _PADDING

    def _write(
        self,
        area: QRectF,
        text: str,
        style: _Style,
        side: Qt.AlignmentFlag = Qt.AlignmentFlag.AlignLeft,
    ) -> None:
        self._painter.setFont(_font(style))
        self._painter.setPen(QColor(style.colour))
        self._painter.drawText(
            area.adjusted(_PADDING, _PADDING / 2, -_PADDING, 0), _WRAPPED | side, text
        )

    def _text(self, text: str, style: _Style) -> None:
        height = self._height(text, style, self._width)
        self._make_room(style.space_above + height)
        area = QRectF(0, self._y + style.space_above, self._width, height)
        if style.tint:
            self._painter.fillRect(area, QColor(style.tint))
        self._write(area, text, style)
        self._y = area.bottom()

    def _picture(self, picture: Picture, following: Sequence[Block]) -> None:
        renderer, title = (
            QSvgRenderer(picture.svg.encode("utf-8", "replace")),
            _Style(12, _INK, True, space_above=10),
        )
        aspect = renderer.viewBoxF().width() / renderer.viewBoxF().height()
        words = 10 + self._height(picture.title, title, self._width)
        words += self._height(picture.caption, _STYLES["muted"], self._width)
        height = min(self._width / aspect, self._bottom / 2 - words - 25)
        if self._fits_a_page:
            count = 1 + len(list(takewhile(lambda each: isinstance(each, Picture), following)))
            height = max(min(height, (self._bottom - self._y - 60) / count - words), 100)
        self._make_room(words + height)
        self._text(picture.title, title)
        self._text(picture.caption, _STYLES["muted"])
        self._painter.save()
        renderer.render(self._painter, QRectF(0, self._y, height * aspect, height))
        self._painter.restore()
        self._y += height

    def _table(self, table: Table) -> None:
        columns, flagged = table.filled_columns, table.flagged_rows
        rows = [[it.text(row) for it in columns] for row in range(min(len(table), MOST_ROWS))]
        titles = [column.title for column in columns]
        widths = self._widths([[max(title.split() or [""], key=len) for title in titles], *rows])
        sides = [
            Qt.AlignmentFlag.AlignLeft if it.decimals is None else Qt.AlignmentFlag.AlignRight
            for it in columns
        ]

        def height_of(texts: list[str], style: _Style) -> float:
            return max(map(self._height, texts, repeat(style), widths))

        def draw(texts: list[str], style: _Style, tint: str, height: float) -> None:
            self._painter.fillRect(QRectF(0, self._y, sum(widths), height), QColor(tint))
            for left, width, text, side in zip(
                accumulate([0, *widths]), widths, texts, sides, strict=False
            ):
                self._write(QRectF(left, self._y, width, height), text, style, side)
            self._y += height

        of_titles = height_of(titles, _HEADING_CELL)
        self._y += _PADDING
        for number, texts in enumerate(rows):
            height = height_of(texts, _CELL)
            self._make_room(height + of_titles * (number == 0))
            if not (number and self._y):
                draw(titles, _HEADING_CELL, _NAVY, of_titles)
            draw(
                texts,
                _CELL,
                _FLAGGED if number in flagged else _STRIPE if number % 2 else "white",
                height,
            )

    def _widths(self, rows: list[list[str]]) -> list[float]:
        """Narrow columns get what they need, and wide ones share the rest."""
        measure = QFontMetricsF(_font(_HEADING_CELL), self._writer).horizontalAdvance
        longest = (sorted(texts, key=len)[-3:] for texts in zip(*rows, strict=True))
        widths = [max(60, *(measure(text) + 3 * _PADDING for text in texts)) for texts in longest]
        room: float = self._width
        for done, column in enumerate(sorted(range(len(widths)), key=widths.__getitem__)):
            widths[column] = min(widths[column], room / (len(widths) - done))
            room -= widths[column]
        widths[-1] += room
        return widths
