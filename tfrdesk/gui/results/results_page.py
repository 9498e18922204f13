"""The Results tab."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QComboBox, QPushButton, QSplitter

from tfrdesk.analysis import Analysis
from tfrdesk.core.errors import InputError
from tfrdesk.gui import dialogs, widgets
from tfrdesk.gui.analyses.catalogue import LOOKS
from tfrdesk.gui.document import Document
from tfrdesk.gui.per_analysis import PerAnalysis
from tfrdesk.gui.queue.runner import RunQueue
from tfrdesk.gui.results.run_page import RunPage
from tfrdesk.gui.results.table_view import TableView
from tfrdesk.project.document import tidy_percentiles
from tfrdesk.results.catalogue import OUTPUTS
from tfrdesk.results.options import Options
from tfrdesk.running.methods import judge
from tfrdesk.running.run import AnyRun
from tfrdesk.running.verdict import Level

_LONGEST_WARNING = 400


class ResultsPage(RunPage):
    def __init__(self, document: Document, queue: RunQueue) -> None:
        super().__init__(document, queue)
        self.table = TableView(document, "Results")
        self.banner = widgets.Banner()
        self.choice = widgets.named(QComboBox(), "Table")
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.choice.currentIndexChanged.connect(self.refresh)
        percentiles = self._percentiles = QPushButton("Percentiles…")
        percentiles.setToolTip("Choose the percentiles for these tables and for the workbook")
        percentiles.clicked.connect(self.choose_percentiles)
        self._description = widgets.Label(muted=True)
        self.table.shown.connect(self._describe)
        self.side = PerAnalysis(document, lambda each: LOOKS[each].beside_results(document))

        controls = widgets.row(self.choice, percentiles, None, self.table.search)
        self.splitter = QSplitter(childrenCollapsible=False, handleWidth=10)
        self.splitter.addWidget(widgets.holder(widgets.column(controls, (self.table, 1))))
        self.splitter.addWidget(self.side)
        self.splitter.setSizes([640, 320])
        self.set_content(
            widgets.column(self.banner, (self.splitter, 1), self._description, margin=8)
        )
        self.list_contents()

    def list_contents(self) -> None:
        with QSignalBlocker(self.choice):
            self.choice.clear()
            self.choice.addItems(list(OUTPUTS[self.document.analysis].tables))
        self._percentiles.setVisible(self.document.analysis is Analysis.FERTILITY)

    def show_run(self, run: AnyRun) -> None:
        project, verdict = self.document.project, judge(run)
        messages = [verdict.headline, verdict.next_step] if verdict.level else [verdict.headline]
        warnings = list(verdict.cautions)
        if changes := project.changes_since(run):
            is_sent = run.spec.analysis is Analysis.REPRODUCTION
            advice = "Send the fertility run again." if is_sent else "Press Run."
            warnings.insert(0, f"It is out of date: the {changes} have changed since. {advice}")
        level = max(verdict.level, Level.DOUBTFUL) if warnings else verdict.level
        # A long list would crowd out the table.
        if len(" ".join(warnings)) > _LONGEST_WARNING:
            warnings[1:] = [f"Diagnostics has {len(warnings) - 1} more."] * (len(warnings) > 1)
        self.banner.say(f"{run.name}: {' '.join(messages + warnings)}", level)
        self.table.load(
            OUTPUTS[run.spec.analysis].tables[self.choice.currentText()],
            run,
            Options.of(project, run, self.document.selection.other_run_id),
        )

    def choose_percentiles(self) -> None:
        present = self.document.project.percentiles
        text = " ".join(widgets.localised(f"{each:g}") for each in present)
        prompt = "Percentiles for the tables and the workbook, with spaces between them:"
        if (answer := dialogs.ask_text(self, "Percentiles", prompt, text)) is None:
            return
        try:
            self.document.edit(
                "change percentiles", percentiles=tidy_percentiles(widgets.numbers_in(answer))
            )
        except InputError as error:
            dialogs.show_error(self, "The percentiles weren't changed.", str(error))

    def _describe(self) -> None:
        if (table := self.table.table) and (run := self.document.selected_run):
            limits = "" if self.choice.currentIndex() else OUTPUTS[run.spec.analysis].limits(run)
            self._description.setText(f"{table.description} {limits}")
