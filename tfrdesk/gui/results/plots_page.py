"""The Plots tab."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QListWidget, QMenu, QPushButton, QWidget

from tfrdesk.gui import theme, widgets
from tfrdesk.gui.commands.context import Context
from tfrdesk.gui.look import Looks
from tfrdesk.gui.plots.figure_view import FigureView
from tfrdesk.gui.queue.runner import RunQueue
from tfrdesk.gui.results.run_page import RunPage
from tfrdesk.project.side_files import BOUNDARIES, SideFile
from tfrdesk.results.maps import COMPARISON_MAP, MAP
from tfrdesk.running.run import AnyRun


class PlotsPage(RunPage):
    def __init__(self, context: Context, queue: RunQueue, looks: Looks) -> None:
        super().__init__(document := context.document, queue)
        self.names = widgets.named(QListWidget(), "Plots")
        self.names.setObjectName("plain")
        self.figure = FigureView(document)
        self.choice = widgets.LongMenu("What the plot shows")
        self.population = widgets.LongMenu("Population")
        boundaries = file_button(context, "Boundaries…", BOUNDARIES)
        self.controls = dict.fromkeys((MAP, COMPARISON_MAP), boundaries) | {
            name: control
            for look in looks.values()
            for name, control in look.figure_controls(context).items()
        }
        save = QPushButton(theme.icon("copy"), "Copy or save")
        save.setMenu(menu := QMenu(save))
        menu.addActions(self.figure.plot.actions())
        for control in (self.population, self.choice, *self.controls.values(), save):
            self.figure.heading.addWidget(control)
            control.setVisible(control is save)
        self.set_content(widgets.row(self.names, (self.figure, 1), margin=8, spacing=12))
        self.names.currentRowChanged.connect(self.refresh)
        self.choice.activated.connect(self.refresh)
        self.population.activated.connect(self._choose_population)
        self.list_contents()

    def choose(self, name: str) -> None:
        self.names.setCurrentRow(list(self.document.analysis.outputs.figures).index(name))

    def list_contents(self) -> None:
        with QSignalBlocker(self.names):
            self.names.clear()
            self.names.addItems(names := list(self.document.analysis.outputs.figures))
            self.names.setCurrentRow(0)
        self.names.setFixedWidth(max(map(self.fontMetrics().horizontalAdvance, names)) + 24)

    def show_run(self, run: AnyRun) -> None:
        name = self.names.currentItem().text()
        drawing, labels = self.document.analysis.outputs.figures[name], run.spec.populations.labels
        self.population.offer(labels)
        self.population.setCurrentIndex(self.document.selection.population_in(run))
        self.population.setVisible(drawing.follows_selection and len(labels) > 1)
        choices = drawing.choices(run)
        self.choice.offer(tuple(choices.values()))
        self.choice.setVisible(len(choices) > 1)
        for control in self.controls.values():
            control.setVisible(control is self.controls.get(name))
        self.figure.choose(name, list(choices)[self.choice.currentIndex()] if choices else "")

    def _choose_population(self, place: int) -> None:
        if run := self.document.selected_run:
            self.document.select_population(run, place)


def file_button(context: Context, text: str, kind: SideFile) -> QWidget:
    button = QPushButton(text)
    button.setToolTip(f"Choose a file of {kind.title}")
    button.clicked.connect(lambda: context.load_side_file(kind))
    return button
