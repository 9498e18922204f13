from PySide6.QtWidgets import QWidget

from tests.analyses.tiny import DOWNLOAD, PEOPLE, YOUTH
from tests.gui.driving import PATIENCE
from tfrdesk.gui.analyses.catalogue import LOOKS
from tfrdesk.gui.look import Look
from tfrdesk.importing.choices import Choices
from tfrdesk.importing.reader import read_file


def test_the_window_runs_it(new_window, qtbot, tmp_path):
    window = new_window(LOOKS | {YOUTH: Look(beside_results=lambda document: QWidget())})
    (tmp_path / "people.csv").write_text(DOWNLOAD)
    sheet = read_file(tmp_path / "people.csv", PEOPLE, Choices()).require_sheet()
    window.document.open(window.document.project.with_table(PEOPLE, sheet), None)
    assert window.menus.analyses[YOUTH].isChecked()
    window.menus.run.trigger()
    results = window.workspace.results.table
    qtbot.waitUntil(lambda: results.table is not None, timeout=PATIENCE)
    assert list(results.table["estimate"].values) == [5, 10]
