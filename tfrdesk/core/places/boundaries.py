"""Outlines of areas from a GeoJSON file, and which population each belongs to."""

import json
import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from tfrdesk.core import files
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import InputError, require
from tfrdesk.core.locations import RESOURCES
from tfrdesk.core.places.matching import Area, match
from tfrdesk.core.progress import Report, ignore

_LARGEST_FILE = 200_000_000
_SIGNS_OF_DAMAGE = (
    ValueError,
    TypeError,
    LookupError,
    AttributeError,
    RecursionError,
    OverflowError,
)
PIXELS_ACROSS = 3000


class Shape(NamedTuple):
    keys: dict[str, str]
    """The feature's id and properties, any of which may be its code or name."""
    rings: list[Floats]


@dataclass(frozen=True)
class Boundaries:
    source: str
    geojson: str

    @cached_property
    def shapes(self) -> list[Shape]:
        try:
            shapes = [
                shape for each in json.loads(self.geojson)["features"] if (shape := _shape(each))
            ]
        except _SIGNS_OF_DAMAGE as error:
            raise InputError(f"{self.source} isn't a GeoJSON collection of areas.") from error
        require(bool(shapes), f"{self.source} has no polygons.")
        return shapes

    def match(self, codes: Sequence[str], names: Sequence[str]) -> list[int | None]:
        """Each population's shape, by whichever property matches most codes or names."""

        def by(key: str, texts: Sequence[str], as_area: Callable[[str], Area]) -> list[int | None]:
            own = [shape.keys.get(key, "") for shape in self.shapes]
            uses, wanted = Counter(own), list(filter(None, dict.fromkeys(texts)))
            places = zip(wanted, match([*map(as_area, wanted)], [*map(as_area, own)]), strict=True)
            found = {text: at for text, at in places if at is not None and uses[own[at]] == 1}
            return list(map(found.get, texts))

        keys = dict.fromkeys(key for shape in self.shapes for key in shape.keys)
        trials = [by(key, codes, lambda code: Area(code, "")) for key in keys]
        trials += [by(key, names, lambda name: Area("", name)) for key in keys]
        return max(trials, key=lambda found: len(set(found) - {None}), default=[None] * len(codes))

    def flattened(self) -> list[list[Floats]]:
        """Each shape's rings, with degrees of longitude shortened to keep the shapes true."""
        points = np.concatenate([ring for shape in self.shapes for ring in shape.rings])
        in_degrees = (abs(points) <= (360, 90)).all()
        squeeze = math.cos(math.radians(np.median(points[:, 1]))) if in_degrees else 1
        return [[ring * (squeeze, 1) for ring in shape.rings] for shape in self.shapes]


def _shape(feature: Any) -> Shape | None:
    geometry = feature.get("geometry") or {}
    if geometry.get("type") not in ("Polygon", "MultiPolygon"):
        return None
    polygons = (
        geometry["coordinates"] if geometry["type"] == "MultiPolygon" else [geometry["coordinates"]]
    )
    rings = [
        np.array(ring, float)[:, :2] for polygon in polygons for ring in polygon if len(ring) > 3
    ]
    if not all(np.isfinite(ring).all() and ring.shape[1] == 2 for ring in rings):
        raise ValueError
    properties = {"id": feature.get("id")} | (feature.get("properties") or {})
    keys = {name: str(value) for name, value in properties.items() if isinstance(value, str | int)}
    return Shape(keys, rings) if rings else None


def read_boundaries(path: Path, report: Report = ignore) -> Boundaries:
    """Without the detail that is too fine to see, which would only swell the project."""
    with files.opened(path) as file:
        content = file.read(_LARGEST_FILE + 1)
    require(len(content) <= _LARGEST_FILE, f"{path.name} is over 200 MB. Simplify it first.")
    shapes = Boundaries(path.name, content.decode("utf-8-sig", "replace")).shapes
    extent = np.ptp(
        np.concatenate([ring for shape in shapes for ring in shape.rings]), axis=0
    ).max()
    pixel = max(extent, 1e-9) / PIXELS_ACROSS

    def thinned(ring: Floats) -> list[list[float]]:
        is_new = np.append(True, np.diff(np.round(ring / pixel), axis=0).any(axis=1))
        return (ring[is_new] if is_new.sum() > 3 else ring).round(6).tolist()  # type: ignore[no-any-return]

    features = []
    for keys, rings in shapes:
        geometry = {"type": "Polygon", "coordinates": list(map(thinned, rings))}
        features.append({"type": "Feature", "properties": keys, "geometry": geometry})
    return Boundaries(path.name, json.dumps({"type": "FeatureCollection", "features": features}))


@cache
def georgia() -> Boundaries:
    text = (RESOURCES / "boundaries" / "georgia_counties.geojson").read_text("utf-8")
    return Boundaries("US Census Bureau, 2017", text)
