import pyqtgraph as pg
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

from tests.gui.driving import action_named, click_cell, column_texts, show_table, type_keys
from tests.support import fertility_of
from tfrdesk.gui import theme, widgets
from tfrdesk.gui.grid import Grid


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
    ("name", "rows"), [("Estimates", 159), ("Hyperparameters", 2), ("Age-specific rates", 1113)]
)
def test_tables_can_be_shown_and_picked_from(qtbot, window, name, rows):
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
    table.selectAll()
    table.copy()
    assert QApplication.clipboard().text().splitlines()[1].startswith("01001\t'=1+1\t2020")


def test_a_range_is_copied_as_it_is_seen(table):
    table.sortByColumn(1, Qt.SortOrder.DescendingOrder)
    click_cell(table, 0, 0)
    corner = table.visualRect(table.rows.index(1, 1)).center()
    QTest.mouseClick(
        table.viewport(), Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier, corner
    )
    table.copy()
    assert QApplication.clipboard().text() == "13321\tWorth\n13319\tWilkinson\n"
    table.copy(with_headings=True)
    assert QApplication.clipboard().text().startswith("Code\tName\n13321")


def test_rows_are_filtered_by_their_numbers(table):
    table.search.setText("cl < 1.5")
    assert column_texts(table, "Name") == ["Clarke"]
    table.search.setText(">=2.2 <2.3")
    values = table.table["q50"].values
    assert table.count.text() == f"{((values >= 2.2) & (values < 2.3)).sum()} of 159"


def test_flagged_rows_are_tinted_explained_and_can_be_shown_alone(table):
    def roles():
        role = Qt.ItemDataRole
        return [table.rows.index(1, 1).data(it) for it in (role.BackgroundRole, role.ToolTipRole)]

    assert roles() == [None, ""]
    table.flagged_only.setChecked(True)
    assert column_texts(table, "Name") == ["Bulloch", "Clarke"]
    tint, tip = roles()
    assert tint.name() == theme.colours().tints[1]
    assert tip == widgets.tooltip(column_texts(table, "Flags")[1])


def test_names_stay_in_view_and_can_be_picked_while_the_rest_scrolls(window, table):
    names, across = table.findChild(Grid, "frozen"), table.horizontalScrollBar()
    assert not names.isVisible()
    click_cell(table, 150, table.rows.columnCount() - 1)
    assert names.isVisible()
    assert (names.columnAt(names.viewport().width() - 1), names.rowAt(0)) == (1, table.rowAt(0))
    scrolled, cell = across.value(), names.visualRect(table.rows.index(149, 1))
    QTest.mouseClick(names.viewport(), Qt.MouseButton.LeftButton, pos=cell.center())
    assert (window.document.selection.row, across.value()) == (149, scrolled)
    table.setCurrentIndex(table.rows.index(149, 3))
    assert table.visualRect(table.currentIndex()).left() >= names.viewport().width()
