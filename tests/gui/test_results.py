import pyqtgraph as pg
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QLabel

from tests.gui.driving import action_named, click_cell, column_texts, show_table, type_keys
from tests.support import fertility_of
from tfrdesk.analyses.fertility.analysis import FERTILITY


@pytest.fixture
def table(qtbot, window):
    return show_table(qtbot, window, window.workspace.results)


def test_sorting_is_by_value_and_searching_ignores_case(table):
    table.sortByColumn(3, Qt.SortOrder.DescendingOrder)
    names = column_texts(table, "Name")
    assert (names[0], names[-1]) == ("Chattahoochee", "Clarke")
    table.search.setFocus()
    type_keys("CHAT")
    assert column_texts(table, "Name") == ["Chattahoochee", "Chattooga", "Chatham"]


def test_one_selection_drives_every_view(window, table):
    table.search.setText("fulton")
    click_cell(table, 0, 1)
    workspace = window.workspace
    density = workspace.results.side.current
    assert density.title.text().startswith("Fulton: TFR 1.6")
    items = density.plot.plotItem.items
    marks = [item.toPlainText() for item in items if isinstance(item, pg.TextItem)]
    assert marks == ["10%", "25%", "50%", "75%", "90%", "iTFR 1.75"]
    assert workspace.chains.entry.currentText() == "Fulton"
    assert workspace.data.view.currentIndex().data() == "Fulton"


def test_the_selection_finds_its_county_after_rows_have_moved(qtbot, window):
    document = window.document
    document.edit("", counts=fertility_of(document.project).counts.without_rows([0, 1]))
    click_cell(window.workspace.data.view, 1, 1)
    show_table(qtbot, window, window.workspace.results)
    assert window.workspace.results.side.current.title.text().startswith("Baker:")
    assert "out of date: the counts have changed" in window.workspace.results.banner.text()


@pytest.mark.parametrize(
    ("name", "rows"), list(zip(FERTILITY.outputs.tables, [159, 2, 1113, 954, 159], strict=False))
)
def test_every_table_can_be_shown_and_picked_from(qtbot, window, name, rows):
    window.workspace.results.choice.setCurrentText(name)
    table = show_table(qtbot, window, window.workspace.results)
    assert table.rows.rowCount() == rows
    click_cell(table, rows - 1, 0)
    assert (
        window.document.selection.subject_in(window.document.selected_run)
        == table.table.subjects[-1]
    )
    assert table.currentIndex().row() == rows - 1


def test_the_user_chooses_the_percentiles(qtbot, window, table, user):
    user.answers = ["95, 5%", "5 lots"]
    action_named(window, "Percentiles…").trigger()
    action_named(window, "Percentiles…").trigger()
    show_table(qtbot, window, window.workspace.results)
    assert [column.title for column in table.rows.columns][3:7] == [
        "TFR (median)",
        "5%",
        "95%",
        "Mean",
    ]
    assert "“lots” is not a number" in user.told[0]


def test_diagnostics_give_the_verdict_before_the_numbers(qtbot, window):
    page = window.workspace.diagnostics
    assert show_table(qtbot, window, page).rows.rowCount() == 797
    assert "The run converged" in page.banner.text()
    assert "Do the chains agree? Yes." in [label.text() for label in page.findChildren(QLabel)]


def test_names_stay_text_in_labels_and_on_the_clipboard(qtbot, window, awkward_project):
    window.document.open(awkward_project, None)
    table = show_table(qtbot, window, window.workspace.results)
    click_cell(table, 1, 1)
    showing = [label for label in window.findChildren(QLabel) if "<b>São" in label.text()]
    assert {label.textFormat() for label in showing} == {Qt.TextFormat.PlainText}
    click_cell(table, 0, 1)
    table.copy()
    assert QApplication.clipboard().text().splitlines()[1].startswith("01001\t'=1+1\t2020")
