"""The tables of what a mortality run found."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tfrdesk.analyses.mortality.run.spec import SEX_NAMES, UNCERTAIN_COLUMNS, MortalityRun
from tfrdesk.analyses.mortality.run.verdict import judge
from tfrdesk.core.arrays import Floats
from tfrdesk.results.columns import (
    flags_column,
    hyperparameter_table,
    identity_columns,
    subjects_of,
)
from tfrdesk.results.outputs import Options
from tfrdesk.results.table import Chart, Column, Table, ranking_table

_LIFE_TABLE = {
    "mx": (6, "The death rate, per person-year."),
    "n": (0, "The width of the age group. The last is open."),
    "ax": (3, "The years lived in the group by those who die in it."),
    "qx": (6, "The chance of dying in the group."),
    "lx": (0, "Survivors to its start, of 100,000 births."),
    "dx": (0, "Deaths in it."),
    "Lx": (0, "Person-years lived in it."),
    "Tx": (0, "Person-years lived in it and after it."),
    "ex": (2, "Life expectancy at its start, in years."),
}
_PERCENTILES = (2.5, 50.0, 97.5)


def life_expectancy_of(run: MortalityRun, sex: str = "") -> Floats:
    """The 2.5%, 50% and 97.5% points at birth, by population. By default, of both sexes."""
    result, place = run.require_result(), run.spec.table_sexes.index(sex) if sex else -1
    _, lower, upper = result.uncertainty("ex")
    points = [each[..., place, 0].ravel() for each in (lower, result.life_table.ex, upper)]
    return np.array(points, float)


def life_expectancy(run: MortalityRun, options: Options) -> Table:
    result, columns = run.require_result(), []
    for sex in (run.spec.table_sexes[-1], *run.spec.table_sexes[:-1]):
        low, median, high = life_expectancy_of(run, sex)
        whose, mark = SEX_NAMES[sex], "" if sex == "b" else f" {sex}"
        columns += [
            Column(f"e0_{sex}", f"e0{mark}", median, 2, f"At birth, {whose}.", prominent=True),
            Column(f"e0_{sex}_lower", f"2.5%{mark}", low, 2, "The start of its 95% interval."),
            Column(f"e0_{sex}_upper", f"97.5%{mark}", high, 2, "The end of its 95% interval."),
        ]
    q5 = np.median(result.under_five_mortality, axis=0).ravel()
    jumps = [
        ", ".join(np.compress(flags, run.spec.table_sexes))
        for flags in result.jumps.reshape(len(q5), -1)
    ]
    columns += [
        Column("q5_per_1000", "q5 ‰", 1000 * q5, 2, "Deaths before age 5, per 1,000 births."),
        Column("jump", "Jump", jumps, help="The sexes whose e0 is far from the year before's."),
    ]
    description = (
        "Life expectancy at birth (e0) in years, with its 95% interval; f is female, m male. "
        "q5: deaths before age 5, per 1,000 births."
    )
    every = (*identity_columns(run), *columns, flags_column(judge(run).flags, len(q5)))
    return Table("Life expectancy", description, every, subjects_of(run, ["e0"]))


def as_published(run: MortalityRun, sexes: Sequence[str] = ()) -> Table:
    """The 22 columns of the protocol's appendix C, then flags. By default, for every sex."""
    result, seen, sexes = run.require_result(), run.spec.observations, sexes or run.spec.table_sexes
    places = [run.spec.table_sexes.index(sex) for sex in sexes]
    size, rows_each = len(seen.populations), len(sexes) * len(seen.ages)

    def flat(values: Floats) -> Floats:
        return values[:, :, places].astype(float).ravel()

    code, name, year = identity_columns(run, rows_each)
    columns = [
        Column("fips", "fips", [a or b for a, b in zip(code.values, name.values, strict=True)]),
        replace(year, title="year"),
        Column("age", "age", np.tile(seen.ages, size * len(sexes)), 0, "Where the group starts."),
        Column("sex", "sex", [sex for sex in sexes for _ in seen.ages] * size),
        *(
            Column(key, key, flat(values), *shown, prominent=key == "ex")
            for (key, shown), values in zip(_LIFE_TABLE.items(), result.life_table, strict=True)
        ),
    ]
    for key in UNCERTAIN_COLUMNS:
        variance, lower, upper = map(flat, result.uncertainty(key))
        decimals = _LIFE_TABLE[key][0]
        columns += [
            Column(f"var_{key}", f"var_{key}", variance, 2 * decimals, "Its posterior variance."),
            Column(f"{key}_CI_lower", f"{key}_CI_lower", lower, decimals, "Its 2.5% point."),
            Column(f"{key}_CI_upper", f"{key}_CI_upper", upper, decimals, "Its 97.5% point."),
        ]
    columns.append(replace(flags_column(judge(run).flags, size, rows_each), title="flags"))
    description = (
        "Each column is the median over a life table for every draw, so columns needn't add up "
        "exactly. CI is the 95% interval, and sex b is both. Point at a heading for its meaning."
    )
    return Table("Life tables", description, tuple(columns), subjects_of(run, ["e0"] * rows_each))


def life_tables(run: MortalityRun, options: Options) -> Table:
    """As published, with each area's name after its code."""
    table, populations = as_published(run), run.spec.populations
    if not any(populations.ids) or populations.ids == populations.names:
        return table
    name = identity_columns(run, len(table) // len(populations))[1]
    return replace(
        table, columns=(table.columns[0], replace(name, title="name"), *table.columns[1:])
    )


def hyperparameters(run: MortalityRun, options: Options) -> Table:
    names = [name for name, each in reversed(run.spec.parameters.items()) if each.is_shared]
    description = "The region's trend, and how far areas, years and ages stray from it."
    return hyperparameter_table(run, names, _PERCENTILES, description, "For")


def components(run: MortalityRun, options: Options) -> Table:
    result = run.require_result()
    columns = (
        Column("age", "Age", run.spec.observations.age_labels),
        *(
            Column(f"component_{number}", f"Component {number}", vector, 4)
            for number, vector in enumerate(result.components, start=1)
        ),
    )
    description = f"The age patterns of log death rates. Source: {result.components_origin}"
    return Table("Components", f"{description.rstrip('.')}.", columns)


def chart(run: MortalityRun, options: Options) -> Table:
    years = run.spec.observations.years
    last = slice(len(years) - 1, None, len(years))
    title = f"Life expectancy at birth{f' in {years[-1]}' * bool(years[-1])}, with 95% intervals"
    points, labels = life_expectancy_of(run)[:, last], run.spec.populations.labels[last]
    return ranking_table(Chart("ranking", title, "Years"), labels, points, 95, "e0 (median)")
