"""Figures of the selected population's table, and of an index across populations."""

from dataclasses import replace

import numpy as np

from tfrdesk.analyses.fertility.model.schedules import AGES as GROUP_STARTS
from tfrdesk.analyses.reproduction.model import indexes
from tfrdesk.analyses.reproduction.model.indexes import STANDARDISED
from tfrdesk.analyses.reproduction.model.life_table import (
    AGES,
    END_AGE,
    RADIX,
    births_by_order,
    life_table,
)
from tfrdesk.analyses.reproduction.model.settings import HIGHEST_PARITY
from tfrdesk.analyses.reproduction.run.spec import (
    ReproductionRun,
    index_values,
    interval_of,
    single_year_rates,
)
from tfrdesk.core.arrays import Floats
from tfrdesk.core.parameter import Parameter
from tfrdesk.results.figures.figure import SERIES, Figure, Marks, band, bars, marks
from tfrdesk.results.outputs import Focus, Options

_AGE_TITLE = "Age of woman"
_MIDDLES = AGES + 0.5
_INDEXES = indexes.described(HIGHEST_PARITY)


def _titled(what: str, run: ReproductionRun, focus: Focus) -> str:
    return f"{what}: {run.spec.populations.labels[focus.population]}"


def _of_means(run: ReproductionRun) -> str:
    return " At the mean rates." * bool(run.spec.origin)


def schedule_of(title: str, caption: str, given: Floats, singles: Floats) -> Figure:
    drawn = [marks("line", _MIDDLES, 1000 * singles, "accent", "Single years")]
    if len(given) == len(GROUP_STARTS):
        starts, heights = np.array(GROUP_STARTS), 1000 * given
        drawn.append(bars(starts, heights, starts + 5, heights, "contrast", "Five-year groups"))
    y_title = "Births per 1,000 women"
    return Figure(title, caption, _AGE_TITLE, y_title, tuple(drawn))


def schedule(run: ReproductionRun, options: Options, focus: Focus) -> Figure:
    return schedule_of(
        _titled("Fertility schedule", run, focus),
        f"The table is built from the rates at single years of age.{_of_means(run)}",
        run.require_result().rates[:, focus.population],
        single_year_rates(run, focus.population),
    )


def childless_curve(run: ReproductionRun, options: Options, focus: Focus) -> Figure:
    share = 100 * life_table(single_year_rates(run, focus.population)).childless / RADIX
    ages = np.append(AGES, END_AGE)
    return Figure(
        _titled("Childless curve", run, focus),
        f"{share[-1]:.1f}% are childless at 50: an index, not a forecast.{_of_means(run)}",
        _AGE_TITLE,
        "% of women still childless",
        (band(ages, 0 * share, share, "faint"), marks("line", ages, share, "accent")),
    )


def births_by_age(run: ReproductionRun, options: Options, focus: Focus) -> Figure:
    rates = single_year_rates(run, focus.population)
    births = births_by_order(rates, run.spec.settings.highest_parity)
    curves = []
    for order, by_age in enumerate(births.T):
        curve = marks("line", _MIDDLES, by_age, SERIES[order % len(SERIES)], f"Birth {order + 1}")
        curves.append(curve if order < len(SERIES) else replace(curve, kind="dashes"))
    title, caption = _titled("Births by order and age", run, focus), STANDARDISED + _of_means(run)
    return Figure(title, caption, _AGE_TITLE, "Births per 100,000 women", tuple(curves))


def progression_ratios(run: ReproductionRun, options: Options, focus: Focus) -> Figure:
    names = list(indexes.progression_ratios(run.spec.settings.highest_parity))
    values, place = index_values(run), focus.population
    steps, ratios = np.arange(len(names)), [values[name][place] for name in names]
    drawn = [marks("line", steps, ratios, "accent"), marks("points", steps, ratios, "accent")]
    if run.spec.origin:
        low, high = ([interval_of(run, name, end)[place] for name in names] for end in (10, 90))
        drawn.insert(0, band(steps, low, high, "pale", "80% interval"))
    return Figure(
        _titled("Progression ratios", run, focus),
        STANDARDISED,
        "From so many births to the next",
        "Share of women who go on",
        tuple(drawn),
        x_ticks={step: f"{step}-{step + 1}" for step in range(len(names))},
    )


def index_choices(run: ReproductionRun) -> dict[str, str]:
    described = indexes.described(run.spec.settings.highest_parity)
    return {name: described[name].heading for name in ("icb", *described)}


def _details(run: ReproductionRun, index: Parameter, values: Floats) -> list[str]:
    return [
        f"{label}\n{index.heading}: {value:.{index.decimals}f}"
        for label, value in zip(run.spec.populations.labels, values.tolist(), strict=True)
    ]


def over_time(run: ReproductionRun, options: Options, focus: Focus) -> Figure:
    populations, name = run.spec.populations, focus.choice or "icb"
    years, own = populations.times, populations.series_of(focus.population)
    values = index_values(run)[name]
    if len(set(years[own][np.isfinite(values[own])])) < 2:
        return Figure("Indexes over time", "It takes rates for the same area in several years.")
    others = sorted(set(range(len(populations))) - set(own))
    drawn: list[Marks] = [
        marks("crosses", years[others], values[others], "faint", "Other areas", others),
        marks("line", years[own], values[own], "accent", "This area"),
        marks("points", years[own], values[own], "accent", owners=own),
    ]
    if run.spec.origin:
        low, high = (interval_of(run, name, end)[own] for end in (10, 90))
        drawn.insert(1, band(years[own], low, high, "pale", "80% interval"))
    area = populations.names[focus.population] or populations.ids[focus.population]
    return Figure(
        f"{_INDEXES[name].heading} over time: {area}".removesuffix(": "),
        STANDARDISED,
        "Year",
        _INDEXES[name].heading,
        tuple(each for each in drawn if np.isfinite(each.x + each.y).any()),
        _details(run, _INDEXES[name], values),
    )


def against_tfr(run: ReproductionRun, options: Options, focus: Focus) -> Figure:
    name, values = focus.choice or "icb", index_values(run)
    tfr, everyone = values["tfr"], np.arange(len(run.spec.populations))
    if np.isfinite(values[name]).sum() < 2:
        return Figure("Against TFR", "It takes two or more populations with births.")
    drawn = [marks("points", tfr, values[name], "accent", owners=everyone)]
    if run.spec.origin:
        low, high = (interval_of(run, name, end) for end in (10, 90))
        drawn.insert(0, bars(tfr, low, tfr, high, "pale", "80% interval"))
    return Figure(
        f"{_INDEXES[name].heading} against total fertility",
        "Populations with the same TFR differ here when their births come at different ages.",
        "Total fertility (children per woman)",
        _INDEXES[name].heading,
        tuple(drawn),
        _details(run, _INDEXES[name], values[name]),
    )
