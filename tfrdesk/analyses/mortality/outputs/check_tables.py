"""The tables that set a mortality run against its deaths, and show how it was sampled."""

from dataclasses import replace

import numpy as np

from tfrdesk.analyses.mortality.inputs.deaths import NOTE
from tfrdesk.analyses.mortality.model import checks
from tfrdesk.analyses.mortality.outputs.disclosure import HIDDEN, shown
from tfrdesk.analyses.mortality.outputs.tables import life_expectancy_of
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
        Column("predicted_lower", "2.5%", low, 0, "The start of their 95% interval."),
        Column("predicted_upper", "97.5%", high, 0, "The end of their 95% interval."),
        Column("inside", "Inside", answers.tolist(), help="Whether the deaths lie in it."),
    ]


def fit_by_cell(run: MortalityRun, options: Options) -> Table:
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
    low, median, high = (each.astype(float).ravel() for each in points)
    lowest, highest = (each.ravel() for each in direct)
    gaps = checks.gaps_from_direct(points[1], direct).ravel()
    at_most = np.where(highest > lowest, highest, np.nan)
    fewest = "With the fewest deaths that the suppressed counts allow."
    columns = (
        *_year_and_sex(run.spec.observations.years, run.spec.table_sexes),
        Column("e0", "e0", median, 2, "From the areas' estimated rates together.", prominent=True),
        Column("e0_lower", "2.5%", low, 2),
        Column("e0_upper", "97.5%", high, 2),
        Column("direct", "Direct", lowest, 2, "From the region's deaths ÷ its population."),
        Column("direct_highest", "Direct, at most", at_most, 2, fewest),
        Column("gap", "e0 − direct", gaps, 3, "In years."),
    )
    description = "The whole region's life expectancy at birth, from the model and from the counts."
    return Table("Region's e0", description, columns)


def _year_and_sex(years: tuple[str, ...], sexes: tuple[str, ...]) -> list[Column]:
    by_year = [year for year in years for _ in sexes]
    return [Column("year", "Year", by_year), Column("sex", "Sex", sexes * len(years))]


def jumps(run: MortalityRun, options: Options) -> Table:
    sexes = run.spec.table_sexes
    description = (
        "Years whose life expectancy lies far from that of the year before: outside its interval, "
        "and by more than the area's SD over all years. Check the counts of these."
    )
    places, which = np.nonzero(run.require_result().jumps.reshape(-1, len(sexes)))
    if not len(places):
        return table_of_note("Jumps", description, "No area has such a jump.")
    medians = np.array([life_expectancy_of(run, sex)[1] for sex in sexes])
    before, after = medians[which, places - 1], medians[which, places]
    columns = (
        *(replace(it, values=[it.values[int(i)] for i in places]) for it in identity_columns(run)),
        Column("sex", "Sex", [sexes[each] for each in which]),
        Column("before", "e0 the year before", before, 2),
        Column("e0", "e0", after, 2),
        Column("change", "Change", after - before, 2, prominent=True),
    )
    return Table("Jumps", description, columns, [("e0", place) for place in places.tolist()])


def convergence(run: MortalityRun, options: Options) -> Table:
    labels, statistics = run.spec.checked_labels, run.require_result().statistics
    entries = [(name, entry) for name in labels for entry in range(len(labels[name]))]
    values = np.concatenate([statistics[name] for name in labels], axis=1)
    columns = (
        Column("parameter", "Parameter", [PARAMETERS[name].symbol for name, _ in entries]),
        Column("name", "For", [labels[name][entry] for name, entry in entries]),
        *map(statistic_column, STATISTICS, values),
    )
    watched = run.spec.labels
    subjects = [(name, entry if name in watched else -1) for name, entry in entries]
    return Table("Diagnostics", ABOUT_DIAGNOSTICS, columns, subjects)


def inputs(run: MortalityRun, options: Options) -> Table:
    description = "The deaths and population as they were when the run began."
    if options.view.hide_counts:
        # Beside the totals of groups and of ages, even the large counts would give small ones away.
        return table_of_note("Inputs", description, "They are left out, as they hold small counts.")
    sheet = run.spec.sheet
    columns = input_columns(sheet, range(len(sheet.rows)))
    columns[NOTE] = replace(columns[NOTE], is_kept=True)  # Import knows the sheet by it.
    return Table("Inputs", description, tuple(columns))
