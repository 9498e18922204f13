"""Compiles ``setup.nsi`` around the bundle."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from installer import icons
from installer.product import PUBLISHER, download_name
from tfrdesk.version import VERSION

_SCRIPT = Path(__file__).with_name("setup.nsi")


def find_compiler() -> str:
    usual_place = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    compiler = shutil.which("makensis") or shutil.which("makensis", path=usual_place)
    if compiler is None:
        sys.exit(
            "The setup program is made with NSIS. Run this, then retry: winget install NSIS.NSIS"
        )
    return compiler


def build(bundle: Path, folder: Path, target: str = "x86-unicode") -> Path:
    """``target`` is the setup program's own kind, not the app's. Any NSIS can make the default."""
    setup = folder / download_name("windows", "-setup.exe")
    with tempfile.TemporaryDirectory() as scratch:
        values = {
            "BUNDLE": bundle,
            "ICON": icons.write_ico(Path(scratch, "setup.ico")),
            "OUTPUT": setup,
            "PUBLISHER": PUBLISHER,
            "SIDE_PANEL": icons.write_side_panel(Path(scratch, "side.bmp")),
            "TARGET": target,
            "VERSION": VERSION,
        }
        definitions = [f"-D{name}={value}" for name, value in values.items()]
        errors_only, warnings_are_errors = "-V2", "-WX"
        command = [find_compiler(), errors_only, warnings_are_errors, *definitions, str(_SCRIPT)]
        subprocess.run(command, check=True)
    return setup
