"""Standardised rates and mortality ratios. They come from the counts, whichever model was run."""

import numpy as np

from tfrdesk.analyses.mortality.model import standardised
from tfrdesk.analyses.mortality.model.direct import Counts
from tfrdesk.analyses.mortality.outputs import figures
from tfrdesk.analyses.mortality.outputs.disclosure import HIDDEN, is_telling
from tfrdesk.analyses.mortality.outputs.tables import interval_columns
from tfrdesk.analyses.mortality.run.spec import SEX_NAMES, MortalityRun
from tfrdesk.analyses.mortality.run.verdict import judge
from tfrdesk.core.arrays import Floats
from tfrdesk.results.columns import flags_column, identity_columns, subjects_of
from tfrdesk.results.figures.figure import Figure, Kind, marks
from tfrdesk.results.outputs import Focus, Options
from tfrdesk.results.table import Column, Table

_ROUND_SIZES = [step * 10**power for power in range(8) for step in (1, 2, 5)]
_LIMITS: dict[float, Kind] = {95: "dashes", 99.8: "line"}


def _shown(values: Floats, run: MortalityRun, options: Options) -> Floats:
    """Those that end in (area, year, table sex)."""
    return np.where(is_telling(run, options)[..., None], np.nan, values)


def table(run: MortalityRun, options: Options) -> Table:
    seen, sexes = run.spec.observations, run.spec.table_sexes
    counts, expected = Counts.of(seen), standardised.expected_deaths(seen)
    fewest, most = counts.fewest.sum(axis=-1), counts.most.sum(axis=-1)

    def flat(values: Floats) -> Floats:
        return _shown(values, run, options).reshape(*values.shape[:-3], -1)

    columns = [
        *identity_columns(run, len(sexes)),
        Column("sex", "Sex", sexes * len(seen.populations)),
        Column("deaths", "Deaths", flat(np.where(fewest == most, fewest, np.nan)), 0),
        Column("expected", "Expected", flat(expected), 1, "At the region's rates of that year."),
    ]
    ratios = flat(standardised.mortality_ratios(counts, expected))
    about = "Deaths for every 100 that are expected."
    columns += interval_columns("smr", "Mortality ratio (SMR)", "", ratios, 1, about)
    is_blank = np.isnan(ratios[1])
    for key, standard in standardised.STANDARDS.items():
        rates = flat(standardised.standardised_rates(counts, seen.ages, standard))
        about = f"Deaths per 100,000 of the {standard.title} standard population."
        whose = standard.title.split()[0]
        columns += interval_columns(f"dsr_{key}", f"{standard.title} rate", whose, rates, 1, about)
        is_blank |= np.isnan(rates[1])
    reasons = {
        "It would give small counts away.": np.isnan(flat(expected)),
        "An age group has nobody in it.": (counts.exposure <= 0).any(axis=-1).ravel(),
        "Too many deaths are suppressed.": (most > fewest).ravel(),
    }
    too_few = f"There are fewer than {standardised.FEWEST_DEATHS} deaths."
    why = np.select([~is_blank, *reasons.values()], ["", *reasons], too_few)
    columns.append(Column("why_blank", "Why blank", why.tolist()))
    columns.append(flags_column(judge(run).flags, len(seen.populations), len(sexes)))
    description = (
        "From each area's own counts, with 95% intervals: its deaths beside those at the region's "
        "rates (100 is the region), and its death rate per 100,000 of three standard populations. "
        f"{HIDDEN * options.view.hide_counts}"
    )
    subjects = subjects_of(run, ["e0"] * len(sexes))
    return Table("Standardised rates", description.strip(), tuple(columns), subjects)


def funnel(run: MortalityRun, options: Options, focus: Focus) -> Figure:
    seen, sex = run.spec.observations, focus.choice or run.spec.table_sexes[-1]
    year, place = focus.population % len(seen.years), seen.table_sexes.index(sex)
    title = f"Mortality ratios, {SEX_NAMES[sex]}, {seen.years[year]}".removesuffix(", ")
    expected = standardised.expected_deaths(seen)
    ratios = _shown(standardised.mortality_ratios(Counts.of(seen), expected), run, options)
    areas = np.flatnonzero(np.isfinite(ratios[1, :, year, place]))
    if len(areas) < 2:
        return Figure(title, "It takes two areas with a ratio. Standardised rates says why not.")
    x, points, own = (
        expected[areas, year, place],
        ratios[:, areas, year, place],
        areas * len(seen.years) + year,
    )
    sizes = np.geomspace(max(0.8 * x.min(), 1), max(1.1 * x.max(), 2), 120)
    drawn = [marks("line", np.log10(sizes[[0, -1]]), [100, 100], "accent", "The region")]
    for width, kind in _LIMITS.items():
        for limit in standardised.funnel_limits(sizes, width / 100):
            drawn.append(marks(kind, np.log10(sizes), limit, "muted", f"{width:g}% limits"))
    drawn.append(marks("points", np.log10(x), points[1], "contrast", "Areas", own))
    details = {
        owner: f"{seen.populations.labels[owner]}\nRatio {mid:.0f} (95%: {low:.0f} to {high:.0f})"
        for owner, (low, mid, high) in zip(own.tolist(), points.T, strict=True)
    }
    return Figure(
        title,
        "An area outside the limits differs from the region by more than chance.",
        "Deaths expected at the region's rates (log scale)",
        "Mortality ratio (SMR, region = 100)",
        figures.present(drawn),
        details,
        x_ticks={float(np.log10(size)): f"{size:,}" for size in _ROUND_SIZES},
        flags=judge(run).flags,
    )
