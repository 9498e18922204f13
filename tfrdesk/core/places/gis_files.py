"""Outlines from the files that mapping programs write, each known by its first bytes."""

import codecs
import contextlib
import io
import json
import sqlite3
import struct
import warnings
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np

from tfrdesk.core import files
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import InputError, require
from tfrdesk.core.places.shapes import Shape, shape_of, shapes_in_json

FILE_FILTER = "Boundaries (*.shp *.zip *.gpkg *.geojson *.topojson *.json)"
_MOST_BYTES = 200_000_000
_SHAPEFILE, _ZIP, _SQLITE = b"\x00\x00\x27\x0a", b"PK", b"SQLite format 3"
_SHAPEFILE_POLYGONS = (5, 15, 25)
_ENVELOPE_BYTES = (0, 32, 48, 48, 64)
_WKB_POLYGON, _WKB_MULTIPOLYGON = 3, 6


def shapes_in_file(path: Path) -> Iterator[Shape]:
    content = _content(path)

    def beside(suffix: str) -> bytes:
        candidates = path.with_suffix(suffix), path.with_suffix(suffix.upper())
        return next((_content(each) for each in candidates if files.stamp_of(each)), b"")

    if content.startswith(_SHAPEFILE):
        return _in_shapefile(path.stem, content, beside)
    if content.startswith(_ZIP):
        return _in_zip(path.name, content)
    return _in_one_file(content)


def _content(path: Path) -> bytes:
    with files.opened(path) as file:
        content = file.read(_MOST_BYTES + 1)
    require(len(content) <= _MOST_BYTES, f"{path.name} is over 200 MB. Simplify it first.")
    return content


def _in_one_file(content: bytes) -> Iterator[Shape]:
    if content.startswith(_SQLITE):
        return _in_geopackage(content)
    return shapes_in_json(json.loads(content.decode("utf-8-sig", "replace")))


def _in_zip(name: str, content: bytes) -> Iterator[Shape]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = {
            PurePosixPath(each.filename.lower()): each
            for each in archive.infolist()
            if not each.filename.startswith("__MACOSX")
        }
        size = sum(each.file_size for each in members.values())
        require(size <= _MOST_BYTES, f"{name} unpacks to over 200 MB. Simplify it first.")

        def read(member: PurePosixPath) -> bytes:
            return archive.read(members[member]) if member in members else b""

        def beside(member: PurePosixPath) -> Callable[[str], bytes]:
            return lambda suffix: read(member.with_suffix(suffix))

        shapefiles = [member for member in members if member.suffix == ".shp"]
        for member in shapefiles:
            yield from _in_shapefile(str(member.with_suffix("")), read(member), beside(member))
        for member in () if shapefiles else members:
            if member.suffix in (".gpkg", ".geojson", ".topojson", ".json"):
                shapes = _in_one_file(read(member))
                yield from (it._replace(layer=f"{member} {it.layer}".strip()) for it in shapes)


def _in_shapefile(layer: str, content: bytes, beside: Callable[[str], bytes]) -> Iterator[Shape]:
    import shapefile  # noqa: PLC0415  (too slow for the window's start)

    table = beside(".dbf")
    require(bool(table), f"{layer}.shp needs {layer}.dbf beside it, which has the areas' names.")
    encoding = _encoding(beside(".cpg"))
    try:
        # Latin-1 keeps every byte, so that each text can be decoded on its own.
        with (
            warnings.catch_warnings(action="ignore"),
            shapefile.Reader(
                shp=io.BytesIO(content), dbf=io.BytesIO(table), encoding="latin-1"
            ) as reader,
        ):
            records = reader.iterRecords(deleted_as_None=True)
            pairs: list[Any] = list(zip(reader.iterShapes(), records, strict=True))
    except shapefile.ShapefileException as error:
        raise InputError(f"{layer}.shp or its .dbf file is damaged.") from error
    for outline, record in pairs:
        if record is not None and outline and outline.shapeType in _SHAPEFILE_POLYGONS:
            properties = {key: _decoded(it, encoding) for key, it in record.as_dict().items()}
            rings = np.split(np.array(outline.points), outline.parts[1:])
            yield shape_of(properties, rings, layer)


def _encoding(code_page: bytes) -> str:
    try:
        return codecs.lookup(code_page.decode().strip().removeprefix("ANSI ")).name
    except (LookupError, ValueError):
        return "utf-8"


def _decoded(value: object, encoding: str) -> object:
    if not isinstance(value, str):
        return value
    try:
        return value.encode("latin-1").decode(encoding)
    except UnicodeError:
        return value.encode("latin-1").decode("cp1252", "replace")


def _in_geopackage(content: bytes) -> Iterator[Shape]:
    with contextlib.closing(sqlite3.connect(":memory:")) as database:
        # A database in memory can't be in write-ahead mode, which these two bytes announce.
        database.deserialize(content[:18] + b"\x01\x01" + content[20:])
        database.row_factory = sqlite3.Row
        layers = database.execute(
            "SELECT table_name, column_name FROM gpkg_geometry_columns WHERE table_name IN "
            "(SELECT name FROM sqlite_master WHERE type = 'table')"
        )
        for layer, column in layers.fetchall():
            quoted = layer.replace('"', '""')
            for row in database.execute(f'SELECT * FROM "{quoted}"'):
                if blob := row[column]:
                    start = 8 + _ENVELOPE_BYTES[blob[3] >> 1 & 7]
                    yield shape_of(dict(row), _wkb_rings(io.BytesIO(blob[start:])), layer)


def _wkb_rings(stream: io.BytesIO) -> list[Floats]:
    """From well-known binary, whose type is 1000 more with heights or measures, 3000 with both."""
    order = "<" if stream.read(1) == b"\x01" else ">"

    def number() -> int:
        return int(struct.unpack(f"{order}I", stream.read(4))[0])

    extras, kind = divmod(number(), 1000)
    if kind == _WKB_MULTIPOLYGON:
        return [ring for _ in range(number()) for ring in _wkb_rings(stream)]
    if kind != _WKB_POLYGON:
        return []
    width = (2, 3, 3, 4)[extras]
    sizes = (number() for _ in range(number()))
    return [
        np.frombuffer(stream.read(8 * width * n), f"{order}f8").reshape(n, width) for n in sizes
    ]
