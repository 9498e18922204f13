"""The one value by which an analysis describes itself to the rest of the app."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from tfrdesk.importing.kinds import Kind
from tfrdesk.project.storage import Storage
from tfrdesk.project.study import Study
from tfrdesk.results.outputs import Outputs
from tfrdesk.running.method import Method


class Command(NamedTuple):
    usage: str
    """Its first word is its name."""
    summary: str
    main: str
    """As "module:function". It takes the words after the name, and gives the exit status."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Analysis:
    name: str
    purpose: str
    guidance: str
    """What to do first, while the sheet is empty."""
    run_tip: str
    study: type[Study]
    kinds: tuple[Kind, ...]
    """What it imports. The first fills its sheet, and any other adds a column to that."""
    method: Method
    outputs: Outputs
    storage: Storage
    commands: tuple[Command, ...]
    results: str = ""
    """As "module:class", if ``load`` is to give a subclass of ``Results``."""


def kinds_of(analyses: Iterable[Analysis]) -> list[Kind]:
    return [kind for analysis in analyses for kind in analysis.kinds]
