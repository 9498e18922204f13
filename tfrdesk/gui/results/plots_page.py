"""The Plots tab."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, QStringListModel, Signal
from PySide6.QtWidgets import QComboBox, QListView, QListWidget, QPushButton, QToolButton, QWidget

from tfrdesk.exporting.figures.catalogue import FIGURES
from tfrdesk.exporting.figures.figure import Figure
from tfrdesk.exporting.options import Focus, Options
from tfrdesk.gui import widgets
from tfrdesk.gui.document import Document
from tfrdesk.gui.plots.figure_plot import FigurePlot
from tfrdesk.gui.priors.panel import NumberBox
from tfrdesk.gui.queue.runner import RunQueue
from tfrdesk.gui.results.run_page import RunPage
from tfrdesk.gui.tasks import Latest
from tfrdesk.sampling.run import AnyRun

_THE_SAME_FOR_ANY_SELECTION = (
    "Ranked intervals",
    "Rank uncertainty",
    "Multiplier",
    "Against the register",
    "Two runs",
    "Sensitivity to priors",
)


class PlotsPage(RunPage):
    file_wanted = Signal(str)

    def __init__(self, document: Document, queue: RunQueue) -> None:
        super().__init__(document, queue)
        self.choice = widgets.named(QListWidget(), "Plots")
        self.choice.addItems(list(FIGURES))
        self.choice.setCurrentRow(0)
        self.choice.setFixedWidth(self.choice.sizeHintForColumn(0) + 30)
        self.plot = FigurePlot()
        self.title, self.caption = widgets.Label(bold=True), widgets.Label(muted=True)
        self.work = Latest(self, self._show_figure)
        self._request: object = None
        self._population = 0
        self._controls = self._make_controls()
        save = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        save.setText("Copy or save")
        save.addActions(self.plot.actions())
        heading = widgets.row((self.title, 1), *self._controls.values(), save)
        figure = widgets.column(heading, (self.plot, 1), self.caption, spacing=4)
        self.set_content(widgets.row(self.choice, (figure, 1), margin=8))
        for control in self._controls.values():
            control.hide()
        self.choice.currentRowChanged.connect(self.refresh)
        self.plot.picked.connect(self._pick)

    def choose(self, name: str) -> None:
        self.choice.setCurrentRow(list(FIGURES).index(name))

    def show_run(self, run: AnyRun) -> None:
        name, selection = self.choice.currentItem().text(), self.document.selection
        options = Options.of(self.document.project, run, selection.other_run_id)
        self._update_controls(name, run, options)
        self._population = selection.population_in(run)
        focus = Focus(
            self._population, selection.subject_in(run), max(self.rival.currentIndex(), 0)
        )
        request = (name, run, options, None if name in _THE_SAME_FOR_ANY_SELECTION else focus)
        if request != self._request:
            self._request = request
            self.work.start(lambda _: FIGURES[name](run, options, focus))
        elif self.plot.selected != self._population:
            self.plot.show_figure(self.plot.figure, self._population)

    def _show_figure(self, figure: Figure | None, error: Exception | None) -> None:
        figure = figure or Figure("The plot can't be drawn", str(error))
        self.title.setText(figure.title)
        self.caption.setText(figure.caption if figure.marks else "")
        self.plot.show_figure(figure, self._population)

    def _pick(self, population: int) -> None:
        if run := self.document.selected_run:
            self.document.select_row(run.spec.counts, run.spec.populations.rows[population])

    def _make_controls(self) -> dict[str, QWidget]:
        self.threshold = widgets.named(NumberBox(2, 0.1), "TFR to compare with")
        self.threshold.setRange(0, 20)
        self.threshold.valueChanged.connect(
            lambda value: self.document.edit("change the value", merges=True, threshold=value)
        )
        self.rival = widgets.named(QComboBox(minimumContentsLength=16), "Area to compare with")
        self.rival.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self._rivals, self._rivals_of = QStringListModel(self), ""
        self.rival.setModel(self._rivals)
        self.rival.setView(QListView(uniformItemSizes=True))
        self.rival.activated.connect(self.refresh)
        self.other_run = widgets.named(QComboBox(minimumContentsLength=16), "Run to compare with")
        self.other_run.activated.connect(
            lambda: self.document.select(other_run_id=self.other_run.currentData())
        )
        self.hiv = widgets.named(NumberBox(0, 1), "Adult HIV prevalence")
        self.hiv.setRange(1, 20)
        self.hiv.setSuffix("% HIV")
        self.hiv.valueChanged.connect(lambda value: self._change_references(hiv_prevalence=value))
        self.region = widgets.named(QComboBox(), "Pattern of HIV mortality")
        self.region.addItem("outside Africa", "other")
        self.region.addItem("in Africa", "africa")
        self.region.activated.connect(
            lambda: self._change_references(hiv_region=self.region.currentData())
        )
        schedules = (
            self._button("Fertility…", "fertility schedules"),
            self._button("Life tables…", "life tables"),
        )
        return {
            "Map": self._button("Boundaries…", "boundaries"),
            "Above a value": self.threshold,
            "Above another area": self.rival,
            "Two runs": self.other_run,
            "Sensitivity to priors": widgets.holder(widgets.row(self.hiv, self.region, *schedules)),
        }

    def _button(self, text: str, what: str) -> QPushButton:
        button = QPushButton(text)
        button.setToolTip(f"Choose a file of {what}")
        button.clicked.connect(partial(self.file_wanted.emit, what))
        return button

    def _change_references(self, **changes: Any) -> None:
        references = replace(self.document.project.references, **changes)
        self.document.edit("change HIV mortality", merges=True, references=references)

    def _update_controls(self, name: str, run: AnyRun, options: Options) -> None:
        for each, control in self._controls.items():
            control.setVisible(each == name)
        with QSignalBlocker(self.threshold), QSignalBlocker(self.hiv):
            self.threshold.setValue(options.threshold)
            self.hiv.setValue(options.references.hiv_prevalence)
        self.region.setCurrentIndex(self.region.findData(options.references.hiv_region))
        if self._rivals_of != run.id:
            self._rivals_of = run.id
            self._rivals.setStringList(list(run.spec.populations.labels))
            self.rival.setCurrentIndex(int(run.spec.populations.women.argmax()))
        self.other_run.clear()
        for other in (each for each in self.document.project.finished_runs if each.id != run.id):
            self.other_run.addItem(other.name, other.id)
        self.other_run.setCurrentIndex(
            self.other_run.findData(options.other_run and options.other_run.id)
        )
