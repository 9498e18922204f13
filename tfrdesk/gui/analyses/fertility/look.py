"""Fertility's panels and commands."""

from tfrdesk.analyses.fertility.analysis import FERTILITY
from tfrdesk.analyses.fertility.inputs.kinds import Q5
from tfrdesk.analyses.fertility.study import FertilityStudy
from tfrdesk.core.errors import InputError
from tfrdesk.gui import dialogs, widgets
from tfrdesk.gui.analyses.fertility import panels
from tfrdesk.gui.analyses.fertility.companion import CountsCompanion
from tfrdesk.gui.analyses.fertility.count_error_panel import CountErrorPanel
from tfrdesk.gui.analyses.fertility.density import DensityView
from tfrdesk.gui.analyses.fertility.model_panel import ModelPanel
from tfrdesk.gui.analyses.fertility.mortality_panels import AdultMortalityPanel, ChildMortalityPanel
from tfrdesk.gui.analyses.fertility.plot_controls import PlotControls
from tfrdesk.gui.analyses.fertility.refinements_panel import RefinementsPanel
from tfrdesk.gui.commands.context import Context
from tfrdesk.gui.look import Action, Look
from tfrdesk.gui.priors.sampler_panel import SamplerPanel


def _choose_percentiles(context: Context) -> None:
    project = context.document.project
    study = project.study(FertilityStudy)
    text = " ".join(widgets.localised(f"{each:g}") for each in study.percentiles)
    prompt = "Percentiles for the tables and the workbook, with spaces between them:"
    if (answer := dialogs.ask_text(context.window, "Percentiles", prompt, text)) is None:
        return
    try:
        changed = project.with_study(study, percentiles=widgets.numbers_in(answer))
        context.document.adopt("change percentiles", changed)
    except InputError as error:
        dialogs.show_error(context.window, "The percentiles weren't changed.", str(error))


def _save_template(context: Context) -> None:
    from tfrdesk.analyses.fertility.inputs import template  # noqa: PLC0415  (slow to import)

    context.save_file("Counts template.xlsx", "Excel workbook", template.write_template)


def _shows_results(context: Context) -> bool:
    run = context.document.selected_run
    return context.document.analysis is FERTILITY and bool(run and run.result)


LOOK = Look(
    beside_results=DensityView,
    panels=(
        ModelPanel,
        panels.PoolingPanel,
        RefinementsPanel,
        CountErrorPanel,
        ChildMortalityPanel,
        panels.AgePatternPanel,
        AdultMortalityPanel,
        panels.BoundsPanel,
        SamplerPanel,
    ),
    first_panel=ModelPanel,
    companion=CountsCompanion,
    figure_controls=lambda context: PlotControls(context).by_figure,
    table_action=Action(
        "Pe&rcentiles…",
        _choose_percentiles,
        "Choose the percentiles for these tables and for the workbook",
    ),
    file_actions=(
        Action(
            "Add q5 or registered &TFR from a file…",
            lambda context: context.import_wanted.emit(Q5),
            is_enabled=lambda context: bool(
                context.document.project.study(FertilityStudy).counts.rows
            ),
        ),
        Action("Save an empty Excel temp&late…", _save_template),
    ),
    run_actions=(
        Action(
            "Sensitivity to &priors",
            lambda context: context.topic_wanted.emit("Sensitivity to priors"),
            is_enabled=_shows_results,
        ),
    ),
)
