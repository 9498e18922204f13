"""How a mortality run's results came about, in words."""

import math

from tfrdesk.analyses.mortality.run.spec import MortalityRun
from tfrdesk.analyses.mortality.run.verdict import judge
from tfrdesk.results.outputs import Setting

TOPICS = (
    (
        "Recommended model",
        "Deaths are Poisson. Log death rates are the region's, which change smoothly and have "
        "shocks in single years, plus each area's lasting differences by age and sex, which drift "
        "slowly. The differences are heavy-tailed, so an unusual area can stay unusual.",
    ),
    (
        "Published model",
        "Deaths are Poisson. Log death rates are a mixture of a few principal components, plus an "
        "error at each age that is correlated between the sexes. The components' coefficients are "
        "pooled over the areas of a region, and the region's are smoothed over time.",
    ),
    (
        "Direct method",
        "Each rate is deaths over population. Life expectancy has Chiang's interval, with the open "
        "age group's variance after Silcocks. Standardised rates have Dobson's intervals, and "
        "mortality ratios exact ones.",
    ),
    (
        "Life tables",
        "Under a model, each posterior draw of the rates gives its own life table, for females, "
        "males and both. Those who die live 0.07 + 1.7 m years at age 0, 1.5 at 1-4, 1/m in the "
        "open group, and half the width of any other.",
    ),
    ("Suppressed counts", "They are censored: known to lie in a range, and not taken as 0."),
    (
        "Computation",
        "The recommended model is fitted by a Laplace approximation. Both models are written in "
        "PyMC, to be sampled by a No-U-Turn sampler. The same inputs, settings and seed give the "
        "same results on the same computer and versions.",
    ),
    (
        "Cite the protocol",
        "Winant C, Alexander M, Dharamshi A, Dukhovnov D and Barbieri M (2023). Methods protocol "
        "for the United States Mortality County Database.",
    ),
    (
        "Cite the published model",
        "Alexander M, Zagheni E and Barbieri M (2017). A flexible Bayesian model for estimating "
        "subnational mortality. Demography 54(6), 2025-2041.",
    ),
)


def limits(run: MortalityRun) -> str:
    own = (
        "A small area's direct figure swings widely by chance, and tends to be too high"
        if run.spec.is_direct
        else "Small areas are drawn towards their region"
    )
    return f"{own}, and the intervals take the deaths and population as correctly counted."


def settings(run: MortalityRun) -> list[Setting]:
    spec, seen = run.spec, run.spec.observations
    variation, suppression = spec.priors.variation, spec.priors.suppression
    codes = seen.populations.ids[:: len(seen.years)]
    of_model: dict[str, list[Setting]] = {
        "published": [
            ("Components", "Number", spec.component_count),
            ("Components", "Source", run.require_result().components_origin),
            ("Variation", "Scale of the SD between areas (half-normal)", variation.area_scale),
            (
                "Variation",
                "Log mean of the smoothing SD (log-normal)",
                variation.smoothing_log_mean,
            ),
            ("Variation", "Log SD of the smoothing SD", variation.smoothing_log_sd),
            ("Variation", "Scale of each age's error SD (half-normal)", variation.error_scale),
        ],
        "recommended": [("Model", "Method", spec.model.method)],
        "direct": [("Model", "Years pooled", spec.model.pooled_years)],
    }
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
        ("Model", "Name", spec.model.name),
        *of_model[spec.model.name],
        ("Sampler", "Seed", spec.settings.seed),
    ]


def paragraph(run: MortalityRun) -> str:
    spec, draws = run.spec, math.prod(run.spec.stored_draws)
    pooling = f", pooled over rolling periods of {spec.model.pooled_years} years"
    model = {
        "published": "with the Bayesian model of the US Mortality DataBase county protocol (Winant "
        f"et al. 2023, after Alexander et al. 2017), with {spec.component_count} principal "
        "components and the priors listed below",
        "recommended": "with a Bayesian Poisson model in which each area has lasting, heavy-tailed "
        "differences from its region by age and sex, which drift slowly over time",
        "direct": f"directly from their counts{pooling * (spec.model.pooled_years > 1)}, with the "
        "intervals of Chiang (1984) and Silcocks et al. (2001)",
    }[spec.model.name]
    fitting = ""
    if spec.needs_sampler:
        settings, outcome = (
            spec.settings,
            judge(run).word.replace("not converged", "did not converge"),
        )
        fitting = (
            f"We took {settings.draws:,} draws from each of {settings.chains} chains of the "
            f"No-U-Turn sampler, after {settings.warmup:,} steps of warm-up; the run {outcome}. "
            f"Life tables were computed for {draws:,} evenly spread draws. "
        )
    elif not spec.is_direct:
        fitting = (
            f"Life tables were computed for {draws:,} draws from a Laplace approximation that "
            "integrates over the model's standard deviations. "
        )
    return (
        f"We estimated death rates and life tables for {spec.kind} {model}. {fitting}"
        f"We used TFR Desk {run.require_result().versions['tfrdesk']}."
    )
