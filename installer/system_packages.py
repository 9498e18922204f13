"""The Linux packages that Qt's wheels rely on but don't carry, and the tools for packaging."""

import ctypes
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

_INSTALL_COMMANDS = {
    "apt-get": "apt-get update && apt-get install -y --no-install-recommends",
    "dnf": "dnf install -y",
    "zypper": "zypper --non-interactive install",
    "pacman": "pacman -S --needed --noconfirm",
}


class Need(NamedTuple):
    """A shared library, a program or "fonts", and the package that has it."""

    what: str
    debian: str
    fedora: str
    arch: str

    def package_for(self, manager: str) -> str:
        if manager == "zypper":  # It can look a library up by name.
            return f"{self.what}()(64bit)" if ".so" in self.what else self.fedora
        return {"apt-get": self.debian, "dnf": self.fedora, "pacman": self.arch}[manager]

    def is_met(self) -> bool:
        if self.what == "fonts":
            return any(Path("/usr/share/fonts").rglob("*.[ot]t[fc]"))
        if ".so" not in self.what:
            return shutil.which(self.what) is not None
        try:
            ctypes.CDLL(self.what)
        except OSError:
            return False
        return True


FOR_THE_WINDOW = (
    Need("fonts", "fonts-dejavu-core", "dejavu-sans-fonts", "ttf-dejavu"),
    Need("libEGL.so.1", "libegl1", "libglvnd-egl", "libglvnd"),
    Need("libGL.so.1", "libgl1", "libglvnd-glx", "libglvnd"),
    Need("libX11.so.6", "libx11-6", "libX11", "libx11"),
    Need("libX11-xcb.so.1", "libx11-xcb1", "libX11-xcb", "libx11"),
    Need("libdbus-1.so.3", "libdbus-1-3", "dbus-libs", "dbus"),
    Need("libfontconfig.so.1", "libfontconfig1", "fontconfig", "fontconfig"),
    Need("libfreetype.so.6", "libfreetype6", "freetype", "freetype2"),
    Need("libglib-2.0.so.0", "libglib2.0-0", "glib2", "glib2"),
    Need("libxcb.so.1", "libxcb1", "libxcb", "libxcb"),
    Need("libxcb-cursor.so.0", "libxcb-cursor0", "xcb-util-cursor", "xcb-util-cursor"),
    Need("libxcb-icccm.so.4", "libxcb-icccm4", "xcb-util-wm", "xcb-util-wm"),
    Need("libxcb-image.so.0", "libxcb-image0", "xcb-util-image", "xcb-util-image"),
    Need("libxcb-keysyms.so.1", "libxcb-keysyms1", "xcb-util-keysyms", "xcb-util-keysyms"),
    Need("libxcb-randr.so.0", "libxcb-randr0", "libxcb", "libxcb"),
    Need("libxcb-render.so.0", "libxcb-render0", "libxcb", "libxcb"),
    Need(
        "libxcb-render-util.so.0",
        "libxcb-render-util0",
        "xcb-util-renderutil",
        "xcb-util-renderutil",
    ),
    Need("libxcb-shape.so.0", "libxcb-shape0", "libxcb", "libxcb"),
    Need("libxcb-shm.so.0", "libxcb-shm0", "libxcb", "libxcb"),
    Need("libxcb-sync.so.1", "libxcb-sync1", "libxcb", "libxcb"),
    Need("libxcb-util.so.1", "libxcb-util1", "xcb-util", "xcb-util"),
    Need("libxcb-xfixes.so.0", "libxcb-xfixes0", "libxcb", "libxcb"),
    Need("libxcb-xkb.so.1", "libxcb-xkb1", "libxcb", "libxcb"),
    Need("libxkbcommon.so.0", "libxkbcommon0", "libxkbcommon", "libxkbcommon"),
    Need("libxkbcommon-x11.so.0", "libxkbcommon-x11-0", "libxkbcommon-x11", "libxkbcommon-x11"),
    Need("libzstd.so.1", "libzstd1", "libzstd", "zstd"),
)
FOR_A_VIRTUAL_SCREEN = (
    Need("xauth", "xauth", "xorg-x11-xauth", "xorg-xauth"),
    Need("xvfb-run", "xvfb", "xorg-x11-server-Xvfb", "xorg-server-xvfb"),
)
FOR_PACKAGING = (
    Need("objdump", "binutils", "binutils", "binutils"),
    Need("xz", "xz-utils", "xz", "xz"),
)
_LIBPYTHON = f"libpython3.{sys.version_info.minor}"
PYTHONS_LIBRARY = Need(f"{_LIBPYTHON}.so.1.0", _LIBPYTHON, "python3-libs", "python")
FOR_TESTING_INSTALLERS = (
    *FOR_PACKAGING,
    Need("makensis", "nsis", "mingw64-nsis", "nsis"),
    Need("rsvg-convert", "librsvg2-bin", "librsvg2-tools", "librsvg"),
    Need("wine", "wine", "wine", "wine"),
)


def require(needs: Iterable[Need]) -> None:
    """Install what is missing, or exit with the one command that would."""
    missing = [need for need in needs if not need.is_met()] if sys.platform == "linux" else []
    if missing:
        install({each: [need.package_for(each) for need in missing] for each in _INSTALL_COMMANDS})


def install(packages_by_manager: dict[str, list[str]]) -> None:
    manager = next(filter(shutil.which, packages_by_manager), None)
    if manager is None:
        names = " ".join(packages_by_manager["apt-get"])
        sys.exit(f"Install your system's equivalents of these Debian packages, then retry: {names}")
    packages = shlex.join(sorted(set(packages_by_manager[manager])))
    command = ["sh", "-c", f"{_INSTALL_COMMANDS[manager]} {packages}"]
    as_root = _way_to_be_root()
    if as_root is None:
        advice = "Some system packages are missing. Run this, then retry:"
        sys.exit(f"{advice}\n\n  sudo {shlex.join(command)}")
    print(f"Installing system packages: {packages}")
    quiet = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
    subprocess.run([*as_root, *command], check=True, env=quiet, stdout=subprocess.DEVNULL)


def _way_to_be_root() -> list[str] | None:
    """What to put before a command, or None if that would take a password."""
    if sys.platform != "win32" and os.geteuid() == 0:
        return []
    sudo = ["sudo", "--non-interactive"]
    if shutil.which("sudo") and subprocess.call([*sudo, "true"], stderr=subprocess.DEVNULL) == 0:
        return sudo
    return None
