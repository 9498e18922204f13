"""Reproduction's widgets."""

from tfrdesk.gui.analyses.reproduction.companion import RatesCompanion
from tfrdesk.gui.analyses.reproduction.panels import RatesPanel
from tfrdesk.gui.look import Look
from tfrdesk.gui.plots.figure_view import FigureView

LOOK = Look(
    beside_results=lambda document: FigureView(document, "Childless curve"),
    panels=(RatesPanel,),
    first_panel=RatesPanel,
    companion=RatesCompanion,
)
