"""How much memory a fertility run takes. The figures are a little above measured peaks."""

import sys

from tfrdesk.analyses.fertility.model.parameterisation import POPULATION_PARAMETERS
from tfrdesk.analyses.fertility.run.spec import FertilitySpec
from tfrdesk.running.trace import bytes_of_trace

_LIBRARIES = 420_000_000
_PER_STEP = 300
_PER_STEP_AND_COORDINATE = 17 if sys.version_info < (3, 12) else 0
"""The last nutpie for Python 3.11 keeps each step's point and gradient, thinned out or not."""

_TO_INTEGRATE = 20_000_000
_PER_POPULATION = 12_000
_PER_POPULATION_BEING_POOLED = 45_000
_POOLED_AT_A_TIME = 2000


def bytes_needed(spec: FertilitySpec) -> int:
    """An estimate of the most that the process which carries out the run will add to its memory."""
    size, settings = len(spec.populations), spec.settings
    pooling = _PER_POPULATION_BEING_POOLED * min(size, _POOLED_AT_A_TIME)
    integrating = _TO_INTEGRATE + _PER_POPULATION * size + pooling
    if spec.is_exact:
        return integrating
    steps = settings.warmup + settings.draws * settings.thin
    of_a_step = _PER_STEP + _PER_STEP_AND_COORDINATE * len(POPULATION_PARAMETERS) * size
    draws = 2 * bytes_of_trace(spec)  # As the sampler's points, and as parameters.
    return _LIBRARIES + settings.chains * steps * of_a_step + draws + integrating
