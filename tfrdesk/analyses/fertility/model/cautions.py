"""What a user should know when counts and priors don't sit well together."""

from collections.abc import Iterator
from itertools import compress

import numpy as np
from scipy import special

from tfrdesk.analyses.fertility.model.assumptions import Assumptions
from tfrdesk.analyses.fertility.model.populations import Populations
from tfrdesk.analyses.fertility.model.priors import BETA_CUT, FEWEST_TO_POOL, Priors
from tfrdesk.analyses.fertility.model.recommended.smoothing import YEARS_APART
from tfrdesk.analyses.fertility.model.schedules import children_per_unit_tfr
from tfrdesk.core.arrays import Floats
from tfrdesk.core.flags import Flags, flags_where
from tfrdesk.core.identities import name_some

_NO_CHANCE = 1e-9
_FAR_MOVE = 0.1
_DOUBTFUL_SCALING = 0.1


def beyond_bounds(assumed: Assumptions) -> Iterator[tuple[int, str]]:
    """Each population whose children no TFR within the bounds could explain, and why.

    Sampling one would bend every other parameter to an extreme, and spoil the rest of the run.
    """
    priors, women, children = assumed.priors, list(assumed.women_by_age), assumed.children
    betas = (-BETA_CUT, 0.0, BETA_CUT)
    q5, constants = assumed.q5_a / (assumed.q5_a + assumed.q5_b), assumed.constants()
    kappas = [children_per_unit_tfr(women, x, y, q5, 0.0, constants) for x in betas for y in betas]
    below_upper = special.gammainc(children + 1, priors.tfr.upper * np.max(kappas, axis=0))
    above_lower = special.gammaincc(children + 1, priors.tfr.lower * np.min(kappas, axis=0))
    crude_tfr = children / kappas[len(kappas) // 2]
    too_high = (below_upper < _NO_CHANCE) & (crude_tfr > priors.tfr.upper)
    too_low = above_lower < _NO_CHANCE
    for place in np.flatnonzero(too_high | too_low):
        bound = (
            f"above the prior's upper bound of {priors.tfr.upper:g}"
            if too_high[place]
            else f"below the prior's lower bound of {priors.tfr.lower:g}"
        )
        yield (
            int(place),
            (
                f"These counts imply a TFR near {crude_tfr[place]:,.1f}, {bound}. Check that "
                "children and women are in the same units and the right columns, or widen the "
                "TFR bounds."
            ),
        )


def about_priors(assumed: Assumptions) -> list[str]:
    """Where the run had to do something other than what the user may have in mind."""
    cautions = []
    populations, mortality = assumed.populations, assumed.priors.child_mortality
    has_nation = assumed.nations.is_known if assumed.nations else False
    without_q5 = list(compress(populations.labels, np.isnan(populations.q5_low) > has_nation))
    if without_q5 and mortality.source == "table":
        cautions.append(
            f"No under-five mortality (q5) is given for {name_some(without_q5)}, so estimates of "
            f"{mortality.low:g} to {mortality.high:g} stand in. Give q5 for a better result: "
            "each 0.01 of it moves TFR by nearly 1%."
        )
    is_alone = ~assumed.pools.is_pooled
    is_alone[list(populations.sums)] = False
    if is_alone.any() and assumed.priors.pooling.enabled:
        cautions.append(
            f"Not pooled: {name_some(list(compress(populations.labels, is_alone)))}. Pooling needs "
            f"at least {FEWEST_TO_POOL} populations of the same year"
            f"{' and country' * bool(assumed.nations)}."
        )
    if not assumed.nations and populations.standard_errors.any():
        cautions.append(
            "The published model ignores the survey's margins of error, so its intervals are too "
            "narrow: for census tracts, about a third of their proper width. The recommended "
            "model uses them."
        )
    if abs(np.log(assumed.scale_to_total)) > _DOUBTFUL_SCALING:
        cautions.append(
            f"To fit the known total, each TFR was moved by {assumed.scale_to_total - 1:+.0%}."
            " Check that the total is of just these areas, and of the five years before the count."
        )
    return cautions + _about_smoothing(assumed)


def _about_smoothing(assumed: Assumptions) -> list[str]:
    wanted = assumed.priors.refinements
    if wanted.smooths and not (assumed.nations and assumed.priors.pooling.enabled):
        return [
            "Covariates, neighbours and other years are used only by the recommended model, pooled."
        ]
    used = " ".join(effect.predictor for effect in assumed.smoothed.effects)
    reasons = {
        "No covariate was used, since none differs between pooled areas.": (
            wanted.covariates and "Covariate" not in used
        ),
        "Neighbours weren't used, since no two pooled areas share a border.": (
            wanted.neighbours and "Neighbours" not in used
        ),
        f"Other years weren't used, since no pooled area has counts {YEARS_APART} years apart. "
        "Closer ones are largely of the same children.": wanted.years and "years" not in used,
    }
    return [reason for reason, holds in reasons.items() if holds]


def moved_by_pooling(assumed: Assumptions, pooled: Floats, unpooled: Floats) -> Flags:
    """Those whose ``pooled`` median lies outside their own 95% interval. Both are apparent TFRs."""
    low, alone, high = unpooled
    is_far = ((pooled < low) | (pooled > high)) & (abs(np.log(pooled / alone)) > _FAR_MOVE)
    pooled, alone = pooled / assumed.errors.counted, alone / assumed.errors.counted
    return flags_where(
        is_far,
        lambda place: (
            f"Pooling moved this estimate far: its own counts alone give {alone[place]:.2f}, "
            f"not {pooled[place]:.2f}. If it really is unlike the others, don't pool it."
        ),
    )


def about_bounds(populations: Populations, priors: Priors, sd: Floats, ends: Floats) -> list[str]:
    """Where a bound on TFR cuts off a real part of a posterior, whose 1% and 99% are ``ends``."""
    # A normal cut within 2.5 sd of its mean ends closer to its 1% point than this.
    reach = 0.37 * sd + 1e-5
    lowest, highest = ends
    lower, upper = priors.tfr.lower, priors.tfr.upper
    pressed = {
        f"upper bound of {upper:g}": upper - highest < reach,
        f"lower bound of {lower:g}": (lowest - lower < reach) & (lower > 0),
    }
    return [
        f"The estimate for {name_some(list(compress(populations.labels, which)))} presses on the "
        f"prior's {bound} for TFR, so it reflects that bound as well as the counts. Either there "
        "are too few women to tell, or the counts are wrong, or the bounds should be wider."
        for bound, which in pressed.items()
        if which.any()
    ]
