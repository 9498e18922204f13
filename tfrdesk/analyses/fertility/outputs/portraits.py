"""Figures of the selected population."""

import numpy as np
from scipy import special

from tfrdesk.analyses.fertility.model import posterior, prior_draws, schedules
from tfrdesk.analyses.fertility.model.posterior import PARAMETERS
from tfrdesk.analyses.fertility.model.priors import TAIL_DEGREES
from tfrdesk.analyses.fertility.outputs.comparison_tables import POINTS
from tfrdesk.analyses.fertility.outputs.overviews import TFR_TITLE
from tfrdesk.analyses.fertility.run import summaries
from tfrdesk.analyses.fertility.run.spec import FertilityRun
from tfrdesk.core.arrays import Floats
from tfrdesk.results.figures.figure import Figure, band, marks
from tfrdesk.results.outputs import Focus, Options
from tfrdesk.running.summaries import summarise

_PRIOR_DRAWS = 100_000


def age_specific_rates(run: FertilityRun, options: Options, focus: Focus) -> Figure:
    which = slice(focus.population, focus.population + 1)
    rates = 1000 * np.concatenate(summaries.rates_of(run, which), axis=-1)
    lowest, low, median, high, highest = summarise(rates, (2.5, 10, 50, 90, 97.5))[2:]
    ages = np.array(schedules.AGES) + 2.5
    return Figure(
        f"Age-specific rates: {run.spec.populations.labels[focus.population]}",
        "Counts alone say little about the age pattern, so its shape mostly reflects the prior.",
        "Mother's age",
        "Births per 1,000 women a year",
        (
            band(ages, lowest, highest, "faint", "95% interval"),
            band(ages, low, high, "pale", "80% interval"),
            marks("line", ages, median, "accent", "Median"),
            marks("points", ages, median, "accent", owners=[focus.population] * len(ages)),
        ),
        {
            focus.population: "\n".join(
                f"{age}: {rate:.0f}" for age, rate in zip(schedules.AGE_LABELS, median, strict=True)
            )
        },
    )


def over_time(run: FertilityRun, options: Options, focus: Focus) -> Figure:
    populations, place = run.spec.populations, focus.population
    years, own = populations.times, populations.series_of(place)
    if len(set(years[own])) < 2:
        return Figure("TFR over time", "It takes rows for the same area in several years.")
    low, median, high = summaries.tfr_summary(run, POINTS)[2:]
    others = sorted(set(range(len(populations))) - set(own))
    drawn = (
        band(years[own], low[own], high[own], "pale", "80% interval"),
        marks("crosses", years[others], median[others], "muted", "Other areas", others),
        marks("line", years[own], median[own], "accent", "Median"),
        marks("points", years[own], median[own], "accent", owners=own),
        marks("dashes", years[own], populations.registered_tfr[own], "contrast", "Registered"),
    )
    return Figure(
        f"TFR over time: {populations.names[place] or populations.ids[place]}",
        "Each estimate is the average over the five years before its count.",
        "Year of the count",
        TFR_TITLE,
        tuple(each for each in drawn if np.isfinite(each.y).any()),
        [
            f"{label}\nTFR {each:.2f}"
            for label, each in zip(populations.labels, median, strict=True)
        ],
    )


def _prior_draws(run: FertilityRun, parameter: str, entry: int) -> Floats:
    priors, assumed, rng = run.spec.priors, run.spec.assumed, np.random.default_rng(0)
    mu, sigma = prior_draws.pools(priors.pooling, _PRIOR_DRAWS)
    if parameter in ("mu", "sigma"):
        return mu if parameter == "mu" else sigma
    draws = prior_draws.random_draws(assumed, entry, _PRIOR_DRAWS, rng)
    if parameter != "tfr":
        return draws[parameter]
    lower, upper, share = priors.tfr.lower, priors.tfr.upper, rng.random(_PRIOR_DRAWS)
    if not assumed.pools.is_pooled[entry]:
        return lower + share * (upper - lower)
    if assumed.has_heavy_tails:
        spread = sigma / mu * rng.standard_t(TAIL_DEGREES, _PRIOR_DRAWS)
        tfr = mu * np.exp(np.minimum(assumed.smoothed.offsets[entry] + spread, 50))
        inside = tfr[(lower <= tfr) & (tfr <= upper)]
        return np.asarray(inside if len(inside) > 1 else tfr.clip(lower, upper))
    first, last = special.ndtr((lower - mu) / sigma), special.ndtr((upper - mu) / sigma)
    return np.asarray(
        np.clip(mu + sigma * special.ndtri(first + share * (last - first)), lower, upper)
    )


def prior_and_posterior(run: FertilityRun, options: Options, focus: Focus) -> Figure:
    parameter, entry = focus.subject[0] or "tfr", focus.subject[1]
    x, y, (low, high) = summaries.density_of(run, parameter, entry, (10, 90))
    before = _prior_draws(run, parameter, entry)
    prior_x, prior_y = posterior.density(before, before.min(), before.max() + 1e-9, points=1024)
    near = abs(prior_x - x.mean()) < 1.5 * np.ptp(x) + 2 * (prior_x[1] - prior_x[0])
    ratio = (high - low) / max(float(np.ptp(np.percentile(before, (10, 90)))), 1e-12)
    return Figure(
        f"Prior and posterior: {run.spec.labels[parameter][entry]}",
        f"The counts leave the 80% interval {ratio:.0%} as wide as it was.",
        PARAMETERS[parameter].heading,
        "Density",
        (
            band(x, np.zeros_like(x), y, "pale", "Posterior"),
            marks("line", x, y, "accent"),
            marks("dashes", prior_x[near], prior_y[near], "contrast", "Prior"),
        ),
    )
