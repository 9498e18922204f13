"""The real setup program around a small stand-in for the bundle, under Wine."""

import os
import shutil
import subprocess
import time
from pathlib import Path

import pytest

from installer.windows import setup_program
from tfrdesk.version import VERSION

pytestmark = pytest.mark.skipif(
    not (shutil.which("makensis") and shutil.which("wine")), reason="Needs NSIS and Wine"
)

# The release is 32-bit, which Wine runs only where the system has a second set of libraries.
TARGET = os.environ.get("TFRDESK_NSIS_TARGET", "amd64-unicode")
USER = "José da Conceição"
CLASSES = r"HKCU\Software\Classes"
APP_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\TFRDesk"


class Windows:
    def __init__(self, prefix):
        self.environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(prefix.parent),
            "LANG": "C.UTF-8",
            "USER": USER,
            "WINEPREFIX": str(prefix),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe=",  # No downloads, no menus.
        }
        self._prefix = prefix
        self.run("winecfg", "-v", "win10")
        self.home = prefix / "drive_c/users" / USER
        self.app = self.home / "AppData/Local/Programs/TFR Desk"
        self.shortcut = (
            self.home / "AppData/Roaming/Microsoft/Windows/Start Menu/Programs/TFR Desk.lnk"
        )

    def start(self, *words):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        return subprocess.Popen(["wine", *words], env=self.environment, **quiet)

    def run(self, *words):
        return self.start(*words).wait(timeout=300)

    def wait_until_idle(self):
        subprocess.run(["wineserver", "--wait"], env=self.environment, check=True, timeout=300)

    def uninstall(self):
        self.run(self.app / "Uninstall.exe", "/S")
        self.wait_until_idle()  # The uninstaller hands over to a copy of itself.

    def registry(self, key):
        """All that is under a key, as the text of a .reg file with its escapes undone."""
        export = self._prefix / "drive_c/export.reg"
        if self.run("reg", "export", key, r"C:\export.reg", "/y"):
            return ""
        return export.read_text("utf-16").replace("\\\\", "\\").replace('\\"', '"')


@pytest.fixture(scope="module")
def wine(tmp_path_factory):
    wine = Windows(tmp_path_factory.mktemp("wine") / "prefix")
    yield wine
    subprocess.run(["wineserver", "--kill"], env=wine.environment, check=False)
    shutil.rmtree(wine.environment["WINEPREFIX"], ignore_errors=True)  # It is large.


@pytest.fixture(scope="module")
def setups(tmp_path_factory):
    """Two releases, each with a library that the other lacks."""

    def build(release):
        bundle = tmp_path_factory.mktemp(release) / "bundle"
        (bundle / "_internal/library").mkdir(parents=True)
        (bundle / "_internal/library" / release).write_text(release)
        script, program = Path(__file__).with_name("stand_in.nsi"), bundle / "TFR Desk.exe"
        compiling = ["makensis", "-V2", f"-DTARGET={TARGET}", f"-DOUTPUT={program}", script]
        subprocess.run(compiling, check=True)
        shutil.copy(program, bundle / "tfrdesk.exe")
        return setup_program.build(bundle, bundle.parent, TARGET)

    return {release: build(release) for release in ("old", "new")}


@pytest.fixture
def windows(wine, setups):
    """With the old release installed."""
    shutil.rmtree(wine.app, ignore_errors=True)
    assert wine.run(setups["old"], "/S") == 0
    return wine


def libraries(windows):
    return [path.name for path in (windows.app / "_internal/library").iterdir()]


def test_the_release_build_compiles_and_asks_for_no_admin_rights(setups, tmp_path):
    setup = setup_program.build(setups["new"].with_name("bundle"), tmp_path)
    assert b'requestedExecutionLevel level="asInvoker"' in setup.read_bytes()


def test_it_installs_for_one_user_with_a_menu_entry_and_a_file_type(windows):
    program = rf"C:\users\{USER}\AppData\Local\Programs\TFR Desk\TFR Desk.exe"
    assert libraries(windows) == ["old"]
    assert b"TFR Desk.exe" in windows.shortcut.read_bytes()
    assert '@="TFRDesk.Project"' in windows.registry(rf"{CLASSES}\.tfrproj")
    assert f'"{program}" "%1"' in windows.registry(rf"{CLASSES}\TFRDesk.Project\shell\open\command")
    assert f'"DisplayVersion"="{VERSION}"' in windows.registry(APP_KEY)
    assert not windows.registry(APP_KEY.replace("HKCU", "HKLM"))


def test_an_upgrade_waits_for_the_app_to_close_then_leaves_no_old_library(windows, setups):
    (windows.app / "mine.tfrproj").write_text("mine")
    app, running = windows.start(windows.app / "TFR Desk.exe"), windows.app / "running"
    while not running.exists():
        assert app.poll() is None
        time.sleep(0.05)
    assert windows.run(setups["new"], "/S") != 0
    assert libraries(windows) == ["old"]

    running.unlink()
    app.wait(timeout=300)
    assert windows.run(setups["new"], "/S") == 0
    assert libraries(windows) == ["new"]
    assert (windows.app / "mine.tfrproj").read_text() == "mine"


def test_uninstalling_removes_all_but_the_users_own_files(windows):
    (windows.app / "mine.tfrproj").write_text("mine")
    cache = windows.home / "AppData/Local/tfrdesk/Cache"
    cache.mkdir(parents=True)
    windows.uninstall()
    assert [path.name for path in windows.app.iterdir()] == ["mine.tfrproj"]
    assert not cache.exists()
    assert not windows.shortcut.exists()
    for key in (APP_KEY, rf"{CLASSES}\.tfrproj", rf"{CLASSES}\TFRDesk.Project"):
        assert not windows.registry(key)
