from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractItemView, QAbstractSpinBox, QCheckBox, QComboBox, QHeaderView

from tests.gui.driving import action_named, click, curves, wait_for_files
from tests.support import fertility_of, load_project
from tfrdesk.analyses.samples import KANAMARI
from tfrdesk.gui import theme
from tfrdesk.running.run import RunState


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
    window.workspace.docks[1].close()
    window.choose_theme("Dark")
    dark = theme.colours()
    window.close()
    theme.apply_theme("Light")
    again = new_window()
    again.document.open(georgia, None)
    assert [dock.isVisible() for dock in again.workspace.docks] == [True, False, False]
    assert theme.colours() is dark


def test_the_window_fits_a_small_screen_and_its_controls_have_names(window):
    assert window.minimumSizeHint().width() <= 1280
    assert window.minimumSizeHint().height() <= 660
    for kind in (QAbstractSpinBox, QComboBox, QAbstractItemView):
        for control in window.workspace.findChildren(kind):
            is_part_of_another = isinstance(control, QHeaderView) or control.window() is not window
            assert control.accessibleName() or is_part_of_another, control


def test_a_layout_saved_by_the_released_version_is_passed_over(window, new_window, georgia):
    runs = window.workspace.docks[1]
    window.workspace.addDockWidget(Qt.DockWidgetArea.BottomDockWidgetArea, runs)
    window.preferences.remember_layout("docks", window.workspace.saveState())
    (again := new_window()).document.open(georgia, None)
    space = again.workspace
    assert space.dockWidgetArea(space.docks[1]) == Qt.DockWidgetArea.RightDockWidgetArea


def test_chains_are_out_only_during_a_run_and_under_its_diagnostics(window):
    space, run = window.workspace, window.document.selected_run
    assert not space.chains.isVisible()
    window.document.put_run(replace(run, state=RunState.RUNNING, result=None))
    assert space.chains.isVisible()
    window.document.put_run(run)
    assert not space.chains.isVisible()
    space.tabs.setCurrentWidget(space.diagnostics)
    assert space.chains.isVisible()
    space.tabs.setCurrentWidget(space.plots)
    assert not space.chains.isVisible()


def test_a_very_short_chain_is_within_view(window):
    view = window.workspace.chains
    window.workspace.tabs.setCurrentWidget(window.workspace.diagnostics)
    view.chains = [np.linspace(2, 3, 20)]
    view.trace.refresh()
    low, high = view.trace.viewRange()[1]
    assert 1.9 < low < curves(view.trace)[0][1].min() < 3 < high < 3.1


def test_the_side_can_give_up_its_room(qtbot, window):
    toggle = action_named(window, "Show or hide the settings and runs")
    toggle.trigger()
    qtbot.waitUntil(lambda: window.workspace.tabs.width() == window.width())
    toggle.trigger()
    assert window.workspace.priors.isVisible()


def test_advanced_panels_start_folded(window):
    sidebar = window.workspace.priors
    assert [field for field, panel in sidebar.panels.items() if panel.isVisible()] == ["model"]
    sidebar.open("pooling")
    assert sidebar.panels["pooling"].isVisible()
    click(sidebar.advanced)
    assert [field for field, panel in sidebar.panels.items() if panel.isVisible()] == ["model"]


@pytest.mark.parametrize("name", ["Dark", "Light"])
def test_an_empty_tick_box_stands_out(window, name):
    window.choose_theme(name)
    image = QCheckBox(window).grab().toImage()
    row = [QColor(image.pixel(x, image.height() // 2)).lightness() for x in range(image.width())]
    assert max(row) - min(row) > 100


def test_a_folder_that_cant_be_reached_is_passed_over(window, monkeypatch, tmp_path):
    usual, is_dir = window.preferences.folder, Path.is_dir
    window.preferences.folder = tmp_path
    assert window.preferences.folder == tmp_path

    def host_is_down(path):
        if path == tmp_path:
            raise OSError(112, "Host is down")
        return is_dir(path)

    monkeypatch.setattr(Path, "is_dir", host_is_down)
    assert window.preferences.folder == usual
