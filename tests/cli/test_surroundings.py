import subprocess
import sys
from dataclasses import replace

from tests.support import load_project
from tfrdesk import cli
from tfrdesk.analyses.fertility import api
from tfrdesk.analyses.samples import KANAMARI
from tfrdesk.project.file import save_project


def test_a_project_that_changed_during_the_run_is_kept_beside_the_new_one(
    tmp_path, monkeypatch, caplog
):
    path = tmp_path / "a.tfrproj"
    save_project(project := replace(load_project(KANAMARI.path), runs=()), path)
    words = ["estimate", str(path), "--method", "exact", "--out", str(path)]
    assert cli.main(words) == cli.main(words) == 0
    assert list(tmp_path.iterdir()) == [path]

    monkeypatch.setattr(
        api, "check_memory", lambda *_: save_project(replace(project, title="Theirs"), path)
    )
    assert cli.main(words) == 0
    assert len(load_project(path).runs) == 3
    assert load_project(tmp_path / "a (changed meanwhile).tfrproj").title == "Theirs"
    assert "changed while this ran" in caplog.text


def test_a_pipe_that_its_reader_closed_is_no_error_on_windows():
    code = """
import errno, sys
from tfrdesk import cli
from tfrdesk.analyses.reproduction import command
def as_on_windows(words):
    sys.platform = "win32"
    raise OSError(errno.EINVAL, "Invalid argument")
command.main = as_on_windows
sys.exit(cli.main(["reproduction"]))
"""
    outcome = subprocess.run([sys.executable, "-c", code], capture_output=True, check=False)
    assert (outcome.returncode, outcome.stderr) == (0, b"")
