import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.gui.driving import click_cell, click_tool, type_keys, wait_for_files
from tests.support import fertility_of, load_project
from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.core.sheet import NAME, YEAR
from tfrdesk.gui.editor import find_bar

Key = Qt.Key


@pytest.fixture
def view(window):
    return window.workspace.data.view


@pytest.fixture
def commands(window):
    return window.workspace.data.commands


def names(window, count):
    return [row[NAME] for row in rows(window)[:count]]


def cursor(view):
    return view.currentIndex().row(), view.currentIndex().column()


def rows(window):
    return fertility_of(window.document.project).counts.rows


def paste(view, row, column, text):
    view.go_to(row, column)
    view.setFocus()
    QApplication.clipboard().setText(text)
    QTest.keySequence(view, QKeySequence.StandardKey.Paste)


def test_typing_moves_on_as_in_excel_and_can_be_undone(window, view, georgia):
    click_cell(view, 0, counts.CHILDREN)
    type_keys("1,958", Key.Key_Return, "700", Key.Key_Tab, "300", Key.Key_Return)
    assert (rows(window)[0][3], *rows(window)[1][3:5]) == ("1958", "700", "300")
    assert view.cells.index(0, view.cells.derived_column).data() == "3.50"
    assert window.isWindowModified()
    for _ in range(3):
        window.menus.undo.trigger()
    assert window.document.project == georgia
    assert not window.isWindowModified()


def test_a_wrong_cell_is_kept_marked_and_explained(qtbot, window, view, user):
    click_cell(view, 4, counts.Q5)
    type_keys("<b>8", Key.Key_Return)
    cell = view.cells.index(4, counts.Q5)
    assert cell.data() == "<b>8"
    assert cell.data(Qt.ItemDataRole.BackgroundRole) is not None
    assert "“&lt;b&gt;8” is not a number" in cell.data(Qt.ItemDataRole.ToolTipRole)
    user.answers = ["Put it right"]
    window.run()
    qtbot.waitUntil(lambda: not user.answers)
    assert view.currentIndex() == cell
    assert window.workspace.data.problem.text() == "“<b>8” is not a number."
    assert len(window.document.project.runs) == 1
    user.answers = ["Leave it out and run"]
    window.run()
    qtbot.waitUntil(lambda: len(window.document.project.runs) == 2)
    assert len(window.document.project.runs[1].spec.populations) == 158


def test_a_paste_grows_the_table_in_one_step(window, view):
    block = "".join(f"00{i}\tArea {i}\t2020\t1,30{i}\t2.5\r\n" for i in range(60))
    paste(view, 159, 0, block)
    assert len(rows(window)) == 219
    assert rows(window)[160][:5] == ("001", "Area 1", "2020", "1301", "2.5")
    window.menus.undo.trigger()
    assert len(rows(window)) == 159


def test_a_paste_that_would_lose_cells_is_refused(window, view, user, georgia):
    paste(view, 0, counts.Q5, "1\t2\t3\t4\t5\t6\t7")
    assert "don't fit" in user.told[0]
    assert window.document.project == georgia


@pytest.mark.parametrize("locale", ["en_US", "de_DE"])
def test_copied_cells_paste_back_unchanged_in_any_locale(window, view, commands, locale):
    window.document.edit(
        "", counts=fertility_of(window.document.project).counts.with_cells({(0, 3): "1.306"})
    )
    QLocale.setDefault(QLocale(locale))
    view.go_to(0, counts.CHILDREN)
    commands.copy()
    paste(view, 1, counts.CHILDREN, QApplication.clipboard().text())
    assert rows(window)[1][counts.CHILDREN] == "1.306"
    view.selectRow(0)
    commands.copy()
    paste(view, 2, 0, QApplication.clipboard().text())
    assert rows(window)[2] == rows(window)[0]


def test_rows_are_inserted_cleared_and_deleted(window, view, commands):
    view.go_to(1, NAME)
    commands.insert_rows()
    assert [row[NAME] for row in rows(window)[:3]] == ["Appling", "", "Atkinson"]
    commands.delete_rows()
    view.setFocus()
    type_keys(Key.Key_Delete)
    assert [row[NAME] for row in rows(window)[:3]] == ["Appling", "", "Bacon"]


def test_save_takes_in_a_half_typed_cell(qtbot, window, view, user, tmp_path):
    click_cell(view, 0, counts.CHILDREN)
    type_keys("999")
    user.answers = [tmp_path / "a.tfrproj"]
    click_tool(window, window.menus.save)
    wait_for_files(qtbot, window)
    assert (
        fertility_of(load_project(tmp_path / "a.tfrproj")).counts.rows[0][counts.CHILDREN] == "999"
    )


def test_enter_after_tabs_returns_to_the_first_column_and_arrows_end_typing(window, view):
    view.setFocus()
    view.go_to(159, NAME)
    type_keys("New", Key.Key_Tab, "2020", Key.Key_Tab, "5", Key.Key_Return)
    assert cursor(view) == (160, NAME)
    type_keys("Next", Key.Key_Right, "2021", Key.Key_Up)
    assert cursor(view) == (159, YEAR)
    type_keys(Key.Key_F2, Key.Key_End, Key.Key_Left, "x", Key.Key_Return)
    type_keys("never", Key.Key_Escape)
    assert [row[1:4] for row in rows(window)[159:]] == [("New", "202x0", "5"), ("Next", "2021", "")]


def test_control_arrows_jump_to_the_edges_of_the_data(view):
    view.setFocus()
    view.go_to(0, NAME)
    stops = []
    for key in (Key.Key_Down, Key.Key_Right, Key.Key_Right, Key.Key_Up):
        QTest.keyClick(view, key, Qt.KeyboardModifier.ControlModifier)
        stops.append(cursor(view))
    assert stops[:3] == [(158, NAME), (158, counts.Q5), (158, counts.REGISTERED_TFR)]


@pytest.mark.parametrize(
    ("text", "column", "expected"),
    [
        (
            "Kids\tGirls\n1.306\t2,5\n7\n\n",
            3,
            [("Appling", "1306", "2.5"), ("Atkinson", "7", "314")],
        ),
        (
            'women_15_19\tName\n1 306\t"A\nB"\n',
            7,
            [("A B", "1306", "1306"), ("Atkinson", "708", "314")],
        ),
        ("Suppressed\n12\n", 3, [("Appling", "Suppressed", "563"), ("Atkinson", "12", "314")]),
    ],
    ids=["foreign headings, ragged, decimal commas", "our headings", "a word is no heading"],
)
def test_blocks_from_a_spreadsheet_land_in_the_right_cells(window, view, text, column, expected):
    paste(view, 0, column, text)
    assert [(row[1], row[3], row[4]) for row in rows(window)[:2]] == expected


def test_a_large_paste_is_worked_out_in_the_background(qtbot, window, view):
    paste(view, 159, 0, "".join(f"{i}\tArea\t2020" + "\t100" * 8 + "\n" for i in range(5000)))
    assert not window.workspace.isEnabled()
    wait_for_files(qtbot, window)
    assert len(rows(window)) == 5159
    assert view.hasFocus()


def test_fill_down_duplicate_and_sort_are_each_one_step(window, view, commands, georgia):
    view.select_block(0, counts.Q5, 2, counts.Q5)
    commands.fill_down()
    assert [row[counts.Q5] for row in rows(window)[:4]] == ["0.010571"] * 3 + ["0.008733"]
    commands.duplicate_rows()
    assert names(window, 7)[2:] == ["Bacon", "Appling", "Atkinson", "Bacon", "Baker"]
    view.go_to(0, counts.CHILDREN)
    commands.sort(descending=True)
    assert sorted(rows(window), key=lambda row: -int(row[3])) == list(rows(window))
    for _ in range(3):
        window.menus.undo.trigger()
    assert window.document.project == georgia


def test_rows_are_summed_into_a_new_area(window, view, commands):
    view.select_block(0, 0, 1, 0)
    commands.sum_rows()
    assert rows(window)[2][1:5] == ("Sum of Appling and Atkinson", "2010", "2014", "877")
    assert float(rows(window)[2][counts.Q5]) == pytest.approx(
        (1306 * 0.010571 + 708 * 0.008733) / 2014, rel=1e-3
    )


def test_a_row_that_is_left_out_stays_but_is_not_run(window, view, commands):
    view.select_block(0, 0, 1, 0)
    commands.toggle_rows()
    assert fertility_of(window.document.project).spec.populations.names[0] == "Bacon"
    view.setFocus()
    view.go_to(1, counts.USE)
    type_keys(Key.Key_Space)
    assert fertility_of(window.document.project).spec.populations.names[0] == "Atkinson"
    assert len(rows(window)) == 159


def test_a_long_sheet_is_searched_in_the_background(window, view, monkeypatch, qtbot):
    monkeypatch.setattr(find_bar, "ROWS_SEARCHED_AT_ONCE", 10)
    window.workspace.start_finding()
    type_keys("fult", Key.Key_Return)
    qtbot.waitUntil(lambda: view.currentIndex().data() == "Fulton")
    assert window.workspace.data.find_bar.outcome.text() == ""


def test_find_wraps_round_and_the_side_view_warns_of_a_college(window, view):
    page = window.workspace.data
    page.companion.tabs.setCurrentWidget(page.companion.age_structure)
    window.workspace.start_finding()
    type_keys("CLA", Key.Key_Return)
    assert page.companion.age_structure.title.text() == "Clarke"
    assert "aged 20-24 far outnumber" in page.problem.text()
    type_keys(Key.Key_Return, Key.Key_Return, Key.Key_Return)
    assert view.currentIndex().data() == "Clarke"
    type_keys("zzz", Key.Key_Return)
    assert page.find_bar.outcome.text() == "Not found"
