"""The optional term for miscounted children and migration."""

import numpy as np
from PySide6.QtWidgets import QComboBox

from tfrdesk.analyses.fertility.model.count_error import PRESETS, CountErrors
from tfrdesk.gui import widgets
from tfrdesk.gui.plots.base import Plot
from tfrdesk.gui.priors.panel import Panel

_TITLES = {
    "none": "None: the published model",
    "national": "For countries",
    "small-area": "For small areas",
}


class CountErrorPanel(Panel):
    title = "Count error"
    field = "count_error"
    purpose = (
        "Censuses miss children, and families move. Allow for that, and the intervals widen enough "
        "to hold the registered TFR as often as they claim."
    )

    def build(self) -> None:
        self.preset = widgets.named(QComboBox(placeholderText="Your own"), "Preset")
        for name, title in _TITLES.items():
            self.preset.addItem(title, name)
        self.preset.activated.connect(
            lambda: self.store("choose a count error", PRESETS[self.preset.currentData()])
        )
        self.form.addRow(self.preset)
        self.add_number(
            "undercount", "Net undercount (0-1)", 3, 0.01, "0.05 if 5% of children are missed."
        )
        self.add_number("sd", "SD of the error", 3, 0.01, "0.03 is about ±3%.", slider=(0, 0.25))
        self.add_preview("Children counted, % of the true number", "Prior density", self._draw)

    def summary(self) -> str:
        return next((name for name, each in PRESETS.items() if each == self.value), "your own")

    def adapt(self) -> None:
        self.preset.setCurrentIndex(self.preset.findData(self.summary()))
        self.caption.setText("TFR = apparent TFR ÷ share counted")

    def _draw(self, plot: Plot) -> None:
        prior = CountErrors(1 - self.value.undercount, max(self.value.sd, 0.002))
        edges = prior.counted * np.exp(np.linspace(-1, 1, 400) * max(3 * prior.sd, 0.15))
        plot.add_density(
            50 * (edges[1:] + edges[:-1]), np.diff(prior.chance_below(edges)) / np.diff(edges)
        )
