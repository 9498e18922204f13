"""Keeps the results of the entered rates up to date."""

from PySide6.QtCore import QObject

from tfrdesk.gui.document import Document
from tfrdesk.gui.tasks import Latest
from tfrdesk.project.planning import live_run
from tfrdesk.running.run import AnyRun


class LiveRun(QObject):
    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._spec = document.project.reproduction_spec
        self.work = Latest(self, self._finish)
        document.changed.connect(self._update)
        document.replaced.connect(self._start)

    def _update(self) -> None:
        if self._document.project.reproduction_spec != self._spec:
            self._start()

    def _start(self) -> None:
        project = self._document.project
        self._spec = project.reproduction_spec
        self.work.start(lambda _: live_run(project) if project.rates.rows else None)

    def _finish(self, run: AnyRun | None, error: Exception | None) -> None:
        self._document.show_live_run(run, str(error or ""))
