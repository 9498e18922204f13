"""Tables and a figure of the ages that account for a gap in life expectancy."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from tfrdesk.analyses.mortality.outputs import figures
from tfrdesk.analyses.mortality.outputs.disclosure import RATES_HIDDEN, hides_rates
from tfrdesk.analyses.mortality.outputs.tables import interval_columns
from tfrdesk.analyses.mortality.run.comparisons import Comparer, Whose
from tfrdesk.analyses.mortality.run.spec import MortalityRun
from tfrdesk.core.arrays import Floats
from tfrdesk.core.errors import InputError, require
from tfrdesk.results.columns import identity_columns
from tfrdesk.results.figures.figure import Figure, bars, marks
from tfrdesk.results.outputs import Focus, Options
from tfrdesk.results.table import Column, Table, table_of_note

Named: TypeAlias = tuple[str | None, str | int, str]
"""An area's code or name, a year and a sex."""
_METHOD = "Arriaga's decomposition, with 95% intervals."


def choices(run: MortalityRun) -> dict[str, str]:
    seen = run.spec.observations
    areas = list(enumerate(seen.area_labels)) if len(seen.members) > 1 else []
    years = list(enumerate(seen.years)) if len(seen.years) > 1 else []
    return {
        **({"region": "Against the region"} if areas else {}),
        **({"sexes": "Females against males"} if len(seen.sexes) == 2 else {}),
        **{f"year {place}": f"Against {year}" for place, year in years},
        **{f"area {place}": f"Against {label}" for place, label in areas},
    }


def figure(run: MortalityRun, options: Options, focus: Focus) -> Figure:
    seen, offered = run.spec.observations, choices(run)
    if not offered or hides_rates(run, options):
        return Figure(
            "Why two differ", RATES_HIDDEN if offered else "There is only one life table."
        )
    choice = focus.choice if focus.choice in offered else next(iter(offered))
    one = Whose(*divmod(focus.population, len(seen.years)), -1)
    match choice.split():
        case ["sexes"]:
            one, other = one._replace(sex=0), one._replace(sex=1)
        case ["year", year]:
            other = one._replace(year=int(year))
        case ["area", area]:
            other = one._replace(area=int(area))
        case _:
            other = one._replace(area=None)
    points, ages = Comparer(run).gap(one, other), figures.middle_ages(run)
    against = offered[choice][0].lower() + offered[choice][1:]
    title = f"Gap in life expectancy: {seen.populations.labels[focus.population]}, {against}"
    if np.isnan(points[1, -1]):
        return figures.or_blank(Figure(title, ""))
    (low, middle, high), (least, gap, most) = points[:, :-1], points[:, -1]
    interval = f" (95%: {least:+z.2f} to {most:+z.2f})" if np.isfinite(least) else ""
    drawn = (
        marks("dashes", ages[[0, -1]], [0, 0], "muted"),
        bars(ages, low, ages, high, "pale", "95% interval"),
        marks("points", ages, middle, "accent", "Estimate"),
    )
    return Figure(
        title,
        f"The ages add up to the whole gap of {gap:+z.2f} years{interval}. Arriaga's method.",
        "Age (years)",
        "Life expectancy gained or lost (years)",
        figures.present(drawn),
    )


def _columns(run: MortalityRun, gaps: Sequence[Floats]) -> list[Column]:
    ages = (*run.spec.observations.age_labels, "All")
    about = "The years of life expectancy gained at these ages, or lost if negative."
    return [
        Column("age", "Age", ages * len(gaps)),
        *interval_columns("gap", "Gap (years)", "", np.hstack(gaps), 3, about),
    ]


def table(run: MortalityRun, options: Options) -> Table:
    """Each area against its region, in the last year."""
    seen, comparer = run.spec.observations, Comparer(run)
    description = (
        "The ages that account for each area's gap in life expectancy from the region, in the last "
        f"year. {_METHOD} The plot Why two differ compares any areas, years or sexes."
    )
    if len(seen.members) == 1 or hides_rates(run, options):
        why = "There is only one area." if len(seen.members) == 1 else RATES_HIDDEN
        return table_of_note("Gaps by age", description, why)
    last, areas = len(seen.years) - 1, range(len(seen.members))
    gaps = [comparer.gap(Whose(area, last, -1), Whose(None, last, -1)) for area in areas]
    rows = np.repeat(np.array(areas) * len(seen.years) + last, len(seen.ages) + 1).tolist()
    who = (replace(it, values=[it.values[row] for row in rows]) for it in identity_columns(run))
    subjects = [("e0", row) for row in rows]
    return Table("Gaps by age", description, (*who, *_columns(run, gaps)), subjects)


def between(runs: Sequence[MortalityRun], options: Options, one: Named, other: Named) -> Table:
    fitting = [run for run in runs if all(_areas(run, it[0]) for it in (one, other))]
    if not fitting:
        raise InputError(f"No one region has both “{one[0]}” and “{other[0]}”.")
    require(len(fitting) == 1, "Several regions have such areas. Give their codes.")
    (run,) = fitting
    require(not hides_rates(run, options), RATES_HIDDEN)
    gap = Comparer(run).gap(_whose(run, one), _whose(run, other))
    return Table("Gap by age", _METHOD, tuple(_columns(run, [gap])))


def _areas(run: MortalityRun, text: str | None) -> list[int | None]:
    who, years = run.spec.populations, len(run.spec.observations.years)
    named = enumerate(zip(who.ids[::years], who.names[::years], strict=True))
    return [None] if text is None else [place for place, names in named if text in names]


def _whose(run: MortalityRun, named: Named) -> Whose:
    seen, (area, year, sex) = run.spec.observations, named
    require(len(places := _areas(run, area)) == 1, f"Several areas are “{area}”. Give its code.")
    require(str(year) in seen.years, f"The run has no year “{year}”.")
    require(sex in seen.table_sexes, f"The sex must be {' or '.join(seen.table_sexes)}.")
    return Whose(places[0], seen.years.index(str(year)), seen.table_sexes.index(sex))
