"""How each analysis's runs are carried out and judged."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from tfrdesk.analyses.fertility.run import memory as fertility_memory
from tfrdesk.analyses.fertility.run import summaries as fertility_summaries
from tfrdesk.analyses.fertility.run import verdict as fertility_verdict
from tfrdesk.analyses.fertility.run.exact_run import integrate
from tfrdesk.analyses.mortality.run import memory as mortality_memory
from tfrdesk.analyses.mortality.run import verdict as mortality_verdict
from tfrdesk.analyses.reproduction.run import engine as reproduction
from tfrdesk.analysis import Analysis
from tfrdesk.core.arrays import Floats
from tfrdesk.core.progress import Report
from tfrdesk.running.run import AnyRun
from tfrdesk.running.verdict import Verdict


def _stored_draws(run: AnyRun, parameter: str, entry: int) -> Floats:
    draws: Floats = run.require_result().draws[parameter]
    return draws[..., entry]


@dataclass(frozen=True)
class Method:
    judge: Callable[[Any], Verdict]
    engine: str = ""
    """The function that the sampler's process calls, for a spec that needs the sampler."""
    compute: Callable[[Any, Report], Any] | None = None
    """For any other spec."""
    draws_of_one: Callable[[Any, str, int], Floats] = _stored_draws
    """A finished run's draws of one entry of a parameter, as (chain, draw)."""
    preparation: str = ""
    """What the sampler's process calls ahead of the first run, to have the model compiled."""
    bytes_needed: Callable[[Any], int] = lambda spec: 0
    """By the process that carries out a run."""


METHODS = {
    Analysis.FERTILITY: Method(
        fertility_verdict.judge,
        "tfrdesk.analyses.fertility.run.engine:sample_for_listener",
        integrate,
        fertility_summaries.draws_of_one,
        preparation="tfrdesk.analyses.fertility.run.engine:warm_up",
        bytes_needed=fertility_memory.bytes_needed,
    ),
    Analysis.REPRODUCTION: Method(reproduction.judge, compute=reproduction.compute),
    Analysis.MORTALITY: Method(
        mortality_verdict.judge,
        "tfrdesk.analyses.mortality.run.engine:sample",
        preparation="tfrdesk.analyses.mortality.run.engine:mortality_model",
        bytes_needed=mortality_memory.bytes_needed,
    ),
}


def judge(run: AnyRun) -> Verdict:
    return METHODS[run.spec.analysis].judge(run)
