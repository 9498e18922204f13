"""The figures that check a mortality run and its inputs, most of them the protocol's."""

import numpy as np
from scipy import special

from tfrdesk.analyses.mortality.model.direct import Z_95
from tfrdesk.analyses.mortality.outputs.disclosure import SMALLEST_SHOWN, shown
from tfrdesk.analyses.mortality.outputs.figures import E0_TITLE, or_blank, present, series, times_of
from tfrdesk.analyses.mortality.outputs.tables import NO_COMPONENTS, NO_MODEL
from tfrdesk.analyses.mortality.run.spec import MortalityRun
from tfrdesk.core.arrays import Floats
from tfrdesk.results.figures.figure import SERIES, Figure, Kind, Marks, bars, marks
from tfrdesk.results.outputs import Focus, Options

SIZES_OF_CELL = {"10": "About 10 deaths", "0": "No deaths", "100": "About 100 deaths"}
_NORMAL_POINTS = special.ndtri((np.arange(50) + 0.5) / 50)


def _against_observed(run: MortalityRun, points: Floats, observed: Floats) -> list[Marks]:
    """From arrays that end in (year, sex)."""
    times, drawn = times_of(run), []
    for place, sex in enumerate(run.spec.observations.sexes):
        drawn += series(run, times, points[..., place], sex)
        drawn.append(marks("crosses", times, observed[:, place], "muted", "Observed"))
    return drawn


def region_deaths(run: MortalityRun, options: Options, focus: Focus) -> Figure:
    if run.spec.is_direct:
        return Figure("The region's deaths", NO_MODEL)
    predicted = run.require_result().predicted_totals
    return Figure(
        "The region's deaths",
        "The observed totals should lie within the model's 95% predictive intervals.",
        "Year",
        "Deaths",
        present(_against_observed(run, predicted, shown(run, options).totals)),
    )


def region_life_expectancy(run: MortalityRun, options: Options, focus: Focus) -> Figure:
    lowest, highest = shown(run, options).direct_e0
    direct = np.where(lowest == highest, lowest, np.nan)
    drawn = _against_observed(run, run.require_result().region_e0, direct)
    tables = options.view.published_tables
    whose, published = tables.beside(run.spec.observations)
    label = f"Published: {whose or tables.source}"
    drawn += [marks("rings", times_of(run), each, SERIES[2], label) for each in published.T]
    if len(published.T) > 1 and np.isfinite(published[:, -1]).any():
        drawn += series(run, times_of(run), run.require_result().region_e0[..., -1], "b")
    caption = (
        "From the areas' estimated rates together, with 95% intervals; crosses are from counts."
    )
    if tables.source and not np.isfinite(published).any():
        caption += f" {tables.source} has no life table of this region in these years."
    return or_blank(
        Figure("The region's life expectancy", caption, "Year", E0_TITLE, present(drawn))
    )


def predicted_deaths(run: MortalityRun, options: Options, focus: Focus) -> Figure:
    """The protocol's figure 4. The cell isn't named, so nothing is disclosed."""
    title = "Predicted and observed deaths in one cell"
    if run.spec.is_direct:
        return Figure(title, NO_MODEL)
    seen, result = run.spec.observations, run.require_result()
    deaths, wanted = shown(run, options).deaths, float(focus.choice or next(iter(SIZES_OF_CELL)))
    distances = abs(np.where(seen.exposure > 0, deaths, np.nan) - wanted)
    if np.isnan(distances).all():
        return Figure(title, "No cell has a count that may be shown.")
    nearest = np.argwhere(distances == np.nanmin(distances))
    cell = tuple(nearest[len(nearest) // 2])
    _, lower, upper = (float(each[cell]) for each in result.uncertainty("mx"))
    spread = np.log(upper / lower) / (2 * Z_95)
    means = seen.exposure[cell] * result.life_table.mx[cell] * np.exp(spread * _NORMAL_POINTS)
    low, _, high = result.predicted_deaths[:, *cell]
    counts = np.unique(
        np.linspace(max(1.5 * low - high / 2 - 2, 0), 1.5 * high - low / 2 + 2, 200).round()
    )
    logs = special.xlogy(counts[:, None], means) - means - special.gammaln(counts[:, None] + 1)
    chances = 100 * np.exp(logs).mean(axis=1)
    return Figure(
        title,
        "For a cell of one area, year, sex and age, taken from those with about this many deaths.",
        "Deaths",
        "Chance (%)",
        (
            bars(counts, 0, counts, chances, "accent", "Predicted"),
            *(
                marks("dashes", [x, x], [0, chances.max()], "muted", "95% interval")
                for x in (low, high)
            ),
            marks(
                "rings",
                [deaths[cell]],
                [np.interp(deaths[cell], counts, chances)],
                "contrast",
                "Observed",
            ),
        ),
    )


def unknown_ages(run: MortalityRun, options: Options, focus: Focus) -> Figure:
    """The protocol's figure 1."""
    title, shares = "Deaths of unknown age", 100 * run.spec.observations.unknown_shares
    if not shares.size:
        return Figure(title, "Every death has a known age.")
    counts, edges = np.histogram(shares, 30, (0, shares.max()))
    steps = np.repeat(edges, 2), np.pad(np.repeat(counts, 2), 1)
    return Figure(
        title,
        f"Among the {len(shares):,} combinations of area, year and sex that have any, the median "
        f"share is {np.median(shares):.2g}%. They were spread over the known ages.",
        "Share of deaths whose age is unknown (%)",
        "Combinations of area, year and sex",
        (marks("area", *steps, "faint accent"), marks("line", *steps, "accent")),
    )


def young_children(run: MortalityRun, options: Options, focus: Focus) -> Figure:
    """After the protocol's figures 2 and 3, which check the infants that it works out."""
    seen, title = run.spec.observations, "The region's young children"
    if seen.ages[1] > 5:
        return Figure(title, "The age groups don't set young children apart.")
    people = seen.exposure.sum(axis=(0, 2))[:, :2]
    people = np.where(options.view.hide_counts & (people < SMALLEST_SHOWN), np.nan, people)
    kind: Kind = "line" if len(seen.years) > 1 else "points"
    drawn = (
        marks(kind, times_of(run), each / width, colour, f"Age {label}")
        for each, width, colour, label in zip(
            people.T, np.diff(seen.ages), SERIES, seen.age_labels, strict=False
        )
    )
    caption = "The lines should run close together. A break suggests a change of source or method."
    return or_blank(Figure(title, caption, "Year", "People for each year of age", present(drawn)))


def components(run: MortalityRun, options: Options, focus: Focus) -> Figure:
    result, ages = run.require_result(), run.spec.observations.ages
    if not run.spec.component_count:
        return Figure("Components", NO_COMPONENTS)
    return Figure(
        "Components",
        f"Log death rates are a mixture of these. Source: {result.components_origin.rstrip('.')}.",
        "Age (years)",
        "Weight",
        tuple(
            marks("line", ages, vector, SERIES[number], f"Component {number + 1}")
            for number, vector in enumerate(result.components)
        ),
    )
