"""Covariates, smoothing and a known total."""

from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox

from tfrdesk.analyses.fertility.neighbours import require_neighbours
from tfrdesk.gui.priors.panel import Panel
from tfrdesk.gui.tasks import Latest
from tfrdesk.gui.widgets import localised
from tfrdesk.running.verdict import Level


class RefinementsPanel(Panel):
    title = "Smoothing and total"
    field = "refinements"
    reset_text = "Turn all off"
    purpose = (
        "Pooling can draw a small area towards areas like it, rather than towards the average. "
        "A known total corrects a census that missed children everywhere."
    )

    def build(self) -> None:
        self.search = Latest(self, self._take_neighbours)
        self.add_switch("covariates", "Use the Covariate columns")
        self.add_switch("years", "Use each area's other years")
        self.neighbours = QCheckBox("Use its neighbours on the map")
        self.neighbours.toggled.connect(self._find_neighbours)
        self._add(
            "neighbours",
            "Use neighbours",
            self.neighbours,
            lambda pairs: self.neighbours.setChecked(bool(pairs)),
        )
        self.form.addRow(self.neighbours)
        tip = (
            "Of all the areas together, over the five years before the count. 0 if it isn't known."
        )
        self.add_number("total_tfr", "Known total TFR", 3, 0.1, tip)

    def summary(self) -> str:
        total = localised(f"total {self.value.total_tfr:g}") * bool(self.value.total_tfr)
        return ", ".join(filter(None, ["smoothed" * self.value.smooths, total])) or "none"

    def inputs(self) -> object:
        return self.value, self._can_smooth

    @property
    def _can_smooth(self) -> bool:
        priors = self.study.priors
        return bool(priors.model.is_recommended and priors.pooling.enabled)

    def adapt(self) -> None:
        for name in ("covariates", "years", "neighbours"):
            self.controls[name].setEnabled(self._can_smooth or bool(getattr(self.value, name)))
        if not self._can_smooth:
            self.caption.setText("The first three need the recommended model, with pooling on.")
        elif count := len(self.value.neighbours):
            self.caption.setText(f"{count:,} borders. After adding areas, tick Neighbours afresh.")
        else:
            self.caption.setText("Other years count only if they are five or more apart.")

    def _find_neighbours(self, is_wanted: bool) -> None:
        if not is_wanted:
            self.change("neighbours", ())
            return
        self.caption.setText("Finding the borders…")
        boundaries = self.document.project.boundaries
        self._searched = self.study.counts
        self.search.start(partial(require_neighbours, self._searched, boundaries))

    def _take_neighbours(self, pairs: Any, error: Exception | None) -> None:
        if not error and self.neighbours.isChecked() and self._searched is self.study.counts:
            self.change("neighbours", pairs)
            return
        with QSignalBlocker(self.neighbours):
            self.neighbours.setChecked(bool(self.value.neighbours))
        self.adapt()
        self.problem.say(str(error or ""), Level.BAD)
