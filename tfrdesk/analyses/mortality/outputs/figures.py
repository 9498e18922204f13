"""The figures of a mortality run."""

import math

import numpy as np

from tfrdesk.analyses.mortality.outputs.disclosure import HIDDEN, shown
from tfrdesk.analyses.mortality.outputs.tables import life_expectancy_of
from tfrdesk.analyses.mortality.run.spec import SEX_NAMES, MortalityRun
from tfrdesk.core.arrays import Floats
from tfrdesk.core.identities import middle_of
from tfrdesk.results.figures.figure import SERIES, Figure, Marks, band, bars, marks, whole_ticks
from tfrdesk.results.maps import map_of
from tfrdesk.results.outputs import Focus, Options

_E0_TITLE = "Life expectancy (years)"
_MOST_NAMES = 12
_COLOURS = {"f": "contrast", "m": "accent", "b": "accent"}


def sex_choices(run: MortalityRun) -> dict[str, str]:
    *each, main = run.spec.table_sexes
    return {sex: SEX_NAMES[sex].capitalize() for sex in (main, *each)}


def _details(run: MortalityRun, sex: str) -> list[str]:
    rows = zip(run.spec.populations.labels, *life_expectancy_of(run, sex).tolist(), strict=True)
    return [f"{it}\ne0 {mid:.2f} (95%: {low:.2f} to {high:.2f})" for it, low, mid, high in rows]


def _times(run: MortalityRun) -> Floats:
    years = np.array([middle_of(year) for year in run.spec.observations.years])
    return np.where(np.isnan(years), 1.0, years)


def _series(x: Floats, points: Floats, sex: str) -> list[Marks]:
    """A median within its interval, which is a bar where there is only one year."""
    (low, median, high), colour, name = points, _COLOURS[sex], SEX_NAMES[sex].capitalize()
    if len(x) == 1:
        return [bars(x, low, x, high, colour), marks("points", x, median, colour, name)]
    return [band(x, low, high, f"faint {colour}"), marks("line", x, median, colour, name)]


def over_time(run: MortalityRun, options: Options, focus: Focus) -> Figure:
    seen, times = run.spec.observations, _times(run)
    area = focus.population // len(times)
    own = np.arange(len(times)) + area * len(times)
    drawn, flags = [], run.require_result().jumps[area]
    for place, sex in enumerate(seen.sexes):
        points = life_expectancy_of(run, sex)[:, own]
        drawn += _series(times, points, sex)
        drawn.append(marks("points", times, points[1], _COLOURS[sex], owners=own))
        if (jumped := flags[:, place]).any():
            drawn.append(marks("rings", times[jumped], points[1, jumped], "muted", "Jump"))
    name = seen.populations.names[own[0]] or seen.populations.ids[own[0]]
    return Figure(
        f"Life expectancy: {name}".removesuffix(": "),
        "At birth, with 95% intervals.",
        "Year",
        _E0_TITLE,
        tuple(sorted(drawn, key=lambda each: each.kind == "rings")),
        _details(run, ""),
        x_ticks=whole_ticks(times),
    )


def fitted_and_observed(run: MortalityRun, options: Options, focus: Focus) -> Figure:
    seen, result, counts = run.spec.observations, run.require_result(), shown(run, options)
    cell = divmod(focus.population, len(seen.years))
    starts = np.array(seen.ages, float)
    ages = starts + np.diff(starts, append=starts[-1] + 5) / 2
    _, lower, upper = result.uncertainty("mx")
    fitted = np.log10([each[cell] for each in (lower, result.life_table.mx, upper)])
    with np.errstate(divide="ignore", invalid="ignore"):
        observed = np.log10(counts.deaths[cell] / counts.exposure[cell])
    drawn = []
    for place, sex in enumerate(seen.sexes):
        drawn += _series(ages, fitted[:, place], sex)
        if (there := np.isfinite(observed[place])).any():
            label = f"{SEX_NAMES[sex].capitalize()}, observed"
            drawn.append(
                marks("crosses", ages[there], observed[place, there], _COLOURS[sex], label)
            )
    powers = range(math.floor(fitted.min()) - 1, 2)
    return Figure(
        f"Fitted and observed rates: {seen.populations.labels[focus.population]}",
        "Bands are 95% intervals of the true rate, and small counts scatter beyond them. An age "
        f"with no deaths, or a suppressed count, has no cross. {HIDDEN * options.view.hide_counts}",
        "Age",
        "Deaths per 1,000 (log scale)",
        tuple(drawn),
        y_ticks={power: f"{1000 * 10.0**power:g}" for power in powers},
    )


def ranking(run: MortalityRun, options: Options, focus: Focus) -> Figure:
    years, sex = run.spec.observations.years, focus.choice or run.spec.table_sexes[-1]
    year = focus.population % len(years)
    own = np.arange(year, len(run.spec.populations), len(years))
    low, median, high = life_expectancy_of(run, sex)[:, own]
    place, areas = median.argsort().argsort() + 1, run.spec.populations
    names = [(areas.ids[each] or areas.names[each])[:6] for each in own]
    return Figure(
        f"Ranking, {SEX_NAMES[sex]}, {years[year]}".removesuffix(", "),
        "Areas whose intervals overlap much can't be told apart.",
        "Areas, from lowest to highest life expectancy",
        _E0_TITLE,
        (
            bars(place, low, place, high, "pale", "95% interval"),
            marks("points", place, median, "accent", "Median", own),
        ),
        _details(run, sex),
        x_ticks=dict(zip(place.tolist(), names, strict=True))
        if len(names) <= _MOST_NAMES
        else None,
    )


def life_expectancy_map(run: MortalityRun, options: Options, focus: Focus) -> Figure:
    seen, sex = run.spec.observations, focus.choice or run.spec.table_sexes[-1]
    title, medians = f"Life expectancy, {SEX_NAMES[sex]}", life_expectancy_of(run, sex)[1]
    members = [members for members in seen.members for _ in seen.years]
    return map_of(title, seen.populations, medians, _details(run, sex), options, focus, members)


def _against_observed(run: MortalityRun, points: Floats, observed: Floats) -> tuple[Marks, ...]:
    """From arrays that end in (year, sex)."""
    times, drawn = _times(run), []
    for place, sex in enumerate(run.spec.observations.sexes):
        drawn += _series(times, points[..., place], sex)
        if np.isfinite(observed[:, place]).any():
            drawn.append(marks("crosses", times, observed[:, place], "muted", "Observed"))
    return tuple(sorted(drawn, key=lambda each: each.kind == "crosses"))


def region_deaths(run: MortalityRun, options: Options, focus: Focus) -> Figure:
    return Figure(
        "The region's deaths",
        "The observed totals should lie within the model's 95% predictive intervals.",
        "Year",
        "Deaths",
        _against_observed(run, run.require_result().predicted_totals, shown(run, options).totals),
        x_ticks=whole_ticks(_times(run)),
    )


def region_life_expectancy(run: MortalityRun, options: Options, focus: Focus) -> Figure:
    lowest, highest = shown(run, options).direct_e0
    direct = np.where(lowest == highest, lowest, np.nan)
    return Figure(
        "The region's life expectancy",
        "From the areas' estimated rates together, with 95% intervals; crosses are from counts.",
        "Year",
        _E0_TITLE,
        _against_observed(run, run.require_result().region_e0, direct),
        x_ticks=whole_ticks(_times(run)),
    )


def components(run: MortalityRun, options: Options, focus: Focus) -> Figure:
    result, ages = run.require_result(), run.spec.observations.ages
    return Figure(
        "Components",
        f"Log death rates are a mixture of these. Source: {result.components_origin.rstrip('.')}.",
        "Age",
        "Weight",
        tuple(
            marks("line", ages, vector, SERIES[number], f"Component {number + 1}")
            for number, vector in enumerate(result.components)
        ),
    )
