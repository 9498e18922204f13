"""A place in the window that holds a different widget for each analysis."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtWidgets import QWidget

from tfrdesk.gui import widgets
from tfrdesk.gui.document import Document
from tfrdesk.project.analysis import Analysis

_Widget = TypeVar("_Widget", bound=QWidget)


class PerAnalysis(QWidget, Generic[_Widget]):
    """Each is made when it is first needed, so that start-up pays only for one."""

    def __init__(self, document: Document, make: Callable[[Analysis], _Widget]) -> None:
        super().__init__()
        self._document, self._make = document, make
        self._made: dict[Analysis, _Widget] = {}
        self._layout = widgets.column()
        self.setLayout(self._layout)
        document.analysis_changed.connect(self._show_current)
        self._show_current()

    @property
    def current(self) -> _Widget:
        analysis = self._document.analysis
        if analysis not in self._made:
            self._made[analysis] = self._make(analysis)
            self._layout.addWidget(self._made[analysis])
        return self._made[analysis]

    def _show_current(self) -> None:
        current = self.current
        for each in sorted(self._made.values(), key=lambda each: each is current):
            each.setVisible(each is current)
