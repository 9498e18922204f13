"""The outline of one area, and how GeoJSON and TopoJSON write it."""

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from tfrdesk.core.arrays import Floats


class Shape(NamedTuple):
    keys: dict[str, str]
    """The feature's id and properties, any of which may be its code or name."""
    rings: list[Floats]
    """A ring within another is a hole."""
    layer: str = ""
    """One file may hold several, such as provinces and districts."""


def shape_of(properties: Mapping[str, Any], rings: Iterable[Any], layer: str = "") -> Shape:
    kept = [np.array(ring, float)[:, :2] for ring in rings if len(ring) > 3]
    if not all(ring.shape[1] == 2 and (abs(ring) < 1e15).all() for ring in kept):
        raise ValueError
    keys = {
        name: str(int(value) if isinstance(value, float) else value)
        for name, value in properties.items()
        if isinstance(value, str | int) or (isinstance(value, float) and value.is_integer())
    }
    return Shape(keys, kept, layer)


def shapes_in_json(content: Any) -> Iterator[Shape]:
    if content.get("type") == "Topology":
        yield from _shapes_in_topology(content)
        return
    for feature in content["features"]:
        rings = _rings(feature.get("geometry") or {}, "coordinates")
        yield shape_of(_properties(feature), rings, str(feature.get("layer", "")))


def as_geojson(shapes: Iterable[Shape]) -> str:
    features = [
        {
            "type": "Feature",
            "properties": keys,
            "geometry": {"type": "Polygon", "coordinates": [it.round(6).tolist() for it in rings]},
        }
        | ({"layer": layer} if layer else {})
        for keys, rings, layer in shapes
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def _properties(feature: Any) -> dict[str, Any]:
    return {"id": feature.get("id"), **(feature.get("properties") or {})}


def _rings(geometry: Any, member: str) -> list[Any]:
    if geometry.get("type") == "MultiPolygon":
        return [ring for polygon in geometry[member] for ring in polygon]
    return list(geometry[member]) if geometry.get("type") == "Polygon" else []


def _shapes_in_topology(topology: Any) -> Iterator[Shape]:
    """A ring is a list of numbered arcs, where ~n stands for arc n backwards."""
    arcs = [np.array(arc, float)[:, :2] for arc in topology["arcs"]]
    if transform := topology.get("transform"):
        scale, shift = np.array([transform["scale"], transform["translate"]], float)
        arcs = [arc.cumsum(axis=0) * scale + shift for arc in arcs]

    def joined(ring: list[int]) -> Floats:
        first, *others = (arcs[n] if n >= 0 else arcs[~n][::-1] for n in ring)
        return np.concatenate([first, *(arc[1:] for arc in others)])

    for layer, collection in topology["objects"].items():
        for geometry in collection.get("geometries", [collection]):
            yield shape_of(_properties(geometry), map(joined, _rings(geometry, "arcs")), layer)
