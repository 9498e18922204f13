"""The summary measures of the paper's tables 1 and 2. NaN marks one that has no births to go on."""

import numpy as np

from tfrdesk.analyses.reproduction.model.life_table import (
    AGES,
    RADIX,
    births_by_order,
    by_single_year,
    life_table,
)
from tfrdesk.analyses.reproduction.model.settings import PAPERS_PARITY, ReproductionSettings
from tfrdesk.core.arrays import Floats
from tfrdesk.core.parameter import Parameter

LEVEL_AND_PATTERN = {
    "tfr": Parameter("TFR", "total fertility", 3),
    "icb": Parameter("ICB", "births per year of motherhood", 4),
    "upwnr": Parameter("UPWNR", "childless at 50", 4),
    "motherhood_years": Parameter("E(15M)", "years as a mother before 50", 2),
    "mean_age": Parameter("MAB", "mean age at birth", 2),
    "afb": Parameter("AFB", "mean age at first birth", 2),
    "alb": Parameter("ALB", "mean age at last birth", 2),
}
STANDARDISED = (
    "A birth is taken to be as likely at every parity, so the figures on childlessness and parity "
    "are standardised indexes, not forecasts."
)


def progression_ratios(highest_parity: int) -> dict[str, Parameter]:
    return {
        f"ppr_{i}_{i + 1}": Parameter(f"PPR {i}-{i + 1}", f"going on to birth {i + 1}", 3)
        for i in range(highest_parity)
    }


def birth_intervals(highest_parity: int) -> dict[str, Parameter]:
    each = {
        f"cbi_{i}_{i + 1}": Parameter(f"CBI {i}-{i + 1}", f"years from birth {i} to {i + 1}", 2)
        for i in range(1, highest_parity)
    }
    meaning = f"mean years between births 1 to {highest_parity}"
    return each | {"cbi_average": Parameter("Mean CBI", meaning, 2)}


def described(highest_parity: int) -> dict[str, Parameter]:
    return LEVEL_AND_PATTERN | progression_ratios(highest_parity) | birth_intervals(highest_parity)


def names(settings: ReproductionSettings) -> list[str]:
    """Those that ``indexes_of`` gives. They reach parity 6 at least, as the CSV file must."""
    return list(described(max(settings.highest_parity, PAPERS_PARITY)))


def indexes_of(rates: Floats, settings: ReproductionSettings) -> dict[str, Floats]:
    """From rates per woman, with five-year groups or single years down the first axis."""
    rates = by_single_year(rates, settings.interpolation)
    table = life_table(rates)
    births = births_by_order(rates, max(settings.highest_parity, PAPERS_PARITY))
    tfr, motherhood_years = rates.sum(axis=0), table.motherhood_years[0]
    reached = births.sum(axis=0)
    ratios = np.concatenate([reached[:1] / RADIX, _ratio(reached[1:], reached[:-1])])
    intervals = np.diff(_mean_age(births), axis=0)
    weights = np.nan_to_num(ratios[1 : settings.highest_parity])
    weighted = np.nansum(weights * intervals[: len(weights)], axis=0)
    level = tfr, _ratio(tfr, motherhood_years), table.childless[-1] / RADIX, motherhood_years
    ages = map(_mean_age, (rates, table.first_births, table.last_births))
    values = (*level, *ages, *ratios, *intervals, _ratio(weighted, weights.sum(axis=0)))
    return dict(zip(names(settings), values, strict=True))


def reason_for_blanks(indexes: dict[str, Floats]) -> list[str]:
    """For each population, why some of its indexes have no value, or ""."""
    has_blanks = np.asarray(np.isnan(list(indexes.values())).any(axis=0))
    no_births = "Every rate is 0, so there are no births to take ages or intervals from."
    too_few = "Births fall at too few ages for any woman to reach the higher parities."
    return [
        "" if not is_blank else too_few if tfr else no_births
        for is_blank, tfr in zip(has_blanks.tolist(), indexes["tfr"].tolist(), strict=True)
    ]


def _mean_age(births: Floats) -> Floats:
    return _ratio(np.einsum("x,x...->...", AGES + 0.5, births), births.sum(axis=0))


def _ratio(top: Floats, bottom: Floats) -> Floats:
    return top / np.where(bottom > 0, bottom, np.nan)
