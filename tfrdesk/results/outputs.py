"""All that one analysis can show or export. The window, the workbook and the report read this."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeAlias

from tfrdesk.core.places.boundaries import Boundaries
from tfrdesk.results.figures.figure import Figure
from tfrdesk.results.headline import Headline
from tfrdesk.results.table import Table
from tfrdesk.running.run import AnyRun
from tfrdesk.running.verdict import Verdict


@dataclass(frozen=True)
class Options:
    view: Any
    """The analysis's own choices of what to show, from ``Study.view``."""
    boundaries: Boundaries | None
    other_run: Any
    """Another run of the same analysis to compare with, or None."""


@dataclass(frozen=True)
class Focus:
    """What the user is looking at."""

    population: int = 0
    subject: tuple[str, int] = ("", 0)
    """A parameter, or "" for the main one, and an entry of it."""
    choice: str = ""
    """What the figure's own menu is set to, such as a sex or an index. "" is its default."""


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
    in_profile: bool = False
    """Whether each area's profile shows it."""


@dataclass(frozen=True)
class Outputs:
    subject: str
    headline: Callable[[Any], Headline]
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
    file_name: str = "results"
    """What follows the project's name in that of an exported file."""


class Exhibit(NamedTuple):
    """A finished run, with all that it takes to show it."""

    title: str
    description: str
    run: AnyRun
    verdict: Verdict
    outputs: Outputs
    options: Options
    alarms: tuple[str, ...] = ()
    """What a reader must know before all else: that it is out of date, or hasn't converged."""

    def table(self, make: TableMaker) -> Table:
        return make(self.run, self.options)

    def figure(self, drawing: Drawing, focus: Focus) -> Figure:
        return replace(drawing.make(self.run, self.options, focus), flags=self.verdict.flags)

    @property
    def headline(self) -> Headline:
        return self.outputs.headline(self.run)

    @property
    def for_programs(self) -> Table:
        return self.table(self.outputs.for_programs)
