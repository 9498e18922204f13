"""The term for miscounted children and migration."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QComboBox

from tfrdesk.analyses.fertility.model.count_error import PRESETS, CountErrors
from tfrdesk.gui import widgets
from tfrdesk.gui.analyses.fertility.selected import Selected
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
    reset_text = "Reset to the defaults"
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
        self.own_error = QCheckBox("Add the model's own error")
        self.own_error.toggled.connect(self._switch_own_error)
        self.form.addRow(self.own_error)
        self.add_number(
            "undercount", "Net undercount (0-1)", 3, 0.01, "0.05 if 5% of children are missed."
        )
        self.add_number("sd", "SD of the error", 3, 0.01, "0.03 is about ±3%.", slider=(0, 0.25))
        self.add_preview("Children counted, % of the true number", "Prior density", self._draw)

    def summary(self) -> str:
        if self._has_own_error:
            return "calibrated, and yours" if self.value.is_on else "calibrated"
        return next((name for name, each in PRESETS.items() if each == self.value), "your own")

    @property
    def _has_own_error(self) -> bool:
        model = self.study.priors.model
        return bool(model.is_recommended and model.has_own_error)

    def inputs(self) -> object:
        selected = Selected.of(self.document)
        return self.value, selected.priors.model, selected if self._has_own_error else None

    def adapt(self) -> None:
        is_recommended = self.study.priors.model.is_recommended
        self.form.setRowVisible(self.preset, not is_recommended)
        self.form.setRowVisible(self.own_error, is_recommended)
        self.preset.setCurrentIndex(self.preset.findData(self.summary()))
        with QSignalBlocker(self.own_error):
            self.own_error.setChecked(self._has_own_error)
        selected = Selected.of(self.document)
        sd = widgets.localised(f"{selected.assumed.errors.sd[0]:.1%}")
        own = f"For {selected.name}, the SD is {sd} in all. Enter only an undercount you know.\n"
        self.caption.setText(f"{own * self._has_own_error}TFR = apparent TFR ÷ share counted")

    def _switch_own_error(self, is_on: bool) -> None:
        study = self.study
        priors = replace(study.priors, model=replace(study.priors.model, has_own_error=is_on))
        changed = self.document.project.with_study(study, priors=priors)
        self.document.adopt("change the model's own error", changed)

    def _draw(self, plot: Plot) -> None:
        counted, sd = Selected.of(self.document).assumed.errors.of(0)
        prior = CountErrors(counted, max(sd, 0.002))
        edges = prior.counted * np.exp(np.linspace(-1, 1, 400) * max(3 * prior.sd, 0.15))
        plot.add_density(
            50 * (edges[1:] + edges[:-1]), np.diff(prior.chance_below(edges)) / np.diff(edges)
        )
