"""A page that shows the selected run once it has finished, and until then says why not."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QBoxLayout, QStackedLayout, QWidget

from tfrdesk.gui import widgets
from tfrdesk.gui.document import Document
from tfrdesk.gui.queue.runner import RunQueue
from tfrdesk.gui.queue.status import status_of
from tfrdesk.running.run import LIVE_RUN_ID, AnyRun, RunState

_ADVICE = {
    RunState.WAITING: "Its results will appear here.",
    RunState.RUNNING: "Its results will appear here. You can keep editing meanwhile.",
    RunState.STOPPED: "Choose Retry in the Run menu to start it again.",
    RunState.FAILED: "Choose Retry in the Run menu, or change the inputs and press Run.",
}


class RunPage(QWidget):
    def __init__(self, document: Document, queue: RunQueue) -> None:
        super().__init__()
        self.document, self._queue = document, queue
        self.waiting_message = widgets.Label(muted=True)
        self.waiting_message.setAlignment(widgets.CENTRE)
        self.waiting_message.setMargin(60)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.waiting_message)
        for signal in (document.changed, document.selection_changed, queue.progressed):
            signal.connect(self.refresh)
        document.analysis_changed.connect(self.list_contents)

    def set_content(self, layout: QBoxLayout) -> None:
        self._pages.addWidget(widgets.holder(layout))

    def list_contents(self) -> None:
        """Offer what the analysis that is now showing has."""

    def show_run(self, run: AnyRun) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        run = self.document.selected_run
        if not (run and run.result):
            self.waiting_message.setText(self._why_empty(run))
            self._pages.setCurrentIndex(0)
        elif self.isVisible():
            self.show_run(run)
            self._pages.setCurrentIndex(1)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _why_empty(self, run: AnyRun | None) -> str:
        if run is None:
            is_live = self.document.selection.run_id == LIVE_RUN_ID
            problem = self.document.live_problem if is_live else ""
            advice = f"On the Data tab: {self.document.analysis.guidance}"
            if self.document.sheet.rows:
                advice = "They are on their way." if is_live else "Press Run."
            return f"No results yet.\n\n{problem or advice}"
        status, _ = status_of(run, self.document.project, self._queue)
        return f"{run.name}\n{status}\n\n{_ADVICE[run.state]}"
