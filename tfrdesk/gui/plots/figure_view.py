"""One of the selected run's figures, with its title and caption, made in the background."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QWidget

from tfrdesk.gui import dialogs, widgets
from tfrdesk.gui.document import Document
from tfrdesk.gui.plots import items
from tfrdesk.gui.plots.figure_plot import FigurePlot
from tfrdesk.gui.tasks import Latest
from tfrdesk.results.figures.figure import Figure
from tfrdesk.results.outputs import Focus


class FigureView(QWidget):
    def __init__(self, document: Document, name: str = "") -> None:
        super().__init__()
        self._document, self._name, self._choice = document, name, ""
        self.plot = FigurePlot()
        self.title, self.caption = widgets.Label(bold=True), widgets.Label(muted=True)
        self.heading = widgets.row((self.title, 1))
        self.work = Latest(self, self._show)
        self._request: object = None
        self._population = 0
        self.doubt = widgets.Banner()
        self._follows_selection = False
        self.left_out = QPushButton("List the areas with no match…")
        self.left_out.hide()
        self.left_out.clicked.connect(self._list_left_out)
        foot = widgets.row((self.caption, 1), self.left_out)
        self.setLayout(widgets.column(self.heading, self.doubt, (self.plot, 1), foot, spacing=4))
        self.setMinimumWidth(260)
        self.plot.picked.connect(self._pick)
        document.changed.connect(self._refresh)
        document.selection_changed.connect(self._refresh)

    def choose(self, name: str, choice: str) -> None:
        self._name, self._choice = name, choice
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        run, selection = self._document.selected_run, self._document.selection
        drawing = self._document.analysis.outputs.figures.get(self._name)
        if not (run and run.result):
            self._request = None
        if not (run and run.result and drawing and self.isVisible()):
            return
        exhibit = self._document.project.exhibit(run, selection.other_run_id)
        self._population = selection.population_in(run)
        focus = Focus(self._population, selection.subject_in(run), self._choice)
        looked_at = focus if drawing.follows_selection else self._choice
        request = (drawing, run, exhibit.options, exhibit.verdict.flags, looked_at)
        if request != self._request:
            self._request, self._follows_selection = request, drawing.follows_selection
            self.work.start(lambda _: items.prepared(exhibit.figure(drawing, focus)))
        elif self.plot.selected != self._population:
            self.plot.show_figure(self.plot.figure, self._population)

    def _show(self, figure: Figure | None, error: Exception | None) -> None:
        figure = figure or Figure("The plot can't be drawn", str(error))
        self.title.setText(figure.title)
        self.caption.setText(figure.caption if figure.marks else "")
        # A figure of one population has no mark to carry that one's flags.
        is_of_one = self._follows_selection and not figure.details and bool(figure.marks)
        self.doubt.say(" ".join(figure.flags.get(self._population, ())) * is_of_one)
        self.left_out.setVisible(bool(figure.left_out))
        self.plot.show_figure(figure, self._population)

    def _list_left_out(self) -> None:
        names = self.plot.figure.left_out
        dialogs.show_information(
            self.window(),
            f"Areas with no match on the map: {len(names):,}.",
            "An area is left off if no outline has its code or name, if the two disagree, or if "
            "another population of the same year has the same outline.",
            "\n".join(names),
        )

    def _pick(self, population: int) -> None:
        if (run := self._document.selected_run) and population < len(run.spec.populations):
            self._document.select_population(run, population)
