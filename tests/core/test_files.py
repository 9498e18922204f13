import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from tfrdesk import cli
from tfrdesk.analyses.samples import GEORGIA, INDIA, KANAMARI
from tfrdesk.core import files
from tfrdesk.core.errors import FileError

only_posix = pytest.mark.skipif(sys.platform == "win32", reason="It uses POSIX's limits or modes.")


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "work.xlsx"
    path.write_bytes(b"old")
    return path


def write(path):
    with files.replacing(path) as file:
        file.write(b"new")


def contents(folder):
    return [each.read_bytes() for each in folder.iterdir()]


@only_posix
@pytest.mark.parametrize("suffix", [".tfrproj", ".xlsx", ".csv", ".html"])
def test_a_full_disk_leaves_the_old_file_and_nothing_else(tmp_path, suffix):
    path = tmp_path / f"work{suffix}"
    path.write_bytes(b"old")
    code = """
import resource, sys
from tfrdesk import cli
resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))
sys.exit(cli.main(sys.argv[1:]))
"""
    command = [sys.executable, "-B", "-c", code, "export", GEORGIA.path, "--out", path]
    outcome = subprocess.run(command, capture_output=True, text=True, check=False)
    assert outcome.returncode == 2
    assert "Make room on that disk" in outcome.stderr
    assert "Traceback" not in outcome.stderr
    assert contents(tmp_path) == [b"old"]


@only_posix
def test_a_read_only_folder_is_refused():
    # Nothing is read-only for root, and nobody else may enter root's tmp_path.
    user, nobody = os.geteuid(), 65534
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o555)
        os.seteuid(user or nobody)
        try:
            with pytest.raises(FileError, match="The folder is read-only"):
                write(folder / "work.tfrproj")
        finally:
            os.seteuid(user)
        assert contents(folder) == []


def test_a_read_only_file_is_not_replaced(old):
    old.chmod(0o444)
    with pytest.raises(FileError, match="it is read-only"):
        write(old)
    assert contents(old.parent) == [b"old"]


@pytest.mark.parametrize(
    ("lock", "program"), [("~$work.xlsx", "Excel"), (".~lock.work.xlsx#", "LibreOffice")]
)
def test_a_workbook_that_is_open_is_replaced_only_once_it_is_closed(old, lock, program):
    old.with_name(lock).touch()
    with pytest.raises(FileError, match=f"open in {program}"):
        write(old)
    old.with_name(lock).unlink()
    assert contents(old.parent) == [b"old"]
    write(old)
    assert contents(old.parent) == [b"new"]


@pytest.fixture
def held(monkeypatch):
    """Windows refuses to rename while ``is_held(target)``."""
    rename = Path.replace
    monkeypatch.setattr(files, "_SECONDS_BETWEEN_TRIES", (0, 0, 0))

    def hold(is_held):
        def as_on_windows(draft, target):
            if is_held(target):
                raise PermissionError(13, "The process cannot access the file")
            rename(draft, target)

        monkeypatch.setattr(Path, "replace", as_on_windows)

    return hold


def test_a_file_that_a_scanner_holds_for_a_moment_is_replaced(old, held):
    answers = iter([True, True, False])
    held(lambda target: next(answers))
    write(old)
    assert contents(old.parent) == [b"new"]


@pytest.mark.parametrize("is_held", [lambda target: "new" not in target.name, lambda target: True])
def test_a_file_that_stays_held_costs_neither_version(old, held, is_held):
    held(is_held)
    with pytest.raises(FileError, match=r"another program is using it.*Excel.*work \(new\).xlsx"):
        write(old)
    assert sorted(contents(old.parent)) == [b"new", b"old"]
    assert old.read_bytes() == b"old"


def test_a_virtual_drive_that_cannot_resolve_paths_still_serves(tmp_path, monkeypatch):
    def as_on_a_virtual_drive(*_, **__):
        raise OSError(22, "The volume does not contain a recognized file system")

    with monkeypatch.context() as patch:
        patch.setattr(Path, "resolve", as_on_a_virtual_drive)
        assert cli.main(["reproduction", str(INDIA.path), "--out", str(tmp_path / "a.csv")]) == 0
    assert "India" in (tmp_path / "a.csv").read_text()


def test_a_draft_that_may_be_in_use_is_left_and_an_old_one_is_removed(tmp_path):
    recent, old = (tmp_path / f".tfrdesk-00000000-999999999-0000000{i}.tmp" for i in (1, 2))
    recent.touch()
    old.touch()
    os.utime(old, (0, 0))
    with files.replacing(tmp_path / "slow"):
        write(tmp_path / "quick")
    assert {each.name for each in tmp_path.iterdir()} == {recent.name, "slow", "quick"}


def test_a_copy_never_takes_the_place_of_an_earlier_one(old):
    copies = [files.keep_copy(old, "kept").name for _ in range(2)]
    assert copies == ["work (kept).xlsx", "work (kept 2).xlsx"]


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(FileError, match=r"absent\.csv"), files.opened(tmp_path / "absent.csv"):
        pass


KILL_DURING_SAVES = """
import itertools, os, random, signal, sys, time
from dataclasses import replace
from pathlib import Path
from tests.support import open_project
from tfrdesk.project.file import save_project

project, path = open_project(Path(sys.argv[1])).project, Path(sys.argv[2])
started = time.monotonic()
save_project(replace(project, title="0"), path)
seconds, rng = time.monotonic() - started, random.Random(0)
for _ in range(100):
    before = int(open_project(path).project.title)
    if not (child := os.fork()):
        for version in itertools.count(before + 1):
            save_project(replace(project, title=str(version)), path)
    time.sleep(rng.uniform(0, 4 * seconds))
    os.kill(child, signal.SIGKILL)
    os.wait()
    found, _, losses = open_project(path)
    assert not losses and len(found.runs) == len(project.runs) and found.studies == project.studies
    print(int(found.title) - before, len(list(path.parent.glob(".*.tmp"))))
"""


@only_posix
def test_a_hundred_kills_during_saves_each_leave_a_whole_project(tmp_path):
    command = [sys.executable, "-c", KILL_DURING_SAVES, KANAMARI.path, tmp_path / "a.tfrproj"]
    lines = subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout.splitlines()
    saves, drafts = zip(*(map(int, line.split()) for line in lines), strict=True)
    assert len(saves) == 100
    assert min(saves) >= 0 < max(saves)
    assert max(drafts) == 1  # Some kills fell within a save, and their drafts didn't pile up.
