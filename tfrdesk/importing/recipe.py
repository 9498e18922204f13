"""What an analysis tells the importer about one kind of table."""

from collections.abc import Callable
from dataclasses import dataclass

from tfrdesk.core.sheet import Sheet
from tfrdesk.importing.choices import Choices, Findings
from tfrdesk.importing.grids.grid import Grid
from tfrdesk.importing.labels.labelled import Needs
from tfrdesk.importing.records.records import Records
from tfrdesk.importing.sheets.own_columns import OwnRows


@dataclass(frozen=True)
class Recipe(Needs):
    build: Callable[[Records, Choices, Findings], Sheet]
    read_own: Callable[[Grid, Choices, Findings], OwnRows | None] | None = None
    """Reads a grid that is already in the app's columns. It gives None for any other."""
    spell_out: Callable[[Grid], Grid] = lambda grid: grid
