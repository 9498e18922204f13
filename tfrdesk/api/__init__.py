"""The command line's jobs, as functions."""

from tfrdesk.api.fertility import Estimate, estimate
from tfrdesk.api.files import export, import_table, load
from tfrdesk.api.mortality import Mortality, mortality_tables
from tfrdesk.api.reproduction import Reproduction, reproduction_tables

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
