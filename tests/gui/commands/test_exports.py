import re
from pathlib import Path

from PySide6.QtGui import QDesktopServices

from tests.gui.driving import PATIENCE, click, column_texts, wait_for_files


def test_results_open_on_the_answer(qtbot, window):
    page = window.workspace.results
    window.workspace.tabs.setCurrentWidget(page)
    qtbot.waitUntil(lambda: bool(page.answer.text() and page.table.table), timeout=PATIENCE)
    assert re.search(r"from 1.4\d in Clarke \(flagged\) to 2.7\d in Chatta", page.answer.text())
    flags = dict(zip(*(column_texts(page.table, it) for it in ("Name", "Flags")), strict=True))
    assert (bool(flags["Clarke"]), bool(flags["Appling"])) == (True, False)


def test_a_run_that_is_out_of_date_is_exported_only_on_purpose(qtbot, window, user, tmp_path):
    window.document.edit_sheet("", window.document.sheet.without_rows([0]))
    user.answers = [None, "Export anyway", tmp_path / "a.html"]
    for _ in range(2):
        window.exports.report()
        wait_for_files(qtbot, window)
    assert "is out of date: the counts" in (tmp_path / "a.html").read_text("utf-8")


def test_a_pdf_is_written_and_offered(qtbot, window, user, tmp_path, monkeypatch):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: not opened.append(url))
    user.answers, receipt = [tmp_path / "a.pdf"], window.context.receipt
    assert not receipt.isVisible()
    window.exports.report_pdf()
    wait_for_files(qtbot, window)
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
    click(receipt.open)
    click(receipt.show_in_folder)
    assert [Path(url.toLocalFile()) for url in opened] == [tmp_path / "a.pdf", tmp_path]
