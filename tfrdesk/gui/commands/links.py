"""Hands the selected run's results to the next analysis."""

from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from tfrdesk.analyses import links
from tfrdesk.analyses.fertility.inputs.counts import Q5_SOURCE
from tfrdesk.analysis import Analysis
from tfrdesk.gui import dialogs
from tfrdesk.gui.activity import Activity
from tfrdesk.gui.document import Document
from tfrdesk.project import planning
from tfrdesk.running.methods import judge
from tfrdesk.running.verdict import Level


class LinkCommands(QObject):
    results_wanted = Signal()
    cell_wanted = Signal(int, int)

    def __init__(self, window: QWidget, document: Document, activity: Activity) -> None:
        super().__init__(window)
        self._window, self._document, self._activity = window, document, activity

    def send(self) -> None:
        document = self._document
        run: Any = document.selected_run
        if not (run and run.result):
            return
        if document.analysis is Analysis.FERTILITY:
            sent = links.sent_to_reproduction(document.project, run)
            document.put_run(sent)
            document.select(run_id=sent.id)
            self.results_wanted.emit()
            return
        project, runs = document.project, planning.batch_of(document.project, run)
        doubtful = [each.name for each in runs if judge(each).convergence is Level.BAD]
        headline = f"{', '.join(doubtful)} did not converge."
        if not doubtful or dialogs.ask(self._window, headline, "", "Send it anyway"):
            self._activity.start(
                "Matching",
                lambda _: links.with_q5_priors(project, runs),
                self._use_priors,
                "No q5 was sent to Fertility.",
                locks=True,
            )

    def _use_priors(self, linked: links.Linked) -> None:
        self._document.show_analysis(Analysis.FERTILITY)
        counts, priors = linked.project.counts, linked.project.priors
        self._document.edit("take q5 from mortality", counts=counts, priors=priors)
        self.cell_wanted.emit(0, Q5_SOURCE)
        rows = f"{linked.matched:,} row{'s' * (linked.matched != 1)}"
        how = "The columns q5, q5 SD and q5 source now hold it. Press Run to use it."
        dialogs.show_information(
            self._window,
            f"The prior on q5 of {rows} is now the mortality run's posterior.",
            "\n\n".join([how, *linked.notes]),
        )
