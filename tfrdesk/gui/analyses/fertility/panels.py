"""The priors on the level of fertility, its age pattern and its pooling."""

from dataclasses import replace

import numpy as np
from scipy import special

from tfrdesk.analyses.fertility.model import prior_draws, schedules
from tfrdesk.analyses.fertility.model.assumptions import takes_national_pattern
from tfrdesk.analyses.fertility.model.priors import TAIL_DEGREES, PoolingPrior
from tfrdesk.analyses.fertility.model.references import centred_on
from tfrdesk.analyses.fertility.side_files import SCHEDULES_TO_REFIT
from tfrdesk.core.errors import InputError
from tfrdesk.gui import dialogs, theme, widgets
from tfrdesk.gui.analyses.fertility.selected import Selected
from tfrdesk.gui.plots.base import Plot
from tfrdesk.gui.priors.panel import Panel
from tfrdesk.gui.widgets import localised
from tfrdesk.running.verdict import Level


class BoundsPanel(Panel):
    title = "TFR bounds"
    field = "tfr"
    purpose = (
        "The range that TFR can lie in. It matters only where there are very few women; "
        "narrow it only if you are sure."
    )

    def build(self) -> None:
        self.add_number("lower", "Lowest TFR", 2, 0.5)
        self.add_number("upper", "Highest TFR", 2, 1)
        self.add_preview("TFR (children per woman)", "Prior density", self._draw)
        self.caption.setText("TFR ~ Uniform(lowest, highest)")

    def summary(self) -> str:
        return localised(f"{self.value.lower:g} to {self.value.upper:g}")

    def _draw(self, plot: Plot) -> None:
        lower, upper = self.value.lower, self.value.upper
        x = np.array([0, lower, lower, upper, upper, max(22, 1.1 * upper)])
        plot.add_density(x, np.array([0, 0, 1, 1, 0, 0]) / (upper - lower), headroom=1.4)


class AgePatternPanel(Panel):
    title = "Age pattern"
    field = "age_pattern"
    reset_text = "Reset to the defaults"
    purpose = (
        "At what ages women have their children. Raise β1 for later births, and β2 for births "
        "packed into the twenties. A smaller SD says you are surer."
    )

    def build(self) -> None:
        self.add_number("beta1_mean", "β1 (timing): mean", 2, 0.1, slider=(-2, 2))
        self.add_number("beta1_sd", "β1: SD", 2, 0.1)
        self.add_number("beta2_mean", "β2 (concentration): mean", 2, 0.1, slider=(-2, 2))
        self.add_number("beta2_sd", "β2: SD", 2, 0.1)
        self.add_switch("cut", "Keep β1 and β2 within ±2")
        self.add_preview("Mother's age", "% of births", self._draw)
        self.add_button("Centre on a schedule you know…", self.centre)
        self.add_button(
            "Refit to a file of schedules…", lambda: self.file_wanted.emit(SCHEDULES_TO_REFIT)
        )

    def inputs(self) -> object:
        assumed = Selected.of(self.document).assumed
        return self.value, assumed.pattern_centres.tolist(), assumed.pattern_spread.tolist()

    @property
    def _is_national(self) -> bool:
        nations = Selected.of(self.document).assumed.nations
        return bool(nations and takes_national_pattern(self.study.priors, nations)[0])

    def adapt(self) -> None:
        origin = f", {self.value.origin}" if self.value.origin else ""
        origin += " around the country's" * self._is_national
        self.caption.setText(
            f"25 likely patterns{origin}; bold at the means.\nβ ~ Normal(mean, SD)"
        )

    def centre(self) -> None:
        prompt = "The fertility rates at 15-19, 20-24 … 45-49, in any unit, with spaces between:"
        if (answer := dialogs.ask_text(self, "A known schedule", prompt, "")) is not None:
            try:
                self.store(
                    "centre the age pattern", centred_on(self.value, widgets.numbers_in(answer))
                )
            except InputError as error:
                self.problem.say(str(error), Level.BAD)

    def summary(self) -> str:
        if self.value != self.default():
            return "your own"
        return "the country's" if self._is_national else "the paper's"

    def _draw(self, plot: Plot) -> None:
        ages, accent = np.array(schedules.AGES) + 2.5, theme.colours().accent
        constants = Selected.of(self.document).assumed.constants(0)
        likely = schedules.fertility_shares(*prior_draws.age_patterns(self.value, 25), constants)
        for shares in np.transpose(likely):
            plot.add_curve(ages, 100 * shares, theme.faded(accent, 70))
        central = schedules.fertility_shares(
            self.value.beta1_mean, self.value.beta2_mean, constants
        )
        plot.add_curve(ages, 100 * np.array(central), theme.colours().text, 2.5)
        plot.setRange(xRange=(15, 50), yRange=(0, max(50, 105 * np.max(likely))), padding=0)


class PoolingPanel(Panel):
    title = "Pooling"
    field = "pooling"
    reset_text = "Reset to the defaults"
    purpose = (
        "Pool related populations, such as one state's counties, and the small ones borrow "
        "strength from the rest. The counts usually outweigh the three numbers below."
    )

    def build(self) -> None:
        self.add_switch("enabled", "Pool the populations of each year")
        self.add_number("mu_mean", "μ (average TFR): mean", 2, 0.25)
        self.add_number("mu_sd", "μ: SD", 2, 0.25)
        self.add_number("sigma_scale", "σ (spread of TFR): scale", 2, 0.25)
        self.add_preview("TFR of one population", "Prior density", self._draw)

    def summary(self) -> str:
        return "pooled" if self.value.enabled else "not pooled"

    def default(self) -> PoolingPrior:
        return replace(PoolingPrior(), enabled=self.value.enabled)

    def inputs(self) -> object:
        return self.value, self.study.priors.tfr, self.study.priors.model

    def adapt(self) -> None:
        for name in ("mu_mean", "mu_sd", "sigma_scale"):
            self.controls[name].setEnabled(self.value.enabled)
        is_heavy = self.study.priors.model.is_recommended
        shape = "log TFR ~ Student t(log μ, σ/μ)" if is_heavy else "TFR ~ Normal(μ, σ)"
        self.caption.setText(f"{shape}; σ ~ half-normal(scale)")

    def _draw(self, plot: Plot) -> None:
        bounds = self.study.priors.tfr
        x = np.linspace(bounds.lower, bounds.upper, 200)
        heights = np.ones((len(x), 1))
        if self.value.enabled:
            mu, sigma = prior_draws.pools(self.value, 2000)
            # No narrower than the grid, which would otherwise show as spikes.
            widths = np.maximum(sigma, 2 * (x[1] - x[0]))
            logs = -(((x[:, None] - mu) / widths) ** 2) / 2
            if self.study.priors.model.is_recommended:
                tfr = np.maximum(x, x[1] / 2)[:, None]
                squares = (np.log(tfr / mu) * mu / widths) ** 2
                logs = -(TAIL_DEGREES + 1) / 2 * np.log1p(squares / TAIL_DEGREES) - np.log(tfr)
            heights = special.softmax(logs, axis=0)
        plot.add_density(x, heights.mean(axis=1), headroom=1.25)
