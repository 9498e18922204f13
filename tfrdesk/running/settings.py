"""How long and how carefully to sample."""

from dataclasses import dataclass
from typing import Literal

from tfrdesk.core.errors import require, require_within

LIMITS = {
    "chains": (1, 16),
    "warmup": (50, 100_000),
    "draws": (20, 100_000),
    "thin": (1, 100),
    "seed": (0, 2**31 - 1),
}
METHODS = ("mcmc", "exact")
MAX_TREE_DEPTH = 10


@dataclass(frozen=True)
class SamplerSettings:
    """Each chain takes ``warmup`` steps, then keeps every ``thin``-th until it has ``draws``."""

    chains: int = 4
    warmup: int = 300
    draws: int = 1250
    thin: int = 1
    seed: int = 1
    target_accept: float = 0.85
    method: Literal["mcmc", "exact"] = "mcmc"
    """The exact method needs none of the others but the seed."""

    def __post_init__(self) -> None:
        require(self.method in METHODS, f"The method must be {' or '.join(METHODS)}.")
        for name, (low, high) in LIMITS.items():
            value = getattr(self, name)
            require_within(value, low, high, f"The setting “{name}”")
            require(value == int(value), f"The setting “{name}” must be a whole number.")
            object.__setattr__(self, name, int(value))
        require_within(self.target_accept, 0.5, 0.999, "Target acceptance")
