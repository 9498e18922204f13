"""Where the app finds what it ships with, and where it keeps its own files."""

import os
import sys
from pathlib import Path

import platformdirs

from tfrdesk.core.files import resolved

_PACKAGE = resolved(Path(__file__)).parents[1]


def _shipped(folder: str) -> Path:
    # A wheel or a bundle has these folders inside the package; a checkout keeps them beside it.
    inside = _PACKAGE / folder
    return inside if inside.is_dir() else _PACKAGE.parent / folder


RESOURCES = _shipped("resources")
SAMPLE_PROJECTS = _shipped("sample_projects")
COMPILED = _PACKAGE / "compiled"
"""The models' machine code. Only a bundle has it."""
MANUAL = _shipped("docs")
IS_BUNDLED = hasattr(sys, "frozen")
LICENCES = _PACKAGE.parent / "licences"
"""Only a bundle has this folder, since only a bundle carries other software."""


def _own_folder(kind: str, usual_place: Path) -> Path:
    home = os.environ.get("TFRDESK_HOME")
    return Path(home).absolute() / kind if home else usual_place


def cache_folder() -> Path:
    return _own_folder("cache", platformdirs.user_cache_path("tfrdesk", appauthor=False))


def recovery_folder() -> Path:
    usual_place = platformdirs.user_state_path("tfrdesk", appauthor=False) / "recovery"
    return _own_folder("recovery", usual_place)


def settings_file() -> Path:
    usual_place = platformdirs.user_config_path("tfrdesk", appauthor=False)
    return _own_folder("settings", usual_place) / "window.ini"


def log_file() -> Path:
    return (
        _own_folder("log", platformdirs.user_log_path("tfrdesk", appauthor=False)) / "tfrdesk.log"
    )
