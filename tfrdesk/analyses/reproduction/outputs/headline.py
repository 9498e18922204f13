"""A reproduction run's main figure."""

import numpy as np

from tfrdesk.analyses.reproduction.model.indexes import STANDARDISED
from tfrdesk.analyses.reproduction.model.life_table import AGES
from tfrdesk.analyses.reproduction.run.spec import (
    ReproductionRun,
    index_values,
    interval_of,
    single_year_rates,
)
from tfrdesk.core.arrays import Floats
from tfrdesk.results.headline import Headline


def headline(run: ReproductionRun) -> Headline:
    values, result, populations = index_values(run), run.require_result(), run.spec.populations
    points = np.full((3, len(populations)), np.nan)
    points[1] = values["upwnr"]
    if run.spec.origin:
        points[::2] = [interval_of(run, "upwnr", end) for end in (10, 90)]
    notes = _about_one(values) if len(populations) == 1 else "", about_tapering(run), STANDARDISED
    quantity, unit = "childlessness at age 50", "per cent of women"
    return Headline(
        quantity,
        unit,
        populations,
        100 * points,
        80,
        1,
        result.flags,
        notes=tuple(filter(None, notes)),
    )


def _about_one(values: dict[str, Floats]) -> str:
    tfr, first, last = (float(values[name][0]) for name in ("tfr", "afb", "alb"))
    ages = (
        f"Mothers have their first child at {first:.1f} and their last at {last:.1f}, on average."
    )
    return f"Total fertility is {tfr:.2f}. {ages}" if tfr else ""


def about_tapering(run: ReproductionRun) -> str:
    rates = run.require_result().rates
    if len(rates) == len(AGES) or not rates.any():
        return ""
    given, used = 5 * rates.sum(axis=0).mean(), single_year_rates(run).sum(axis=0).mean()
    source = run.spec.origin.name if run.spec.origin else "the five-year rates"
    return (
        f"Total fertility here{' averages' if rates.shape[1] > 1 else ' is'} {used:.3f}, against "
        f"{given:.3f} in {source}, because the paper's interpolation to single years tapers the "
        "youngest and oldest groups."
    )
