"""The list of the analyses' widgets."""

from dataclasses import replace

from tfrdesk.analyses.fertility.analysis import FERTILITY
from tfrdesk.analyses.mortality.analysis import MORTALITY
from tfrdesk.analyses.reproduction.analysis import REPRODUCTION
from tfrdesk.gui.analyses import links
from tfrdesk.gui.analyses.fertility import look as fertility
from tfrdesk.gui.analyses.mortality import look as mortality
from tfrdesk.gui.analyses.reproduction import look as reproduction

LOOKS = {
    FERTILITY: replace(fertility.LOOK, send=links.TO_REPRODUCTION),
    REPRODUCTION: reproduction.LOOK,
    MORTALITY: replace(mortality.LOOK, send=links.TO_FERTILITY),
}
