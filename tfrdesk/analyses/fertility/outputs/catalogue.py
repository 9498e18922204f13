"""Every table and figure of a fertility run, by the name that the window lists it under."""

from collections.abc import Callable, Sequence

from tfrdesk.analyses.fertility.outputs import (
    adjustments,
    comparison_tables,
    overviews,
    portraits,
    posterior_tables,
    record_tables,
)
from tfrdesk.analyses.fertility.outputs.headline import headline
from tfrdesk.analyses.fertility.run.spec import FertilityRun
from tfrdesk.results.maps import map_drawings
from tfrdesk.results.outputs import Drawing, Outputs, TableMaker
from tfrdesk.results.table import Table

_OF_ONE_POPULATION = ("Age-specific rates", "Prior and posterior")
_OF_MANY = ("Ranked intervals", "Rank uncertainty", "Multiplier", "Above a value")


def _of_percentiles(build: Callable[[FertilityRun, Sequence[float]], Table]) -> TableMaker:
    return lambda run, options: build(run, options.view.percentiles)


def _left_out_of_report(run: FertilityRun) -> tuple[str, ...]:
    unsuited = _OF_MANY if len(run.spec.populations) == 1 else _OF_ONE_POPULATION
    unused = () if run.spec.assumed.smoothed.effects else ("Covariates and smoothing",)
    return "Other parameters", "Above another area", *unsuited, *unused


OUTPUTS = Outputs(
    subject="total fertility",
    headline=headline,
    tables={
        "Estimates": _of_percentiles(posterior_tables.estimates),
        "Adjustments": adjustments.by_population,
        "Hyperparameters": _of_percentiles(posterior_tables.hyperparameters),
        "Covariates and smoothing": adjustments.smoothing,
        "Age-specific rates": _of_percentiles(posterior_tables.age_specific_rates),
        "Other parameters": _of_percentiles(posterior_tables.parameters),
        "Ranks and chances": comparison_tables.ranks,
        "Against the register": comparison_tables.accuracy,
        "Sensitivity to priors": comparison_tables.sensitivity,
        "Two runs": comparison_tables.two_runs,
    },
    figures={
        "Ranked intervals": Drawing(overviews.ranked_intervals, follows_selection=False),
        "Rank uncertainty": Drawing(overviews.rank_uncertainty, follows_selection=False),
        **map_drawings(headline),
        "Multiplier": Drawing(overviews.multiplier, follows_selection=False),
        "Against the register": Drawing(overviews.against_register, follows_selection=False),
        "Age-specific rates": Drawing(portraits.age_specific_rates, in_profile=True),
        "Over time": Drawing(portraits.over_time, in_profile=True),
        "Prior and posterior": Drawing(portraits.prior_and_posterior),
        "Above a value": Drawing(overviews.above_a_value),
        "Above another area": Drawing(overviews.above_another_area, choices=overviews.rivals),
        "Two runs": Drawing(overviews.two_runs, follows_selection=False),
        "Sensitivity to priors": Drawing(overviews.sensitivity, follows_selection=False),
    },
    for_programs=_of_percentiles(posterior_tables.estimates_for_programs),
    inputs=lambda run, options: record_tables.inputs(run),
    diagnostics=lambda run, options: posterior_tables.convergence(run),
    chart=posterior_tables.chart,
    settings=record_tables.settings,
    limits=lambda run: record_tables.limits_of_intervals(run.spec.priors),
    method=record_tables.METHOD,
    methods_paragraph=record_tables.methods_paragraph,
    left_out_of_report=_left_out_of_report,
)
