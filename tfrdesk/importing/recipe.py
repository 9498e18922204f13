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
    additive: tuple[str, ...] = ()
    """The keys of the sheet's columns that add up over areas."""
    review: Callable[[Sheet, Findings], None] = lambda sheet, findings: None
    """Says what is odd about the finished sheet, however it was read."""
    with_women: Callable[[Records, Records, Findings], Records] | None = None
    """Sets a file's records against those of ``Choices.women_file``."""
