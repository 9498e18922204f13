"""Creates ``.venv`` from the pinned versions, and keeps it in step with them."""

import hashlib
import importlib.util
import shutil
import subprocess
import sys
import venv
from pathlib import Path

from installer import system_packages

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def prepare(*groups: str) -> str:
    """The path of a Python that has the app, and the tools in these dependency groups."""
    _create_if_stale()
    _install_once("app", "requirements.txt", ["--no-build-isolation", "--editable", str(ROOT)])
    for group in groups:
        _install_once(group, f"requirements-{group}.txt")
    return str(PYTHON)


def other_python_if_needed() -> list[str] | None:
    """On Windows nutpie has no wheel beyond Python 3.14, and building one would take Rust."""
    if sys.platform != "win32" or sys.version_info < (3, 15):
        return None
    for version in ("3.13", "3.14", "3.12", "3.11") if shutil.which("py") else ():
        command = ["py", f"-{version}"]
        if subprocess.run([*command, "-c", ""], capture_output=True, check=False).returncode == 0:
            return command
    sys.exit("On Windows, TFR Desk needs Python 3.11 to 3.14. Install 3.13, then retry.")


def _create_if_stale() -> None:
    # An environment breaks when its folder moves or its Python is upgraded.
    stamp, origin = VENV / "origin.stamp", f"{ROOT} {sys.version}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text("utf-8") == origin:
        return
    if Path(sys.prefix).resolve() == VENV.resolve():
        stamp.write_text(origin, "utf-8")  # It runs, since this script is running in it.
        return
    if importlib.util.find_spec("ensurepip") is None:  # Debian and Ubuntu ship it apart.
        system_packages.install({"apt-get": [f"python3.{sys.version_info.minor}-venv"]})
        importlib.invalidate_caches()
    print(f"Creating {VENV}")
    venv.create(VENV, clear=True, with_pip=True, symlinks=sys.platform != "win32")
    stamp.write_text(origin, "utf-8")


def _install_once(name: str, pins_name: str, then: list[str] | None = None) -> None:
    pins, stamp = ROOT / "installer" / pins_name, VENV / f"{name}.stamp"
    digest = hashlib.sha256(pins.read_bytes() + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    if stamp.exists() and stamp.read_text("utf-8") == digest:
        return
    print(f"Installing the packages in {pins_name}. The first time, this takes a few minutes.")
    pip = [
        str(PYTHON),
        "-m",
        "pip",
        "install",
        "--quiet",
        "--disable-pip-version-check",
        "--no-deps",
    ]
    subprocess.run([*pip, "--prefer-binary", "--requirement", str(pins)], check=True)
    if then:
        subprocess.run([*pip, *then], check=True)
    stamp.write_text(digest, "utf-8")
