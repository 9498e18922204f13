"""Every figure, by the name that the window lists it under."""

from collections.abc import Callable

from tfrdesk.exporting.fertility import overviews, portraits
from tfrdesk.exporting.figures.figure import Figure
from tfrdesk.exporting.options import Focus, Options
from tfrdesk.sampling.fertility.run import FertilityRun

FIGURES: dict[str, Callable[[FertilityRun, Options, Focus], Figure]] = {
    "Ranked intervals": overviews.ranked_intervals,
    "Rank uncertainty": overviews.rank_uncertainty,
    "Map": overviews.map_of_medians,
    "Multiplier": overviews.multiplier,
    "Against the register": overviews.against_register,
    "Age-specific rates": portraits.age_specific_rates,
    "Over time": portraits.over_time,
    "Prior and posterior": portraits.prior_and_posterior,
    "Above a value": overviews.above_a_value,
    "Above another area": overviews.above_another_area,
    "Two runs": overviews.two_runs,
    "Sensitivity to priors": overviews.sensitivity,
}
