"""A plot that can be copied and saved."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt

from tfrdesk.gui import widgets
from tfrdesk.gui.plots import saving
from tfrdesk.gui.plots.canvas import Canvas


class Plot(Canvas):
    def __init__(self, name: str, x_title: str, y_title: str, draw: Callable[[Any], None]) -> None:
        super().__init__(name, x_title, y_title, draw)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addAction(widgets.action(self, "Copy the plot", lambda: saving.copy(self)))
        for suffix, kind in saving.FORMATS.items():
            self.addAction(
                widgets.action(self, f"Save as {kind}…", partial(saving.save, self, suffix))
            )
