import shutil
from dataclasses import replace

import numpy as np
import pytest

from tests.gui.driving import PATIENCE, wait_for_files
from tests.support import fertility_of, load_project
from tfrdesk.core import locations
from tfrdesk.gui.commands import autosave
from tfrdesk.gui.commands.recovery import DELETE, RECOVER
from tfrdesk.project.file import save_project


@pytest.fixture(autouse=True)
def _without_delay(monkeypatch):
    monkeypatch.setattr(autosave, "_DELAY_MILLISECONDS", 10)


@pytest.fixture
def edit(qtbot):
    def edit(window, name="Edited"):
        document = window.document
        document.edit("", counts=fertility_of(document.project).counts.with_cells({(0, 1): name}))
        settle(qtbot, window)

    return edit


def settle(qtbot, window):
    wait_for_files(qtbot, window)
    qtbot.waitUntil(lambda: window.autosave.is_up_to_date, timeout=PATIENCE)


def kept(pattern="*"):
    return set(locations.recovery_folder().glob(f"*/{pattern}"))


def offered(qtbot, window, user, *answers):
    user.answers = list(answers)
    window.recovery.offer()
    settle(qtbot, window)
    return window


def test_edits_and_runs_come_back_and_save_to_their_own_file(
    qtbot, window, new_window, user, edit, georgia, tmp_path
):
    path, (run,) = tmp_path / "work.tfrproj", georgia.runs
    save_project(replace(georgia, runs=()), path)
    window.files.open(path)
    wait_for_files(qtbot, window)
    window.document.put_run(run)
    window.document.edit("", threshold=3.0)
    edit(window)
    window.shut_down()

    again = offered(qtbot, new_window(), user, RECOVER)
    recovered = again.document.project
    assert replace(recovered, runs=()) == replace(window.document.project, runs=())
    np.testing.assert_equal(recovered.runs[0].result.draws, run.result.draws)
    assert again.isWindowModified()
    assert len(kept("index.json")) == 1
    again.files.save()
    settle(qtbot, again)
    assert fertility_of(load_project(path)).counts.rows[0][1] == "Edited"
    assert not kept()


def test_an_edit_rewrites_only_its_own_sheet(qtbot, window, edit, georgia):
    edit(window)
    before = kept()
    window.document.put_run(replace(georgia.runs[0], name="Renamed"))
    edit(window, "Edited again")
    assert [path.name[:6] for path in kept() ^ before] == ["counts", "counts"]


def test_the_work_of_a_running_window_is_not_offered(window, new_window, user, edit):
    edit(window)
    before = kept()
    new_window().recovery.offer_on_request()
    assert "nothing to recover" in user.told[0]
    assert kept() == before


def test_declining_keeps_the_work_and_only_deleting_removes_it(
    qtbot, window, new_window, user, edit
):
    edit(window)
    window.shut_down()
    before = kept()
    offered(qtbot, new_window(), user, None).close()
    assert kept() == before
    offered(qtbot, new_window(), user, DELETE)
    assert not kept()


@pytest.mark.parametrize("leave", ["close", "close_project"])
def test_work_that_is_discarded_on_purpose_is_not_kept(qtbot, window, user, edit, leave):
    edit(window)
    assert kept()
    user.answers = ["Don't save"]
    getattr(window, leave)()
    settle(qtbot, window)
    assert not kept()


def test_a_damaged_run_in_the_snapshot_costs_only_itself(
    qtbot, window, new_window, user, edit, georgia
):
    edit(window)
    window.shut_down()
    kept(f"{georgia.runs[0].id}*").pop().write_text("garbled")
    project = offered(qtbot, new_window(), user, RECOVER).document.project
    assert (fertility_of(project).counts.rows[0][1], project.runs) == ("Edited", ())
    assert georgia.runs[0].name in user.told[0]


def test_a_failing_autosave_is_told_once_and_resumes(window, user, edit):
    shutil.rmtree(locations.recovery_folder())
    locations.recovery_folder().write_text("in the way")
    edit(window)
    edit(window, "Edited again")
    assert ["save it often" in text for text in user.told] == [True]
    locations.recovery_folder().unlink()
    edit(window, "And again")
    assert kept("index.json")
