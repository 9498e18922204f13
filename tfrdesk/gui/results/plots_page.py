"""The Plots tab."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QListWidget, QPushButton, QToolButton

from tfrdesk.gui import widgets
from tfrdesk.gui.analyses.fertility.plot_controls import PlotControls
from tfrdesk.gui.document import Document
from tfrdesk.gui.plots.figure_view import FigureView
from tfrdesk.gui.queue.runner import RunQueue
from tfrdesk.gui.results.run_page import RunPage
from tfrdesk.results.catalogue import OUTPUTS
from tfrdesk.running.run import AnyRun


class PlotsPage(RunPage):
    file_wanted = Signal(str)

    def __init__(self, document: Document, queue: RunQueue) -> None:
        super().__init__(document, queue)
        self.names = widgets.named(QListWidget(), "Plots")
        self.figure = FigureView(document)
        self.choice = widgets.LongMenu("What the plot shows")
        self.population = widgets.LongMenu("Population")
        self.fertility_controls = PlotControls(self, document, self._file_button)
        self._controls = self.fertility_controls.by_figure | {
            "Map": self._file_button("Boundaries…", "boundaries")
        }
        save = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        save.setText("Copy or save")
        save.addActions(self.figure.plot.actions())
        for control in (self.population, self.choice, *self._controls.values(), save):
            self.figure.heading.addWidget(control)
            control.setVisible(control is save)
        self.set_content(widgets.row(self.names, (self.figure, 1), margin=8))
        self.names.currentRowChanged.connect(self.refresh)
        self.choice.activated.connect(self.refresh)
        self.population.activated.connect(self._choose_population)
        self.list_contents()

    def choose(self, name: str) -> None:
        self.names.setCurrentRow(list(OUTPUTS[self.document.analysis].figures).index(name))

    def list_contents(self) -> None:
        with QSignalBlocker(self.names):
            self.names.clear()
            self.names.addItems(list(OUTPUTS[self.document.analysis].figures))
            self.names.setCurrentRow(0)
        self.names.setFixedWidth(self.names.sizeHintForColumn(0) + 30)

    def show_run(self, run: AnyRun) -> None:
        name = self.names.currentItem().text()
        drawing, labels = OUTPUTS[run.spec.analysis].figures[name], run.spec.populations.labels
        self.population.offer(labels)
        self.population.setCurrentIndex(self.document.selection.population_in(run))
        self.population.setVisible(drawing.follows_selection and len(labels) > 1)
        choices = drawing.choices(run)
        self.choice.offer(tuple(choices.values()))
        self.choice.setVisible(len(choices) > 1)
        for each, control in self._controls.items():
            control.setVisible(each == name)
        self.fertility_controls.show_run(run)
        self.figure.choose(name, list(choices)[self.choice.currentIndex()] if choices else "")

    def _choose_population(self, place: int) -> None:
        if run := self.document.selected_run:
            self.document.select_population(run, place)

    def _file_button(self, text: str, what: str) -> QPushButton:
        button = QPushButton(text)
        button.setToolTip(f"Choose a file of {what}")
        button.clicked.connect(partial(self.file_wanted.emit, what))
        return button
