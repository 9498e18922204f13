"""TFR Desk: total fertility, non-reproductive life tables and life tables for small areas.

The names listed here are the public API (docs/command-line.md). All else may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from tfrdesk.core.errors import InputError, TfrDeskError
from tfrdesk.version import VERSION as __version__  # noqa: N811

if TYPE_CHECKING:
    from tfrdesk.analyses.fertility.api import Estimate, estimate
    from tfrdesk.analyses.mortality.api import Mortality, mortality_tables
    from tfrdesk.analyses.reproduction.api import Reproduction, reproduction_tables
    from tfrdesk.api import export, import_table, load

__all__ = [
    "Estimate",
    "InputError",
    "Mortality",
    "Reproduction",
    "TfrDeskError",
    "__version__",
    "estimate",
    "export",
    "import_table",
    "load",
    "mortality_tables",
    "reproduction_tables",
]
_HOMES = ("analyses.fertility.", "analyses.reproduction.", "analyses.mortality.", "")


def __getattr__(name: str) -> Any:
    # On demand, so that the window and its child processes don't wait for what they never use.
    if name in __all__:
        modules = (import_module(f"tfrdesk.{each}api") for each in _HOMES)
        return next(getattr(module, name) for module in modules if hasattr(module, name))
    raise AttributeError(f"module 'tfrdesk' has no attribute {name!r}")
