"""The tables of what a finished run found."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from tfrdesk.analyses.fertility.model import classical, posterior
from tfrdesk.analyses.fertility.model.parameterisation import POOL_PARAMETERS
from tfrdesk.analyses.fertility.model.posterior import PARAMETERS
from tfrdesk.analyses.fertility.model.schedules import AGE_LABELS
from tfrdesk.analyses.fertility.run import summaries
from tfrdesk.analyses.fertility.run.spec import FertilityRun
from tfrdesk.analyses.fertility.run.verdict import judge
from tfrdesk.analyses.fertility.study import STANDARD_PERCENTILES, tidy_percentiles
from tfrdesk.core.arrays import Floats
from tfrdesk.results.columns import (
    ABOUT_DIAGNOSTICS,
    flags_column,
    hyperparameter_table,
    identity_columns,
    statistic_column,
    subjects_of,
    summary_columns,
)
from tfrdesk.results.outputs import Options
from tfrdesk.results.table import Chart, Column, Table, ranking_table, table_of_note
from tfrdesk.running.run import STATISTICS
from tfrdesk.running.summaries import summarise

Percentiles = Sequence[float]
Quantities = Callable[[slice], Sequence[Floats]]

_DRAWS_AT_A_TIME = 100_000
_CSV_ORDER = (
    *("id", "name", "year", "itfr", "xtfr", "mean", "sd"),
    *(f"q{percentile:g}" for percentile in STANDARD_PERCENTILES),
    *("ess_bulk", "ess_tail", "r_hat"),
)


def estimates(run: FertilityRun, percentiles: Percentiles) -> Table:
    populations, result = run.spec.populations, run.require_result()
    summary, blank = summaries.tfr_summary(run, percentiles), np.full(len(populations), np.nan)
    checks = [
        statistic_column(name, result.statistic("tfr", name) if result.statistics else blank)
        for name in ("ess_bulk", "ess_tail", "r_hat")
    ]
    registered = Column("tfr_registered", "Registered TFR", populations.registered_tfr, 2)
    columns = (
        *identity_columns(run),
        *summary_columns(summary, percentiles, 3, median_title="TFR (median)"),
        *_classical_columns(run),
        registered,
        *checks,
        flags_column(judge(run).flags, len(populations)),
    )
    description = (
        "Total fertility, in children per woman, over the five years before the count. "
        "TFR lies below the 10% point with a probability of 10%, and so on."
    )
    return Table("Estimates", description, columns, subjects_of(run, ["tfr"]))


def estimates_for_programs(run: FertilityRun, percentiles: Percentiles) -> Table:
    """The estimates with the documented columns first, in an order that never changes."""
    table = estimates(run, tidy_percentiles([*percentiles, *STANDARD_PERCENTILES]))
    extras = (column for column in table.columns if column.key not in _CSV_ORDER)
    return replace(table, columns=(*(table[key] for key in _CSV_ORDER), *extras))


def hyperparameters(run: FertilityRun, percentiles: Percentiles) -> Table:
    description = "The centre (μ) and spread (σ) of the distribution that pooled TFRs come from."
    if names := [name for name in POOL_PARAMETERS if name in run.spec.labels]:
        return hyperparameter_table(run, names, percentiles, description, "Pool")
    note = "This run was not pooled, so it has no μ or σ."
    return table_of_note("Hyperparameters", description, note)


def age_specific_rates(run: FertilityRun, percentiles: Percentiles) -> Table:
    summary = _summarise_populations(run, percentiles, lambda which: summaries.rates_of(run, which))
    columns = (
        *identity_columns(run, len(AGE_LABELS)),
        Column("age", "Age", AGE_LABELS * len(run.spec.populations)),
        *summary_columns(summary, percentiles, 4),
    )
    description = (
        "Births per woman per year. Counts alone say little about the age pattern of fertility, "
        "so the shape of these rates mostly reflects the prior."
    )
    subjects = subjects_of(run, ["tfr"] * len(AGE_LABELS))
    return Table("Age-specific rates", description, columns, subjects)


def parameters(run: FertilityRun, percentiles: Percentiles) -> Table:
    names = [name for name in run.spec.labels if name not in ("tfr", *POOL_PARAMETERS)]
    women_by_age = run.spec.populations.women_by_age

    def quantities(which: slice) -> list[Floats]:
        draws, constants = summaries.draws_of(run, which), run.spec.assumed.constants(which)
        multipliers = posterior.multipliers(draws, women_by_age[:, which], constants)
        return [*multipliers, *(draws[name] for name in names)]

    titles = ["Child-survival multiplier", "Age-structure multiplier"]
    titles += [PARAMETERS[name].heading for name in names]
    columns = (
        *identity_columns(run, len(titles)),
        Column("quantity", "Quantity", titles * len(run.spec.populations)),
        *summary_columns(_summarise_populations(run, percentiles, quantities), percentiles, 4),
    )
    description = (
        "The rest of the model. TFR is about the child-woman ratio times the two multipliers, "
        "which iTFR takes to be 1 and 7."
    )
    return Table("Other parameters", description, columns, subjects_of(run, ["tfr", "tfr", *names]))


def convergence(run: FertilityRun) -> Table:
    result, labels = run.require_result(), run.spec.labels
    if not result.statistics:
        return table_of_note(
            "Diagnostics", "How well the chains sampled.", "An exact run has no chains."
        )
    subjects = [(name, entry) for name in labels for entry in range(len(labels[name]))]
    values = np.concatenate([result.statistics[name] for name in labels], axis=1)
    columns = (
        Column("parameter", "Parameter", [PARAMETERS[name].symbol for name, _ in subjects]),
        Column("name", "Population", [labels[name][entry] for name, entry in subjects]),
        *map(statistic_column, STATISTICS, values),
    )
    return Table("Diagnostics", ABOUT_DIAGNOSTICS, columns, subjects)


def _summarise_populations(
    run: FertilityRun, percentiles: Percentiles, quantities: Quantities
) -> Floats:
    """Summaries of each population's quantities in turn, a few populations at a time."""
    settings = run.spec.settings
    step = _DRAWS_AT_A_TIME // (settings.chains * settings.draws) + 1
    parts = []
    for start in range(0, len(run.spec.populations), step):
        stacked = np.stack(quantities(slice(start, start + step)), axis=-1)
        parts.append(summarise(stacked.reshape(*stacked.shape[:2], -1), percentiles))
    return np.hstack(parts)


def _classical_columns(run: FertilityRun) -> list[Column]:
    populations = run.spec.populations
    counts = populations.children, list(populations.women_by_age)
    itfr, xtfr = classical.implied_tfr(*counts), classical.extended_tfr(*counts)
    q5 = run.spec.assumed.q5_estimate
    itfr_plus, xtfr_plus = (classical.with_child_mortality(tfr, q5) for tfr in (itfr, xtfr))
    return [
        Column("itfr", "iTFR", itfr, 3, "7 × children ÷ women."),
        Column("xtfr", "xTFR", xtfr, 3, "Like iTFR, allowing for the share of women aged 25-34."),
        Column("itfr_plus", "iTFR+", itfr_plus, 3, "iTFR, allowing for child mortality."),
        Column("xtfr_plus", "xTFR+", xtfr_plus, 3, "xTFR, allowing for child mortality."),
        Column("rele", "Rele", classical.rele_tfr(*counts), 3, "7.14 × children ÷ women − 0.06."),
    ]


def chart(run: FertilityRun, options: Options) -> Table:
    return _ranking(run) if len(run.spec.populations) > 1 else _density(run)


def _ranking(run: FertilityRun) -> Table:
    table = estimates(run, (10, 50, 90))
    plot = Chart("ranking", "Total fertility, with 80% intervals", "Children per woman")
    points = np.array([table[key].values for key in ("q10", "q50", "q90")])
    populations = run.spec.populations
    ranked = [it for it in range(len(populations)) if it not in populations.sums] or [0]
    itfr = replace(table["itfr"], values=np.asarray(table["itfr"].values)[ranked])
    labels = [populations.labels[place] for place in ranked]
    return ranking_table(plot, labels, points[:, ranked], 80, "TFR (median)", itfr)


def _density(run: FertilityRun) -> Table:
    tfr, height, _ = summaries.density_of(run, "tfr", 0, [50])
    columns = (Column("tfr", "TFR", tfr, 3), Column("density", "Density", height, 4))
    return Table(
        "Chart",
        "The posterior density of TFR: higher is more likely.",
        columns,
        chart=Chart("curves", "Posterior density of total fertility", "Density"),
    )
