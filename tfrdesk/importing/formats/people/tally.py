"""Adds up people and their weights, a chunk at a time, for each mix of area, sex and age."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import compute

from tfrdesk.core import numerals
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import InputError
from tfrdesk.importing.formats.people.roles import Roles
from tfrdesk.importing.formats.people.rows import MOST_PEOPLE, Chunk, IrregularError, Rows, coded
from tfrdesk.importing.grids import limits
from tfrdesk.importing.words import cells

_LARGEST_WEIGHT = 1e15


@dataclass(frozen=True, eq=False)
class Tally:
    levels: list[list[str]]
    """The distinct texts of each of ``Roles.keys``."""
    frame: pd.DataFrame
    """A numbered column for each key, with places in its levels; then "rows", "weight" and
    "square", which is the sum of the squared weights."""
    weightless: int
    """How many rows were left out for want of a weight."""


def tally_of(rows: Rows, roles: Roles, mark: numerals.DecimalMark) -> Tally:
    variables = [*roles.keys, *filter(None, [roles.weight])]
    try:
        return _tally(rows.chunks(variables, with_care=False), roles, mark)
    except IrregularError:
        return _tally(rows.chunks(variables, with_care=True), roles, mark)


def _tally(chunks: Iterator[Chunk], roles: Roles, mark: numerals.DecimalMark) -> Tally:
    pools = [dict[str, int]() for _ in roles.keys]
    keys = list(range(len(pools)))
    whole = pd.DataFrame(0, index=[], columns=[*keys, "rows", "weight", "square"])
    done = weightless = 0
    for chunk in chunks:
        columns: dict[int | str, Any] = {}
        for key, pool in enumerate(pools):
            codes, texts = coded(chunk[key])
            if key == keys[-1]:
                texts = list(map(_in_whole_years, texts))
            places = [pool.setdefault(cells.as_label(text), len(pool)) for text in texts]
            columns[key] = np.array(places, np.int32)[codes]
            limits.check(len(pool), limits.POPULATIONS, f"values of “{roles.keys[key].name}”")
        size = len(chunk[0])
        weights = _weights(chunk[-1], roles, mark, done) if roles.weight else np.ones(size)
        frame = pd.DataFrame(columns | {"rows": 1, "weight": weights, "square": weights**2})
        is_weightless = np.isnan(weights)
        # A line of footnotes has no age either, and is nobody.
        weightless += int((columns[keys[-1]][is_weightless] != pools[-1][""]).sum())
        both = pd.concat([whole, frame[~is_weightless]] if len(whole) else [frame[~is_weightless]])
        whole = both.groupby(keys, sort=False, as_index=False).sum()
        done += size
        limits.check(done, MOST_PEOPLE, "rows")
        limits.check(len(whole), limits.ROWS, "mixes of area, period, sex and age")
    return Tally([list(pool) for pool in pools], whole, weightless)


def _in_whole_years(age: str) -> str:
    exact = numerals.parse(age.replace(",", "."))
    return age if exact is None else str(math.floor(exact))


def _weights(array: Any, roles: Roles, mark: numerals.DecimalMark, done: int) -> Floats:
    try:
        plain = array
        if pa.types.is_string(array.type) and mark == ",":
            plain = compute.replace_substring(compute.replace_substring(array, ".", "?"), ",", ".")
        weights = np.array(plain.cast("float64", safe=False))
    except pa.ArrowException:
        codes, texts = coded(array)
        heading = roles.weight.name if roles.weight else ""
        weights = np.array([math.nan if x == heading else _weight(x, mark) for x in texts])[codes]
    for row in np.flatnonzero((weights < 0) | (weights > _LARGEST_WEIGHT))[:1].tolist():
        raise InputError(
            f"“{str(array[row].as_py())[:40]}” in row {done + row + 1:,} under the headings "
            "can't be a weight."
        )
    return weights


def _weight(text: str, mark: numerals.DecimalMark) -> float:
    """NaN if it is missing, and negative if it is wrong."""
    if cells.classify(text) in (cells.BLANK, cells.PLACEHOLDER):
        return math.nan
    return float(numerals.plain_form(text, mark) or -1)
