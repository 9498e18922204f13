"""What PyInstaller would collect, although the app never uses it."""

from fnmatch import fnmatchcase
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from installer.environment import ROOT

Entry = tuple[str, str, str]
"""PyInstaller's record of a file: its place in the bundle, its source and its kind."""

UNUSED_MODULES = (
    # Installed for the libraries' other features, or to build the app.
    "arro3",
    "h5netcdf",
    "h5py",
    "hatchling",
    "obstore",
    "setuptools",
    "_distutils_hack",
    # Parts of Python for terminals and other toolkits.
    "curses",
    "_curses",
    "_curses_panel",
    "readline",
    "tkinter",
    "_tkinter",
    # Optional parts of libraries that the app does use.
    "PIL._avif",
    "PIL.ImageQt",
    "PySide6.QtNetwork",
    "pyarrow._flight",
    "pyarrow._s3fs",
    "pyarrow.flight",
)
_UNUSED_FILES = (
    "*.pyi",
    "*.pyx",
    "*.pxd",
    "*.pxi",
    "*.lib",
    "*.dist-info/RECORD",
    "*/tests/*",
    "arviz*/example_data/data/*",
    "matplotlib/mpl-data/sample_data/*",
    "pyarrow/include/*",
    "pyarrow/src/*",
    "*arrow*_flight*",
    "*arrow_s3*",
    # Thread pools for parallel loops, which the model has none of. numba has a third of its own.
    "numba/np/ufunc/omppool*",
    "numba/np/ufunc/tbbpool*",
    # Qt: the app is in English, on a desktop, and draws without OpenGL.
    "PySide6/*translations/*",
    "PySide6/opengl32sw.dll",
    "*/plugins/egldeviceintegrations/*",
    "*/plugins/generic/*",
    "*/plugins/*/*qeglfs*",
    "*/plugins/*/*qgtk3*",
    "*/plugins/*/*qlinuxfb*",
    "*/plugins/*/*qminimal*",
    "*/plugins/*/*qpdf*",
    "*/plugins/*/*qvkkhrdisplay*",
    "*/plugins/*/*qvnc*",
    "*/plugins/*/*virtualkeyboard*",
    "*Qt6EglFS*",
    "*Qt6EglFs*",
    "*Qt6Qml*",
    "*Qt6Quick*",
    "*Qt6Network*",
)


def app_distributions() -> list[metadata.Distribution]:
    """The app's pinned libraries on this system, less those that it never imports."""
    lines = (ROOT / "installer" / "requirements.txt").read_text("utf-8").splitlines()
    pins = (pin for pin in map(Requirement, lines) if not pin.marker or pin.marker.evaluate())
    return [metadata.distribution(pin.name) for pin in pins if pin.name not in UNUSED_MODULES]


def unused_modules() -> list[str]:
    """With those of the tools, so that the bundle is the same whatever else is in ``.venv``."""
    wanted = {"tfrdesk", *(canonicalize_name(each.name) for each in app_distributions())}
    tools = [
        module
        for module, owners in metadata.packages_distributions().items()
        if wanted.isdisjoint(map(canonicalize_name, owners))
    ]
    return [*UNUSED_MODULES, *tools]


def without_unused(entries: list[Entry]) -> list[Entry]:
    def is_unused(place: str) -> bool:
        return any(fnmatchcase(Path(place).as_posix(), pattern) for pattern in _UNUSED_FILES)

    return [entry for entry in entries if not is_unused(entry[0])]
