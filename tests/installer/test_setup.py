import os
import re
import subprocess
import sys
import tomllib
import zipfile
from importlib import metadata

import pytest
from packaging.requirements import Requirement

from installer import bootstrap, system_packages

ROOT = bootstrap.ROOT
ABSENT = system_packages.Need("libabsent.so.1", "libabsent1", "absent", "absent")


def test_a_wheel_runs_outside_the_checkout_and_its_window_never_imports_pymc(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    code = """
import sys, tfrdesk
from tfrdesk.gui import app
from tfrdesk.analyses.samples import KANAMARI
application = app.prepare_application()
window = app.open_window(KANAMARI.path)
while not window.has_project:
    application.processEvents()
window.close()
tfrdesk.export(KANAMARI.path, "out.xlsx")
print(KANAMARI.path, {"pymc", "pytensor", "numba", "nutpie"} & set(sys.modules))
"""
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site"), "TFRDESK_HOME": str(tmp_path)}
    output = subprocess.check_output(
        [sys.executable, "-c", code], cwd=tmp_path, env=environment, text=True, timeout=120
    )
    sample = tmp_path.resolve() / "site/tfrdesk/sample_projects/kanamari_2010.tfrproj"
    assert output.strip() == f"{sample} set()"
    assert (tmp_path / "out.xlsx").exists()


def test_every_version_is_pinned_and_satisfies_the_project():
    for pins in (ROOT / "installer").glob("requirements*.txt"):
        assert all(
            re.match(r"[\w.-]+==[\w.]+( ;|$)", line) for line in pins.read_text().splitlines()
        )
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    for requirement in map(Requirement, project["dependencies"]):
        assert metadata.version(requirement.name) in requirement.specifier


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux can be without a display")
def test_run_without_a_display_says_so_and_writes_the_workbook(monkeypatch, tmp_path, capsys):
    for variable in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(variable, raising=False)
    monkeypatch.setattr(bootstrap.environment, "prepare", lambda: sys.executable)
    monkeypatch.chdir(tmp_path)
    assert bootstrap.run([]) == 0
    assert "no display" in capsys.readouterr().out
    assert zipfile.is_zipfile(tmp_path / "georgia_2010.xlsx")


@pytest.mark.skipif(sys.platform != "linux", reason="Other systems need no packages")
def test_without_rights_the_one_command_is_printed(monkeypatch):
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    monkeypatch.setattr(system_packages.shutil, "which", lambda name: name == "apt-get")
    present = system_packages.Need("libc.so.6", "libc6", "glibc", "glibc")
    with pytest.raises(
        SystemExit, match=r"sudo sh -c 'apt-get update && .*-recommends libabsent1'"
    ):
        system_packages.require([present, ABSENT])
