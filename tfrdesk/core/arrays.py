"""Lets one formula serve NumPy arrays and PyTensor graphs alike.

A formula takes its functions from an ``ops`` argument: ``NUMPY`` below, or ``pytensor.tensor``.
"""

from types import SimpleNamespace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import special

Floats: TypeAlias = NDArray[np.floating[Any]]
Tensor: TypeAlias = Any
"""A number, a NumPy array or a PyTensor variable."""
Ops: TypeAlias = Any

NUMPY: Ops = SimpleNamespace(
    clip=np.clip,
    erf=special.erf,
    exp=np.exp,
    log=np.log,
    maximum=np.maximum,
    sigmoid=special.expit,
    softplus=lambda x: np.logaddexp(0.0, x),
    sqrt=np.sqrt,
)
