"""Each analysis's tables and figures."""

from tfrdesk.analysis import Analysis
from tfrdesk.exporting.fertility.catalogue import FERTILITY
from tfrdesk.exporting.mortality.catalogue import MORTALITY
from tfrdesk.exporting.reproduction.catalogue import REPRODUCTION

OUTPUTS = {
    Analysis.FERTILITY: FERTILITY,
    Analysis.REPRODUCTION: REPRODUCTION,
    Analysis.MORTALITY: MORTALITY,
}
