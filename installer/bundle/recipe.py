"""What PyInstaller is to collect, and the programs that it is to make of it."""

import shutil
import sys
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.building.osx import BUNDLE
from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

from installer import icons
from installer.bundle import licences, models, pruning
from installer.environment import ROOT
from installer.linux import libraries
from installer.macos import application
from installer.product import COMMAND
from tfrdesk.analyses.samples import SAMPLES
from tfrdesk.version import APP_NAME, VERSION

_READ_THEIR_OWN_SOURCE = ("tfrdesk", "pymc", "pytensor")
_READ_THEIR_OWN_DATA = ("arviz", "arviz_base", "arviz_plots", "pytensor")
_LOADED_UNSEEN = ("tfrdesk", "pytensor.link.numba", "pyreadstat", "narwhals.stable")
"""A worker's functions are named in strings, PyTensor loads its back ends by name, and pyreadstat
imports from native code."""


def build(work: Path) -> None:
    shutil.rmtree(work / "home", ignore_errors=True)
    with models.compiling(work / "home") as compiled:
        found = _analyse()
    binaries = pruning.without_unused(found.binaries)
    data = pruning.without_unused(found.datas)
    if sys.platform == "linux":
        binaries = libraries.without_the_systems_own(binaries)
    sources = [source for _, source, _ in (*found.scripts, *found.pure, *binaries, *data)]
    licences.write(sources, work / "licences")
    data += _every_file(work / "licences")
    data += [(f"tfrdesk/compiled/{it.parent.name}/{it.name}", str(it), "DATA") for it in compiled]
    # This hook would have Matplotlib list the fonts anew, in a new folder, at every launch.
    scripts = [script for script in found.scripts if script[0] != "pyi_rth_mplconfig"]
    folder = COLLECT(*_programs(PYZ(found.pure), scripts, work), binaries, data, name=COMMAND)
    if sys.platform == "darwin":
        BUNDLE(
            folder,
            name=f"{APP_NAME}.app",
            icon=str(icons.write_icns(work / f"{COMMAND}.icns")),
            bundle_identifier=application.IDENTIFIER,
            version=VERSION,
            info_plist=application.PROPERTIES,
        )


def _analyse() -> Any:
    data = [(str(ROOT / folder), f"tfrdesk/{folder}") for folder in ("resources", "docs")]
    data += [(str(sample.path), "tfrdesk/sample_projects") for sample in SAMPLES]
    for package in filter(find_spec, _READ_THEIR_OWN_DATA):  # ArviZ 1 is in several parts.
        data += collect_data_files(package)
    for distribution in pruning.app_distributions():  # Many look up their own versions.
        data += copy_metadata(distribution.name)
    return Analysis(
        [str(Path(__file__).with_name("launcher.py"))],
        pathex=[str(ROOT)],
        datas=data,
        hiddenimports=[name for each in _LOADED_UNSEEN for name in collect_submodules(each)],
        excludes=pruning.unused_modules(),
        module_collection_mode=dict.fromkeys(_READ_THEIR_OWN_SOURCE, "pyz+py"),
        hooksconfig={"matplotlib": {"backends": "Agg"}},
    )


def _programs(modules: Any, scripts: list[pruning.Entry], work: Path) -> list[Any]:
    def program(name: str, **options: Any) -> Any:
        return EXE(modules, scripts, name=name, exclude_binaries=True, upx=False, **options)

    if sys.platform == "win32":
        # Here a program either always has a console or never has. A child process runs the same
        # program as its parent, so the window's sampler has none.
        icon = str(icons.write_ico(work / f"{COMMAND}.ico"))
        return [program(APP_NAME, console=False, icon=icon), program(COMMAND, icon=icon)]
    return [program(COMMAND, console=sys.platform != "darwin")]


def _every_file(folder: Path) -> list[pruning.Entry]:
    files = (path for path in folder.rglob("*") if path.is_file())
    return [(str(path.relative_to(folder.parent)), str(path), "DATA") for path in files]
