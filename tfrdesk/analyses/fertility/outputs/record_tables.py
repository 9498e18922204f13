"""How a fertility run's results came about."""

from collections.abc import Iterator, Sequence

from tfrdesk.analyses.fertility.model.assumptions import Assumptions
from tfrdesk.analyses.fertility.model.priors import BETA_CUT, Priors
from tfrdesk.analyses.fertility.model.schedules import AGES, MORTALITY_AGES
from tfrdesk.analyses.fertility.run.spec import FertilityRun
from tfrdesk.analyses.fertility.run.verdict import judge
from tfrdesk.core.identities import name_some
from tfrdesk.results.columns import input_columns
from tfrdesk.results.outputs import Setting
from tfrdesk.results.table import Column, Table

_PAPERS = Priors().tfr, Priors().age_pattern, Priors().adult_mortality
METHOD = (
    (
        "Model",
        "The number of children aged 0-4 is Poisson. Its mean follows from the women in each age "
        "group, the total fertility rate (TFR), the age pattern of fertility (β1, β2) and "
        "mortality (q5, k). Each has a prior, and the estimates summarise the posterior.",
    ),
    (
        "Recommended model",
        "It centres the priors on the age pattern and on q5 at the UN's figures for each "
        "population's country and years, and uses a survey's standard errors. It adds a "
        "heavy-tailed error for migration and miscounts, which grows with how unlike the nation's "
        "the women's ages are, and was fitted to registered fertility in Europe and the US.",
    ),
    (
        "Period",
        "An estimate is the average over the five years before the count, for the women who "
        "were in the population when it was counted.",
    ),
    (
        "Pooling",
        "In a pooled run, the TFRs of one year come from a normal distribution with mean μ and "
        "standard deviation σ, which draws small populations towards the rest. The "
        "recommended model pools log TFR within each country through a Student t, whose heavy "
        "tails let an area be different.",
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
        "Cite national figures",
        "United Nations, Department of Economic and Social Affairs, Population Division. World "
        "Population Prospects 2022 (age patterns) and 2024 (child mortality).",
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
    if priors.model.is_recommended and priors.model.has_own_error:
        return (
            "The intervals allow for miscounted children and migration: in Europe and the US, an "
            "80% one holds the registered TFR about 80% of the time."
        )
    if priors.count_error.is_on:
        return "The intervals allow for miscounted children and migration, by the count error."
    return (
        "The intervals leave out miscounted children and migration, so an 80% one holds the "
        "registered TFR half the time or less; the recommended model allows for them."
    )


def methods_paragraph(run: FertilityRun) -> str:
    """For a paper or a report, as it stands."""
    settings = run.spec.settings
    count = len(run.spec.populations)
    outcome = judge(run).word.replace("not converged", "did not converge")
    sentences = [
        f"We estimated the total fertility rate (TFR) of {count:,} population{'s' * (count != 1)} "
        "from counts of children aged 0-4 and of women aged 15-49 by five-year group, with the "
        "Bayesian model of Schmertmann and Hauer (2019) and the mortality model of Wilmoth et al. "
        "(2012). Each estimate is an average over the five years before the count.",
        *_about_priors(run.spec.assumed),
        *_about_errors(run.spec.assumed),
        "The posterior was computed by numerical integration."
        if run.spec.is_exact
        else f"We kept {settings.draws:,} draws from each of {settings.chains} chains of the "
        f"No-U-Turn "
        f"sampler, after {settings.warmup:,} steps of warm-up; the run {outcome}.",
        f"We used TFR Desk {run.require_result().versions['tfrdesk']}.",
    ]
    return " ".join(filter(None, sentences))


def _about_priors(assumed: Assumptions) -> Iterator[str]:
    priors, nations = assumed.priors, assumed.nations
    if nations:
        yield "We used TFR Desk's recommended extension of that model."
    if nations and nations.is_known.any():
        yield (
            "Where we gave none of our own, the priors on the age pattern of fertility and on "
            "child mortality were centred on national figures from the United Nations' World "
            "Population Prospects (2022 and 2024)."
        )
    elif (priors.tfr, priors.age_pattern, priors.adult_mortality) == _PAPERS:
        yield "The priors were those of the paper."
    if (priors.tfr, priors.age_pattern, priors.adult_mortality) != _PAPERS:
        yield "Some priors differ from the paper's, as listed below."
    if (assumed.design_effects > 1).any():
        yield "The counts were discounted by the survey's standard errors."
    if assumed.pools.is_active.any():
        shape = "Student t distribution of log TFR" if nations else "normal distribution of TFR"
        yield f"The populations of each year were pooled through a {shape}."
    if effects := assumed.smoothed.effects:
        predictors = name_some([effect.predictor for effect in effects], len(effects))
        yield f"Its centre for each area was predicted from: {predictors}."


def _about_errors(assumed: Assumptions) -> Iterator[str]:
    priors, error = assumed.priors, assumed.priors.count_error
    if priors.model.is_recommended and priors.model.has_own_error:
        yield (
            "We allowed for migration and miscounts by a heavy-tailed error that depends on the "
            "women's ages, calibrated on registered fertility in Europe and the United States."
        )
    elif not error.is_on:
        yield "The counts were taken as correct."
    if error.is_on:
        yield (
            f"We allowed for a net undercount of children of {error.undercount:.1%}, with a "
            f"standard deviation of {error.sd:.1%}."
        )
    if total := priors.refinements.total_tfr:
        yield f"All estimates were scaled alike, to agree with a TFR of {total:g} for the whole."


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
        "Model": _model_rows(priors),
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


def _model_rows(priors: Priors) -> dict[str, str | float]:
    model, wanted = priors.model, priors.refinements
    rows: dict[str, str | float] = {"Model": model.name.capitalize()}
    if model.is_recommended:
        switches = {
            "Own error for migration and miscounts": model.has_own_error,
            "Covariates": wanted.covariates,
            "Smoothing between neighbours": wanted.neighbours,
            "Smoothing over years": wanted.years,
        }
        rows["Country of rows without their own"] = model.country or "None"
        rows["National priors"] = "In place of the default age pattern and q5: see Adjustments"
        rows |= {name: "Yes" if is_on else "No" for name, is_on in switches.items()}
    return rows | ({"TFR of all the areas together": wanted.total_tfr} if wanted.total_tfr else {})


def _constants(
    name: str, origin: str, ages: Sequence[int], rows: Sequence[Sequence[float]]
) -> dict[str, str]:
    by_age = {
        f"{name} at {age}": " ".join(map(str, row)) for age, row in zip(ages, rows, strict=True)
    }
    return {name: origin, **by_age} if origin else {name: "As published"}
