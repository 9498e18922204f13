"""The app's name and version, and those of the libraries behind its numbers."""

import platform
from importlib import metadata

APP_NAME = "TFR Desk"
VERSION = "0.1.0"

_LIBRARIES = ("pymc", "pytensor", "nutpie", "numba", "numpy", "scipy", "arviz-stats")


def library_versions() -> dict[str, str]:
    own = {"tfrdesk": VERSION, "python": platform.python_version()}
    return own | {name: metadata.version(name) for name in _LIBRARIES}
