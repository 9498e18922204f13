"""The priors and settings of the mortality analysis."""

from dataclasses import replace

import numpy as np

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


class SmallNumbersPanel(_MortalityPanel):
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


class ComponentsPanel(_MortalityPanel):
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


class VariationPanel(_MortalityPanel):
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
        self.caption.setText("log rate = Σ coefficient × component + error")

    def summary(self) -> str:
        return "" if self.value == self.default() else "your own"

    def _draw(self, plot: Plot) -> None:
        scale = self.value.error_scale
        sd = np.linspace(0, 3.2 * scale, 200)
        plot.add_density(100 * sd, np.exp(-((sd / scale) ** 2) / 2))


class MortalitySamplerPanel(SamplerPanel):
    has_exact_method = False
