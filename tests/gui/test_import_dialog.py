import pandas as pd
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from tests.gui.driving import PATIENCE, action_named, click, click_cell, type_keys, wait_for_files
from tests.importing.layouts import LAYOUTS, answer, people, text
from tests.importing.test_doubts import pyramid
from tests.support import fertility_of
from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.gui.importing.dialog import APPEND, JOIN, NEW, SAVE, ImportDialog
from tfrdesk.gui.importing.fates import tint
from tfrdesk.importing.account import Fate


@pytest.fixture
def settle(qtbot):
    return lambda dialog: qtbot.waitUntil(lambda: not dialog.is_busy, timeout=PATIENCE)


@pytest.fixture
def start(qtbot, window, user, tmp_path, settle):
    def start(content, action=None):
        (tmp_path / "download.csv").write_text(content, "utf-8")
        user.answers.insert(0, tmp_path / "download.csv")
        (action or window.menus.import_file).trigger()
        dialog = window.findChild(ImportDialog)
        with qtbot.waitActive(dialog):
            dialog.activateWindow()
        settle(dialog)
        return dialog

    return start


def finish(qtbot, dialog, use):
    window = dialog.parent()
    with qtbot.waitSignal(dialog.imported, timeout=PATIENCE):
        click(dialog.buttons[use])
    wait_for_files(qtbot, window)


def pick(menu, value):
    menu.setCurrentIndex(menu.findData(value))
    menu.activated.emit(menu.currentIndex())


def test_periods_and_areas_are_picked_and_a_new_project_is_unsaved(qtbot, window, start, settle):
    dialog = start(LAYOUTS["urban_and_rural_with_their_total"][0]())
    assert "ages down, sexes down, periods down" in dialog.banner.text()
    assert dialog.result_table.cells.rowCount() == 6
    click_cell(dialog.periods.list, 1, 0)
    click_cell(dialog.areas.list, 2, 0)
    settle(dialog)
    pick(dialog.guesses.menus["group Area"], "Rural")
    settle(dialog)
    assert dialog.result_table.cells.rows[0][1][:3] == ["Malé", "2020", "50"]
    pick(dialog.guesses.menus["group Area"], None)
    settle(dialog)
    finish(qtbot, dialog, NEW)
    (row,) = fertility_of(window.document.project).counts.rows
    assert row[1:11] == ("Malé", "2020", *map(str, answer("03", 2020)))
    assert window.isWindowModified()


def test_doubts_are_settled_in_the_dialog_and_an_append_is_one_undo_step(
    qtbot, window, start, settle, georgia
):
    rows = [(*row, 7) for row in pyramid(cell=lambda n: 100, age15="1.286")]
    rows[0] = ("Kor", "Males", "Nők", "Males")
    dialog = start(text(rows, ";"))
    for letter, role in ((2, "Numbers"), (3, "Not used")):
        (action,) = (
            each for each in dialog.file.roles_menu(letter).actions() if each.text() == role
        )
        action.trigger()
        settle(dialog)
    assert "could be thousands or a decimal" in dialog.banner.text()
    assert not dialog.buttons[APPEND].isEnabled()
    pick(dialog.guesses.menus["decimal"], "comma")
    settle(dialog)
    assert "no counts of women" in dialog.banner.text()
    (label,) = (
        each
        for each in dialog.labels.findItems("Nők", Qt.MatchFlag.MatchExactly)
        if not each.column()
    )
    click_cell(dialog.labels, label.row(), 1)
    type_keys("female", Qt.Key.Key_Return)
    settle(dialog)
    finish(qtbot, dialog, APPEND)
    assert fertility_of(window.document.project).counts.rows[159][3:6] == ("200", "1286", "100")
    window.menus.undo.trigger()
    assert window.document.project == georgia


def test_q5_is_joined_and_the_unmatched_are_listed(qtbot, window, start, user):
    dialog = start(
        "County,q5 per 1000\nBacon County,21.5\nAtlantis,9\n",
        action_named(window, "Add q5 or registered TFR from a file…"),
    )
    finish(qtbot, dialog, JOIN)
    wait_for_files(qtbot, window)
    assert fertility_of(window.document.project).counts.rows[2][counts.Q5] == "0.0215"
    assert "Atlantis" in user.told[0]
    assert "Appling [13001] 2010" in user.told[0]


def test_rates_are_saved_as_a_tidy_table(qtbot, window, start, settle, user, tmp_path):
    dialog = start("Country,15-19,20-24,25-29,30-34,35-39,40-44,45-49\nA,20,80,120,100,50,10,1\n")
    dialog.kind.setCurrentIndex(dialog.kind.findData("rates"))
    settle(dialog)
    user.answers = [tmp_path / "tidy.csv"]
    finish(qtbot, dialog, SAVE)
    wait_for_files(qtbot, window)
    assert pd.read_csv(tmp_path / "tidy.csv").tfr[0] == pytest.approx(1.905)


def test_a_dropped_file_opens_the_dialog_and_cancel_changes_nothing(
    qtbot, window, tmp_path, georgia
):
    (tmp_path / "a.csv").write_text(text(pyramid()))
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(tmp_path / "a.csv")])
    keys = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, *keys))
    qtbot.waitUntil(lambda: window.findChild(ImportDialog) is not None)
    window.findChild(ImportDialog).reject()
    assert window.document.project == georgia


def test_each_number_is_tinted_by_its_fate_and_a_strange_label_is_settled(start, settle):
    rows = [*pyramid(), ("Total", people(sex="m"), people(sex="f"))]
    dialog = start(text(rows).replace("15-19", "Teens"))
    assert "“Teens” (line 5, column A) isn't understood" in dialog.banner.text()

    def tint_at(row, column):
        return dialog.file.cells.index(row, column).data(Qt.ItemDataRole.BackgroundRole)

    assert tint_at(4, 0) == tint(Fate.IN_DOUBT)
    assert dialog.labels.item(0, 0).text() == "Teens"
    dialog.labels.item(0, 1).setText("15-19")
    settle(dialog)
    fates = (Fate.USED, Fate.LEFT_OUT, Fate.TOTAL)
    assert [tint_at(4, 2), tint_at(4, 1), tint_at(19, 1)] == list(map(tint, fates))
    assert dialog.legend.keys[Fate.USED].text() == "Used: 9"
    assert "All 2 totals of all ages agree" in dialog.banner.text()


def test_a_file_of_women_turns_births_into_rates(start, settle, user, tmp_path):
    births = [(age, women // 10) for age, _, women in pyramid()[4:11]]
    dialog = start(text([("Age of mother", "Births"), *births]))
    assert "births, not rates" in dialog.banner.text()
    (tmp_path / "women.csv").write_text(text(pyramid()))
    user.answers.insert(0, tmp_path / "women.csv")
    click(dialog.women)
    settle(dialog)
    assert float(dialog.reading.sheet.rows[0][-1]) == pytest.approx(3.5, abs=0.01)
    assert dialog.women.text() == "Remove women.csv"
