"""What an analysis adds to the pages and menus that all share."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from PySide6.QtWidgets import QWidget

from tfrdesk.gui.commands.context import Context
from tfrdesk.gui.document import Document
from tfrdesk.gui.editor.companion import Companion
from tfrdesk.gui.priors.panel import Panel
from tfrdesk.project.analysis import Analysis


class Action(NamedTuple):
    title: str
    effect: Callable[[Context], object]
    tip: str = ""
    is_enabled: Callable[[Context], bool] = lambda context: True


@dataclass(frozen=True, kw_only=True)
class Look:
    beside_results: Callable[[Document], QWidget]
    panels: tuple[type[Panel], ...] = ()
    first_panel: type[Panel] | None = None
    companion: type[Companion] = Companion
    figure_controls: Callable[[Context], Mapping[str, QWidget]] = lambda context: {}
    """By the name of the figure that each stands above."""
    table_action: Action | None = None
    """A button above its tables, which is in the Edit menu too."""
    file_actions: tuple[Action, ...] = ()
    run_actions: tuple[Action, ...] = ()
    export_csv: Callable[[Context], None] | None = None
    """In place of one file of its main table."""
    send: Action | None = None
    """Hands its results to another analysis."""


Looks: TypeAlias = Mapping[Analysis, Look]
