"""A fertility run's diagnostics, judged."""

import numpy as np

from tfrdesk.analyses.fertility.run.spec import FertilityRun
from tfrdesk.core.flags import merged_flags
from tfrdesk.running import verdict
from tfrdesk.running.verdict import Check, Verdict, level_of

_EXACT = "The posterior was integrated exactly, so there are no chains to converge."


def judge(run: FertilityRun) -> Verdict:
    result = run.require_result()
    flags = merged_flags(run.spec.flags, result.flags)
    if result.steps is None:
        return Verdict((), result.cautions, without_chains=("exact", _EXACT), flags=flags)
    measured = [
        verdict.Measured(parameter.symbol, run.spec.labels[name], result.statistics[name])
        for name, parameter in run.spec.parameters.items()
    ]
    checks = (verdict.agreement(measured), verdict.enough_draws(measured), _exactness(run))
    return Verdict((*checks, *verdict.checks_of_steps(result.steps)), result.cautions, flags=flags)


def _exactness(run: FertilityRun) -> Check:
    result = run.require_result()
    gaps = np.asarray(result.gaps)
    # Chance alone puts a sampled 10% point about 1.7 / √ESS posterior sds from the true one.
    ess = np.minimum(*(result.statistic("tfr", name) for name in ("ess_bulk", "ess_tail")))
    beyond_chance = gaps > np.maximum(0.2, 5 * 1.7 / np.sqrt(ess))
    return Check(
        "Does it match the exact posterior?",
        f"The 10%, 50% and 90% points of TFR are within {gaps.max():.2f} posterior SD of numerical "
        f"integration ({run.spec.populations.labels[gaps.argmax()]}); up to 0.2 is good.",
        level_of(bool(beyond_chance.any()), bool((beyond_chance & (gaps > 0.5)).any())),
        "Choose the exact method under Sampler, and run again.",
    )
