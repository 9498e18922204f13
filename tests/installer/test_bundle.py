import plistlib
import re
import shutil
import subprocess
import sys

import grimp
import numpy
import pytest
from PySide6.QtGui import QImageReader

from installer import icons, package
from installer.bundle import licences, pruning
from installer.environment import ROOT
from installer.macos import application
from tfrdesk.analyses.fertility.run import engine


def test_the_app_imports_nothing_that_is_pruned():
    imports = grimp.build_graph("tfrdesk", include_external_packages=True, cache_dir=None)
    assert imports.modules.isdisjoint(pruning.unused_modules())
    # The graph names only top-level packages.
    code = "".join(path.read_text("utf-8") for path in (ROOT / "tfrdesk").rglob("*.py"))
    assert not [name for name in pruning.UNUSED_MODULES if "." in name and name in code]


def test_the_development_tools_stay_out_of_the_bundle():
    assert {"mypy", "pytest", "hypothesis"} <= set(pruning.unused_modules())


def test_a_frozen_app_in_another_place_finds_the_compiled_model(tmp_path):
    engine.fertility_model()
    for folder in ("tfrdesk", "resources"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    code = """
import sys
from tfrdesk.analyses.fertility.run import engine
sys.frozen = True
engine.fertility_model()
print(engine.__file__, "pymc" in sys.modules)
"""
    output = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    copy = tmp_path.resolve() / "tfrdesk/analyses/fertility/run/engine.py"
    assert output.strip() == f"{copy} False"


def test_the_licences_are_those_of_what_is_carried(tmp_path):
    licences.write([numpy.__file__], tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {
        "README.txt",
        "TFR Desk",
        "Python",
        "numpy",
    }
    assert f"numpy {numpy.__version__}" in (tmp_path / "README.txt").read_text("utf-8")
    assert any(b"NumPy Developers" in text.read_bytes() for text in (tmp_path / "numpy").iterdir())


def test_a_library_without_a_licence_text_stops_the_build(monkeypatch, tmp_path):
    monkeypatch.setattr(licences, "_LICENCE_FILE", re.compile("no such file"))
    with pytest.raises(SystemExit, match="numpy comes with no licence text"):
        licences.write([numpy.__file__], tmp_path)


@pytest.mark.parametrize(
    ("write", "name", "sizes"),
    [
        (icons.write_ico, "a.ico", {16, 24, 32, 48, 64, 256}),
        (icons.write_icns, "a.icns", {32, 64, 128, 256, 512, 1024}),
    ],
)
def test_an_icon_holds_the_drawing_at_every_size(qapp, tmp_path, write, name, sizes):
    reader, found = QImageReader(str(write(tmp_path / name))), set()
    for number in range(reader.imageCount()):
        reader.jumpToImage(number)
        image = reader.read()
        assert image.pixelColor(image.width() // 5, image.height() // 5).name() == "#0b5c91"
        found.add(image.width())
    assert found == sizes


def test_finder_is_told_that_the_app_opens_projects():
    properties = plistlib.loads(plistlib.dumps(application.PROPERTIES))
    (declared,) = properties["UTExportedTypeDeclarations"]
    (opened,) = properties["CFBundleDocumentTypes"]
    assert declared["UTTypeTagSpecification"]["public.filename-extension"] == ["tfrproj"]
    assert opened["LSItemContentTypes"] == [declared["UTTypeIdentifier"]]


def test_a_download_that_is_too_large_stops_the_build(tmp_path):
    with (tmp_path / "large.deb").open("wb") as file:
        file.truncate(251_000_000)
    with pytest.raises(SystemExit, match="251 MB, and the limit is 250"):
        package.check_size(tmp_path / "large.deb")
