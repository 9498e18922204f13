"""Beside the rates: the selected row's schedule and indexes, which follow each keystroke."""

import math

from PySide6.QtWidgets import QFormLayout

from tfrdesk.analyses.reproduction.inputs.rates import rates_in
from tfrdesk.analyses.reproduction.model.indexes import LEVEL_AND_PATTERN, indexes_of
from tfrdesk.analyses.reproduction.model.life_table import by_single_year
from tfrdesk.analyses.reproduction.outputs.figures import schedule_of
from tfrdesk.analyses.reproduction.study import ReproductionStudy
from tfrdesk.core.sheet import NAME, Sheet
from tfrdesk.gui import widgets
from tfrdesk.gui.document import Document
from tfrdesk.gui.editor.companion import Companion
from tfrdesk.gui.editor.view import SheetView
from tfrdesk.gui.plots.figure_plot import FigurePlot
from tfrdesk.importing import pasting
from tfrdesk.results.figures.figure import Figure

_SHOWN = {
    "icb": ("Intensity (ICB)", "{:.3f}"),
    "upwnr": ("Childless at 50", "{:.1%}"),
    "afb": ("Age at first birth", "{:.1f}"),
    "alb": ("Age at last birth", "{:.1f}"),
}


class RatesCompanion(Companion):
    def __init__(self, view: SheetView, document: Document) -> None:
        super().__init__(view, document)
        self.title, self.plot = widgets.Label(bold=True), FigurePlot()
        self.values = {name: widgets.Label(bold=True) for name in _SHOWN}
        figures = QFormLayout(verticalSpacing=1)
        for name, label in self.values.items():
            label.setAlignment(widgets.RIGHT)
            label.setToolTip(LEVEL_AND_PATTERN[name].heading)
            figures.addRow(_SHOWN[name][0], label)
        self.setLayout(widgets.column(self.title, (self.plot, 1), figures, spacing=4))
        self.setMinimumWidth(250)

    def follow(self, typing: dict[tuple[int, int], str]) -> None:
        study = self.document.project.study(ReproductionStudy)
        number = self.view.currentIndex().row()
        alone = Sheet(study.rates.fields, (study.rates.row(number),))
        typed = {(0, column): text for (_, column), text in typing.items()}
        row = pasting.entered(alone, typed, widgets.decimal_mark()).row(0)
        settings = study.settings
        rates = rates_in(row, settings.women_per_rate)
        title = row[NAME][:40] or "Schedule"
        self.title.setText(title)
        found = {} if rates is None else indexes_of(rates, settings)
        for name, label in self.values.items():
            value = float(found.get(name, math.nan))
            label.setText(
                "–" if math.isnan(value) else widgets.localised(_SHOWN[name][1].format(value))
            )
        if rates is None:
            self.plot.show_figure(Figure(title, "Pick a row with all its rates."), 0)
        else:
            singles = by_single_year(rates, settings.interpolation)
            self.plot.show_figure(schedule_of(title, "", rates, singles).without_legend(), 0)
