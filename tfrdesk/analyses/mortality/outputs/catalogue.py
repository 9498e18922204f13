"""Every table and figure of a mortality run, and how its results came about."""

from tfrdesk.analyses.mortality.outputs import check_tables, figures, tables
from tfrdesk.analyses.mortality.outputs.headline import headline
from tfrdesk.analyses.mortality.run.spec import MortalityRun
from tfrdesk.analyses.mortality.run.verdict import judge
from tfrdesk.results.outputs import Drawing, Outputs, Setting

_LIMITS = (
    "Small areas are drawn towards their region, and the intervals take the deaths and population "
    "as correctly counted."
)
_METHOD = (
    (
        "Model",
        "Deaths are Poisson. Log death rates are a mixture of a few principal components, plus an "
        "error at each age that is correlated between the sexes. The components' coefficients are "
        "pooled over the areas of a region, and the region's are smoothed over time.",
    ),
    (
        "Life tables",
        "Each posterior draw of the rates gives its own life table, for females, males and both. "
        "Those who die live 0.07 + 1.7 m years at age 0, 1.5 at 1-4, 1/m in the open group, and "
        "half the width of any other.",
    ),
    ("Suppressed counts", "They are censored: known to lie in a range, and not taken as 0."),
    (
        "Computation",
        "The model is written in PyMC and sampled by a No-U-Turn sampler. The same inputs, "
        "settings and seed give the same results on the same computer and versions.",
    ),
    (
        "Cite the protocol",
        "Winant C, Alexander M, Dharamshi A, Dukhovnov D and Barbieri M (2023). Methods protocol "
        "for the United States Mortality County Database.",
    ),
    (
        "Cite the model",
        "Alexander M, Zagheni E and Barbieri M (2017). A flexible Bayesian model for estimating "
        "subnational mortality. Demography 54(6), 2025-2041.",
    ),
)


def _settings(run: MortalityRun) -> list[Setting]:
    spec, seen = run.spec, run.spec.observations
    variation, suppression = spec.priors.variation, spec.priors.suppression
    codes = seen.populations.ids[:: len(seen.years)]
    return [
        ("Data", "Region", seen.region or "Not named"),
        ("Data", "Fewest deaths in a suppressed cell", suppression.fewest),
        ("Data", "Most deaths in a suppressed cell", suppression.most),
        ("Data", "Areas are flagged under", spec.smallest_population),
        *(
            ("Groups", code, ", ".join(code or name for code, name in members))
            for code, members in zip(codes, seen.members, strict=True)
            if len(members) > 1
        ),
        ("Components", "Number", spec.component_count),
        ("Components", "Source", run.require_result().components_origin),
        ("Variation", "Scale of the SD between areas (half-normal)", variation.area_scale),
        ("Variation", "Log mean of the smoothing SD (log-normal)", variation.smoothing_log_mean),
        ("Variation", "Log SD of the smoothing SD", variation.smoothing_log_sd),
        ("Variation", "Scale of each age's error SD (half-normal)", variation.error_scale),
        ("Sampler", "Seed", spec.settings.seed),
    ]


def _methods_paragraph(run: MortalityRun) -> str:
    settings = run.spec.settings
    outcome = judge(run).word.replace("not converged", "did not converge")
    return (
        f"We estimated death rates and life tables for {run.spec.kind} with the Bayesian model of "
        "the US Mortality DataBase county protocol (Winant et al. 2023, after Alexander et al. "
        f"2017), with {run.spec.component_count} principal components and the priors listed below. "
        f"We took {settings.draws:,} draws from each of {settings.chains} chains of the No-U-Turn "
        f"sampler, after {settings.warmup:,} steps of warm-up; the run {outcome}. Life tables were "
        f"computed for {settings.chains * len(run.spec.kept_draws):,} evenly spread draws. "
        f"We used TFR Desk {run.require_result().versions['tfrdesk']}."
    )


OUTPUTS = Outputs(
    file_name="mortality",
    subject="life tables for small areas",
    headline=headline,
    tables={
        "Life expectancy": tables.life_expectancy,
        "Life tables": tables.life_tables,
        "Fit by cell": check_tables.fit_by_cell,
        "Region's deaths": check_tables.region_totals,
        "Region's e0": check_tables.region_life_expectancy,
        "Jumps": check_tables.jumps,
        "Hyperparameters": tables.hyperparameters,
        "Components": tables.components,
    },
    figures={
        "Life expectancy over time": Drawing(figures.over_time),
        "Fitted and observed": Drawing(figures.fitted_and_observed),
        "Ranking": Drawing(figures.ranking, choices=figures.sex_choices),
        "Map": Drawing(figures.life_expectancy_map, choices=figures.sex_choices),
        "Region's deaths": Drawing(figures.region_deaths, follows_selection=False),
        "Region's e0": Drawing(figures.region_life_expectancy, follows_selection=False),
        "Components": Drawing(figures.components, follows_selection=False),
    },
    for_programs=lambda run, options: tables.as_published(run),
    inputs=check_tables.inputs,
    diagnostics=check_tables.convergence,
    chart=tables.chart,
    settings=_settings,
    limits=lambda run: _LIMITS,
    method=_METHOD,
    methods_paragraph=_methods_paragraph,
    left_out_of_report=lambda run: ("Life tables", "Fit by cell"),
)
