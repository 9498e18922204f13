"""The user's own outlines of areas, and which population each belongs to."""

import json
import sqlite3
import struct
import zipfile
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import InputError, require
from tfrdesk.core.places import atlas
from tfrdesk.core.places.gis_files import shapes_in_file
from tfrdesk.core.places.matching import Area, match
from tfrdesk.core.places.projection import flattened
from tfrdesk.core.places.shapes import Shape, as_geojson, shapes_in_json
from tfrdesk.core.progress import Report, ignore

_SIGNS_OF_DAMAGE = (
    ValueError,
    TypeError,
    LookupError,
    AttributeError,
    RuntimeError,
    OverflowError,
    EOFError,
    OSError,
    sqlite3.Error,
    struct.error,
    zipfile.BadZipFile,
    zlib.error,
)
PIXELS_ACROSS = 3000


@dataclass(frozen=True)
class Boundaries:
    source: str
    geojson: str

    @cached_property
    def shapes(self) -> list[Shape]:
        return _checked(self.source, lambda: shapes_in_json(json.loads(self.geojson)))

    def match(self, codes: Sequence[str], names: Sequence[str]) -> list[int | None]:
        """Each population's shape, by whichever layer and property match most codes or names."""

        def size(found: list[int | None]) -> int:
            return len(set(found) - {None})

        by_name = max(self._trials(names, lambda name: Area("", name)), key=size)

        def agrees_with_names(found: list[int | None]) -> bool:
            # Codes such as 1, 2, 3 also fit a property that only numbers the file's rows.
            pairs = [
                (one, other)
                for one, other in zip(found, by_name, strict=True)
                if one is not None
                and other is not None
                and self.shapes[one].layer == self.shapes[other].layer
            ]
            return 2 * sum(one == other for one, other in pairs) >= len(pairs)

        by_code = filter(agrees_with_names, self._trials(codes, lambda code: Area(code, "")))
        return max([*by_code, by_name], key=size)

    def flattened(self) -> list[list[Floats]]:
        return flattened([shape.rings for shape in self.shapes])

    def _trials(
        self, texts: Sequence[str], as_area: Callable[[str], Area]
    ) -> Iterator[list[int | None]]:
        yield [None] * len(texts)
        wanted = list(filter(None, dict.fromkeys(texts)))
        keys = dict.fromkeys((shape.layer, key) for shape in self.shapes for key in shape.keys)
        for layer, key in keys if wanted else ():
            own = [shape.keys.get(key, "") * (shape.layer == layer) for shape in self.shapes]
            uses = Counter(own)
            places = zip(wanted, match([*map(as_area, wanted)], [*map(as_area, own)]), strict=True)
            found = {text: at for text, at in places if at is not None and uses[own[at]] == 1}
            yield list(map(found.get, texts))


def _checked(source: str, read: Callable[[], Iterable[Shape]]) -> list[Shape]:
    try:
        shapes = [shape for shape in read() if shape.rings]
    except InputError:
        raise
    except _SIGNS_OF_DAMAGE as error:
        raise InputError(
            f"{source} isn't a GeoJSON, TopoJSON, GeoPackage or shapefile of areas, or is damaged."
        ) from error
    require(bool(shapes), f"{source} has no polygons.")
    return shapes


def read_boundaries(path: Path, report: Report = ignore) -> Boundaries:
    """Without the detail that is too fine to see, which would only swell the project."""
    shapes = _checked(path.name, lambda: shapes_in_file(path))
    points = np.concatenate([ring for shape in shapes for ring in shape.rings])
    if (abs(points) <= (181, 90)).all() and np.ptp(points[:, 0] % 360) < np.ptp(points[:, 0]):
        points[:, 0] %= 360  # Fiji isn't as wide as the world.
    pixel = max(np.ptp(points, axis=0).max(), 1e-9) / PIXELS_ACROSS

    def thinned(ring: Floats) -> Floats:
        is_new = np.append(True, np.diff(np.round(ring / pixel), axis=0).any(axis=1))
        return (
            ring[is_new] if is_new.sum() > 3 else ring[np.linspace(0, len(ring) - 1, 5, dtype=int)]
        )

    thin = (shape._replace(rings=list(map(thinned, shape.rings))) for shape in shapes)
    return Boundaries(path.name, as_geojson(thin))


def built_in(areas: Sequence[Area]) -> Boundaries | None:
    """The outlines of these areas from the app's own maps, if they are on one."""
    if not (found := atlas.find(areas)):
        return None
    shapes = (
        Shape({"id": area.code, "name": area.name}, found.atlas.shapes[place].rings)
        for area, place in zip(areas, found.places, strict=True)
        if place is not None
    )
    return Boundaries(found.atlas.source, as_geojson(shapes))
