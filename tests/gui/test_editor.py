import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QApplication

from tests.gui.driving import click_cell, click_tool, type_keys, wait_for_files
from tfrdesk.fertility import counts
from tfrdesk.gui.editor.model import ITFR_COLUMN
from tfrdesk.project.file import load_project

Key = Qt.Key


@pytest.fixture
def view(window):
    return window.workspace.data.view


def rows(window):
    return window.document.project.counts.rows


def paste(view, row, column, text):
    view.go_to(row, column)
    QApplication.clipboard().setText(text)
    view.paste()


def test_typing_moves_on_as_in_excel_and_can_be_undone(window, view, georgia):
    click_cell(view, 0, counts.CHILDREN)
    type_keys("1,958", Key.Key_Return, "700", Key.Key_Tab, "300", Key.Key_Return)
    assert (rows(window)[0][3], *rows(window)[1][3:5]) == ("1958", "700", "300")
    assert view.counts.index(0, ITFR_COLUMN).data() == "3.50"
    assert window.isWindowModified()
    for _ in range(3):
        window.menus.undo.trigger()
    assert window.document.project == georgia
    assert not window.isWindowModified()


def test_a_wrong_cell_is_kept_marked_and_explained(qtbot, window, view, user):
    click_cell(view, 4, counts.Q5)
    type_keys("<b>8", Key.Key_Return)
    cell = view.counts.index(4, counts.Q5)
    assert cell.data() == "<b>8"
    assert cell.data(Qt.ItemDataRole.BackgroundRole) is not None
    assert "“&lt;b&gt;8” is not a number" in cell.data(Qt.ItemDataRole.ToolTipRole)
    window.run()
    qtbot.waitUntil(lambda: bool(user.told))
    assert "Row 5: q5 (0-1) of Baldwin" in user.told[0]
    assert view.currentIndex() == cell
    assert window.workspace.data.problem.text() == "“<b>8” is not a number."
    assert len(window.document.project.runs) == 1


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
def test_copied_cells_paste_back_unchanged_in_any_locale(window, view, locale):
    window.document.edit("", counts=window.document.project.counts.with_cells({(0, 3): "1.306"}))
    QLocale.setDefault(QLocale(locale))
    view.go_to(0, counts.CHILDREN)
    view.copy()
    paste(view, 1, counts.CHILDREN, QApplication.clipboard().text())
    assert rows(window)[1][counts.CHILDREN] == "1.306"
    view.selectRow(0)
    view.copy()
    paste(view, 2, 0, QApplication.clipboard().text())
    assert rows(window)[2] == rows(window)[0]


def test_rows_are_inserted_cleared_and_deleted(window, view):
    view.go_to(1, counts.NAME)
    view.insert_rows()
    assert [row[counts.NAME] for row in rows(window)[:3]] == ["Appling", "", "Atkinson"]
    view.delete_rows()
    view.setFocus()
    type_keys(Key.Key_Delete)
    assert [row[counts.NAME] for row in rows(window)[:3]] == ["Appling", "", "Bacon"]


def test_save_takes_in_a_half_typed_cell(qtbot, window, view, user, tmp_path):
    click_cell(view, 0, counts.CHILDREN)
    type_keys("999")
    user.answers = [tmp_path / "a.tfrproj"]
    click_tool(window, window.menus.save)
    wait_for_files(qtbot, window)
    assert load_project(tmp_path / "a.tfrproj").counts.rows[0][counts.CHILDREN] == "999"
