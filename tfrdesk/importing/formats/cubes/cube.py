"""What both formats say of a table."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import require
from tfrdesk.importing.choices import Role
from tfrdesk.importing.grids import limits
from tfrdesk.importing.grids.grid import Ints

_MOST_AXES = 30


@dataclass(frozen=True)
class Axis:
    title: str
    labels: list[str]
    codes: list[str] = field(default_factory=list)
    """One for each label, or none."""
    key: str = ""
    """Its name for programs, which may be plainer than its title."""
    role: Role | None = None
    """If the file states it: ``NAME`` for areas, ``PERIOD``, or ``VALUE`` for what is measured."""
    total: int | None = None
    """The level that the file says is the sum of the others."""
    can_be_summed: bool = False
    units: list[str] = field(default_factory=list)
    """One for each label, or none."""


@dataclass(frozen=True, eq=False)
class Cube:
    titles: list[str]
    axes: list[Axis]
    values: Floats
    """The last axis changes fastest. NaN where there is no number."""
    signs: dict[str, Ints] = field(default_factory=dict)
    """The cells that have a text, such as "suppressed", in place of a number."""
    unit: str = ""
    notes: list[str] = field(default_factory=list)
    guesses: dict[str, str] = field(default_factory=dict)


def checked_size(lengths: Iterable[int]) -> int:
    """How many cells these axes make. A few lines can declare more than any memory holds."""
    sizes = list(lengths)
    require(bool(sizes) and all(sizes), "The file's table has no cells.")
    limits.check(len(sizes), _MOST_AXES, "dimensions")
    limits.check(math.prod(sizes), limits.ROWS, "numbers")
    return math.prod(sizes)
