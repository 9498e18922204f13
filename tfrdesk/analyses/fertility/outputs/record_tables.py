"""How a fertility run's results came about."""

from collections.abc import Sequence

from tfrdesk.analyses.fertility.model.priors import BETA_CUT, Priors
from tfrdesk.analyses.fertility.model.schedules import AGES, MORTALITY_AGES
from tfrdesk.analyses.fertility.run.spec import FertilityRun
from tfrdesk.analyses.fertility.run.verdict import judge
from tfrdesk.results.columns import input_columns
from tfrdesk.results.outputs import Setting
from tfrdesk.results.table import Column, Table

METHOD = (
    (
        "Model",
        "The number of children aged 0-4 is Poisson. Its mean follows from the women in each age "
        "group, the total fertility rate (TFR), the age pattern of fertility (β1, β2) and "
        "mortality (q5, k). Each has a prior, and the estimates summarise the posterior.",
    ),
    (
        "Period",
        "An estimate is the average over the five years before the count, for the women who "
        "were in the population when it was counted.",
    ),
    (
        "Pooling",
        "In a pooled run, the TFRs of one year come from a normal distribution with mean μ and "
        "standard deviation σ, which draws small populations towards the rest.",
    ),
    (
        "Count error",
        "The published model takes the counts as correct, so its intervals leave out undercounted "
        "children and migration. With a count error, each TFR is divided by an uncertain share of "
        "children counted.",
    ),
    (
        "Computation",
        "The model is written in PyMC and sampled by nutpie's No-U-Turn sampler, or else its "
        "posterior is integrated numerically. The same inputs, settings and seed give the same "
        "results on the same computer and versions.",
    ),
    (
        "Classical estimates",
        "With C children, W women and a share p of them aged 25-34: iTFR = 7 C/W; "
        "xTFR = (10.65 − 12.55 p) C/W; Rele = 7.14 C/W − 0.06. iTFR+ and xTFR+ divide by "
        "1 − 0.75 q5. xTFR and the + forms are from Hauer and Schmertmann's follow-up study.",
    ),
    (
        "Cite the model",
        "Schmertmann CP and Hauer ME (2019). Bayesian estimation of total fertility from a "
        "population's age-sex structure. Statistical Modelling 19(3), 225-247.",
    ),
    (
        "Cite mortality",
        "Wilmoth J, Zureick S, Canudas-Romo V, Inoue M and Sawyer C (2012). A flexible "
        "two-dimensional mortality model for use in indirect estimation. "
        "Population Studies 66(1), 1-28.",
    ),
    (
        "Cite iTFR",
        "Hauer M, Baker J and Brown W (2013). Indirect estimates of total fertility rate using "
        "child woman/ratio: a comparison with the Bogue-Palmore method. PLOS ONE 8, e67226.",
    ),
)


def limits_of_intervals(priors: Priors) -> str:
    if priors.count_error.is_on:
        return "The intervals allow for miscounted children and migration, by the count error."
    return (
        "The intervals leave out miscounted children and migration, so an 80% one holds the "
        "registered TFR only about half the time; Count error adds them."
    )


def methods_paragraph(run: FertilityRun) -> str:
    """For a paper or a report, as it stands."""
    priors, settings, error = run.spec.priors, run.spec.settings, run.spec.priors.count_error
    papers = Priors(
        child_mortality=priors.child_mortality, pooling=priors.pooling, count_error=error
    )
    count = len(run.spec.populations)
    outcome = judge(run).word.replace("not converged", "did not converge")
    sentences = [
        f"We estimated the total fertility rate (TFR) of {count:,} population{'s' * (count != 1)} "
        "from counts of children aged 0-4 and of women aged 15-49 by five-year group, with the "
        "Bayesian model of Schmertmann and Hauer (2019) and the mortality model of Wilmoth et al. "
        "(2012). Each estimate is an average over the five years before the count.",
        "The priors were those of the paper."
        if priors == papers
        else "Some priors differ from the paper's, as listed below.",
        "The populations of each year were pooled through a normal distribution of TFR."
        * ("mu" in run.spec.labels),
        f"We allowed for a net undercount of children of {error.undercount:.1%}, with a standard "
        f"deviation of {error.sd:.1%}."
        if error.is_on
        else "The counts were taken as correct.",
        "The posterior was computed by numerical integration."
        if run.spec.is_exact
        else f"We kept {settings.draws:,} draws from each of {settings.chains} chains of the "
        f"No-U-Turn "
        f"sampler, after {settings.warmup:,} steps of warm-up; the run {outcome}.",
        f"We used TFR Desk {run.require_result().versions['tfrdesk']}.",
    ]
    return " ".join(filter(None, sentences))


def inputs(run: FertilityRun) -> Table:
    populations = run.spec.populations
    columns = input_columns(run.spec.counts, populations.rows)
    a, b = run.spec.assumed.q5_a, run.spec.assumed.q5_b
    columns += [Column("q5_a", "q5 prior: a", a, 2), Column("q5_b", "q5 prior: b", b, 2)]
    description = "The counts as they were when the run began, and the Beta prior on each q5."
    return Table("Inputs", description, tuple(columns))


def settings(run: FertilityRun) -> list[Setting]:
    return [
        *_prior_rows(run.spec.priors),
        ("Sampler", "Method", run.spec.settings.method),
        ("Sampler", "Seed", run.spec.settings.seed),
    ]


def _prior_rows(priors: Priors) -> list[Setting]:
    pattern, mortality, pooling = priors.age_pattern, priors.child_mortality, priors.pooling
    adult = priors.adult_mortality
    estimates = {"Lowest estimate of q5": mortality.low, "Highest estimate of q5": mortality.high}
    sources: dict[str, dict[str, str | float]] = {
        "table": {"Source": "Each row's own q5; for a row without, the two below", **estimates},
        "estimates": {"Source": "The same estimates for all rows", **estimates},
        "beta": {"Source": "The same Beta prior for all rows", "a": mortality.a, "b": mortality.b},
    }
    hyperpriors = {
        "Mean of μ (normal, positive)": pooling.mu_mean,
        "SD of μ": pooling.mu_sd,
        "Scale of σ (half-normal)": pooling.sigma_scale,
    }
    parts: dict[str, dict[str, str | float]] = {
        "TFR": {"Lower bound": priors.tfr.lower, "Upper bound": priors.tfr.upper},
        "Age pattern": {
            "Mean of β1 (normal)": pattern.beta1_mean,
            "SD of β1": pattern.beta1_sd,
            "Mean of β2 (normal)": pattern.beta2_mean,
            "SD of β2": pattern.beta2_sd,
            f"Cut to ±{BETA_CUT:g}": "Yes" if pattern.cut else "No",
            **_constants("m and X", pattern.origin, AGES, pattern.components),
        },
        "Child mortality": sources[mortality.source],
        "Adult mortality": {
            "Mean of k (normal)": priors.adult_mortality.mean,
            "SD of k": priors.adult_mortality.sd,
            **_constants("a, b, c and v", adult.origin, MORTALITY_AGES, adult.coefficients),
        },
        "Count error": {
            "Net undercount": priors.count_error.undercount,
            "SD of the error": priors.count_error.sd,
        },
        "Pooling": {"Pooled": "Yes", **hyperpriors} if pooling.enabled else {"Pooled": "No"},
    }
    return [(part, name, value) for part, items in parts.items() for name, value in items.items()]


def _constants(
    name: str, origin: str, ages: Sequence[int], rows: Sequence[Sequence[float]]
) -> dict[str, str]:
    by_age = {
        f"{name} at {age}": " ".join(map(str, row)) for age, row in zip(ages, rows, strict=True)
    }
    return {name: origin, **by_age} if origin else {name: "As published"}
