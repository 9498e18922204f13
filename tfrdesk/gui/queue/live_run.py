"""Keeps the results of a live study up to date."""

from PySide6.QtCore import QObject

from tfrdesk.gui.document import Document
from tfrdesk.gui.tasks import Latest
from tfrdesk.project.study import Study
from tfrdesk.running.run import AnyRun


class LiveRun(QObject):
    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._study: Study | None = None
        self.work = Latest(self, self._finish)
        document.changed.connect(self._update)
        document.analysis_changed.connect(self._update)
        document.replaced.connect(self._start)

    def _update(self) -> None:
        if self._document.study.is_live and self._document.study != self._study:
            self._start()

    def _start(self) -> None:
        study = self._study = self._document.study
        self.work.start(lambda _: study.live_run() if study.is_live and study.sheet.rows else None)

    def _finish(self, run: AnyRun | None, error: Exception | None) -> None:
        self._document.show_live_run(run, str(error or ""))
