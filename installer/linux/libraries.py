"""Which shared libraries a Linux bundle carries, and which it expects of the system."""

import re
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

from installer.bundle.pruning import Entry
from installer.system_packages import FOR_THE_WINDOW

# The rest must be the system's own, to match its graphics drivers, fonts and keyboard layouts.
_CARRIED = re.compile(
    # Python's, whose names differ between distributions.
    r"lib(python|bz2|crypto|ffi|lzma|mpdec|sqlite3|ssl)"
    # Qt's, which many desktops lack, and which a user without admin rights can't add.
    r"|libxcb-(cursor|icccm|image|keysyms|render-util|util)\."
)
_GLIBC = re.compile(r"ld-linux|lib(c|dl|m|mvec|pthread|resolv|rt|util)\.so")
_DEBIAN_PACKAGES = {need.what: need.debian for need in FOR_THE_WINDOW} | {
    "libexpat.so.1": "libexpat1",
    "libgcc_s.so.1": "libgcc-s1",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libstdc++.so.6": "libstdc++6",
    "libuuid.so.1": "libuuid1",
    "libwayland-client.so.0": "libwayland-client0",
    "libwayland-cursor.so.0": "libwayland-cursor0",
    "libwayland-egl.so.1": "libwayland-egl1",
    "libxcb-glx.so.0": "libxcb-glx0",
    "libz.so.1": "zlib1g",
}


def is_from_the_system(source: Path) -> bool:
    is_pythons_own = source.is_relative_to(sys.prefix) or "lib-dynload" in source.parts
    in_library_folder = re.match(r"(/usr)?/lib(64)?/", source.as_posix())
    return bool(in_library_folder and ".so" in source.name and not is_pythons_own)


def without_the_systems_own(binaries: list[Entry]) -> list[Entry]:
    return [
        (place, source, kind)
        for place, source, kind in binaries
        if _CARRIED.match(place) or not is_from_the_system(Path(source))
    ]


def packages_of(libraries: Iterable[Path]) -> dict[str, str]:
    """The names and versions of the Debian packages that these files came from."""
    # By a pattern, since dpkg may know /usr/lib as /lib.
    patterns = [f"*/{library.parent.name}/{library.name}" for library in libraries]
    owners = _output("dpkg-query", "--search", *patterns).splitlines() if patterns else []
    names = {owner.partition(": ")[0] for owner in owners}
    return {
        name.partition(":")[0]: _output("dpkg-query", "--show", "--showformat=${Version}", name)
        for name in names
    }


def debian_dependencies(bundle: Path) -> list[str]:
    """The packages of the libraries that the bundle's own files ask for and don't find in it."""
    files = [path for path in bundle.rglob("*") if path.is_file()]
    headers = _output("objdump", "--private-headers", *map(str, filter(_is_machine_code, files)))
    needed = set(re.findall(r"^\s*NEEDED\s+(\S+)", headers, re.MULTILINE))
    absent = {name for name in needed - {file.name for file in files} if not _GLIBC.match(name)}
    if unknown := sorted(absent - _DEBIAN_PACKAGES.keys()):
        sys.exit(f"The bundle needs {', '.join(unknown)}. Name the packages in {__file__}.")
    versions = re.findall(r"\bGLIBC_(\d+)\.(\d+)", headers)
    major, minor = max((int(major), int(minor)) for major, minor in versions)
    return [f"libc6 (>= {major}.{minor})", *sorted({_DEBIAN_PACKAGES[name] for name in absent})]


def _is_machine_code(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) == b"\x7fELF"


def _output(*command: str) -> str:
    return subprocess.check_output(command, text=True)
