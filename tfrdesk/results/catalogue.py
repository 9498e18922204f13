"""Each analysis's tables and figures."""

from tfrdesk.analyses.fertility.outputs.catalogue import FERTILITY
from tfrdesk.analyses.mortality.outputs.catalogue import MORTALITY
from tfrdesk.analyses.reproduction.outputs.catalogue import REPRODUCTION
from tfrdesk.analysis import Analysis

OUTPUTS = {
    Analysis.FERTILITY: FERTILITY,
    Analysis.REPRODUCTION: REPRODUCTION,
    Analysis.MORTALITY: MORTALITY,
}
