"""The list of analyses."""

from tfrdesk.analyses.fertility.inputs.kinds import COUNTS, Q5, TFR
from tfrdesk.analyses.mortality.inputs.kinds import DEATHS
from tfrdesk.analyses.reproduction.inputs.kinds import RATES

KINDS = {kind.name: kind for kind in (COUNTS, Q5, TFR, RATES, DEATHS)}
