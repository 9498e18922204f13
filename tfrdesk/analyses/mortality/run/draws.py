"""What is kept of each draw: a few parameters of all, and the death rates of some."""

import numpy as np

from tfrdesk.analyses.mortality.model.contrasts import sex_contrasts
from tfrdesk.analyses.mortality.run.spec import MortalitySpec
from tfrdesk.core.arrays import Floats
from tfrdesk.demography.life_table import life_table, with_both_sexes
from tfrdesk.running.trace import NewDraws


class Draws:
    def __init__(self, spec: MortalitySpec) -> None:
        self._spec = spec
        chains, cells = spec.settings.chains, spec.observations.deaths.shape
        self._next = [-spec.settings.warmup] * chains
        self._kept = spec.kept_draws
        self._rates = np.empty((chains, len(self._kept), *cells), np.float32)
        self.checked = {
            name: np.empty((chains, spec.settings.draws, len(labels)), np.float32)
            for name, labels in spec.checked_labels.items()
        }
        """Every draw after warm-up, of (chain, draw, entry)."""

    @property
    def kept_rates(self) -> Floats:
        """Of (draw, area, year, sex, age)."""
        return self._rates.reshape(-1, *self._rates.shape[2:])

    def kept_watched(self) -> dict[str, Floats]:
        return {name: self.checked[name][:, self._kept] for name in self._spec.labels}

    def add(self, chain: int, parameters: dict[str, Floats]) -> NewDraws:
        """Take a chain's next draws of the model's parameters, and give back those watched."""
        with np.errstate(all="ignore"):  # Early in warm-up a chain can be anywhere.
            rates = self._rates_by_cell(parameters["log_rate"])
            values = parameters | self._life_expectancies(rates)
            values["trend"] = self._trend_by_sex(parameters["trend"])
            watched = {name: values[name].astype(np.float32) for name in self._spec.labels}
        numbers = self._next[chain] + np.arange(len(rates))
        self._next[chain] += len(rates)
        counts, is_kept = numbers >= 0, np.isin(numbers, self._kept)
        for name, stored in self.checked.items():
            stored[chain, numbers[counts]] = values[name][counts]
        self._rates[chain, np.searchsorted(self._kept, numbers[is_kept])] = rates[is_kept]
        return NewDraws(chain, watched)

    def _rates_by_cell(self, log_rates: Floats) -> Floats:
        areas, years, sexes, ages = self._spec.observations.deaths.shape
        return np.moveaxis(np.exp(log_rates).reshape(-1, sexes, areas, years, ages), 1, 3)

    def _life_expectancies(self, rates: Floats) -> dict[str, Floats]:
        observations = self._spec.observations
        table = life_table(with_both_sexes(rates, observations.exposure), observations.ages)
        by_sex = np.moveaxis(table.ex[..., 0], -1, 0).reshape(
            -1, len(rates), len(observations.populations)
        )
        return dict(zip(("e0_f", "e0_m", "e0")[-len(by_sex) :], by_sex, strict=True))

    def _trend_by_sex(self, trend: Floats) -> Floats:
        _, years, sexes, _ = self._spec.observations.deaths.shape
        return np.asarray(sex_contrasts(sexes) @ trend.reshape(-1, sexes, years)).reshape(
            trend.shape
        )
