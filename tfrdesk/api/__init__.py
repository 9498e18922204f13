"""The command line's jobs, as functions."""

from tfrdesk.analyses.fertility.api import Estimate, estimate
from tfrdesk.analyses.mortality.api import Mortality, mortality_tables
from tfrdesk.analyses.reproduction.api import Reproduction, reproduction_tables
from tfrdesk.api.files import export, import_table, load

__all__ = [
    "Estimate",
    "Mortality",
    "Reproduction",
    "estimate",
    "export",
    "import_table",
    "load",
    "mortality_tables",
    "reproduction_tables",
]
