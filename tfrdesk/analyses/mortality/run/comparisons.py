"""Why two life expectancies differ: Arriaga's decomposition by age, with intervals."""

from typing import NamedTuple

import numpy as np

from tfrdesk.analyses.mortality.model import direct
from tfrdesk.analyses.mortality.run.spec import MOST_RATE_DRAWS, MortalityRun
from tfrdesk.analyses.mortality.run.summaries import shares_of_region, unpacked
from tfrdesk.core.arrays import Floats
from tfrdesk.demography.life_table import gap_by_age, with_both_sexes


class Whose(NamedTuple):
    """Places among a run's areas, years and table sexes."""

    area: int | None
    """None is the whole region."""
    year: int
    sex: int


class Comparer:
    """It keeps the draws of the years that it has been asked about."""

    def __init__(self, run: MortalityRun) -> None:
        self._run, self._years = run, dict[int, Floats]()

    def gap(self, one: Whose, other: Whose) -> Floats:
        """The years that each age adds to ``one``'s e0 beyond the other's, and last their sum.

        Of (lower limit, estimate or upper limit; age). The limits are NaN without stored draws.
        """
        rates, others = self._rates(one), self._rates(other)
        by_age = gap_by_age(rates, others, self._run.spec.observations.ages)
        with np.errstate(invalid="ignore"):
            estimate, *draws = np.column_stack([by_age, by_age.sum(axis=-1)])
            margin = direct.Z_95 * np.std(draws, axis=0, ddof=1) if draws else np.nan
            points = np.array([estimate - margin, estimate, estimate + margin])
        return np.where(np.isfinite(points), points, np.nan)

    def _rates(self, whose: Whose) -> Floats:
        """The estimate and then the draws, by age."""
        area, year, sex = whose
        if year not in self._years:
            self._years[year] = self._rates_in(year)
        if area is not None and np.isnan(self._run.require_result().life_table.ex[*whose, 0]):
            return np.full_like(self._years[year][:, 0, sex], np.nan)
        return self._years[year][:, -1 if area is None else area, sex]

    def _rates_in(self, year: int) -> Floats:
        """Of (estimate and draws, areas and then the region, table sex, age)."""
        spec, result = self._run.spec, self._run.require_result()
        seen, sexes = spec.observations, len(spec.observations.sexes)
        exposure = seen.exposure[:, year]
        if spec.is_direct:
            counts = direct.Counts(seen.deaths[:, year], seen.most_deaths[:, year], exposure)
            random = np.random.default_rng([spec.settings.seed, year])
            draws = direct.resampled_rates(counts, MOST_RATE_DRAWS, random)
            rates = np.nan_to_num([counts.rates(counts.deaths), *draws])
        else:
            rates = result.life_table.mx[None, :, year, :sexes].astype(float)
            if result.has_comparisons:
                bounds = np.array([it[:, year, :sexes] for it in result.uncertainty("mx")[1:]])
                rates = np.vstack([rates, unpacked(result.rate_draws[:, :, year], rates, bounds)])
        of_region = (rates * shares_of_region(exposure)).sum(axis=1, keepdims=True)
        people = np.vstack([exposure, exposure.sum(axis=0, keepdims=True)])
        return with_both_sexes(np.concatenate([rates, of_region], axis=1), people)
