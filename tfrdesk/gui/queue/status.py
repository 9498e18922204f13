"""Where a run stands, in a few words."""

import math

from tfrdesk.gui.queue.runner import RunQueue
from tfrdesk.project.document import Project
from tfrdesk.running.run import AnyRun, RunState
from tfrdesk.running.verdict import Level


def status_of(run: AnyRun, project: Project, queue: RunQueue) -> tuple[str, Level | None]:
    match run.state:
        case RunState.WAITING:
            return "Waiting its turn", None
        case RunState.RUNNING:
            return _progress(queue), None
        case RunState.STOPPED:
            return "Stopped", None
        case RunState.FAILED:
            return f"Failed: {run.failure}", Level.BAD
    verdict = project.judge(run)
    if changes := project.changes_since(run):
        # Runs under other priors are there to be compared; only other data make one stale.
        if changes in ("priors", "settings"):
            return f"Done, {verdict.word}, other {changes}", verdict.level
        return f"Done, {verdict.word}, out of date", max(verdict.level, Level.DOUBTFUL)
    return f"Done, {verdict.word}", verdict.level


def _progress(queue: RunQueue) -> str:
    progress, seconds = queue.progress, queue.seconds_left
    if progress.fraction is None:
        return f"{progress.stage}…"
    text = f"{progress.stage} {progress.fraction:.0%}"
    if seconds is None:
        return text
    left = f"{math.ceil(seconds)} s" if seconds < 90 else f"{round(seconds / 60)} min"
    return f"{text}, {left} left"
