"""The Results tab."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QPushButton, QSplitter

from tfrdesk.gui import widgets
from tfrdesk.gui.commands.context import Context
from tfrdesk.gui.look import Looks
from tfrdesk.gui.per_analysis import PerAnalysis
from tfrdesk.gui.queue.runner import RunQueue
from tfrdesk.gui.results.run_page import RunPage
from tfrdesk.gui.results.table_view import TableView
from tfrdesk.gui.tasks import Latest
from tfrdesk.results import summary
from tfrdesk.results.headline import Headline
from tfrdesk.results.table import Table
from tfrdesk.running.run import AnyRun
from tfrdesk.running.verdict import Level

_LONGEST_WARNING = 400


class ResultsPage(RunPage):
    def __init__(self, context: Context, queue: RunQueue, looks: Looks) -> None:
        super().__init__(document := context.document, queue)
        self._context, self._looks = context, looks
        self.table = TableView(document, "Results")
        self.banner, self.answer = widgets.Banner(), widgets.Label(scale=1.1)
        self.answer.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.answering = Latest(self, self._show_answer)
        self._answered: object = None
        self.choice = widgets.named(QComboBox(), "Table")
        self.choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.choice.currentIndexChanged.connect(self.refresh)
        self._button = QPushButton()
        self._button.clicked.connect(self._act)
        self._description = widgets.Label(muted=True)
        self.table.shown.connect(self._describe)
        self.side = PerAnalysis(document, lambda each: looks[each].beside_results(document))

        controls = widgets.row(self.choice, self._button, None, self.table.filters)
        self.splitter = QSplitter(childrenCollapsible=False, handleWidth=10)
        self.splitter.addWidget(widgets.holder(widgets.column(controls, (self.table, 1))))
        self.splitter.addWidget(self.side)
        self.splitter.setSizes([640, 320])
        self.set_content(
            widgets.column(
                self.banner, self.answer, (self.splitter, 1), self._description, margin=8
            )
        )
        document.replaced.connect(self._forget)
        self.list_contents()

    def list_contents(self) -> None:
        with QSignalBlocker(self.choice):
            self.choice.clear()
            self.choice.addItems([summary.TITLE, *self.document.analysis.outputs.tables])
        action = self._looks[self.document.analysis].table_action
        self._button.setVisible(action is not None)
        if action:
            self._button.setText(action.title.replace("&", ""))
            self._button.setToolTip(action.tip)

    def show_run(self, run: AnyRun) -> None:
        project, verdict = self.document.project, self.document.project.judge(run)
        messages = [verdict.headline, verdict.next_step] if verdict.level else [verdict.headline]
        warnings = list(verdict.cautions)
        if changes := project.changes_since(run):
            advice = self.document.study.to_refresh
            warnings.insert(0, f"It is out of date: the {changes} have changed since. {advice}")
        level = max(verdict.level, Level.DOUBTFUL) if warnings else verdict.level
        # A long list would crowd out the table.
        if len(" ".join(warnings)) > _LONGEST_WARNING:
            warnings[1:] = [f"Diagnostics has {len(warnings) - 1} more."] * (len(warnings) > 1)
        self.banner.say(f"{run.name}: {' '.join(messages + warnings)}", level)
        outputs, name = self.document.analysis.outputs, self.choice.currentText()
        if name == summary.TITLE:
            self.table.load(_short_table, run, outputs.headline)
        else:
            options = project.options_for(run, self.document.selection.other_run_id)
            self.table.load(outputs.tables[name], run, options)
        self.answer.setVisible(name == summary.TITLE)
        if self._answered is not run.result:
            self._answered = run.result
            self.answer.clear()
            self.answering.start(lambda _: summary.sentences_of(outputs.headline(run)))

    def _show_answer(self, sentences: list[str] | None, error: Exception | None) -> None:
        self.answer.setText(" ".join(sentences or [str(error)]))

    def _forget(self) -> None:
        if (run := self.document.selected_run) is None or run.result is not self._answered:
            self._answered = None

    def _act(self) -> None:
        if action := self._looks[self.document.analysis].table_action:
            action.effect(self._context)

    def _describe(self) -> None:
        if (table := self.table.table) and (run := self.document.selected_run):
            limits = (
                "" if self.choice.currentIndex() > 1 else self.document.analysis.outputs.limits(run)
            )
            self._description.setText(f"{table.description} {limits}")


def _short_table(run: AnyRun, headline_of: Callable[[AnyRun], Headline]) -> Table:
    return summary.short_table(run, headline_of(run))
