"""The figures of a mortality run."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from tfrdesk.analyses.mortality.outputs.disclosure import HIDDEN, RATES_HIDDEN, hides_rates, shown
from tfrdesk.analyses.mortality.outputs.tables import direct_of, life_expectancy_of
from tfrdesk.analyses.mortality.run.spec import SEX_NAMES, MortalityRun
from tfrdesk.analyses.mortality.run.verdict import judge
from tfrdesk.core.arrays import Floats
from tfrdesk.core.identities import middle_of
from tfrdesk.results.figures.figure import (
    SERIES,
    Figure,
    Kind,
    Marks,
    band,
    bars,
    marks,
)
from tfrdesk.results.outputs import Focus, Options

E0_TITLE = "Life expectancy (years)"
_RATE_TITLE = "Deaths per 1,000 (log scale)"
_MOST_NAMES = 12
_COLOURS = {"f": "contrast", "m": "accent", "b": "muted"}
_AGES_OVER_TIME = (0, 10, 25, 45, 65, 85)


def sex_choices(run: MortalityRun) -> dict[str, str]:
    *each, main = run.spec.table_sexes
    return {sex: SEX_NAMES[sex].capitalize() for sex in (main, *each)}


def details(run: MortalityRun, sex: str = "") -> list[str]:
    rows = zip(run.spec.populations.labels, *life_expectancy_of(run, sex).tolist(), strict=True)
    return [
        f"{it}\nLife expectancy {mid:.2f} (95%: {low:.2f} to {high:.2f})" if mid >= 0 else it
        for it, low, mid, high in rows
    ]


def times_of(run: MortalityRun) -> Floats:
    years = np.array([middle_of(year) for year in run.spec.observations.years])
    return np.where(np.isnan(years), 1.0, years)


def middle_ages(run: MortalityRun) -> Floats:
    starts = np.array(run.spec.observations.ages, float)
    return np.asarray(starts + np.diff(starts, append=starts[-1] + 5) / 2)


def colour_of(run: MortalityRun, sex: str) -> str:
    return _COLOURS[sex] if len(run.spec.table_sexes) > 1 else "accent"


def series(run: MortalityRun, x: Floats, points: Floats, sex: str) -> list[Marks]:
    """A median within its interval, which is made of bars where it isn't a whole line."""
    (low, median, high), colour, name = points, colour_of(run, sex), SEX_NAMES[sex].capitalize()
    if len(x) == 1 or not np.isfinite(points).all():
        at = np.isfinite(points).all(axis=0)
        strokes = bars(x[at], low[at], x[at], high[at], colour)
        return [strokes, marks("points", x[at], median[at], colour, name)]
    return [band(x, low, high, f"faint {colour}"), marks("line", x, median, colour, name)]


def present(drawn: Iterable[Marks]) -> tuple[Marks, ...]:
    """Those with anything to show, the observed ones on top."""
    kept = (each for each in drawn if np.isfinite(each.y).any())
    return tuple(sorted(kept, key=lambda each: each.kind in ("crosses", "rings")))


def or_blank(figure: Figure) -> Figure:
    why = "There is no figure to show here. The table of life expectancy says why."
    return figure if figure.marks else Figure(figure.title, why)


def over_time(run: MortalityRun, options: Options, focus: Focus) -> Figure:
    seen, times = run.spec.observations, times_of(run)
    area = focus.population // len(times)
    own = np.arange(len(times)) + area * len(times)
    drawn, direct = [], direct_of(run, options)[1, own]
    for place, sex in enumerate(seen.table_sexes):
        points, colour = life_expectancy_of(run, sex)[:, own], colour_of(run, sex)
        if sex in seen.sexes:
            drawn += series(run, times, points, sex)
            at = np.isfinite(points[1])
            drawn.append(marks("points", times[at], points[1, at], colour, owners=own[at]))
        else:
            kind: Kind = "dashes" if len(times) > 1 else "points"
            drawn.append(marks(kind, times, points[1], colour, "Both sexes"))
        if sex in seen.sexes and not run.spec.is_direct:
            at, label = np.isfinite(direct[:, place]), f"{SEX_NAMES[sex].capitalize()}, direct"
            drawn.append(marks("crosses", times[at], direct[at, place], colour, label))
    crosses = " Crosses are from each year's own counts." * (not run.spec.is_direct)
    return or_blank(
        Figure(
            f"Life expectancy: {seen.area_labels[area]}",
            f"At birth, with 95% intervals.{crosses}",
            "Year",
            E0_TITLE,
            present(drawn),
            details(run),
            flags=judge(run).flags,
        )
    )


def _logs(rates: ArrayLike) -> Floats:
    """NaN for a rate of 0, which has no place on the scale."""
    return np.log10(np.where(np.greater(rates, 0), rates, np.nan))


def _of_rates(title: str, caption: str, x_title: str, drawn: Iterable[Marks]) -> Figure:
    ticks = {float(power): f"{1000 * 10.0**power:g}" for power in range(-7, 2)}
    return or_blank(Figure(title, caption, x_title, _RATE_TITLE, present(drawn), y_ticks=ticks))


def fitted_and_observed(run: MortalityRun, options: Options, focus: Focus) -> Figure:
    seen, result, counts = run.spec.observations, run.require_result(), shown(run, options)
    kind = "Death" if run.spec.is_direct else "Fitted and observed"
    title = f"{kind} rates: {seen.populations.labels[focus.population]}"
    if hides_rates(run, options):
        return Figure(title, RATES_HIDDEN)
    cell, ages = divmod(focus.population, len(seen.years)), middle_ages(run)
    _, lower, upper = result.uncertainty("mx")
    fitted = _logs([each[cell] for each in (lower, result.life_table.mx, upper)])
    with np.errstate(divide="ignore", invalid="ignore"):
        observed = _logs(counts.deaths[cell] / counts.exposure[cell])
    drawn = []
    for place, sex in enumerate(seen.sexes):
        drawn += series(run, ages, fitted[:, place], sex)
        there = np.isfinite(observed[place]) & (not run.spec.is_direct)
        label = f"{SEX_NAMES[sex].capitalize()}, observed"
        drawn.append(
            marks("crosses", ages[there], observed[place, there], colour_of(run, sex), label)
        )
    caption = (
        "With 95% intervals of the true rate; small counts scatter beyond them. An age with no "
        f"deaths, or a suppressed count, has no observed rate. {HIDDEN * options.view.hide_counts}"
    )
    return _of_rates(title, caption.strip(), "Age (years)", drawn)


def rates_over_time(run: MortalityRun, options: Options, focus: Focus) -> Figure:
    seen, times = run.spec.observations, times_of(run)
    area, sex = focus.population // len(times), focus.choice or seen.table_sexes[-1]
    title = f"Death rates over time: {seen.area_labels[area]}, {SEX_NAMES[sex]}"
    if hides_rates(run, options):
        return Figure(title, RATES_HIDDEN)
    rates = _logs(run.require_result().life_table.mx[area, :, seen.table_sexes.index(sex)])
    groups = np.unique(np.searchsorted(seen.ages, _AGES_OVER_TIME, side="right") - 1)[::-1]
    kind: Kind = "line" if len(times) > 1 else "points"
    drawn = (
        marks(kind, times, rates[:, group], colour, f"Age {seen.age_labels[group]}")
        for group, colour in zip(groups, SERIES, strict=False)
    )
    return _of_rates(title, "At some ages. The life tables give every age.", "Year", drawn)


def ranking(run: MortalityRun, options: Options, focus: Focus) -> Figure:
    years, sex = run.spec.observations.years, focus.choice or run.spec.table_sexes[-1]
    year, points = focus.population % len(years), life_expectancy_of(run, sex)
    own = np.arange(year, len(run.spec.populations), len(years))
    own = own[np.isfinite(points[1, own])]
    low, median, high = points[:, own]
    place, areas = (-median).argsort().argsort() + 1, run.spec.populations
    names = [(areas.ids[each] or areas.names[each])[:6] for each in own]
    drawn = (
        bars(place, low, place, high, "pale", "95% interval"),
        marks("points", place, median, "accent", "Estimate", own),
    )
    return or_blank(
        Figure(
            f"Ranking, {SEX_NAMES[sex]}, {years[year]}".removesuffix(", "),
            "Areas whose intervals overlap much can't be told apart.",
            "Areas, from the highest life expectancy (rank 1)",
            E0_TITLE,
            present(drawn),
            details(run, sex),
            x_ticks=dict(zip(place.tolist(), names, strict=True))
            if len(names) <= _MOST_NAMES
            else None,
            flags=judge(run).flags,
        )
    )


def members(run: MortalityRun) -> list[tuple[tuple[str, str], ...]]:
    seen = run.spec.observations
    return [each for each in seen.members for _ in seen.years]
