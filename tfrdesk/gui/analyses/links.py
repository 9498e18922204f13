"""Hands the selected run's results to the next analysis."""

from functools import partial
from typing import Any

from tfrdesk.analyses import links
from tfrdesk.analyses.fertility.analysis import FERTILITY
from tfrdesk.analyses.fertility.inputs.counts import Q5_SOURCE
from tfrdesk.analyses.mortality.regions import batch_of
from tfrdesk.gui import dialogs
from tfrdesk.gui.commands.context import Context
from tfrdesk.gui.look import Action
from tfrdesk.running.verdict import Level


def _send_to_reproduction(context: Context) -> None:
    document = context.document
    run: Any = document.selected_run
    document.put_run(sent := links.sent_to_reproduction(document.project, run))
    document.select(run_id=sent.id)
    context.results_wanted.emit()


def _send_to_fertility(context: Context) -> None:
    project, run = context.document.project, context.document.selected_run
    runs = batch_of(project, run) if run else []
    doubtful = [each.name for each in runs if project.judge(each).convergence is Level.BAD]
    headline = f"{', '.join(doubtful)} did not converge."
    if not doubtful or dialogs.ask(context.window, headline, "", "Send it anyway"):
        then, failure = partial(_use_priors, context), "No q5 was sent to Fertility."
        context.activity.start(
            "Matching", lambda _: links.with_q5_priors(project, runs), then, failure, locks=True
        )


def _use_priors(context: Context, linked: links.Linked) -> None:
    context.document.show_analysis(FERTILITY)
    context.document.adopt("take q5 from mortality", linked.project)
    context.cell_wanted.emit(0, Q5_SOURCE)
    rows = f"{linked.matched:,} row{'s' * (linked.matched != 1)}"
    headline = f"The prior on q5 of {rows} is now the mortality run's posterior."
    how = "The columns q5, q5 SD and q5 source now hold it. Press Run to use it."
    dialogs.show_information(context.window, headline, "\n\n".join([how, *linked.notes]))


TO_REPRODUCTION = Action(
    "Send to Reproduction",
    _send_to_reproduction,
    "Build life tables, with intervals, from this run's rates",
)
TO_FERTILITY = Action(
    "Send q5 to Fertility",
    _send_to_fertility,
    "Make each area's under-five mortality its prior in Fertility",
)
