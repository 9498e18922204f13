"""The log-quadratic mortality model of Wilmoth et al. (2012)."""

import csv
import math
from functools import cache

from tfrdesk.arrays import NUMPY, Ops, Tensor
from tfrdesk.locations import RESOURCES

# Far below any observed q5 the quadratic turns, and would give adults absurd death rates.
_LOWEST_LOG_Q5 = math.log(1e-4)


@cache
def _coefficients(sex: str) -> dict[int, tuple[float, ...]]:
    lines = (RESOURCES / "constants" / "log_quadratic.csv").read_text("utf-8").splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return {int(row["age"]): tuple(float(row[f"{sex}_{name}"]) for name in "abcv") for row in rows}


def death_rate(age: int, q5: Tensor, k: Tensor, ops: Ops = NUMPY, sex: str = "female") -> Tensor:
    """Deaths per person-year in the age group that starts at ``age``: 0, 5, 10 ... 110.

    ``q5`` is under-five mortality, and ``k`` tilts adult mortality against it.
    """
    a, b, c, v = _coefficients(sex)[age]
    log_q5 = ops.maximum(ops.log(q5), _LOWEST_LOG_Q5)
    return ops.exp(a + (b + c * log_q5) * log_q5 + v * k)
