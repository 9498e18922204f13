import contextlib
import json
import random
import sqlite3
import struct
import zipfile

import numpy as np
import pytest
import shapefile

from tfrdesk.core.errors import InputError
from tfrdesk.core.places.boundaries import Boundaries, read_boundaries
from tfrdesk.core.places.layout import layout_of
from tfrdesk.core.places.matching import Area

NAMES = ["São Tomé", "Łódź"]


def square(x, size=1):
    return [[x, 0], [x, size], [x + size, size], [x + size, 0], [x, 0]]


RINGS = [[square(0)], [square(1), square(5)]]


def shapefile_at(folder, stem="a", encoding="utf-8", names=NAMES):
    with shapefile.Writer(folder / stem, encoding=encoding) as writer:
        writer.field("CODE", "N", 10, 2)
        writer.field("NAME", "C", 30)
        for number, (name, rings) in enumerate(zip(names, RINGS, strict=True)):
            writer.poly(rings)
            writer.record(11 + number, name)
        writer.null()
        writer.record(0, "Nowhere")
    return folder / f"{stem}.shp"


def zipped(folder):
    shapefile_at(folder)
    with zipfile.ZipFile(folder / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("__MACOSX/._a.shp", "junk")
        for suffix in ("shp", "dbf"):
            archive.write(folder / f"a.{suffix}", f"inner/A.{suffix.upper()}")
    return folder / "a.zip"


def geopackage(folder):
    def polygon(ring):  # Big-endian, with heights.
        return struct.pack(">BIII", 0, 1003, 1, 5) + np.c_[ring, [9] * 5].astype(">f8").tobytes()

    header = b"GP\x00\x03" + bytes(4 + 32)
    blobs = [
        polygon(RINGS[0][0]),
        struct.pack("<BII", 1, 1006, 2) + b"".join(map(polygon, RINGS[1])),
    ]
    with contextlib.closing(sqlite3.connect(folder / "a.gpkg")) as database:
        database.executescript(
            "PRAGMA journal_mode = WAL;"
            "CREATE TABLE gpkg_geometry_columns (table_name, column_name);"
            "INSERT INTO gpkg_geometry_columns VALUES ('my areas', 'geom');"
            "CREATE TABLE [my areas] (fid INTEGER PRIMARY KEY, geom, code, name);"
        )
        rows = zip([header + blob for blob in blobs], [11, 12], NAMES, strict=True)
        database.executemany("INSERT INTO [my areas] VALUES (NULL, ?, ?, ?)", rows)
        database.commit()
    return folder / "a.gpkg"


def topojson(folder):
    arcs = [
        [[2, 2], [0, -2]],
        [[2, 0], [-2, 0], [0, 2], [2, 0]],
        [[2, 2], [2, 0], [0, -2], [-2, 0]],
    ]
    arcs.append([[10, 0], [0, 2], [2, 0], [0, -2], [-2, 0]])
    areas = [
        {"type": "Polygon", "arcs": [[0, 1]], "id": 11},
        {"type": "MultiPolygon", "arcs": [[[-1, 2]], [[3]]], "id": 12},
    ]
    for area, name in zip(areas, NAMES, strict=True):
        area["properties"] = {"name": name}
    whole = {"type": "Polygon", "arcs": [[1, 2]], "id": 11}
    topology = {
        "type": "Topology",
        "transform": {"scale": [0.5, 0.5], "translate": [0, 0]},
        "arcs": arcs,
        "objects": {"whole": whole, "areas": {"type": "GeometryCollection", "geometries": areas}},
    }
    (folder / "a.json").write_text(json.dumps(topology))
    return folder / "a.json"


KINDS = [shapefile_at, zipped, geopackage, topojson]


@pytest.mark.parametrize("write", KINDS)
def test_every_kind_of_file_gives_the_same_outlines(tmp_path, write):
    read = read_boundaries(write(tmp_path))
    places = read.match(["11", "12"], ["", ""])
    assert read.match(["", ""], NAMES) == places
    for place, rings in zip(places, RINGS, strict=True):
        corners = [set(map(tuple, ring.tolist())) for ring in read.shapes[place].rings]
        assert corners == [set(map(tuple, ring)) for ring in rings]
    assert layout_of((Area("11", ""), Area("12", "")), read).others == []


@pytest.mark.parametrize("write", KINDS)
def test_a_spoilt_file_is_read_or_refused(tmp_path, write):
    path, rng, refusals = write(tmp_path), random.Random(1), 0
    content = path.read_bytes()
    for _ in range(60):
        spoilt = bytearray(content[: rng.choice([len(content), rng.randrange(1, len(content))])])
        for _ in range(3):
            spoilt[rng.randrange(len(spoilt))] = rng.randrange(256)
        path.write_bytes(spoilt)
        try:
            read_boundaries(path)
        except InputError:
            refusals += 1
    assert refusals > 10


@pytest.mark.parametrize(
    ("name", "encoding", "page"), [("São", "cp1252", ""), ("Łódź", "cp1250", "1250")]
)
def test_a_shapefiles_names_keep_their_accents(tmp_path, name, encoding, page):
    path = shapefile_at(tmp_path, encoding=encoding, names=[name, "B"])
    path.with_suffix(".cpg").write_text(page)
    assert read_boundaries(path).shapes[0].keys["NAME"] == name


def test_a_shapefile_without_its_table_says_what_is_missing(tmp_path):
    shapefile_at(tmp_path).with_suffix(".dbf").unlink()
    with pytest.raises(InputError, match=r"needs a\.dbf"):
        read_boundaries(tmp_path / "a.shp")


def test_a_property_that_only_numbers_the_rows_is_not_taken_for_the_code():
    features = [
        {
            "id": n,
            "properties": {"name": name},
            "geometry": {"type": "Polygon", "coordinates": [square(n)]},
        }
        for n, name in enumerate(["North", "South", "East"], start=1)
    ]
    read = Boundaries("a", json.dumps({"features": features}))
    assert read.match(["1", "2", "3"], ["East", "North", "Sud"]) == [2, 0, None]


@pytest.mark.parametrize("content", ["", "[]", '{"features": [1]}', '{"features": []}', "[" * 9999])
def test_a_file_without_areas_is_refused(tmp_path, content):
    (tmp_path / "a.json").write_text(content)
    with pytest.raises(InputError, match=r"a\.json"):
        read_boundaries(tmp_path / "a.json")
