import subprocess
import sys
from types import SimpleNamespace

import pytest

from installer import environment
from installer.macos import disk_image


@pytest.mark.parametrize(
    ("installed", "chosen"), [({"-3.12", "-3.13"}, "-3.13"), ({"-3.11"}, "-3.11"), ((), "")]
)
def test_windows_with_too_new_a_python_takes_another_or_says_so(monkeypatch, installed, chosen):
    windows = SimpleNamespace(platform="win32", version_info=(3, 15, 0), exit=sys.exit)
    monkeypatch.setattr(environment, "sys", windows)
    monkeypatch.setattr(environment.shutil, "which", lambda name: name)
    monkeypatch.setattr(
        subprocess, "run", lambda words, **_: SimpleNamespace(returncode=words[1] not in installed)
    )
    if chosen:
        assert environment.other_python_if_needed() == ["py", chosen]
    else:
        with pytest.raises(SystemExit, match=r"needs Python 3\.11 to 3\.14"):
            environment.other_python_if_needed()


def test_a_busy_disk_image_is_tried_again(monkeypatch, tmp_path):
    statuses = [0, 1, 1, 0]  # ditto, then hdiutil.
    monkeypatch.setattr(
        subprocess, "run", lambda *_, **__: SimpleNamespace(returncode=statuses.pop(0))
    )
    monkeypatch.setattr(disk_image.time, "sleep", lambda seconds: None)
    assert disk_image.build(tmp_path / "TFR Desk.app", tmp_path).suffix == ".dmg"
    assert not statuses
