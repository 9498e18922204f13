"""The priors on child and adult mortality, drawn for the selected population."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtWidgets import QComboBox
from scipy import special

from tfrdesk.analyses.fertility.model import prior_draws, schedules
from tfrdesk.analyses.fertility.model.priors import ChildMortalityPrior
from tfrdesk.analyses.fertility.side_files import LIFE_TABLES_TO_REFIT
from tfrdesk.gui import theme
from tfrdesk.gui.analyses.fertility.selected import Selected
from tfrdesk.gui.plots.base import Plot
from tfrdesk.gui.priors.panel import Panel
from tfrdesk.gui.widgets import localised

_OWN = "Each row's own q5, or else:"


class _MortalityPanel(Panel):
    def inputs(self) -> object:
        return self.value, self.beta_parameters(), self.whose(), self.study.priors.model

    def beta_parameters(self) -> tuple[float, float]:
        assumed = Selected.of(self.document).assumed
        return float(assumed.q5_a[0]), float(assumed.q5_b[0])

    def whose(self) -> str:
        selected = Selected.of(self.document)
        if self.study.priors.child_mortality.source != "table":
            return "every population"
        if not math.isnan(selected.assumed.populations.q5_low[0]):
            return selected.name
        nations = selected.assumed.nations
        country = nations.countries[0] if nations else None
        return f"{selected.name}, by the q5 of {country.name}" if country else "rows without q5"


class ChildMortalityPanel(_MortalityPanel):
    title = "Child mortality"
    field = "child_mortality"
    purpose = (
        "Children who died aren't counted, so a higher q5 (the chance of dying before age 5) "
        "means a higher TFR. Without a q5 SD, the prior spans half the lowest estimate to "
        "twice the highest."
    )

    def build(self) -> None:
        sources = {
            "table": _OWN,
            "estimates": "These estimates for every row:",
            "beta": "This Beta prior for every row:",
        }
        self.add_choice("source", "Source of q5", sources)
        unit = "A probability: 10 per 1,000 is 0.01."
        self.add_number("low", "Lowest estimate (0-1)", 5, 0.001, unit)
        self.add_number("high", "Highest estimate (0-1)", 5, 0.001, unit)
        self.add_number("a", "Beta's a", 3, 0.5)
        self.add_number("b", "Beta's b", 3, 10)
        self.add_preview("q5 (deaths per 1,000 births)", "Prior density", self._draw)

    def summary(self) -> str:
        prior = self.value
        return {
            "table": "each row's q5",
            "estimates": localised(f"{prior.low:g} to {prior.high:g}"),
            "beta": f"Beta({localised(f'{prior.a:g}')}, {localised(f'{prior.b:g}')})",
        }[prior.source]

    def changed_value(self, name: str, value: Any) -> ChildMortalityPrior:
        # One estimate pushes the other along, so that they can be typed in either order.
        prior: ChildMortalityPrior = self.value
        if name == "low":
            return replace(prior, low=value, high=max(value, prior.high))
        if name == "high":
            return replace(prior, low=min(value, prior.low), high=value)
        return replace(prior, **{name: value})

    def adapt(self) -> None:
        for name in ("low", "high", "a", "b"):
            is_used = (name in ("a", "b")) == (self.value.source == "beta")
            self.form.setRowVisible(self.controls[name], is_used)
        own = (
            "Its own q5, its country's, or else:"
            if self.study.priors.model.is_recommended
            else _OWN
        )
        if isinstance(menu := self.controls["source"], QComboBox):
            menu.setItemText(0, own)
        a, b = self.beta_parameters()
        low, high = (localised(f"{q5:.1f}") for q5 in 1000 * special.betaincinv(a, b, [0.05, 0.95]))
        self.caption.setText(
            f"For {self.whose()}, 90% likely from {low} to {high} per 1,000.\n"
            f"q5 ~ Beta({localised(f'{a:.2f}')}, {localised(f'{b:.2f}')})"
        )

    def _draw(self, plot: Plot) -> None:
        a, b = self.beta_parameters()
        first, low, high, last = special.betaincinv(a, b, [0.001, 0.05, 0.95, 0.998])

        def heights(q5: np.ndarray) -> np.ndarray:
            logs = (a - 1) * np.log(q5) + (b - 1) * np.log1p(-q5) - special.betaln(a, b)
            return np.asarray(np.exp(logs))

        everywhere, likely = np.linspace(max(first, last / 400), last, 200), np.linspace(low, high)
        plot.add_density(1000 * everywhere, heights(everywhere))
        plot.add_area(1000 * likely, heights(likely), theme.faded(theme.colours().accent, 60))


class AdultMortalityPanel(_MortalityPanel):
    title = "Adult mortality"
    field = "adult_mortality"
    purpose = (
        "Some children's mothers have died. Raise k where adults die more often than child "
        "mortality would suggest. It has little effect on TFR."
    )

    def build(self) -> None:
        self.add_number("mean", "k: mean", 2, 0.25, slider=(-4, 4))
        self.add_number("sd", "k: SD", 2, 0.1)
        self.add_preview("Age", "% still alive", self._draw)
        self.add_button(
            "Refit to a file of life tables…", lambda: self.file_wanted.emit(LIFE_TABLES_TO_REFIT)
        )

    def summary(self) -> str:
        return localised(f"k = {self.value.mean:g} ± {self.value.sd:g}")

    def adapt(self) -> None:
        origin = f"; {self.value.origin}" if self.value.origin else ""
        self.caption.setText(
            f"30 likely life tables of women, for {self.whose()}; bold at the means.\n"
            f"k ~ Normal(mean, SD){origin}"
        )

    def _draw(self, plot: Plot) -> None:
        a, b = self.beta_parameters()
        ages, to_percent = np.arange(2.5, 50, 5), 100 / schedules.GROUP_WIDTH
        constants = self.study.priors.constants
        likely = schedules.person_years(*prior_draws.mortality(a, b, self.value, 30), constants)
        for years in np.transpose(likely):
            plot.add_curve(ages, to_percent * years, theme.faded(theme.colours().accent, 70))
        central = np.array(schedules.person_years(a / (a + b), self.value.mean, constants))
        plot.add_curve(ages, to_percent * central, theme.colours().text, 2.5)
        plot.setRange(xRange=(0, 50), yRange=(to_percent * np.min(likely), 100), padding=0.03)
