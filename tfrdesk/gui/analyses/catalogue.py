"""What the window shows for each analysis, in the pages that all three share."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from tfrdesk.analyses.fertility.inputs.kinds import COUNTS
from tfrdesk.analyses.mortality.inputs.kinds import DEATHS
from tfrdesk.analyses.reproduction.inputs.kinds import RATES
from tfrdesk.analysis import Analysis
from tfrdesk.gui.analyses.fertility import panels as fertility_panels
from tfrdesk.gui.analyses.fertility.companion import CountsCompanion
from tfrdesk.gui.analyses.fertility.count_error_panel import CountErrorPanel
from tfrdesk.gui.analyses.fertility.density import DensityView
from tfrdesk.gui.analyses.fertility.mortality_panels import AdultMortalityPanel, ChildMortalityPanel
from tfrdesk.gui.analyses.mortality import panels as mortality_panels
from tfrdesk.gui.analyses.reproduction.companion import RatesCompanion
from tfrdesk.gui.analyses.reproduction.panels import RatesPanel
from tfrdesk.gui.document import Document
from tfrdesk.gui.editor.companion import Companion
from tfrdesk.gui.plots.figure_view import FigureView
from tfrdesk.gui.priors.panel import Panel
from tfrdesk.gui.priors.sampler_panel import SamplerPanel
from tfrdesk.importing.kinds import Kind


@dataclass(frozen=True)
class Look:
    title: str
    purpose: str
    guidance: str
    """What to do first, while the sheet is empty."""
    run_tip: str
    file_kind: Kind
    panels: tuple[type[Panel], ...]
    first_panel: type[Panel]
    companion: type[Companion]
    beside_results: Callable[[Document], QWidget]
    send: tuple[str, str] | None = None
    """The name and the tip of the command that hands its results to another analysis."""


LOOKS = {
    Analysis.FERTILITY: Look(
        "Fertility",
        "Total fertility, from counts of children and women",
        "Type or paste a row for each population: its children aged 0-4, and its women in each age "
        "group. The other columns are optional. Then press Run.",
        "Estimate TFR from the present counts and priors",
        COUNTS,
        (
            fertility_panels.PoolingPanel,
            CountErrorPanel,
            ChildMortalityPanel,
            fertility_panels.AgePatternPanel,
            AdultMortalityPanel,
            fertility_panels.BoundsPanel,
            SamplerPanel,
        ),
        ChildMortalityPanel,
        CountsCompanion,
        DensityView,
        ("Send to Reproduction", "Build life tables, with intervals, from this run's rates"),
    ),
    Analysis.REPRODUCTION: Look(
        "Reproduction",
        "Childlessness, ages at birth and parity, from fertility rates",
        "Type, paste or import fertility rates by age, a row for each population; the results "
        "follow as you type. Or send a finished run here from Fertility, to get intervals.",
        "Check the entered rates, and show their results",
        RATES,
        (RatesPanel,),
        RatesPanel,
        RatesCompanion,
        lambda document: FigureView(document, "Childless curve"),
    ),
    Analysis.MORTALITY: Look(
        "Mortality",
        "Life tables for small areas, from deaths and population",
        "Import a file of deaths, and then one of population if that is separate. Or paste a row "
        "for each area, year, sex and age. Then press Run.",
        "Estimate each region's life tables",
        DEATHS,
        (
            mortality_panels.SmallNumbersPanel,
            mortality_panels.SuppressionPanel,
            mortality_panels.ComponentsPanel,
            mortality_panels.VariationPanel,
            mortality_panels.MortalitySamplerPanel,
        ),
        mortality_panels.SmallNumbersPanel,
        Companion,
        lambda document: FigureView(document, "Life expectancy over time"),
        ("Send q5 to Fertility", "Make each area's under-five mortality its prior in Fertility"),
    ),
}
