"""The tables that set a mortality run against its deaths, and show how it was sampled."""

from dataclasses import replace

import numpy as np

from tfrdesk.analyses.mortality.inputs.deaths import NOTE
from tfrdesk.analyses.mortality.model import checks
from tfrdesk.analyses.mortality.outputs.disclosure import HIDDEN, shown
from tfrdesk.analyses.mortality.outputs.tables import NO_MODEL, interval_columns, life_expectancy_of
from tfrdesk.analyses.mortality.run.spec import PARAMETERS, MortalityRun
from tfrdesk.core.arrays import Floats
from tfrdesk.results.columns import (
    ABOUT_DIAGNOSTICS,
    identity_columns,
    input_columns,
    statistic_column,
    subjects_of,
)
from tfrdesk.results.outputs import Options
from tfrdesk.results.table import Column, Table, table_of_note
from tfrdesk.running.run import STATISTICS


def _fit_columns(observed: Floats, predicted: Floats, is_within: checks.Flags) -> list[Column]:
    low, median, high = (each.astype(float).ravel() for each in predicted)
    observed = observed.ravel()
    answers = np.where(np.isnan(observed), "", np.where(is_within.ravel(), "yes", "no"))
    decimals = int(bool(np.nansum(observed % 1)))
    return [
        Column("deaths", "Deaths", observed, decimals, "As observed.", prominent=True),
        Column("predicted", "Predicted", median, 0, "The median of the model's deaths."),
        Column("predicted_lower", "Lower 95%", low, 0, "The start of their 95% interval."),
        Column("predicted_upper", "Upper 95%", high, 0, "The end of their 95% interval."),
        Column("inside", "Inside", answers.tolist(), help="Whether the deaths lie in it."),
    ]


def fit_by_cell(run: MortalityRun, options: Options) -> Table:
    if run.spec.is_direct:
        return table_of_note("Fit by cell", "Deaths beside those predicted.", NO_MODEL)
    seen, predicted = run.spec.observations, run.require_result().predicted_deaths
    counts, size = shown(run, options), len(seen.populations)
    rows_each = len(seen.sexes) * len(seen.ages)
    columns = (
        *identity_columns(run, rows_each),
        Column("sex", "Sex", [sex for sex in seen.sexes for _ in seen.ages] * size),
        Column("age", "Age", seen.age_labels * (size * len(seen.sexes))),
        Column("population", "Population", counts.exposure.ravel(), 0),
        *_fit_columns(counts.deaths, predicted, checks.cells_within(seen, predicted)),
    )
    description = (
        "The deaths in each cell, beside those that the model predicts. 95% or more should be "
        f"inside their intervals. Suppressed counts are blank. {HIDDEN * options.view.hide_counts}"
    )
    return Table("Fit by cell", description.strip(), columns, subjects_of(run, ["e0"] * rows_each))


def region_totals(run: MortalityRun, options: Options) -> Table:
    if run.spec.is_direct:
        return table_of_note("Region's deaths", "Deaths beside those predicted.", NO_MODEL)
    seen, predicted = run.spec.observations, run.require_result().predicted_totals
    columns = (
        *_year_and_sex(seen.years, seen.sexes),
        *_fit_columns(shown(run, options).totals, predicted, checks.totals_within(seen, predicted)),
    )
    description = (
        "The whole region's deaths, beside those that the model predicts. A total with a "
        f"suppressed count is blank. {HIDDEN * options.view.hide_counts}"
    )
    return Table("Region's deaths", description.strip(), columns)


def region_life_expectancy(run: MortalityRun, options: Options) -> Table:
    points, direct = run.require_result().region_e0, shown(run, options).direct_e0
    whose, published = options.view.published_tables.beside(run.spec.observations)
    estimates = points.astype(float).reshape(3, -1)
    lowest, highest = (each.ravel() for each in direct)
    gaps = checks.gaps_from_direct(points[1], direct).ravel()
    at_most = np.where(highest > lowest, highest, np.nan)
    fewest = "With the fewest deaths that the suppressed counts allow."
    columns = (
        *_year_and_sex(run.spec.observations.years, run.spec.table_sexes),
        *interval_columns("e0", "Life expectancy (e0)", "", estimates, 2, "Of the areas together."),
        Column("direct", "Direct", lowest, 2, "From the region's deaths ÷ its population."),
        Column("direct_highest", "Direct, at most", at_most, 2, fewest),
        Column("gap", "Gap from direct", gaps, 3, "In years."),
        Column("published", "Published", published.ravel(), 2, "From the file of life tables."),
        Column("published_gap", "Gap from published", estimates[1] - published.ravel(), 2),
    )
    description = "The whole region's life expectancy at birth, from the model and from the counts."
    if source := options.view.published_tables.source:
        description += (
            f" The published figures are those of {whose or 'the one area'} in {source}."
            if np.isfinite(published).any()
            else f" {source} has no life table of this region, in these years and sexes."
        )
    return Table("Region's e0", description, columns)


def _year_and_sex(years: tuple[str, ...], sexes: tuple[str, ...]) -> list[Column]:
    by_year = [year for year in years for _ in sexes]
    return [Column("year", "Year", by_year), Column("sex", "Sex", sexes * len(years))]


def jumps(run: MortalityRun, options: Options) -> Table:
    sexes = run.spec.table_sexes
    description = (
        "Years whose deaths are far from those of the years around, beyond chance and what the "
        "other areas show. Check the counts of these."
    )
    places, which = np.nonzero(run.require_result().jumps.reshape(-1, len(sexes)))
    if not len(places):
        return table_of_note("Jumps", description, "No area has such a jump.")
    medians = np.array([life_expectancy_of(run, sex)[1] for sex in sexes])
    is_first = places % len(run.spec.observations.years) == 0
    before, after = np.where(is_first, np.nan, medians[which, places - 1]), medians[which, places]
    columns = (
        *(replace(it, values=[it.values[int(i)] for i in places]) for it in identity_columns(run)),
        Column("sex", "Sex", [sexes[each] for each in which]),
        Column("before", "The year before (e0)", before, 2),
        Column("e0", "Life expectancy (e0)", after, 2),
        Column("change", "Change", after - before, 2, prominent=True),
    )
    return Table("Jumps", description, columns, [("e0", place) for place in places.tolist()])


def convergence(run: MortalityRun, options: Options) -> Table:
    spec, result = run.spec, run.require_result()
    if not spec.needs_sampler:
        return table_of_note("Diagnostics", "How well it was sampled.", "This run has no chains.")
    labels, watched = spec.checked_labels, spec.labels
    entries = [(name, entry) for name in labels for entry in range(len(labels[name]))]
    names = [(PARAMETERS[name].symbol, labels[name][entry]) for name, entry in entries]
    subjects = [(name, entry if name in watched else -1) for name, entry in entries]
    values = np.concatenate([result.statistics[name] for name in labels], axis=1)
    description = ABOUT_DIAGNOSTICS
    if result.mixing.size:
        names += [(symbol, f"{name}: the worst") for symbol, name in spec.mixing_labels]
        subjects += [("e0", -1)] * len(spec.mixing_labels)
        unknown = (0, len(STATISTICS) - len(result.mixing)), (0, 0)
        values = np.hstack([values, np.pad(result.mixing, unknown, constant_values=np.nan)])
        description += (
            " The last rows give the worst of all log rates (log m) and any coefficients (β), from "
            "the kept draws alone, where chance takes R-hat to about 1.03."
        )
    symbols, owners = zip(*names, strict=True)
    columns = (
        Column("parameter", "Parameter", symbols),
        Column("name", "For", owners),
        *map(statistic_column, STATISTICS, values),
    )
    return Table("Diagnostics", description, columns, subjects)


def inputs(run: MortalityRun, options: Options) -> Table:
    description = "The deaths and population as they were when the run began."
    if options.view.hide_counts:
        # Beside the totals of groups and of ages, even the large counts would give small ones away.
        return table_of_note("Inputs", description, "They are left out, as they hold small counts.")
    sheet = run.spec.sheet
    columns = input_columns(sheet, range(len(sheet.rows)))
    columns[NOTE] = replace(columns[NOTE], is_kept=True)  # Import knows the sheet by it.
    return Table("Inputs", description, tuple(columns))
