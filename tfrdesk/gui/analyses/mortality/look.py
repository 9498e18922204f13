"""Mortality's panels and commands."""

from tfrdesk.analyses.mortality.outputs import life_table_files
from tfrdesk.analyses.mortality.regions import batch_of
from tfrdesk.analyses.mortality.side_files import PUBLISHED_TABLES
from tfrdesk.analyses.mortality.study import MortalityStudy
from tfrdesk.core.progress import Report
from tfrdesk.gui import dialogs
from tfrdesk.gui.analyses.mortality import panels
from tfrdesk.gui.commands.context import Context
from tfrdesk.gui.commands.exports import NOT_EXPORTED
from tfrdesk.gui.look import Look
from tfrdesk.gui.plots.figure_view import FigureView
from tfrdesk.gui.results.plots_page import file_button


def _export_life_tables(context: Context) -> None:
    """The protocol's files, which are named after each region and sex."""
    if not (run := context.document.selected_run):
        return
    runs = batch_of(context.document.project, run)
    if not context.may_export(runs):
        return
    title = "Choose a folder for the life tables"
    if not (folder := dialogs.choose_folder(context.window, title, context.preferences.folder)):
        return
    names = [name for each in runs for name in life_table_files.names_of(each)]
    there = [name for name in names if (folder / name).exists()]
    headline = f"{folder.name} already has {len(there)} of these files."
    if there and not dialogs.ask(context.window, headline, "\n".join(there[:6]), "Replace"):
        return

    hide_counts = context.document.project.study(MortalityStudy).small_numbers.hide_counts

    def work(report: Report) -> None:
        for each in runs:
            life_table_files.write_files(each, folder, hide_counts, report)

    context.write(
        "Exporting", work, f"Exported {len(names)} files to {folder}", NOT_EXPORTED, folder
    )


LOOK = Look(
    beside_results=lambda document: FigureView(document, "Life expectancy over time"),
    panels=(
        panels.ModelPanel,
        panels.SmallNumbersPanel,
        panels.SuppressionPanel,
        panels.ComponentsPanel,
        panels.VariationPanel,
        panels.MortalitySamplerPanel,
    ),
    first_panel=panels.ModelPanel,
    figure_controls=lambda context: {
        "Region's e0": file_button(context, "Compare with published tables…", PUBLISHED_TABLES)
    },
    export_csv=_export_life_tables,
)
