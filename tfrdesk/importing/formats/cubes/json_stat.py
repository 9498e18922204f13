"""Reads JSON-stat: a dataset or a collection of version 2, or a bundle of version 1."""

import json
import math
import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from tfrdesk.core import numerals
from tfrdesk.core.errors import InputError, require
from tfrdesk.core.progress import Progress, Report
from tfrdesk.importing.choices import Role
from tfrdesk.importing.formats import encodings
from tfrdesk.importing.formats.containers import Member
from tfrdesk.importing.formats.cubes.cube import Axis, Cube, checked_size
from tfrdesk.importing.formats.long_table import SUPPRESSED
from tfrdesk.importing.grids import limits

_MOST_BYTES = 200_000_000
"""JSON is held in memory at ten times its size or more."""
_OPENING = re.compile(r'\{\s*["}]|\[\s*[{\[]')
_ROLES = {"geo": Role.NAME, "time": Role.PERIOD, "metric": Role.VALUE}
_IS_SUPPRESSED = re.compile(r"(.*[|:] ?)?c|.*(confidential|suppress).*", re.I)
_IS_NORMAL = ("", "a", "normal", "normal value")
_NIL = "-"
_SIGNS_OF_DAMAGE = (KeyError, IndexError, TypeError, ValueError, AttributeError, OverflowError)


def is_json(start: bytes) -> bool:
    return bool(_OPENING.match(encodings.opening_text(start)))


def datasets_in(
    member: Member, encoding: str | None, report: Report
) -> dict[str, Callable[[], Cube]]:
    report(Progress("Reading the file"))
    limits.check(member.size, _MOST_BYTES, "bytes of JSON")
    content = member.read()
    encoding = encoding or encodings.detect(content)
    try:
        found = list(_datasets(json.loads(encodings.text_of(content, encoding)), member.name))
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"The JSON is damaged or cut short at {place}.") from error
    except InputError:
        raise
    except (RecursionError, ValueError) as error:
        raise InputError("The JSON is nested too deeply, or has an endless number.") from error
    require(
        bool(found),
        "This JSON holds no JSON-stat dataset. Download the table as JSON-stat, CSV or Excel.",
    )
    limits.check(len(found), limits.SHEETS, "datasets")
    uses = Counter(name for name, _ in found)
    return {
        name if uses[name] == 1 else f"{name} {number}": partial(_checked_cube, each, encoding)
        for number, (name, each) in enumerate(found, start=1)
    }


def _datasets(value: Any, name: str) -> Iterator[tuple[str, dict[str, Any]]]:
    """Wherever they are: offices wrap them in bundles, collections and replies of their own."""
    if isinstance(value, list):
        for item in (each for each in value if isinstance(each, dict)):
            yield from _datasets(item, _text(item.get("label") or name))
    elif isinstance(value, dict) and {"dimension", "value"} <= value.keys():
        yield name, value
    elif isinstance(value, dict):
        for key, item in value.items():
            yield from _datasets(item, _text(key))


def _text(value: Any) -> str:
    """JSON can spell half of a character, which nothing could print or save."""
    return "" if value is None else str(value).encode(errors="replace").decode()


def _checked_cube(dataset: dict[str, Any], encoding: str) -> Cube:
    try:
        return _cube(dataset, encoding)
    except InputError:
        raise
    except _SIGNS_OF_DAMAGE as error:
        fault = f"it lacks “{_text(error.args[0])[:40]}”" if isinstance(error, KeyError) else error
        raise InputError(f"The JSON-stat dataset is damaged: {fault}.") from error


def _cube(dataset: dict[str, Any], encoding: str) -> Cube:
    # Version 1 keeps the list of dimensions among them.
    listing = dataset if "size" in dataset else dataset["dimension"]
    keys, written = listing["id"], [str(size) for size in listing["size"]]
    require(all(map(str.isdecimal, written)), "The dataset's “size” isn't a list of whole numbers.")
    sizes = list(map(int, written))
    stated = listing.get("role") or dataset.get("role") or {}
    roles = {key: role for name, role in _ROLES.items() for key in stated.get(name) or ()}
    size = checked_size(sizes)
    axes = [_axis(key, dataset["dimension"][key], roles.get(key, _ROLES.get(key))) for key in keys]
    require(
        [len(axis.labels) for axis in axes] == sizes,
        "The dataset's “size” doesn't agree with the categories of its dimensions.",
    )
    given = dataset["value"]
    require(
        isinstance(given, dict) or len(given) == size,
        f"The dataset's dimensions call for {size:,} values, but it has {len(given):,}.",
    )
    values, statuses = np.full(size, math.nan), dict(_by_cell(dataset.get("status"), size))
    for place, value in _by_cell(given, size):
        if isinstance(value, str) and numerals.parse(value) is None:
            statuses[place] = value  # Some offices put their signs among the values.
        else:
            values[place] = float(value)
    values[np.isinf(values)] = math.nan
    legend = ((dataset.get("extension") or {}).get("status") or {}).get("label") or {}
    hidden, notes = _apply_statuses(values, statuses, legend)
    return Cube(
        [_text(dataset.get("label"))],
        axes,
        values,
        signs={SUPPRESSED: np.array(hidden)} if hidden else {},
        notes=notes,
        guesses={"encoding": encoding},
    )


def _by_cell(given: Any, size: int) -> Iterator[tuple[int, Any]]:
    """From a list, an object of only some cells, or one status for them all."""
    if isinstance(given, dict):
        pairs: Any = ((int(place), value) for place, value in given.items())
    else:
        listed = [given] if isinstance(given, str) else given or []
        pairs = enumerate(listed * size if len(listed) == 1 else listed)
    for place, value in pairs:
        if not 0 <= place < size:
            raise InputError(f"The dataset has a cell {place}, but only {size:,} cells.")
        if value is not None:
            yield place, value


def _apply_statuses(
    values: Any, statuses: dict[int, Any], legend: dict[str, Any]
) -> tuple[list[int], list[str]]:
    """Puts zeros in ``values`` where a status says nil. Gives the suppressed cells, and notes."""
    hidden, marked, nils = [], Counter[str](), 0
    for place, status in statuses.items():
        meaning = _text(legend.get(status, status)).strip()
        if not math.isnan(values[place]):
            marked[meaning] += meaning.lower() not in (*_IS_NORMAL, _NIL)
        elif status == _NIL:
            values[place], nils = 0, nils + 1
        elif _IS_SUPPRESSED.fullmatch(meaning[:200]):
            hidden.append(place)
    some = ", ".join(f"{count:,} as “{text[:60]}”" for text, count in (+marked).most_common(4))
    notes = [f"The file marks some of its numbers: {some}."] if some else []
    return hidden, notes + ["A dash was read as zero."] * bool(nils)


def _axis(key: str, dimension: dict[str, Any], role: Role | None) -> Axis:
    category, extension = dimension["category"], dimension.get("extension") or {}
    labels = category.get("label") or {}
    index = category.get("index") or list(labels)
    codes = sorted(index, key=index.get) if isinstance(index, dict) else list(index)  # type: ignore[arg-type]
    require(
        not isinstance(index, dict) or [index[code] for code in codes] == list(range(len(codes))),
        f"The “index” of “{_text(key)}” doesn't number its categories from 0 up.",
    )
    parents = [code for code, parts in (category.get("child") or {}).items() if parts]
    parts = {part for each in (category.get("child") or {}).values() for part in each}
    roots = [code for code in parents if code not in parts and len(parts) == len(codes) - 1]
    total = extension.get("eliminationValueCode") or next(iter(roots), None)
    units = category.get("unit") or {}
    return Axis(
        _text(dimension.get("label") or key),
        [_text(labels.get(str(code), code)) for code in codes],
        list(map(_text, codes)),
        key=_text(key),
        role=role or (Role.VALUE if units else None),
        total=codes.index(total) if total in codes else None,
        can_be_summed=extension.get("elimination") is True and not parents,
        units=[_unit(units.get(code) or {}) for code in codes] if units else [],
    )


def _unit(unit: dict[str, Any]) -> str:
    power = {2: "hundreds", 3: "thousands", 6: "millions"}.get(unit.get("multiplier", 0))
    return power or _text(unit.get("label") or unit.get("base") or unit.get("symbol"))
