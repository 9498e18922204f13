import pytest
from PySide6.QtCore import QEvent, QLocale, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTableView

from tests.gui.driving import PATIENCE, click_cell, click_tool, type_keys, wait_for_files
from tests.support import fertility_of, load_project
from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.core.form import FLAGS, SUM, USE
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


@pytest.mark.parametrize(
    ("text", "lands"),
    [
        ("source\t7", "“7” would land in “Sum of others”"),
        ("source\tyes", "“yes” would land in “Sum of others”"),
        ("source\t\t7\t", "“7” would land in “Flags”"),
        ("source\t\t\t\t\t7", "“7” would land off the sheet"),
    ],
)
def test_a_paste_that_is_too_wide_is_refused(window, view, user, georgia, text, lands):
    paste(view, 0, len(counts.FIELDS) + SUM - 1, text)
    assert lands in user.told[0]
    assert window.document.project == georgia


def test_the_last_columns_take_what_is_pasted_straight_into_them(window, view):
    paste(view, 0, len(counts.FIELDS) + SUM, "TRUE\tA prison\tno\n")
    assert rows(window)[0][SUM:] == ("yes", "A prison", "no")


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_blanks_in_one_pasted_column_clear_their_cells(window, view, end):
    untouched = rows(window)[5][counts.Q5]
    paste(view, 0, counts.Q5, end.join(["", "0.01", "", "0.02", "", ""]))
    assert [row[counts.Q5] for row in rows(window)[:6]] == ["", "0.01", "", "0.02", "", untouched]
    paste(view, 1, counts.Q5, end)
    assert rows(window)[1][counts.Q5] == ""


@pytest.mark.parametrize(
    ("text", "answers", "expected"),
    [
        ("15.000\n2.500", ["Thousands: 15000"], ["15000", "2500"]),
        ("15.000\n2.500", ["A decimal: 15"], ["15.000", "2.500"]),
        ("15.000\n2.500", [None], ["1306", "708"]),
        ("15.000\n1.250.000", [], ["15000", "1250000"]),
        ("15.000\n2.5", [], ["15.000", "2.5"]),
        ("15.000\n870\n1.100\n1.200\n1.300\n1.400", [], ["15000", "870"]),
        ("15,000\n2,500", [], ["15000", "2500"]),
    ],
)
def test_a_pasted_15_000_is_settled_or_asked_about(window, view, user, text, answers, expected):
    user.answers = list(answers)
    paste(view, 0, counts.CHILDREN, text)
    assert [row[counts.CHILDREN] for row in rows(window)[:2]] == expected


def test_a_large_paste_asks_about_its_numbers_too(qtbot, window, view, user):
    user.answers = ["Thousands: 15000"]
    paste(view, 0, counts.CHILDREN, "15.000\n" * 15_000)
    qtbot.waitUntil(lambda: len(rows(window)) == 15_000, timeout=PATIENCE)
    assert rows(window)[-1][counts.CHILDREN] == "15000"


def test_arithmetic_and_percentages_are_worked_out_in_columns_of_numbers(window, view):
    click_cell(view, 0, counts.CHILDREN)
    type_keys("=300+300", Key.Key_Tab, "4.5%", Key.Key_Return)
    paste(view, 0, counts.Q5, "4,5 %")
    paste(view, 0, NAME, "=1+1")
    row = rows(window)[0]
    assert (row[NAME], *row[3:5], row[counts.Q5]) == ("=1+1", "600", "4.5%", "0.045")


def test_a_sum_is_ticked_and_a_row_is_left_out_from_its_number(window, view):
    view.setFocus()
    view.go_to(1, len(counts.FIELDS) + SUM)
    type_keys(Key.Key_Space)
    assert rows(window)[1][SUM] == "yes"
    header = view.verticalHeader()
    for expected in ("no", ""):
        QTest.mouseClick(
            header.viewport(), Qt.MouseButton.LeftButton, pos=header.box_of(2).center()
        )
        assert rows(window)[2][USE] == expected


def test_a_rows_own_flags_are_a_warning_that_hides_no_error(window, view):
    paste(view, 0, len(counts.FIELDS) + FLAGS, "It misses the total.")
    view.go_to(0, NAME)
    assert view.currentIndex().data(Qt.ItemDataRole.BackgroundRole) is not None
    assert window.workspace.data.problem.text() == "It misses the total."
    paste(view, 0, counts.CHILDREN, "many")
    view.go_to(0, NAME)
    assert "not a number" in window.workspace.data.problem.text()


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
    view.go_to(1, view.cells.form.use_column)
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


def test_a_name_that_stays_in_view_is_edited_in_its_own_place(window):
    view = window.workspace.data.view
    view.go_to(2, 1)
    view.horizontalScrollBar().setValue(300)
    names = view.findChild(QTableView, "frozen")
    assert names.isVisible()
    type_keys("X")
    assert not names.isVisible()
    type_keys(Qt.Key.Key_Return)
    assert window.document.sheet.rows[2][1] == "X"


def test_scrolling_by_a_row_paints_only_what_comes_into_view(window, monkeypatch):
    view, rows = window.workspace.data.view, set()
    row_at = view.cells.row
    monkeypatch.setattr(view.cells, "row", lambda number: rows.add(number) or row_at(number))
    QApplication.processEvents()
    for top in (20, 21):
        rows.clear()
        view.verticalScrollBar().setValue(top)
        QApplication.sendPostedEvents(None, QEvent.Type.UpdateRequest)
    assert 0 < len(rows) < 6
