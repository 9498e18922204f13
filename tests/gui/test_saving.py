from dataclasses import replace

import pytest

from tests.gui.driving import wait_for_files
from tests.project.tampering import FORMAT_1, with_a_damaged_run
from tests.support import fertility_of, load_project, open_project
from tfrdesk.gui import dialogs
from tfrdesk.running.run import new_run
from tfrdesk.running.settings import SamplerSettings


@pytest.fixture
def open_in_a_window(qtbot, new_window):
    def open_in_a_window(path):
        window = new_window()
        window.files.open(path)
        wait_for_files(qtbot, window)
        return window

    return open_in_a_window


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "shared.tfrproj"
    path.write_bytes(FORMAT_1.read_bytes())
    return path


def save(qtbot, window, user, description, *answers):
    window.document.apply(description=description)
    user.answers = list(answers)
    window.files.save()
    wait_for_files(qtbot, window)


def test_two_windows_never_overwrite_each_other_unasked(qtbot, open_in_a_window, user, path):
    first, second = open_in_a_window(path), open_in_a_window(path)
    assert ["another window" in text for text in user.told] == [True]
    save(qtbot, first, user, "Mine")
    save(qtbot, first, user, "Still mine")
    save(qtbot, second, user, "Theirs", None)
    copy = path.with_stem("copy")
    save(qtbot, second, user, "Theirs", "Save under another name…", copy)
    assert [load_project(each).description for each in (path, copy)] == ["Still mine", "Theirs"]


def test_a_file_that_changed_on_disk_is_replaced_if_the_user_says_so(
    qtbot, open_in_a_window, user, path
):
    window = open_in_a_window(path)
    path.write_text("From a synchronised folder")
    save(qtbot, window, user, "Mine", "Replace")
    assert load_project(path).description == "Mine"


def test_a_project_that_was_closed_is_no_longer_claimed(open_in_a_window, user, path):
    open_in_a_window(path).close_project()
    assert open_in_a_window(path).has_project
    assert not user.told


def test_a_damaged_run_is_told_of_and_its_file_is_kept_once(
    qtbot, open_in_a_window, user, tmp_path
):
    path = with_a_damaged_run(tmp_path)
    original = path.read_bytes()
    window = open_in_a_window(path)
    assert len(window.document.project.runs) == 2
    assert "“First” is damaged" in user.told[0]
    assert "kept as changed (damaged).tfrproj" in user.told[0]
    save(qtbot, window, user, "Once")
    save(qtbot, window, user, "Twice")
    assert [each.read_bytes() for each in tmp_path.glob("*damaged*")] == [original]
    assert not open_project(path).losses


def test_a_run_that_finishes_during_the_last_save_is_saved_too(
    qtbot, window, user, georgia, tmp_path
):
    window.document.apply(runs=())
    user.answers = ["Save", tmp_path / "a.tfrproj", "Save"]
    window.close()
    window.document.put_run(georgia.runs[0])
    qtbot.waitUntil(lambda: not window.isVisible())
    assert load_project(tmp_path / "a.tfrproj").runs[0].result


def test_closing_asks_about_active_runs_even_when_all_is_saved(window, monkeypatch, tmp_path):
    document, asked = window.document, []
    monkeypatch.setattr(dialogs, "ask", lambda _, *texts: asked.append(" ".join(texts)))
    spec = replace(fertility_of(document.project).spec, settings=SamplerSettings(draws=5000))
    document.put_run(new_run(document.project.runs, spec))
    assert not window.close()
    document.mark_saved(document.project, tmp_path / "a.tfrproj")
    assert not window.close()
    assert ["A run hasn't finished" in text for text in asked] == [True, True]
    assert ["Save the changes" in text for text in asked] == [True, False]
