"""A file with a heading for each column, whose rows may be people."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np

from tfrdesk.importing.formats.long_table import number_text
from tfrdesk.importing.grids.grid import Grid, Ints, tidy

ROWS_TO_SAMPLE = 5000
MOST_PEOPLE = 100_000_000

Chunk = Sequence[Any]
"""Some rows, as an Arrow array for each of the columns that were asked for."""


@dataclass(frozen=True, eq=False)
class Variable:
    place: int
    name: str
    sample: list[str]
    """Its cells in the first rows."""
    label: str = ""
    meanings: Mapping[str, str] = field(default_factory=dict)
    """The labels of its values."""
    is_typed: bool = False
    """Whether it holds numbers as numbers, rather than as text."""


class IrregularError(Exception):
    """The quick way of reading can't vouch for this file."""


class Rows(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def variables(self) -> list[Variable]:
        """None at all if it has no row of headings that could be those of people."""

    @property
    def guesses(self) -> dict[str, str]: ...

    def chunks(self, variables: Sequence[Variable], with_care: bool) -> Iterator[Chunk]:
        """May raise ``IrregularError``, unless ``with_care``."""

    def as_grid(self) -> Grid:
        """The whole file as it stands."""


def coded(array: Any) -> tuple[Ints, list[str]]:
    """For each cell of an Arrow array, its place among the distinct texts."""
    encoded = array.dictionary_encode()
    texts = [*map(text_of, encoded.dictionary.to_pylist()), ""]
    places = encoded.indices.cast("int32").fill_null(len(texts) - 1)
    return np.asarray(places), texts


def text_of(value: object) -> str:
    if isinstance(value, float):
        return number_text(value) if np.isfinite(value) else ""
    if isinstance(value, bytes):
        value = value.decode(errors="replace")
    return "" if value is None else tidy(str(value))
