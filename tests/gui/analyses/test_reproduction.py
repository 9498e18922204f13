import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from tests.gui import driving
from tests.gui.driving import PATIENCE, click_cell, click_tool, column_texts, type_keys
from tests.support import load_project
from tfrdesk.analyses.fertility.analysis import FERTILITY
from tfrdesk.analyses.reproduction.analysis import REPRODUCTION
from tfrdesk.analyses.samples import INDIA


@pytest.fixture
def india(new_window):
    window = new_window()
    window.document.open(load_project(INDIA.path), None)
    return window


def results(qtbot, window):
    qtbot.waitUntil(lambda: not window.workspace.live_run.work.is_busy, timeout=PATIENCE)
    return driving.show_table(qtbot, window, window.workspace.results)


def test_the_indexes_follow_each_key_and_the_tables_each_entry(qtbot, india):
    data = india.workspace.data
    assert data.companion.values["afb"].text() == "22.8"
    click_cell(data.view, 0, 3)
    type_keys("200")
    assert data.companion.values["afb"].text() == "20.3"
    type_keys(Qt.Key.Key_Return)
    assert column_texts(results(qtbot, india), "Total fertility (TFR)") == ["3.480"]
    india.menus.undo.trigger()
    assert column_texts(results(qtbot, india), "Total fertility (TFR)") == ["2.896"]


def test_pasted_rates_per_1000_are_marked_until_the_unit_is_chosen(qtbot, window, user):
    click_tool(window, window.menus.analyses[REPRODUCTION])
    data = window.workspace.data
    click_cell(data.view, 0, 1)
    QApplication.clipboard().setText("India\t2003\t46.1\t214.4\t171.3\t90.6\t44.1\t18.5\t6.8")
    data.commands.paste()
    assert "per 1,000, choose that unit" in data.problem.text()
    window.run()
    qtbot.waitUntil(lambda: bool(user.told), timeout=PATIENCE)
    assert "Rate 15-19 of India" in user.told[0]
    panel = window.workspace.priors.panels["settings"]
    panel.controls["unit"].setCurrentIndex(1)
    assert not data.problem.isVisible()
    panel.ages.activated.emit(1)
    assert data.view.cells.columnCount() == 42
    assert column_texts(results(qtbot, window), "Childless at 50, per 1,000 (UPWNR)") == ["44.00"]


def test_undo_shows_the_analysis_that_it_changes(window):
    document = window.document
    document.edit_sheet("delete rows", document.sheet.without_rows([0]))
    window.menus.analyses[REPRODUCTION].trigger()
    window.menus.undo.trigger()
    assert window.menus.analyses[FERTILITY].isChecked()
    assert window.workspace.data.view.cells.row(0)[1] == "Appling"


def test_a_fertility_run_is_sent_here_and_every_view_shows_it(qtbot, window):
    click_tool(window, window.menus.send)
    qtbot.waitUntil(lambda: not window.queue.active_runs, timeout=PATIENCE)
    page, plots = window.workspace.results, window.workspace.plots
    sizes = []
    for name in REPRODUCTION.outputs.tables:
        page.choice.setCurrentText(name)
        sizes.append(results(qtbot, window).rows.rowCount() / 159)
    assert sizes == [1, 1, 19, 36, 35]
    assert "mostly reflect the prior" in page.banner.text()
    window.workspace.tabs.setCurrentWidget(plots)
    for name in REPRODUCTION.outputs.figures:
        plots.choose(name)
        qtbot.waitUntil(lambda: not plots.figure.work.is_busy, timeout=PATIENCE)
        assert bool(plots.figure.plot.figure.marks) == (name != "Over time")
    window.menus.analyses[FERTILITY].trigger()
    assert "TFR (median)" in [it.title for it in results(qtbot, window).table.columns]
