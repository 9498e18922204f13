"""The log-quadratic mortality model of Wilmoth et al. (2012)."""

import csv
import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from tfrdesk.core.arrays import NUMPY, Floats, Ops, Tensor
from tfrdesk.core.locations import RESOURCES

# Far below any observed q5 the quadratic turns, and would give adults absurd death rates.
_LOWEST_LOG_Q5 = math.log(1e-4)
_BISQUARE_TUNING = 6
_BISQUARE_ROUNDS = 30


@cache
def published_coefficients(sex: str) -> dict[int, tuple[float, ...]]:
    """a, b, c and v for the age groups that start at 0, 5, 10 ... 110."""
    lines = (RESOURCES / "constants" / "log_quadratic.csv").read_text("utf-8").splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return {int(row["age"]): tuple(float(row[f"{sex}_{name}"]) for name in "abcv") for row in rows}


def death_rate(coefficients: Sequence[Tensor], q5: Tensor, k: Tensor, ops: Ops = NUMPY) -> Tensor:
    """Deaths per person-year in one age group. ``k`` tilts adult mortality against ``q5``."""
    a, b, c, v = coefficients
    log_q5 = ops.maximum(ops.log(q5), _LOWEST_LOG_Q5)
    return ops.exp(a + (b + c * log_q5) * log_q5 + v * k)


def fit_coefficients(q5: Floats, rates: Floats) -> Floats:
    """a, b, c and v for each column of ``rates``, whose rows are life tables and which starts at 0.

    Bisquare regression gives a, b and c. v is the first component of what is left, scaled so that
    k has a standard deviation of 1 over these tables. Infants have none, since q5 fixes them.
    """
    design = np.vander(np.log(q5), 3, increasing=True)
    fitted = np.array([_bisquare(design, column) for column in np.log(rates).T])
    residuals = (np.log(rates) - design @ fitted.T)[:, 1:]
    _, strengths, components = np.linalg.svd(residuals, full_matrices=False)
    v = components[0] * np.sign(components[0].sum()) * strengths[0] / np.sqrt(len(q5))
    return np.column_stack([fitted, [0, *v]])


def _bisquare(design: Floats, values: Floats) -> Floats:
    root_weights = np.ones(len(values))
    for _ in range(_BISQUARE_ROUNDS):
        fit = np.linalg.lstsq(design * root_weights[:, None], values * root_weights)[0]
        residuals = values - design @ fit
        reach = _BISQUARE_TUNING * max(float(np.median(abs(residuals))), 1e-9)
        root_weights = np.maximum(1 - (residuals / reach) ** 2, 0)
    return fit
