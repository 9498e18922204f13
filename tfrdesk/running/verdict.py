"""A run's diagnostics, judged and put into plain words."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from tfrdesk.core.arrays import Floats
from tfrdesk.core.flags import Flags
from tfrdesk.running.diagnostics import energy_fraction
from tfrdesk.running.run import STATISTICS, Steps
from tfrdesk.running.settings import MAX_TREE_DEPTH

HIGHEST_GOOD_R_HAT = 1.01
LOWEST_GOOD_ESS = 400
_LOWEST_TELLING_ESS = 100
_ENOUGH_DRAWS = "Are there enough draws?"


class Level(IntEnum):
    GOOD = 0
    DOUBTFUL = 1
    BAD = 2


@dataclass(frozen=True)
class Check:
    question: str
    finding: str
    level: Level
    advice: str
    is_of_fit: bool = False
    """Whether it is about how the model fits the data, rather than about the sampler."""
    lacks_draws: bool = False

    @property
    def answer(self) -> str:
        if self.lacks_draws and self.question != _ENOUGH_DRAWS:
            return "Too few draws to tell"
        return ("Yes", "Nearly", "No")[self.level]


@dataclass(frozen=True)
class Verdict:
    checks: tuple[Check, ...]
    cautions: tuple[str, ...]
    """About the inputs and priors, whatever the sampler did."""
    without_chains: tuple[str, str] | None = None
    """The word and the headline of a run that had no use for the sampler."""
    flags: Flags = field(default_factory=dict)
    """From the import, the editor, the model and its checks."""

    def __post_init__(self) -> None:
        # With so few draws, a check passes only because it can't see.
        if any(check.lacks_draws for check in self.checks):
            checks = (it if it.level else replace(it, lacks_draws=True) for it in self.checks)
            object.__setattr__(self, "checks", tuple(checks))

    @property
    def level(self) -> Level:
        return max((check.level for check in self.checks), default=Level.GOOD)

    @property
    def convergence(self) -> Level:
        levels = (check.level for check in self.checks if not check.is_of_fit)
        return max(levels, default=Level.GOOD)

    @property
    def word(self) -> str:
        if self.without_chains:
            return self.without_chains[0]
        return ("converged", "nearly converged", "not converged")[self.convergence]

    @property
    def headline(self) -> str:
        if self.without_chains:
            return self.without_chains[1]
        if self.level and not self.convergence:
            return "The run converged, but the model doesn't fit the data as well as it should."
        return (
            "The run converged: the chains agree, and there are enough draws.",
            "The run nearly converged: medians are usable, but intervals may be a little off.",
            "The run did not converge: don't use these estimates yet.",
        )[self.convergence]

    @property
    def next_step(self) -> str:
        advice = dict.fromkeys(check.advice for check in self.checks if check.level)
        if count := len(self.flags):
            advice[
                f"{count:,} {'row is' if count == 1 else 'rows are'} flagged: read why before use."
            ] = None
        return " ".join(advice) or "It needs nothing more from you."


class Measured(NamedTuple):
    """How well one parameter was sampled."""

    symbol: str
    labels: Sequence[str]
    statistics: Floats
    """A row for each of ``STATISTICS``, and a column for each label."""


def level_of(doubtful: bool, bad: bool) -> Level:
    return Level.BAD if bad else Level.DOUBTFUL if doubtful else Level.GOOD


def worst(measured: Sequence[Measured], statistic: str, sign: int) -> tuple[float, str]:
    """The statistic's highest value (``sign`` 1) or lowest (-1), and whose it is. NaN is worst."""
    candidates = []
    for symbol, labels, statistics in measured:
        values = statistics[STATISTICS.index(statistic)]
        badness = np.where(np.isnan(values), np.inf, sign * values)
        entry = int(badness.argmax())
        owner = f"{symbol}, {labels[entry]}"
        candidates.append((badness[entry], float(values[entry]), owner))
    return max(candidates, key=lambda candidate: candidate[0])[1:]


_MORE_DRAWS = "Double the draws and the warm-up under Sampler, and run again."
_SMALLER_STEPS = "Raise the target acceptance under Sampler, to 0.95 or more, and run again."
_CHECK_INPUTS = "Look for extreme counts or priors, and lengthen the warm-up."


def agreement(measured: Sequence[Measured]) -> Check:
    r_hat, owner = worst(measured, "r_hat", 1)
    return Check(
        "Do the chains agree?",
        f"The highest R-hat is {r_hat:.3f} ({owner}); up to {HIGHEST_GOOD_R_HAT} is good.",
        level_of(r_hat > HIGHEST_GOOD_R_HAT, not r_hat <= 1.05),
        _MORE_DRAWS,
    )


def enough_draws(measured: Sequence[Measured]) -> Check:
    (bulk, _), (tail, _) = worst(measured, "ess_bulk", -1), worst(measured, "ess_tail", -1)
    lowest = np.minimum(bulk, tail)
    return Check(
        _ENOUGH_DRAWS,
        f"The lowest effective sample size (ESS) is {bulk:,.0f} for the bulk and {tail:,.0f} "
        f"for the tails; {LOWEST_GOOD_ESS} or more is good.",
        level_of(lowest < LOWEST_GOOD_ESS, not lowest >= _LOWEST_TELLING_ESS),
        _MORE_DRAWS,
        lacks_draws=not lowest >= _LOWEST_TELLING_ESS,
    )


def checks_of_steps(steps: Steps) -> tuple[Check, ...]:
    return _divergences(steps), _tree_depth(steps), _energy(steps)


def _divergences(steps: Steps) -> Check:
    diverging = steps.diverging
    return Check(
        "Did the sampler stay on track?",
        f"{diverging.sum():,} of {diverging.size:,} steps diverged; none should.",
        level_of(bool(diverging.any()), bool(diverging.mean() > 0.01)),
        _SMALLER_STEPS,
    )


def _tree_depth(steps: Steps) -> Check:
    depth = steps.tree_depth
    cut_short = int((depth >= MAX_TREE_DEPTH).sum())
    return Check(
        "Did each step run its course?",
        f"The greatest tree depth is {depth.max()}; "
        f"{cut_short:,} steps reached the limit of {MAX_TREE_DEPTH}.",
        level_of(cut_short > 0.01 * depth.size, False),
        _CHECK_INPUTS,
    )


def _energy(steps: Steps) -> Check:
    lowest = float(energy_fraction(steps.energy).min())
    return Check(
        "Did the chains reach the tails?",
        f"The lowest E-BFMI is {lowest:.2f}; 0.3 or more is good.",
        level_of(lowest < 0.3, lowest < 0.1),
        _CHECK_INPUTS,
    )
