"""What a user should know when counts and priors don't sit well together."""

from collections.abc import Iterator
from itertools import compress

import numpy as np
from scipy import special

from tfrdesk.analyses.fertility.model.populations import Populations
from tfrdesk.analyses.fertility.model.priors import BETA_CUT, FEWEST_TO_POOL, Priors
from tfrdesk.analyses.fertility.model.schedules import children_per_unit_tfr
from tfrdesk.core.arrays import Floats
from tfrdesk.core.identities import name_some

_NO_CHANCE = 1e-9


def beyond_bounds(populations: Populations, priors: Priors) -> Iterator[tuple[int, str]]:
    """Each population whose children no TFR within the bounds could explain, and why.

    Sampling one would bend every other parameter to an extreme, and spoil the rest of the run.
    """
    women, children = list(populations.women_by_age), populations.children
    a, b = priors.child_mortality.beta_parameters_of(populations)
    betas = (-BETA_CUT, 0.0, BETA_CUT)
    q5, constants = a / (a + b), priors.constants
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


def about_priors(populations: Populations, priors: Priors) -> list[str]:
    """Where the run had to do something other than what the user may have in mind."""
    cautions = []
    mortality = priors.child_mortality
    without_q5 = list(compress(populations.labels, np.isnan(populations.q5_low)))
    if without_q5 and mortality.source == "table":
        cautions.append(
            f"No under-five mortality (q5) is given for {name_some(without_q5)}, so estimates of "
            f"{mortality.low:g} to {mortality.high:g} stand in. Give q5 for a better result: "
            "each 0.01 of it moves TFR by nearly 1%."
        )
    active = priors.pooling.active_pools(populations)
    alone = list(compress(populations.labels, (not active[i] for i in populations.pool_index)))
    if alone and priors.pooling.enabled:
        cautions.append(
            f"Not pooled: {name_some(alone)}. "
            f"Pooling needs at least {FEWEST_TO_POOL} populations of the same year."
        )
    return cautions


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
