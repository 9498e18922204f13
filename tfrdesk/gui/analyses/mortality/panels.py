"""The priors and settings of the mortality analysis."""

from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QCheckBox

from tfrdesk.analyses.mortality.inputs.areas import GROUP
from tfrdesk.analyses.mortality.model.priors import ReferenceSchedules
from tfrdesk.analyses.mortality.side_files import DEATH_RATES
from tfrdesk.core.places.boundaries import Boundaries
from tfrdesk.core.sheet import Sheet
from tfrdesk.gui.analyses.mortality.grouping_dialog import GroupingDialog
from tfrdesk.gui.plots.base import Plot
from tfrdesk.gui.priors.panel import Panel
from tfrdesk.gui.priors.sampler_panel import SamplerPanel
from tfrdesk.gui.widgets import localised


class _MortalityPanel(Panel):
    reset_text = "Reset to the protocol's"


class _PublishedPanel(_MortalityPanel):
    """Its controls are greyed while another model is chosen."""

    def inputs(self) -> object:
        return self.value, self.study.model.name

    @property
    def is_used(self) -> bool:
        return bool(self.study.model.name == "published")

    def adapt(self) -> None:
        for control in self.controls.values():
            control.setEnabled(self.is_used)
        if not self.is_used:
            self.caption.setText("Only the published model uses these.")


_MODELS = {
    "recommended": (
        "Recommended",
        "It remembers each area across the years, lets unusual areas stay unusual, and takes "
        "seconds. The direct figure is shown beside it.",
    ),
    "published": (
        "Published (US county protocol)",
        "The model of the US Mortality DataBase. It draws each area towards its region afresh "
        "every year, and takes minutes to hours.",
    ),
    "direct": (
        "Direct (no model)",
        "Chiang's life tables from each area's own counts. Areas that are too small are left "
        "blank, unless you pool years.",
    ),
}


class ModelPanel(Panel):
    title = "Model"
    owner, field = "", "model"
    reset_text = "Reset to the recommended"
    purpose = "How each area's death rates are estimated."

    def build(self) -> None:
        self.add_choice("name", "Model", {name: title for name, (title, _) in _MODELS.items()})
        tip = "Each period adds up this many years, such as 2017-2019 and 2018-2020."
        self.add_number("pooled_years", "Years to pool", 0, 1, tip)

    def summary(self) -> str:
        return str(self.value.name)

    def default(self) -> object:
        return replace(self.study.for_new_project().model, method=self.value.method)

    def adapt(self) -> None:
        self.form.setRowVisible(self.controls["pooled_years"], self.value.name == "direct")
        self.caption.setText(_MODELS[self.value.name][1])


class SmallNumbersPanel(_MortalityPanel):
    is_advanced = False
    title = "Small numbers"
    owner, field = "", "small_numbers"
    purpose = (
        "The model works best on areas of 10,000 people or more. Smaller ones are flagged, and "
        "can be grouped with a similar neighbour."
    )

    def build(self) -> None:
        tip = "An area that has fewer people than this in any year is flagged."
        self.add_number("smallest_population", "Flag under", 0, 1000, tip)
        self.add_switch("hide_counts", "Keep counts under 10 out of results")
        self.add_button("Group small areas…", self.choose_groups)

    def summary(self) -> str:
        return (
            "counts hidden"
            if self.value.hide_counts
            else localised(f"under {self.value.smallest_population:,}")
        )

    def inputs(self) -> object:
        return self.value, self.study.areas

    def default(self) -> object:
        """A reset must not lift the protection of small counts."""
        return type(self.value)(hide_counts=self.value.hide_counts)

    def adapt(self) -> None:
        grouped = sum(bool(row[GROUP]) for row in self.study.areas.rows)
        hidden = (
            " No table, plot or export shows a count under 10; the project file still holds them."
        )
        self.caption.setText(
            f"{grouped or 'No'} area{' is' if grouped == 1 else 's are'} in a group."
            + hidden * self.value.hide_counts
        )

    def choose_groups(self) -> None:
        study, boundaries = self.study, self.document.project.boundaries
        threshold = self.value.smallest_population
        dialog = GroupingDialog(self.window(), study.deaths, study.areas, boundaries, threshold)
        dialog.chosen.connect(self._use_groups)
        dialog.open()

    def _use_groups(self, areas: Sheet, boundaries: Boundaries | None, threshold: int) -> None:
        small_numbers = replace(self.value, smallest_population=threshold)
        project = self.document.project.with_study(
            self.study, areas=areas, small_numbers=small_numbers
        )
        self.document.adopt("group areas", replace(project, boundaries=boundaries))


class SuppressionPanel(_MortalityPanel):
    title = "Suppressed counts"
    field = "suppression"
    reset_text = "Reset to the defaults"
    purpose = (
        "Offices withhold small counts of deaths. Such a cell isn't taken as 0: the model knows "
        "only that it lies in this range. If zeros are published, the fewest is 1."
    )

    def build(self) -> None:
        self.add_number("fewest", "Fewest deaths", 0, 1)
        self.add_number("most", "Most deaths", 0, 1)

    def summary(self) -> str:
        return f"{self.value.fewest} to {self.value.most}"


class ComponentsPanel(_PublishedPanel):
    title = "Components"
    field = "components"
    purpose = (
        "Each area's death rates are a mixture of a few typical age patterns. More of them follow "
        "local shapes more closely, but take longer."
    )

    def build(self) -> None:
        self.add_number("count", "Number of components", 0, 1)
        self.add_button(
            "Take them from a file of death rates…", lambda: self.file_wanted.emit(DEATH_RATES)
        )

    def summary(self) -> str:
        return (
            f"{self.value.count}, from a file"
            if self.value.references.rates
            else f"{self.value.count}"
        )

    def adapt(self) -> None:
        references: ReferenceSchedules = self.value.references
        self.caption.setText(
            f"From {len(references.rates):,} schedules in {references.source}."
            if references.rates
            else "From each region's own totals where it has enough years, or else from the "
            "log-quadratic model."
        )
        super().adapt()


class VariationPanel(_PublishedPanel):
    title = "Pooling and smoothing"
    field = "variation"
    purpose = (
        "Smaller values draw areas closer to their region, make its trend smoother, and keep each "
        "age closer to the components."
    )

    def build(self) -> None:
        add = self.add_number
        add("area_scale", "Between areas", 2, 0.25, "The scale of a half-normal prior on an SD.")
        add("smoothing_log_mean", "Trend: log mean", 2, 0.25, "Of the SD of second differences.")
        add("smoothing_log_sd", "Trend: log SD", 2, 0.1, "Of the SD of second differences.")
        add("error_scale", "At each age", 2, 0.05, "The scale of a half-normal prior on an SD.")
        self.add_preview("SD of an age's error, % of its rate", "Prior density", self._draw)

    def adapt(self) -> None:
        self.caption.setText("log rate = Σ coefficient × component + error")
        super().adapt()

    def summary(self) -> str:
        return "" if self.value == self.default() else "your own"

    def _draw(self, plot: Plot) -> None:
        scale = self.value.error_scale
        sd = np.linspace(0, 3.2 * scale, 200)
        plot.add_density(100 * sd, np.exp(-((sd / scale) ** 2) / 2))


class MortalitySamplerPanel(SamplerPanel):
    has_exact_method = False

    def build(self) -> None:
        self.sampled = QCheckBox("Sample with PyMC")
        self.sampled.setToolTip("Slower than its Laplace approximation, and much the same.")
        self.sampled.clicked.connect(self._choose_method)
        self.form.addRow(self.sampled)
        super().build()

    def inputs(self) -> object:
        return self.value, self.study.model

    def summary(self) -> str:
        return super().summary() if self.study.model.is_sampled else "not used"

    def adapt(self) -> None:
        super().adapt()
        model = self.study.model
        self.form.setRowVisible(self.sampled, model.name == "recommended")
        self.sampled.setChecked(model.method == "mcmc")
        self.caption.setVisible(model.is_sampled)
        for name, control in self.controls.items():
            control.setEnabled(model.is_sampled or name == "seed")

    def _choose_method(self, is_sampled: bool) -> None:
        model = replace(self.study.model, method="mcmc" if is_sampled else "laplace")
        self.document.adopt(
            "change method", self.document.project.with_study(self.study, model=model)
        )
