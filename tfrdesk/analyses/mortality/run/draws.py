"""What is kept of each draw: a few parameters of all, and the death rates of some."""

import math

import numpy as np

from tfrdesk.analyses.mortality.run.mixing import worst_mixing
from tfrdesk.analyses.mortality.run.spec import MortalitySpec
from tfrdesk.core.arrays import Floats
from tfrdesk.core.progress import Progress, Report
from tfrdesk.demography.life_table import life_table, with_both_sexes
from tfrdesk.running.trace import NewDraws


class Draws:
    def __init__(self, spec: MortalitySpec) -> None:
        self._spec = spec
        chains, cells = spec.settings.chains, spec.observations.deaths.shape
        self._next = [-spec.settings.warmup] * chains
        self._kept = spec.kept_draws
        self._rates = np.empty((chains, len(self._kept), *cells), np.float32)
        of_each = math.prod(cells[:3]), spec.component_count
        self._coefficients = np.empty((chains, len(self._kept), *of_each), np.float32)
        self.checked = {
            name: np.empty((chains, spec.settings.draws, len(labels)), np.float32)
            for name, labels in spec.checked_labels.items()
        }
        """Every draw after warm-up, of (chain, draw, entry)."""

    def rates_of(self, areas: slice, year: int) -> Floats:
        rates = self._rates[:, :, areas, year]
        return np.asfortranarray(rates.reshape(-1, *rates.shape[2:]), float)

    def mixing(self, report: Report) -> Floats:
        by_age = self._rates.reshape(*self._rates.shape[:2], -1, self._rates.shape[-1])
        groups = [*np.moveaxis(self._coefficients, -1, 0), *np.moveaxis(by_age, -1, 0)]
        worst = []
        for number, draws in enumerate(groups):
            report(Progress("Checking the death rates", number / len(groups)))
            is_rate = number >= self._spec.component_count
            worst.append(worst_mixing(np.log(draws) if is_rate else draws))
        return np.array(worst, np.float32).T

    def kept_watched(self) -> dict[str, Floats]:
        return {name: self.checked[name][:, self._kept] for name in self._spec.labels}

    def add(self, chain: int, parameters: dict[str, Floats]) -> NewDraws:
        """Take a chain's next draws of the model's parameters, and give back those watched.

        "log_rate" is of (draw, area, year, sex, age), and any "coefficient" ends in the component.
        """
        with np.errstate(all="ignore"):  # Early in warm-up a chain can be anywhere.
            rates = np.exp(parameters["log_rate"])
            values = parameters | self._life_expectancies(rates)
            watched = {name: values[name].astype(np.float32) for name in self._spec.labels}
        numbers = self._next[chain] + np.arange(len(rates))
        self._next[chain] += len(rates)
        counts, is_kept = numbers >= 0, np.isin(numbers, self._kept)
        for name, stored in self.checked.items():
            stored[chain, numbers[counts]] = values[name][counts]
        places = chain, np.searchsorted(self._kept, numbers[is_kept])
        self._rates[places] = rates[is_kept]
        if self._spec.component_count:
            self._coefficients[places] = parameters["coefficient"][is_kept]
        return NewDraws(chain, watched)

    def _life_expectancies(self, rates: Floats) -> dict[str, Floats]:
        observations = self._spec.observations
        table = life_table(with_both_sexes(rates, observations.exposure), observations.ages)
        by_sex = np.moveaxis(table.ex[..., 0], -1, 0).reshape(
            -1, len(rates), len(observations.populations)
        )
        return dict(zip(("e0_f", "e0_m", "e0")[-len(by_sex) :], by_sex, strict=True))
