"""The app's one drawing, in the formats that each system wants."""

import struct
from pathlib import Path

from PySide6.QtCore import QBuffer, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from tfrdesk.core.locations import RESOURCES

DRAWING = RESOURCES / "icons" / "app.svg"
_WINDOWS_SIZES = (16, 24, 32, 48, 64, 256)
_MACOS_SIZES = {b"ic11": 32, b"ic12": 64, b"ic07": 128, b"ic08": 256, b"ic09": 512, b"ic10": 1024}


def png(size: int) -> bytes:
    image = QImage(size, size, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(DRAWING)).render(painter)
    buffer = QBuffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def write_side_panel(path: Path) -> Path:
    """The picture beside the Windows setup program's first and last pages, at twice its size."""
    image = QImage(328, 628, QImage.Format.Format_RGB888)
    image.fill(QColor("#e3eef6"))
    with QPainter(image) as painter:
        QSvgRenderer(str(DRAWING)).render(painter, QRectF(64, 64, 200, 200))
    image.save(str(path))
    return path


def write_ico(path: Path) -> Path:
    """A header, an entry for each size, then the images. Qt's own writer takes only one size."""
    images = {size: png(size) for size in _WINDOWS_SIZES}
    header, entry = struct.pack("<HHH", 0, 1, len(images)), struct.Struct("<BBxxHHII")
    offset = len(header) + len(images) * entry.size
    for size, image in images.items():
        side, planes, bits = size % 256, 1, 32
        header += entry.pack(side, side, planes, bits, len(image), offset)
        offset += len(image)
    path.write_bytes(header + b"".join(images.values()))
    return path


def write_icns(path: Path) -> Path:
    def chunk(kind: bytes, content: bytes) -> bytes:
        return kind + struct.pack(">I", 8 + len(content)) + content

    images = b"".join(chunk(kind, png(size)) for kind, size in _MACOS_SIZES.items())
    path.write_bytes(chunk(b"icns", images))
    return path
