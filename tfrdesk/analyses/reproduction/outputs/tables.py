"""The paper's tables, for every population of a run."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from tfrdesk.analyses.reproduction.model import indexes
from tfrdesk.analyses.reproduction.model.indexes import LEVEL_AND_PATTERN, STANDARDISED
from tfrdesk.analyses.reproduction.model.life_table import (
    AGES,
    END_AGE,
    births_by_order,
    life_table,
)
from tfrdesk.analyses.reproduction.model.settings import HIGHEST_PARITY, PAPERS_PARITY
from tfrdesk.analyses.reproduction.outputs.headline import about_tapering
from tfrdesk.analyses.reproduction.run.spec import (
    PERCENTILES,
    ReproductionRun,
    index_values,
    interval_of,
    single_year_rates,
)
from tfrdesk.core.arrays import Floats
from tfrdesk.core.parameter import Parameter
from tfrdesk.results.columns import (
    flags_column,
    identity_columns,
    input_columns,
    subjects_of,
    summary_columns,
)
from tfrdesk.results.outputs import Options
from tfrdesk.results.table import Chart, Column, Table, table_of_note

_MOST_CURVES = 6


def level_and_pattern(run: ReproductionRun, options: Options) -> Table:
    """The paper's table 1."""
    order = ("tfr", "icb", "upwnr", "mean_age", "motherhood_years", "afb", "alb")
    description = (
        f"The level of fertility, and its spread over a woman's life. {about_tapering(run)}"
    )
    chosen = {name: LEVEL_AND_PATTERN[name] for name in order}
    return _comparison("Level and age pattern", description.strip(), run, chosen)


def parity_and_spacing(run: ReproductionRun, options: Options) -> Table:
    """The paper's table 2."""
    highest = run.spec.settings.highest_parity
    description = (
        "Of 1,000 women with one birth fewer, those who go on; and the years between the mean ages "
        f"at two births, whose mean is weighted by those who go on. {STANDARDISED}"
    )
    chosen = indexes.progression_ratios(highest) | indexes.birth_intervals(highest)
    return _comparison("Parity and spacing", description, run, chosen)


def _comparison(
    title: str, description: str, run: ReproductionRun, chosen: Mapping[str, Parameter]
) -> Table:
    values, columns = index_values(run), []
    for name, index in chosen.items():
        column = _index_column(name, index, values[name])
        if name == "upwnr" or name.startswith("ppr"):  # Per 1,000, as in the paper.
            key, decimals = f"{name}_per_1000", 2 if name == "upwnr" else 0
            heading = column.title.replace(" (", ", per 1,000 (")
            column = Column(key, heading, 1000 * values[name], decimals)
        columns.append(column)
    if run.spec.origin:
        description = f"Posterior medians; Intervals has the rest. {description}"
    every = (*identity_columns(run), *columns, *_remarks(run, values))
    return Table(title, description, every, subjects_of(run, [""]))


def _index_column(name: str, index: Parameter, values: Floats) -> Column:
    return Column(name, index.heading, values, index.decimals, prominent=name in ("tfr", "icb"))


def _remarks(run: ReproductionRun, values: dict[str, Floats]) -> list[Column]:
    blanks = Column("why_blank", "Why some are blank", indexes.reason_for_blanks(values))
    return [blanks, flags_column(run.require_result().flags, len(run.spec.populations))]


def for_programs(run: ReproductionRun, options: Options) -> Table:
    """The documented columns first, in an order that never changes, and all as proportions."""
    values, described = index_values(run), indexes.described(HIGHEST_PARITY)
    fixed = [name for name in indexes.described(PAPERS_PARITY) if name != "cbi_average"]
    names = list(dict.fromkeys([*fixed, *values]))
    columns = [_index_column(name, described[name], values[name]) for name in names]
    if run.spec.origin:
        columns += [
            _index_column(f"{name}_q{point:g}", described[name], interval_of(run, name, point))
            for name in names
            for point in (2.5, 10, 90, 97.5)
        ]
    return Table(
        "Indexes", STANDARDISED, (*identity_columns(run), *columns, *_remarks(run, values))
    )


def intervals(run: ReproductionRun, options: Options) -> Table:
    description = "The posterior of each index. They mostly reflect the prior on the age pattern."
    summaries = run.require_result().summaries
    if not summaries:
        advice = "For intervals, select a finished run in Fertility and press Send to Reproduction."
        return table_of_note("Intervals", "Entered rates are taken as exact.", advice)
    chosen = indexes.described(run.spec.settings.highest_parity)
    summary = np.stack([summaries[name] for name in chosen], axis=-1).reshape(
        2 + len(PERCENTILES), -1
    )
    titles = [index.heading for index in chosen.values()] * len(run.spec.populations)
    columns = (
        *identity_columns(run, len(chosen)),
        Column("index", "Index", titles),
        *summary_columns(summary, PERCENTILES, 4),
    )
    return Table("Intervals", description, columns, subjects_of(run, [""] * len(chosen)))


def full_table(run: ReproductionRun, options: Options) -> Table:
    """The paper's table A.1."""
    rates = single_year_rates(run)
    table = life_table(rates)
    parts = (
        ("asfr", "Births per 1,000 women", 1000 * rates, 2, "Births a year per 1,000 women."),
        ("cl", "Still childless (CL)", table.childless, 0, "Still childless at this exact age."),
        ("nfb", "First births (NFB)", table.first_births, 0, "First births at this age."),
        ("nlb", "Last births (NLB)", table.last_births, 0, "Last births at this age."),
        (
            "ecl",
            "Childless years ahead (ECL)",
            table.childless_years,
            2,
            "More childless years to expect, if childless.",
        ),
        (
            "em",
            "Years ahead as a mother (E(xM))",
            table.motherhood_years,
            2,
            "Years as a mother to expect, if childless.",
        ),
    )
    description = (
        "Of 100,000 women aged 15, those still childless and those with a first or a last birth at "
        "each age; and the years before 50 that a childless woman can expect."
    )
    return _by_age("Life table", description, run, [*AGES, END_AGE], [Column(*it) for it in parts])


def births_table(run: ReproductionRun, options: Options) -> Table:
    """The paper's table A.2."""
    rates = single_year_rates(run)
    births = births_by_order(rates, run.spec.settings.highest_parity)
    columns = [
        Column("asfr", "Births per 1,000 women", 1000 * rates, 2, "Births a year per 1,000 women."),
        *(
            Column(f"births_{order}", f"Birth {order}", by_age, 0)
            for order, by_age in enumerate(births.swapaxes(0, 1), start=1)
        ),
    ]
    description = f"The births of 100,000 women at each age, by order. {STANDARDISED}"
    return _by_age("Births by order", description, run, list(AGES), columns)


def _by_age(
    title: str, description: str, run: ReproductionRun, ages: list[int], columns: list[Column]
) -> Table:
    """From columns of (age, population), of which some may lack the last age."""
    size = len(run.spec.populations)

    def flattened(column: Column) -> Column:
        padded = np.full((len(ages), size), np.nan)
        padded[: len(column.values)] = column.values
        return replace(column, values=padded.T.ravel())

    if run.spec.origin:
        description = f"At the posterior mean of each rate. {description}"
    age = Column("age", "Age", np.tile(ages, size), 0)
    every = (*identity_columns(run, len(ages)), age, *map(flattened, columns))
    return Table(title, description, every, subjects_of(run, [""] * len(ages)))


def inputs(run: ReproductionRun, options: Options) -> Table:
    unit = "1,000 women" if run.spec.settings.unit == "per-1000" else "woman"
    description = (
        f"The counts behind {run.spec.origin.name}."
        if run.spec.origin
        else f"The rates as they were entered, in births a year per {unit}."
    )
    columns = input_columns(run.spec.sheet, run.spec.populations.rows)
    return Table("Inputs", description, tuple(columns))


def chart(run: ReproductionRun, options: Options) -> Table:
    labels = run.spec.populations.labels[:_MOST_CURVES]
    childless = life_table(single_year_rates(run, slice(_MOST_CURVES))).childless
    columns = (
        Column("age", "Age", np.append(AGES, END_AGE), 0),
        *(Column(f"cl_{i}", label, childless[:, i], 0) for i, label in enumerate(labels)),
    )
    description = f"The childless curve, for up to {_MOST_CURVES} populations from the top."
    plot = Chart("curves", "Women still childless, by age", "Of 100,000 women")
    return Table("Chart", description, columns, chart=plot)
