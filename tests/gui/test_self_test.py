import os
import subprocess
import sys

import openpyxl
import pytest

import tfrdesk
from tfrdesk.analyses.samples import GEORGIA
from tfrdesk.gui.self_test import check_workbook


def self_test(folder, sabotage=""):
    code = f"""
import sys
from pathlib import Path
from tfrdesk import cli
from tfrdesk.core import locations
locations.settings_file = lambda: Path("the user's own.ini")
{sabotage}
sys.exit(cli.main(["--self-test"]))
"""
    environment = os.environ | {"TMPDIR": str(folder), "PYTHONUTF8": "1"}
    return subprocess.run(
        [sys.executable, "-c", code],
        cwd=folder,
        env=environment,
        capture_output=True,
        encoding="utf-8",
        timeout=600,
        check=False,
    )


def test_it_samples_passes_and_keeps_off_the_users_settings(tmp_path):
    outcome = self_test(tmp_path)
    assert outcome.returncode == 0, outcome.stdout + outcome.stderr
    assert "Sampling" in outcome.stdout
    assert not [*tmp_path.glob("*.ini"), *tmp_path.glob("tfrdesk-*")]


@pytest.mark.parametrize(
    ("sabotage", "reason"),
    [
        ("locations.SAMPLE_PROJECTS = Path('lost')", "georgia_2010.tfrproj wasn't opened"),
        ("from tfrdesk.running.process import Sampler; del Sampler.sample", "gave no result"),
        ("from tfrdesk.gui.queue.runner import RunQueue; del RunQueue.add", "AttributeError"),
    ],
    ids=["a dialog", "a failed run", "an exception in the window"],
)
def test_it_fails_with_the_reason_instead_of_waiting(tmp_path, sabotage, reason):
    outcome = self_test(tmp_path, sabotage)
    assert outcome.returncode == 1
    assert reason in outcome.stdout


def test_wrong_values_are_noticed(tmp_path):
    path = tmp_path / "georgia.xlsx"
    tfrdesk.export(GEORGIA.path, path)
    workbook = openpyxl.load_workbook(path)
    clarke = next(row for row in workbook["Estimates"].rows if row[1].value == "Clarke")
    clarke[3].value = 1.46
    workbook["Estimates"].delete_rows(2)
    workbook.save(path)
    wrong = [finding for finding, is_good in check_workbook(path).items() if not is_good]
    assert wrong == ["158 counties", "Clarke, TFR (median): 1.460 (published: 1.42)"]
