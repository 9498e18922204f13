"""What an analysis tells the importer about one kind of table."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from tfrdesk.core.sheet import Sheet
from tfrdesk.importing.choices import Choices, Findings
from tfrdesk.importing.grids.grid import Grid, Ints
from tfrdesk.importing.records.records import Records
from tfrdesk.importing.words.labels import Measure


class OwnLayout(NamedTuple):
    """How to read a file that is already in the app's columns."""

    find_headings: Callable[[Grid], int | None]
    read: Callable[[Grid, int, Choices, Findings], tuple[Sheet, Ints]]


@dataclass(frozen=True)
class Recipe:
    subject: str
    measures: tuple[Measure, ...]
    """Numbers of any other measure are passed over."""
    build: Callable[[Records, Choices, Findings], Sheet]
    own_layout: OwnLayout | None = None
    is_by_age: bool = True
    can_sum: bool = False
    has_regions: bool = False
    spell_out: Callable[[Grid], Grid] = lambda grid: grid
