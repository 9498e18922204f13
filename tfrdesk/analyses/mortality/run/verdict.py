"""A mortality run's diagnostics and the protocol's checks of its fit, judged."""

from dataclasses import replace

import numpy as np
from scipy import special

from tfrdesk.analyses.mortality.model import checks
from tfrdesk.analyses.mortality.run.spec import PARAMETERS, SEX_NAMES, MortalityRun
from tfrdesk.core.flags import merged_flags
from tfrdesk.running import verdict
from tfrdesk.running.run import Steps
from tfrdesk.running.verdict import Check, Measured, Verdict, level_of

HIGHEST_GOOD_SHARED_R_HAT = 1.05
LARGEST_GOOD_GAP = 0.1
"""In years, between the region's estimated and direct life expectancy."""

_MISCOUNTS = "Look for miscounted deaths or population."
_FREER_MODEL = (
    " Then try the recommended model, more components, or a larger scale of the errors or of the "
    "smoothing."
)


def judge(run: MortalityRun) -> Verdict:
    spec, result = run.spec, run.require_result()
    flags = merged_flags(spec.observations.flags, result.flags)
    if spec.is_direct:
        headline = "These figures come straight from each area's own counts, with no model."
        return Verdict((), result.cautions, ("computed", headline), flags)
    of_fit = _cells(run), _totals(run), _region(run)
    if result.steps:
        return Verdict((*_of_sampler(run, result.steps), *of_fit), result.cautions, flags=flags)
    headline = (
        "The model was fitted, but it doesn't fit the data as well as it should."
        if any(check.level for check in of_fit)
        else "The model was fitted, and it predicts the deaths well."
    )
    return Verdict(of_fit, result.cautions, ("fitted", headline), flags)


def _of_sampler(run: MortalityRun, steps: Steps) -> tuple[Check, ...]:
    result = run.require_result()
    expectancies: list[Measured] = []
    shared: list[Measured] = []
    for name, labels in run.spec.checked_labels.items():
        measured = Measured(PARAMETERS[name].symbol, labels, result.statistics[name])
        (shared if PARAMETERS[name].is_shared else expectancies).append(measured)
    return (
        verdict.agreement(expectancies),
        verdict.enough_draws(expectancies),
        _shared_agreement(shared),
        *verdict.checks_of_steps(steps),
    )


def _advice(run: MortalityRun) -> str:
    return _MISCOUNTS + _FREER_MODEL * (run.spec.model.name == "published")


def _shared_agreement(shared: list[Measured]) -> Check:
    r_hat, owner = verdict.worst(shared, "r_hat", 1)
    ess, _ = verdict.worst(shared, "ess_bulk", -1)
    return replace(
        verdict.agreement(shared),
        question="Do they agree on the parameters that areas share?",
        finding=f"The highest R-hat is {r_hat:.3f} ({owner}); up to {HIGHEST_GOOD_SHARED_R_HAT} is "
        f"good. The lowest bulk ESS is {ess:,.0f}.",
        level=level_of(r_hat > HIGHEST_GOOD_SHARED_R_HAT, not r_hat <= 1.1),
    )


def _cells(run: MortalityRun) -> Check:
    observations = run.spec.observations
    within = checks.cells_within(observations, run.require_result().predicted_deaths)
    return _coverage(
        run, "Does it predict each cell's deaths?", within[observations.exposure > 0], "cells"
    )


def _totals(run: MortalityRun) -> Check:
    within = checks.totals_within(run.spec.observations, run.require_result().predicted_totals)
    return _coverage(run, "Does it predict the region's deaths?", within, "totals by year and sex")


def _coverage(run: MortalityRun, question: str, within: checks.Flags, what: str) -> Check:
    inside = f"{within.mean():.1%} of the {within.size:,} {what} lie inside their 95% predictive"
    finding = f"{inside} intervals; about 95% or more is good."
    return Check(question, finding, _level_of_misses(~within), _advice(run), is_of_fit=True)


def _region(run: MortalityRun) -> Check:
    question = "Do the areas add up to the region's life expectancy?"
    result = run.require_result()
    lower, gaps, upper = (checks.gaps_from_direct(e0, result.direct_e0) for e0 in result.region_e0)
    known = np.isfinite(gaps)
    if not known.any():
        finding = "The region has too few deaths for a direct figure to compare with."
        return Check(question, finding, verdict.Level.GOOD, "", is_of_fit=True)
    year, sex = np.unravel_index(np.nanargmax(abs(gaps)), gaps.shape)
    where = ", ".join(
        filter(None, (run.spec.observations.years[year], SEX_NAMES[run.spec.table_sexes[sex]]))
    )
    # A small region's direct figure is itself uncertain by more than the good gap.
    allowed = np.fmax(LARGEST_GOOD_GAP, checks.direct_margin(run.spec.observations))
    misses = (abs(gaps) > allowed) & ((lower > 0) | (upper < 0))
    return Check(
        question,
        f"The estimate differs from the direct figure by {abs(gaps[known]).mean():.2f} years on "
        f"average, and by {abs(gaps[year, sex]):.2f} at most ({where}). Up to {LARGEST_GOOD_GAP} "
        f"is good, and so is a gap inside the 95% interval of either; {misses.sum():,} of "
        f"{known.sum():,} are neither.",
        _level_of_misses(misses[known]),
        _advice(run),
        is_of_fit=True,
    )


def _level_of_misses(misses: checks.Flags) -> verdict.Level:
    """Good unless there are more than a 95% interval would miss by chance."""
    is_beyond_chance = special.bdtrc(misses.sum() - 1, misses.size, 0.05) < 0.01
    return level_of(is_beyond_chance, is_beyond_chance and misses.mean() > 0.2)
