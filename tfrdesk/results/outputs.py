"""All that one analysis can show or export. The window, the workbook and the report read this."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from tfrdesk.results.figures.figure import Figure
from tfrdesk.results.options import Focus, Options
from tfrdesk.results.table import Table

TableMaker: TypeAlias = Callable[[Any, Options], Table]
"""Takes a finished run of the analysis, as does every function below."""
Setting: TypeAlias = tuple[str, str, str | float]
"""Its part, its name and its value."""


@dataclass(frozen=True)
class Drawing:
    make: Callable[[Any, Options, Focus], Figure]
    follows_selection: bool = True
    choices: Callable[[Any], Mapping[str, str]] = lambda run: {}
    """The title of each value that ``Focus.choice`` can have. The first is the default."""


@dataclass(frozen=True)
class Outputs:
    subject: str
    tables: Mapping[str, TableMaker]
    """The main one comes first."""
    figures: Mapping[str, Drawing]
    for_programs: TableMaker
    """What a CSV file or a data frame holds."""
    inputs: TableMaker
    diagnostics: TableMaker
    chart: TableMaker
    """The cells behind the workbook's chart."""
    settings: Callable[[Any], Sequence[Setting]]
    limits: Callable[[Any], str]
    """What the results don't tell."""
    method: Sequence[tuple[str, str]]
    methods_paragraph: Callable[[Any], str]
    left_out_of_report: Callable[[Any], Sequence[str]]
    """The names of tables that are too long for a page, and of figures that don't suit the run."""
