"""A run's diagnostics, judged and put into plain words."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from tfrdesk.fertility.posterior import PARAMETERS
from tfrdesk.sampling.diagnostics import energy_fraction
from tfrdesk.sampling.run import Run, Steps
from tfrdesk.sampling.settings import MAX_TREE_DEPTH

HIGHEST_GOOD_R_HAT = 1.01
LOWEST_GOOD_ESS = 400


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

    @property
    def answer(self) -> str:
        return ("Yes", "Nearly", "No")[self.level]


@dataclass(frozen=True)
class Verdict:
    checks: tuple[Check, ...]
    cautions: tuple[str, ...]
    """About the counts and priors, whatever the sampler did."""
    is_exact: bool = False

    @property
    def level(self) -> Level:
        return max((check.level for check in self.checks), default=Level.GOOD)

    @property
    def word(self) -> str:
        return (
            "exact"
            if self.is_exact
            else ("converged", "nearly converged", "not converged")[self.level]
        )

    @property
    def headline(self) -> str:
        if self.is_exact:
            return "The posterior was integrated exactly, so there are no chains to converge."
        return (
            "The run converged: the chains agree, and there are enough draws.",
            "The run nearly converged: medians are usable, but intervals may be a little off.",
            "The run did not converge: don't use these estimates yet.",
        )[self.level]

    @property
    def next_step(self) -> str:
        advice = dict.fromkeys(check.advice for check in self.checks if check.level)
        return " ".join(advice) or "It needs nothing more from you."


def judge(run: Run) -> Verdict:
    result = run.require_result()
    if result.steps is None:
        return Verdict((), result.cautions, is_exact=True)
    steps = (check(result.steps) for check in (_divergences, _tree_depth, _energy))
    return Verdict((_agreement(run), _enough_draws(run), _exactness(run), *steps), result.cautions)


def _level(doubtful: bool, bad: bool) -> Level:
    return Level.BAD if bad else Level.DOUBTFUL if doubtful else Level.GOOD


def _worst(run: Run, statistic: str, sign: int) -> tuple[float, str]:
    """The statistic's highest value (``sign`` 1) or lowest (-1), and whose it is. NaN is worst."""
    candidates = []
    for name, labels in run.spec.labels.items():
        values = run.require_result().statistic(name, statistic)
        badness = np.where(np.isnan(values), np.inf, sign * values)
        entry = int(badness.argmax())
        owner = f"{PARAMETERS[name].symbol}, {labels[entry]}"
        candidates.append((badness[entry], float(values[entry]), owner))
    return max(candidates, key=lambda candidate: candidate[0])[1:]


_MORE_DRAWS = "Double the draws and the warm-up under Sampler, and run again."
_SMALLER_STEPS = "Raise the target acceptance under Sampler, to 0.95 or more, and run again."
_CHECK_INPUTS = "Look for extreme counts or priors, and lengthen the warm-up."


def _agreement(run: Run) -> Check:
    r_hat, owner = _worst(run, "r_hat", 1)
    return Check(
        "Do the chains agree?",
        f"The highest R-hat is {r_hat:.3f} ({owner}); up to {HIGHEST_GOOD_R_HAT} is good.",
        _level(r_hat > HIGHEST_GOOD_R_HAT, not r_hat <= 1.05),
        _MORE_DRAWS,
    )


def _enough_draws(run: Run) -> Check:
    (bulk, _), (tail, _) = _worst(run, "ess_bulk", -1), _worst(run, "ess_tail", -1)
    lowest = np.minimum(bulk, tail)
    return Check(
        "Are there enough draws?",
        f"The lowest effective sample size (ESS) is {bulk:,.0f} for the bulk and {tail:,.0f} "
        f"for the tails; {LOWEST_GOOD_ESS} or more is good.",
        _level(lowest < LOWEST_GOOD_ESS, not lowest >= 100),
        _MORE_DRAWS,
    )


def _exactness(run: Run) -> Check:
    result = run.require_result()
    gaps = np.asarray(result.gaps)
    # Chance alone puts a sampled 10% point about 1.7 / √ESS posterior sds from the true one.
    ess = np.minimum(*(result.statistic("tfr", name) for name in ("ess_bulk", "ess_tail")))
    beyond_chance = gaps > np.maximum(0.2, 5 * 1.7 / np.sqrt(ess))
    return Check(
        "Does it match the exact posterior?",
        f"The 10%, 50% and 90% points of TFR are within {gaps.max():.2f} posterior SD of numerical "
        f"integration ({run.spec.populations.labels[gaps.argmax()]}); up to 0.2 is good.",
        _level(bool(beyond_chance.any()), bool((beyond_chance & (gaps > 0.5)).any())),
        "Choose the exact method under Sampler, and run again.",
    )


def _divergences(steps: Steps) -> Check:
    diverging = steps.diverging
    return Check(
        "Did the sampler stay on track?",
        f"{diverging.sum():,} of {diverging.size:,} steps diverged; none should.",
        _level(bool(diverging.any()), bool(diverging.mean() > 0.01)),
        _SMALLER_STEPS,
    )


def _tree_depth(steps: Steps) -> Check:
    depth = steps.tree_depth
    cut_short = int((depth >= MAX_TREE_DEPTH).sum())
    return Check(
        "Did each step run its course?",
        f"The greatest tree depth is {depth.max()}; "
        f"{cut_short:,} steps reached the limit of {MAX_TREE_DEPTH}.",
        _level(cut_short > 0.01 * depth.size, False),
        _CHECK_INPUTS,
    )


def _energy(steps: Steps) -> Check:
    lowest = float(energy_fraction(steps.energy).min())
    return Check(
        "Did the chains reach the tails?",
        f"The lowest E-BFMI is {lowest:.2f}; 0.3 or more is good.",
        _level(lowest < 0.3, lowest < 0.1),
        _CHECK_INPUTS,
    )
