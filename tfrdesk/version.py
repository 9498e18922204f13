"""The app's name and version, and those of the libraries behind its numbers."""

import platform
from functools import cache
from importlib import metadata

APP_NAME = "TFR Desk"
PURPOSE = "Total fertility, and life tables of reproduction and of mortality."
VERSION = "0.3.0"

_LIBRARIES = ("pymc", "pytensor", "nutpie", "numba", "numpy", "scipy")
_version_of = cache(metadata.version)


def library_versions() -> dict[str, str]:
    own = {"tfrdesk": VERSION, "python": platform.python_version()}
    return own | {name: _version_of(name) for name in _LIBRARIES}
