"""The Diagnostics tab: the verdict in words first, then the numbers behind it."""

from PySide6.QtWidgets import QFrame, QScrollArea, QSplitter

from tfrdesk.gui import widgets
from tfrdesk.gui.document import Document
from tfrdesk.gui.queue.runner import RunQueue
from tfrdesk.gui.results.run_page import RunPage
from tfrdesk.gui.results.table_view import TableView
from tfrdesk.running.run import AnyRun
from tfrdesk.running.verdict import Verdict


class DiagnosticsPage(RunPage):
    def __init__(self, document: Document, queue: RunQueue) -> None:
        super().__init__(document, queue)
        self.table = TableView(document, "Diagnostics")
        self.banner = widgets.Banner()
        self._verdict: Verdict | None = None
        self._checks = QScrollArea(widgetResizable=True)
        self._checks.setFrameShape(QFrame.Shape.NoFrame)
        hint = self._hint = widgets.Label(muted=True)
        numbers = widgets.column(widgets.row((hint, 1), self.table.filters), (self.table, 1))
        splitter = QSplitter(childrenCollapsible=False, handleWidth=10)
        splitter.addWidget(self._checks)
        self._numbers = widgets.holder(numbers)
        splitter.addWidget(self._numbers)
        splitter.setSizes([340, 620])
        self.set_content(widgets.column(self.banner, (splitter, 1), margin=8))

    def show_run(self, run: AnyRun) -> None:
        verdict = self.document.project.judge(run)
        self._hint.setText("Pick a row to see its chains below." * run.spec.needs_sampler)
        self.banner.say(f"{run.name}: {verdict.headline} {verdict.next_step}", verdict.level)
        options = self.document.project.options_for(run)
        self.table.load(self.document.analysis.outputs.diagnostics, run, options)
        has_words = bool(verdict.checks or verdict.cautions)
        self._checks.setVisible(has_words)
        self._numbers.setVisible(run.spec.needs_sampler or not has_words)
        if verdict != self._verdict:
            self._verdict = verdict
            checks = []
            for check in verdict.checks:
                answer = widgets.Label(f"{check.question} {check.answer}.", bold=True)
                checks.append(
                    widgets.column(answer, widgets.Label(check.finding, muted=True), spacing=1)
                )
            notes = [widgets.Label(caution, muted=True) for caution in verdict.cautions]
            heading = [widgets.Label("Also worth knowing", bold=True)] if notes else []
            every = widgets.column(*checks, *heading, *notes, None, spacing=10)
            self._checks.setWidget(widgets.on_white(widgets.holder(every)))
