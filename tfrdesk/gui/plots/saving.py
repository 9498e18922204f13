"""Any plot as a picture fit for a paper: on white, at a fixed size, with its title."""

import contextlib
import html
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter, QPen
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication, QGraphicsPathItem

from tfrdesk.core import files
from tfrdesk.core.errors import FileError
from tfrdesk.gui import dialogs, theme
from tfrdesk.gui.plots.canvas import Canvas
from tfrdesk.gui.plots.plain_svg import with_plain_strokes
from tfrdesk.gui.preferences import Preferences

FORMATS = {".png": "PNG image", ".svg": "SVG drawing", ".pdf": "PDF drawing"}
_SIZE = QSize(672, 432)
"""7 by 4.5 inches, at 96 to the inch."""
_PNG_SCALE = 4


@contextlib.contextmanager
def _for_paper(plot: Canvas) -> Iterator[Canvas]:
    with theme.on_paper():
        twin = plot.twin()
        twin.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        twin.setTitle(html.escape(plot.heading), color=theme.colours().text, bold=True)
        twin.resize(_SIZE)
        twin.show()
        twin.grab()  # Axes find their width only as they are painted.
        twin.plotItem.layout.activate()
        for item in twin.scene().items():
            if hasattr(item, "setExportMode"):
                item.setExportMode(True, {"antialias": True, "resolutionScale": 1.0})
        try:
            yield twin
        finally:
            twin.deleteLater()


def _thicken_lines(plot: Canvas, factor: float) -> None:
    """A plot's pens are measured in pixels, so a finer picture would show hairlines."""

    def thicker(pen: Any) -> QPen:
        result = QPen(pg.mkPen(pen))
        result.setWidthF(factor * max(result.widthF(), 1))
        return result

    samples = [sample.item for sample, _ in getattr(plot.plotItem.legend, "items", [])]
    for item in [*plot.scene().items(), *samples]:
        if isinstance(item, pg.PlotCurveItem | pg.PlotDataItem):
            item.setPen(thicker(item.opts["pen"]))
        elif isinstance(item, pg.AxisItem):
            item.setPen(thicker(item.pen()))
            item.setTextPen(item.textPen())  # Setting the pen recolours the axis's title.
        elif isinstance(item, QGraphicsPathItem):
            item.setPen(thicker(item.pen()))
        elif isinstance(item, pg.InfiniteLine):
            item.setPen(thicker(item.pen))


def _paint(plot: Canvas, device: QPaintDevice) -> None:
    with _for_paper(plot) as twin, QPainter(device) as painter:
        _thicken_lines(twin, device.devicePixelRatioF())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        area = QRectF(0, 0, _SIZE.width(), _SIZE.height())
        painter.fillRect(area, Qt.GlobalColor.white)
        twin.scene().render(painter, area, twin.plotItem.sceneBoundingRect())


def as_svg(plot: Canvas) -> bytes:
    buffer, drawing = QBuffer(), QSvgGenerator()
    drawing.setOutputDevice(buffer)
    drawing.setResolution(96)
    drawing.setSize(_SIZE)
    drawing.setViewBox(QRectF(0, 0, _SIZE.width(), _SIZE.height()))
    drawing.setTitle(html.escape(plot.heading))
    _paint(plot, drawing)
    return with_plain_strokes(bytes(buffer.data().data()))


def as_image(plot: Canvas) -> QImage:
    image = QImage(_SIZE * _PNG_SCALE, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(_PNG_SCALE)
    _paint(plot, image)
    image.setDevicePixelRatio(1)
    dots_per_metre = round(96 * _PNG_SCALE / 0.0254)
    image.setDotsPerMeterX(dots_per_metre)
    image.setDotsPerMeterY(dots_per_metre)
    return image


def content_of(plot: Canvas, suffix: str) -> bytes:
    if suffix == ".svg":
        return as_svg(plot)
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    if suffix == ".png":
        as_image(plot).save(buffer, "PNG")  # type: ignore[call-overload]
    else:
        page = QPdfWriter(buffer)
        page.setResolution(96)
        page.setPageSize(QPageSize(QSizeF(_SIZE) / 96, QPageSize.Unit.Inch))
        page.setPageMargins(QMarginsF())
        _paint(plot, page)
    return bytes(buffer.data().data())


def copy(plot: Canvas) -> None:
    QApplication.clipboard().setImage(as_image(plot))


def save(plot: Canvas, suffix: str) -> None:
    name = "".join(letter for letter in plot.heading if letter.isalnum() or letter in " -,")
    suggestion: Path = Preferences().folder / f"{name}{suffix}"
    if path := dialogs.choose_file_to_write(
        plot.window(), "Save the plot", suggestion, FORMATS[suffix]
    ):
        try:
            with files.replacing(path) as file:
                file.write(content_of(plot, suffix))
        except FileError as error:
            dialogs.show_error(plot.window(), "The plot wasn't saved.", str(error))
