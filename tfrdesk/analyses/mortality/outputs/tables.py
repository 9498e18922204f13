"""The tables of what a mortality run found."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tfrdesk.analyses.mortality.outputs import disclosure
from tfrdesk.analyses.mortality.run.flagging import why_blank
from tfrdesk.analyses.mortality.run.spec import SEX_NAMES, UNCERTAIN_COLUMNS, MortalityRun
from tfrdesk.analyses.mortality.run.verdict import judge
from tfrdesk.core.arrays import Floats
from tfrdesk.demography.life_table import under_five_mortality
from tfrdesk.results.columns import (
    flags_column,
    hyperparameter_table,
    identity_columns,
    subjects_of,
)
from tfrdesk.results.outputs import Options
from tfrdesk.results.table import Chart, Column, Table, ranking_table, table_of_note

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
_OLD_AGE = 65
NO_MODEL = "The direct method has no model."
NO_COMPONENTS = "Only the published model has components."
_PERCENTILES = (2.5, 50.0, 97.5)


def life_expectancy_of(run: MortalityRun, sex: str = "", age: int = 0) -> Floats:
    """The 2.5%, 50% and 97.5% points, by population. By default, of both sexes at birth."""
    result, place = run.require_result(), run.spec.table_sexes.index(sex) if sex else -1
    _, lower, upper = result.uncertainty("ex")
    group = run.spec.observations.ages.index(age)
    points = [each[..., place, group].ravel() for each in (lower, result.life_table.ex, upper)]
    return np.array(points, float)


def direct_of(run: MortalityRun, options: Options) -> Floats:
    """The direct e0 between its limits, where it may be shown: (3, population, table sex)."""
    points = np.where(
        disclosure.is_telling(run, options)[..., None], np.nan, run.spec.direct.points
    )
    return points.reshape(3, len(run.spec.populations), -1)


def interval_columns(
    key: str, title: str, whose: str, points: Floats, decimals: int, about: str
) -> list[Column]:
    """An estimate and its 95% interval. ``whose`` tells the interval from others in the table."""
    lower, upper = (f"{whose}, {it}" if whose else it.capitalize() for it in ("lower", "upper"))
    return [
        Column(key, title, points[1], decimals, about, prominent=not whose),
        Column(f"{key}_lower", f"{lower} 95%", points[0], decimals, "Its interval's start."),
        Column(f"{key}_upper", f"{upper} 95%", points[2], decimals, "Its interval's end."),
    ]


def life_expectancy(run: MortalityRun, options: Options) -> Table:
    spec, (*each_sex, main) = run.spec, run.spec.table_sexes
    result, size = (
        disclosure.life_tables_shown(run, options.view.hide_counts),
        len(spec.populations),
    )
    about = f"At birth, {SEX_NAMES[main]}."
    columns = interval_columns(
        f"e0_{main}", "Life expectancy (e0)", "", life_expectancy_of(run), 2, about
    )
    if not spec.is_direct:
        direct, about = direct_of(run, options), "From the area's own counts, with no model."
        columns += interval_columns("direct", "Direct (e0)", "Direct", direct[..., -1], 2, about)
    if result.has_comparisons:
        chance = 100 * result.below_region[..., -1].ravel().astype(float)
        about = "The chance that the area's life expectancy is truly below the region's."
        columns.append(Column("below_region", "Chance below region (%)", chance, 0, about))
    for place, sex in enumerate(each_sex):
        whose, points = SEX_NAMES[sex].capitalize(), life_expectancy_of(run, sex)
        columns += interval_columns(f"e0_{sex}", f"{whose} (e0)", whose, points, 2, "At birth.")
        if not spec.is_direct:
            columns.append(Column(f"direct_{sex}", f"{whose}, direct", direct[1, :, place], 2))
    if _OLD_AGE in spec.observations.ages and not disclosure.hides_rates(run, options):
        points, about = life_expectancy_of(run, age=_OLD_AGE), "The years of life left at 65."
        columns += interval_columns("e65", "At 65 (e65)", "At 65", points, 2, about)
    q5 = 1000 * np.median(result.under_five_mortality, axis=0).ravel()
    if spec.is_direct:
        q5 = 1000 * under_five_mortality(result.life_table.mx[..., -1, :], spec.observations.ages)
    about = "Deaths before age 5, per 1,000 births."
    columns.append(Column("q5_per_1000", "Under-five deaths per 1,000 (q5)", q5.ravel(), 2, about))
    if not spec.is_direct:
        columns.append(Column("why_no_direct", "Why no direct figure", why_blank(spec)))
    description = "Life expectancy at birth (e0) and at 65 (e65) in years, with 95% intervals." + (
        " Direct figures come from the area's own counts, with no model." * (not spec.is_direct)
    )
    every = (*identity_columns(run), *columns, flags_column(judge(run).flags, size))
    return Table("Life expectancy", description, every, subjects_of(run, ["e0"]))


def as_published(run: MortalityRun, hide_counts: bool, sexes: Sequence[str] = ()) -> Table:
    """The 22 columns of the protocol's appendix C, then flags. By default, for every sex."""
    result, seen = disclosure.life_tables_shown(run, hide_counts), run.spec.observations
    sexes = sexes or run.spec.table_sexes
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
            Column(f"var_{key}", f"var_{key}", variance, 2 * decimals, "Its variance."),
            Column(f"{key}_CI_lower", f"{key}_CI_lower", lower, decimals, "Its 2.5% point."),
            Column(f"{key}_CI_upper", f"{key}_CI_upper", upper, decimals, "Its 97.5% point."),
        ]
    columns.append(replace(flags_column(judge(run).flags, size, rows_each), title="flags"))
    origin = (
        "Each column is the median over a life table for every draw, so columns needn't add up "
        "exactly."
    )
    if run.spec.is_direct:
        origin = disclosure.RATES_HIDDEN if hide_counts else "From each area's own counts."
    description = (
        f"{origin} CI is the 95% interval, and sex b is both. Point at a heading for its meaning."
    )
    return Table("Life tables", description, tuple(columns), subjects_of(run, ["e0"] * rows_each))


def life_tables(run: MortalityRun, options: Options) -> Table:
    """As published, with each area's name after its code."""
    table, populations = as_published(run, options.view.hide_counts), run.spec.populations
    if not any(populations.ids) or populations.ids == populations.names:
        return table
    name = identity_columns(run, len(table) // len(populations))[1]
    return replace(
        table, columns=(table.columns[0], replace(name, title="name"), *table.columns[1:])
    )


def hyperparameters(run: MortalityRun, options: Options) -> Table:
    names = [name for name, each in reversed(run.spec.parameters.items()) if each.is_shared]
    description = "The region's trend, and how far areas, years and ages stray from it."
    if not names:
        return table_of_note("Hyperparameters", description, NO_MODEL)
    return hyperparameter_table(run, names, _PERCENTILES, description, "For")


def components(run: MortalityRun, options: Options) -> Table:
    result = run.require_result()
    if not run.spec.component_count:
        return table_of_note("Components", "The age patterns of log death rates.", NO_COMPONENTS)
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
    if not (known := np.flatnonzero(np.isfinite(points[1]))).size:
        return table_of_note("Chart", f"{title}.", "No area has a figure for that year.")
    labels, drawn = tuple(labels[place] for place in known), Chart("ranking", title, "Years")
    return ranking_table(drawn, labels, points[:, known], 95, "Life expectancy (e0)")
