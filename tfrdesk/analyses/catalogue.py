"""The list of analyses. docs/architecture.md shows how to add one."""

from tfrdesk.analyses.fertility.analysis import FERTILITY
from tfrdesk.analyses.mortality.analysis import MORTALITY
from tfrdesk.analyses.reproduction.analysis import REPRODUCTION

ANALYSES = (FERTILITY, REPRODUCTION, MORTALITY)
