"""Independent draws of all of a population's parameters, given its exact posterior of TFR."""

import numpy as np

from tfrdesk.analyses.fertility.model import prior_draws
from tfrdesk.analyses.fertility.model.assumptions import Assumptions
from tfrdesk.analyses.fertility.model.exact.posterior import ExactPosterior
from tfrdesk.analyses.fertility.model.schedules import children_per_unit_tfr
from tfrdesk.core.arrays import Floats

COUNT = 4000
_CANDIDATES = 4 * COUNT


def tfr_draws(exact: ExactPosterior, place: int, seed: int, count: int = COUNT) -> Floats:
    scores = np.random.default_rng([seed, place]).standard_normal(count)
    return np.asarray(exact.at_scores(scores, slice(place, place + 1))[0])


def joint_draws(
    exact: ExactPosterior, assumed: Assumptions, place: int, seed: int
) -> dict[str, Floats]:
    """Given TFR, the other parameters don't depend on its prior, or so on pooling.

    So candidates are drawn under a flat prior, and each draw of TFR takes those of a near one.
    """
    rng = np.random.default_rng([seed, place, 1])
    others = prior_draws.random_draws(assumed, place, _CANDIDATES, rng)
    shapes = others["beta1"], others["beta2"], others["q5"], others["k"]
    kappa = children_per_unit_tfr(
        list(assumed.women_by_age[:, place]), *shapes, assumed.constants(place)
    )
    implied = rng.gamma(assumed.children[place] + 1, 1 / kappa)
    weights = 1 / np.maximum(kappa, 0.1 * np.median(kappa))
    kept = rng.choice(_CANDIDATES, 2 * _CANDIDATES, p=weights / weights.sum())
    kept = kept[np.argsort(implied[kept])]
    tfr = tfr_draws(exact.apparent or exact, place, seed)
    nearby = np.searchsorted(implied[kept], tfr) + rng.integers(-16, 16, COUNT)
    chosen = kept[np.clip(nearby, 0, len(kept) - 1)]
    draws = {name: values[chosen] for name, values in others.items()}
    draws["counted"] = others["counted"][:COUNT]
    return {"tfr": tfr / draws["counted"], **draws}
