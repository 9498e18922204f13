"""Gathers the licences of all that the bundle carries."""

import platform
import re
import shutil
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from installer.environment import ROOT
from installer.linux import libraries
from tfrdesk.version import APP_NAME, VERSION

_LICENCE_FILE = re.compile(r"(^|/)[^/]*(licen[cs]e|copying|notice)", re.IGNORECASE)
# Qt's wheels hold no text of their open licence. The LGPL builds on the GPL.
_STANDARD_TEXTS = dict.fromkeys(("pyside6_essentials", "shiboken6"), ("LGPL-3.0", "GPL-3.0"))
_PREFACE = f"""\
{APP_NAME} carries the software listed below. The folder of the same name holds its licence.

Qt and Qt for Python (PySide6, Shiboken6) are used unchanged, under version 3 of the GNU Lesser
General Public License. They are separate files in this installation, which you may replace.
The Qt Company publishes their source code, with the notices of the code that Qt includes, at
https://download.qt.io/official_releases/

"""


class Component(NamedTuple):
    name: str
    version: str
    texts: list[Path]


def write(sources: Iterable[str], folder: Path) -> None:
    """Fill ``folder`` with the licences of whatever these files came from."""
    carried = {Path(source) for source in sources if source}
    components = [Component(APP_NAME, VERSION, [ROOT / "LICENSE"]), _python(), *_wheels(carried)]
    if sys.platform == "linux":
        packages = libraries.packages_of(filter(libraries.is_from_the_system, carried))
        components += [
            Component(name, version, [Path("/usr/share/doc", name, "copyright")])
            for name, version in packages.items()
        ]
    shutil.rmtree(folder, ignore_errors=True)
    for component in components:
        _copy_texts(component, folder / component.name)
    listing = sorted((f"{each.name} {each.version}\n" for each in components), key=str.lower)
    (folder / "README.txt").write_text(_PREFACE + "".join(listing), "utf-8")


def _python() -> Component:
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    texts = [text for place in places for text in place.glob("LICENSE.txt")]
    return Component("Python", platform.python_version(), texts)


def _wheels(carried: set[Path]) -> Iterable[Component]:
    for wheel in metadata.distributions():
        files = {file.as_posix(): Path(str(file.locate())) for file in wheel.files or []}
        code = (path for name, path in files.items() if ".dist-info/" not in name)
        if not carried.isdisjoint(code):
            texts = [
                path
                for name, path in files.items()
                if _LICENCE_FILE.search(name) and path.suffix not in (".py", ".pyc")
            ]
            yield Component(wheel.name, wheel.version, texts + _standard_texts(wheel.name))


def _standard_texts(wheel: str) -> list[Path]:
    return [
        Path(str(metadata.distribution("spdx").locate_file(f"spdx/data/{name}.txt")))
        for name in _STANDARD_TEXTS.get(wheel.lower(), ())
    ]


def _copy_texts(component: Component, folder: Path) -> None:
    if not component.texts:
        sys.exit(f"{component.name} comes with no licence text. Name one in {__file__}.")
    folder.mkdir(parents=True)
    for number, text in enumerate(component.texts, 1):
        # Numbered, since a library's own licence and those of its parts often share a name.
        name = f"{number} {text.name.removesuffix('.txt')}.txt"
        shutil.copyfile(text, folder / name)
