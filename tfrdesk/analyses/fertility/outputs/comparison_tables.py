"""Tables that set estimates against each other, the register, other priors or another run."""

import numpy as np

from tfrdesk.analyses.fertility.model.exact.posterior import exact_posterior
from tfrdesk.analyses.fertility.model.references import References, alternative_priors
from tfrdesk.analyses.fertility.outputs import posterior_tables
from tfrdesk.analyses.fertility.run import summaries
from tfrdesk.analyses.fertility.run.spec import FertilityRun
from tfrdesk.core.arrays import Floats
from tfrdesk.results.columns import identity_columns, subjects_of
from tfrdesk.results.outputs import Options
from tfrdesk.results.table import Column, Table, table_of_note

POINTS = (10, 50, 90)
OWN_PRIORS = "This run's"


def ranks(run: FertilityRun, options: Options) -> Table:
    best, median, worst = summaries.rank_summary(run)
    above = 100 * summaries.chance_above(run, options.view.threshold)
    columns = (
        *identity_columns(run),
        Column("q50", "TFR (median)", summaries.tfr_summary(run, [50])[2], 3),
        Column("rank", "Rank", median, 0, "The median rank.", prominent=True),
        Column("rank_best", "Rank from", best, 0, "The start of its 80% interval."),
        Column("rank_worst", "Rank to", worst, 0, "The end of its 80% interval."),
        Column("chance_above", f"% chance above {options.view.threshold:g}", above, 1),
    )
    description = (
        "Each population's rank in its year, 1 being the highest TFR, with its 80% interval; and "
        f"the chance that TFR is above {options.view.threshold:g}."
    )
    return Table("Ranks and chances", description, columns, subjects_of(run, ["tfr"]))


def accuracy(run: FertilityRun, options: Options) -> Table:
    title = "Against the register"
    description = "How near each estimate comes to the registered TFR."
    registered = run.spec.populations.registered_tfr
    known = registered > 0
    if not known.any():
        return table_of_note(title, description, "The counts have no registered TFR.")
    table = posterior_tables.estimates(run, (2.5, 10, 50, 90, 97.5))

    def values(key: str) -> Floats:
        return np.asarray(np.asarray(table[key].values)[known] / registered[known])

    def coverage(low: str, high: str) -> list[float]:
        return [100 * np.mean((values(low) <= 1) & (values(high) >= 1)), np.nan, np.nan]

    errors = [100 * (values(key) - 1) for key in ("q50", "itfr", "xtfr")]
    columns = (
        Column("estimate", "Estimate", ["Posterior median", "iTFR", "xTFR"]),
        Column("cases", "Populations", np.full(3, known.sum()), 0),
        Column("error", "Median error, %", np.median(np.abs(errors), axis=1), 1, prominent=True),
        Column("bias", "Median bias, %", np.median(errors, axis=1), 1),
        Column("cover80", "% inside 80% interval", coverage("q10", "q90"), 0),
        Column("cover95", "% inside 95% interval", coverage("q2.5", "q97.5"), 0),
    )
    return Table(title, description, columns)


def points_by_prior(run: FertilityRun, references: References) -> dict[str, Floats]:
    """The ``POINTS`` of each population's TFR, all by numerical integration."""
    posteriors = {OWN_PRIORS: run.require_result().exact} | {
        name: exact_posterior(run.spec.assumed, nodes).posterior
        for name, nodes in alternative_priors(run.spec.priors, references).items()
    }
    return {name: posterior.summary(POINTS)[2:] for name, posterior in posteriors.items()}


def sensitivity(run: FertilityRun, options: Options) -> Table:
    references = options.view.references
    by_prior = points_by_prior(run, references)
    return _side_by_side("Sensitivity to priors", describe_priors(references), run, by_prior)


def _side_by_side(
    title: str, description: str, run: FertilityRun, sides: dict[str, Floats], *more: Column
) -> Table:
    columns = (
        Column(f"{side} {point}", f"{side}: {point}%", values, 3, prominent=point == 50)
        for side, rows in sides.items()
        for point, values in zip(POINTS, rows, strict=True)
    )
    every = (*identity_columns(run), *columns, *more)
    return Table(title, description, every, subjects_of(run, ["tfr"]))


def describe_priors(references: References) -> str:
    sources = " and ".join(
        filter(None, (references.fertility_source, references.life_table_source))
    )
    empirical = (
        f"Empirical draws from {sources}." if sources else "Import schedules to add Empirical."
    )
    return (
        "TFR under other priors for the age pattern and for mortality. One allows the patterns of "
        f"any country, with {references.hiv_prevalence:g}% adult HIV. {empirical}"
    )


def shared_populations(run: FertilityRun, other: FertilityRun) -> tuple[list[int], list[int]]:
    """The places, in each, of the populations that both runs have."""
    theirs = {label: place for place, label in enumerate(other.spec.populations.labels)}
    pairs = [
        (own, theirs[label])
        for own, label in enumerate(run.spec.populations.labels)
        if label in theirs
    ]
    return [own for own, _ in pairs], [place for _, place in pairs]


def two_runs(run: FertilityRun, options: Options) -> Table:
    title, other = "Two runs", options.other_run
    if other is None:
        return table_of_note(title, "This run beside another.", "There is no other finished run.")
    own, theirs = shared_populations(run, other)
    second = np.full((len(POINTS), len(run.spec.populations)), np.nan)
    second[:, own] = summaries.tfr_summary(other, POINTS)[2:, theirs]
    first = summaries.tfr_summary(run, POINTS)[2:]
    difference = Column("difference", "This − other", first[1] - second[1], 3, "Of the medians.")
    description = f"TFR in this run, {run.name}, beside the other, {other.name}."
    return _side_by_side(title, description, run, {"This": first, "Other": second}, difference)
