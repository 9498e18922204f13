"""Where the window meets the rest of the desktop."""

import os
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QFileOpenEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QTextBrowser

from tests.gui.driving import wait_for_files
from tfrdesk.analyses.samples import KANAMARI
from tfrdesk.core import locations
from tfrdesk.gui import app
from tfrdesk.gui.help import pages


def show_help(window, command):
    next(each for each in window.findChildren(QAction) if each.text() == command).trigger()
    return window.findChildren(QTextBrowser)[-1]


def test_a_project_from_finder_is_opened(qtbot, qapp, window):
    requests = app.FinderRequests(window)
    qapp.sendEvent(qapp, QFileOpenEvent(str(KANAMARI.path)))
    qapp.removeEventFilter(requests)
    wait_for_files(qtbot, window)
    assert window.document.project.title == "Kanamari 2010"


def test_help_shows_the_log_and_opens_its_folder_without_the_bundles_libraries(
    window, monkeypatch, tmp_path
):
    log, opened = tmp_path / "José's #1" / "tfrdesk.log", []
    monkeypatch.setattr(locations, "log_file", lambda: log)
    assert "Nothing has been logged" in show_help(window, "Show the &log file").toPlainText()

    def open_url(url):
        opened.append((Path(url.toLocalFile()), os.environ["LD_LIBRARY_PATH"]))

    monkeypatch.setattr(pages.QDesktopServices, "openUrl", open_url)
    monkeypatch.setattr(locations, "IS_BUNDLED", True)
    monkeypatch.setenv("LD_LIBRARY_PATH", "bundle:usual")
    monkeypatch.setenv("LD_LIBRARY_PATH_ORIG", "usual")
    log.parent.mkdir()
    log.write_text("ERROR in <module>\n")
    page = show_help(window, "Show the &log file")
    assert str(log) in page.toPlainText()
    assert "ERROR in <module>" in page.toPlainText()
    QTest.keyClick(page, Qt.Key.Key_Tab)
    QTest.keyClick(page, Qt.Key.Key_Return)
    assert opened == [(log.parent, "usual")]
    assert os.environ["LD_LIBRARY_PATH"] == "bundle:usual"
