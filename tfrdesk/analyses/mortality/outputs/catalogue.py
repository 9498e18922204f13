"""Every table and figure of a mortality run, and how its results came about."""

from tfrdesk.analyses.mortality.outputs import (
    check_figures,
    check_tables,
    figures,
    gaps,
    methods,
    standardised,
    tables,
)
from tfrdesk.analyses.mortality.outputs.headline import headline
from tfrdesk.analyses.mortality.run.spec import MortalityRun
from tfrdesk.results.maps import map_drawings
from tfrdesk.results.outputs import Drawing, Outputs

_OF_A_MODEL = ("Region's deaths", "Predicted deaths")


def _left_out_of_report(run: MortalityRun) -> list[str]:
    seen = run.spec.observations
    unsuited = {
        ("Components",): not run.spec.component_count,
        _OF_A_MODEL: run.spec.is_direct,
        ("Deaths of unknown age",): not seen.unknown_shares.size,
        ("Funnel plot", "Why two differ"): len(seen.members) == 1,
    }
    too_long = ["Life tables", "Fit by cell", "Gaps by age"]
    return too_long + [name for names, applies in unsuited.items() if applies for name in names]


OUTPUTS = Outputs(
    file_name="mortality",
    subject="life tables for small areas",
    headline=headline,
    tables={
        "Life expectancy": tables.life_expectancy,
        "Life tables": tables.life_tables,
        "Standardised rates": standardised.table,
        "Gaps by age": gaps.table,
        "Fit by cell": check_tables.fit_by_cell,
        "Region's deaths": check_tables.region_totals,
        "Region's e0": check_tables.region_life_expectancy,
        "Jumps": check_tables.jumps,
        "Hyperparameters": tables.hyperparameters,
        "Components": tables.components,
    },
    figures={
        "Life expectancy over time": Drawing(figures.over_time, in_profile=True),
        "Fitted and observed": Drawing(figures.fitted_and_observed, in_profile=True),
        "Ranking": Drawing(figures.ranking, choices=figures.sex_choices),
        **map_drawings(headline, figures.members, figures.sex_choices),
        "Why two differ": Drawing(gaps.figure, choices=gaps.choices, in_profile=True),
        "Death rates over time": Drawing(figures.rates_over_time, choices=figures.sex_choices),
        "Funnel plot": Drawing(standardised.funnel, choices=figures.sex_choices),
        "Region's deaths": Drawing(check_figures.region_deaths, follows_selection=False),
        "Region's e0": Drawing(check_figures.region_life_expectancy, follows_selection=False),
        "Predicted deaths": Drawing(
            check_figures.predicted_deaths, False, lambda run: check_figures.SIZES_OF_CELL
        ),
        "Deaths of unknown age": Drawing(check_figures.unknown_ages, follows_selection=False),
        "Young children": Drawing(check_figures.young_children, follows_selection=False),
        "Components": Drawing(check_figures.components, follows_selection=False),
    },
    for_programs=lambda run, options: tables.as_published(run, options.view.hide_counts),
    inputs=check_tables.inputs,
    diagnostics=check_tables.convergence,
    chart=tables.chart,
    settings=methods.settings,
    limits=methods.limits,
    method=methods.TOPICS,
    methods_paragraph=methods.paragraph,
    left_out_of_report=_left_out_of_report,
)
