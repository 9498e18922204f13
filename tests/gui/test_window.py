from PySide6.QtWidgets import QAbstractItemView, QAbstractSpinBox, QComboBox, QHeaderView

from tests.gui.driving import wait_for_files
from tests.support import fertility_of, load_project
from tfrdesk.analyses.samples import KANAMARI
from tfrdesk.gui import theme


def edit(window):
    window.document.edit("", counts=fertility_of(window.document.project).counts.without_rows([0]))


def test_closing_with_unsaved_work_asks_and_can_save_first(qtbot, window, user, tmp_path):
    edit(window)
    user.answers = [None, "Save", None]
    assert not window.close()
    assert not window.close()
    user.answers = ["Save", tmp_path / "kept.tfrproj"]
    window.close()
    qtbot.waitUntil(lambda: not window.isVisible())
    assert len(fertility_of(load_project(tmp_path / "kept.tfrproj")).counts.rows) == 158


def test_a_failed_save_keeps_the_window_and_its_work(qtbot, window, user, tmp_path):
    edit(window)
    user.answers = ["Save", tmp_path / "no such folder" / "a.tfrproj"]
    window.close()
    wait_for_files(qtbot, window)
    assert "wasn't saved" in user.told[0]
    assert window.isVisible()
    assert window.isWindowModified()


def test_a_damaged_file_leaves_the_open_project_as_it_was(qtbot, window, user, georgia, tmp_path):
    (tmp_path / "bad.tfrproj").write_text("no zip")
    window.files.open(tmp_path / "bad.tfrproj")
    wait_for_files(qtbot, window)
    assert "damaged" in user.told[0]
    assert window.document.project == georgia
    assert window.workspace.isEnabled()


def test_a_sample_is_never_saved_over(qtbot, window, user):
    before = KANAMARI.path.read_bytes()
    window.files.open(KANAMARI.path)
    wait_for_files(qtbot, window)
    user.answers = [KANAMARI.path]
    window.files.save()
    assert "holds the samples" in user.told[0]
    assert KANAMARI.path.read_bytes() == before


def test_a_cancelled_export_writes_nothing(qtbot, window, user, tmp_path):
    user.answers = [tmp_path / "out" / "a.xlsx"]
    (tmp_path / "out").mkdir()
    window.exports.workbook()
    window.activity.cancel.click()
    wait_for_files(qtbot, window)
    assert not list((tmp_path / "out").iterdir())
    assert not user.told


def test_the_layout_and_the_theme_are_remembered(window, new_window, georgia):
    window.workspace.docks[2].close()
    window.choose_theme("Dark")
    dark = theme.colours()
    window.close()
    theme.apply_theme("Light")
    again = new_window()
    again.document.open(georgia, None)
    assert [dock.isVisible() for dock in again.workspace.docks] == [True, True, False]
    assert theme.colours() is dark


def test_the_window_fits_a_small_screen_and_its_controls_have_names(window):
    assert window.minimumSizeHint().width() <= 1280
    assert window.minimumSizeHint().height() <= 660
    for kind in (QAbstractSpinBox, QComboBox, QAbstractItemView):
        for control in window.workspace.findChildren(kind):
            is_part_of_another = isinstance(control, QHeaderView) or control.window() is not window
            assert control.accessibleName() or is_part_of_another, control
