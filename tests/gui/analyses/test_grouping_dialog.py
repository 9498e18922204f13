import multiprocessing

import pytest
from PySide6.QtCore import QLocale, Qt, QThread
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget

from tests.analyses.mortality.sheets import areas_of, lines, observed, sheet_of
from tests.analyses.mortality.test_grouping import squares
from tests.gui.driving import PATIENCE, click, click_cell, column_texts
from tfrdesk.analyses.mortality.inputs import areas
from tfrdesk.analyses.mortality.inputs.deaths import POPULATION
from tfrdesk.core import locations
from tfrdesk.gui.analyses.mortality import grouping_dialog
from tfrdesk.gui.analyses.mortality.grouping_dialog import GroupingDialog
from tfrdesk.gui.app import prepare_application
from tfrdesk.running.verdict import Level

NAMES = ("Ash", "<b>Elm</b>", "Oak", "Yew")
DEATHS = sheet_of(
    *(
        lines([name], sexes="b", id=f"1300{number}", population=people)
        for number, (name, people) in enumerate(zip(NAMES, (1000, 2000, 9000, 9000), strict=True))
    )
)
BOARD = squares(2, [f"1300{number}" for number in range(4)])


@pytest.fixture
def opened(qtbot, user, monkeypatch, tmp_path):
    monkeypatch.setattr(locations, "settings_file", lambda: tmp_path / "window.ini")
    QLocale.setDefault(QLocale("en_US"))
    prepare_application()
    qtbot.addWidget(parent := QWidget())

    def open_dialog(deaths=DEATHS, facts=areas.EMPTY_SHEET, boundaries=None):
        dialog = GroupingDialog(parent, deaths, facts, boundaries, 10_000)
        dialog.show()
        settle(qtbot, dialog)
        return dialog

    yield open_dialog
    assert not any(thread.isRunning() for thread in parent.findChildren(QThread))
    assert not multiprocessing.active_children()


def settle(qtbot, dialog):
    qtbot.waitUntil(lambda: not dialog.is_busy, timeout=PATIENCE)


def press(qtbot, dialog, button):
    click(button)
    settle(qtbot, dialog)


def delivered(qtbot, dialog):
    with qtbot.waitSignal(dialog.chosen) as signal:
        click(dialog.use_button)
    return signal.args


def test_accepting_all_gives_groups_that_reach_the_threshold(qtbot, opened):
    dialog = opened(boundaries=BOARD)
    assert column_texts(dialog.table, "Area") == list(NAMES[:2])
    assert column_texts(dialog.table, "Fewest people") == ["4,000", "8,000"]
    assert column_texts(dialog.table, "Large enough") == ["No", "No"]
    assert dialog.minimumSizeHint().width() <= 1280
    assert dialog.minimumSizeHint().height() <= 680
    press(qtbot, dialog, dialog.accept_all_button)
    assert column_texts(dialog.table, "Fewest together") == ["12,000", "12,000"]
    assert dialog.banner.level is Level.GOOD
    facts, boundaries, threshold = delivered(qtbot, dialog)
    assert (boundaries, threshold) == (BOARD, 10_000)
    assert observed(DEATHS, facts).populations.ids == ("13G01", "13002", "13003")


def test_one_area_is_accepted_changed_and_ungrouped(qtbot, opened):
    dialog = opened(facts=areas_of({"id": "13001", "neighbours": "13003"}))
    assert "No neighbour is known for Ash" in dialog.banner.text()
    click_cell(dialog.table, 1, 1)
    press(qtbot, dialog, dialog.accept_button)
    assert column_texts(dialog.table, "Grouped with") == ["", "Yew (13G01)"]
    QTest.keyClick(dialog.partner, Qt.Key.Key_Down)
    assert column_texts(dialog.table, "Large enough") == ["Yes", "Yes"]
    press(qtbot, dialog, dialog.ungroup_button)
    assert column_texts(dialog.table, "Grouped with") == ["", ""]


def test_the_threshold_decides_which_areas_are_listed(qtbot, opened):
    dialog = opened()
    assert "load boundaries or an adjacency table" in dialog.banner.text()
    assert not dialog.accept_all_button.isEnabled()
    for threshold, listed in ((100, 0), (50_000, 4), (5000, 1)):
        dialog.threshold.setValue(threshold)
        assert dialog.rows.rowCount() == listed
    QTest.keyClick(dialog.threshold, Qt.Key.Key_Return)
    assert dialog.isVisible()
    assert delivered(qtbot, dialog) == [areas.EMPTY_SHEET, None, 5000]


def test_files_are_loaded_and_a_wrong_one_changes_nothing(qtbot, opened, user, tmp_path):
    dialog = opened()

    def load(what, content):
        (tmp_path / "file.txt").write_text(content, "utf-8")
        user.answers.append(tmp_path / "file.txt")
        press(qtbot, dialog, dialog.load_buttons[what])
        return dialog.banner.text()

    assert "4 of 4 areas have an outline" in load(grouping_dialog.BOUNDARIES, BOARD.geojson)
    load(grouping_dialog.FIGURES, "id,density\n13000,5\n13001,90\n13002,6\n13003,80\n")
    assert column_texts(dialog.table, "Suggestion") == ["Oak", "Yew"]
    assert "density" in dialog.status.text()
    load(grouping_dialog.MATCHING, "id,group\n13002,Big\n13003,Big\n")
    assert "can't be used" in load(grouping_dialog.ADJACENCY, "a,b\n1,2\n")
    assert column_texts(dialog.table, "Grouped with") == ["", "", "Yew (Big)", "Oak (Big)"]


def test_a_sheet_without_its_population_says_where(opened):
    dialog = opened(DEATHS.with_cells({(5, POPULATION): ""}))
    assert "Row 6: There is no population" in dialog.banner.text()
    assert not dialog.use_button.isEnabled()


def test_closing_stops_the_reading(opened, user, tmp_path):
    dialog = opened()
    user.answers.append(tmp_path / "absent.csv")
    click(dialog.load_buttons[grouping_dialog.MATCHING])
    assert dialog.is_busy
    dialog.reject()
    assert not multiprocessing.active_children()
