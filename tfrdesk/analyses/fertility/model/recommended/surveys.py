"""A survey's counts are worth as much as a smaller census's."""

import numpy as np

from tfrdesk.analyses.fertility.model.populations import Populations
from tfrdesk.core.arrays import Floats


def design_effects(populations: Populations, children_per_woman: Floats) -> Floats:
    """How many times smaller that census is: 1 for a population without standard errors.

    With the counts divided by d, the children to be expected are Gamma(C / d + 1) times d, whose
    variance is d (C + d). That is set to the sum of the variances from chance, from the children's
    standard error, and from the women's, which count by the ``children_per_woman`` of their age.
    """
    children, errors = populations.children, populations.standard_errors
    expected = (children_per_woman * populations.women_by_age).sum(axis=0)
    of_women = ((children_per_woman * errors[1:]) ** 2).sum(axis=0) / expected**2
    variance = children + 1 + errors[0] ** 2 + of_women * children**2
    return np.where(errors.any(axis=0), (np.sqrt(children**2 + 4 * variance) - children) / 2, 1)
