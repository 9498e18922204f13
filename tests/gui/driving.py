"""Steps that several tests of the window take."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolButton

PATIENCE = 300_000
"""Milliseconds. Long enough to compile the model on a slow machine; no test times anything."""


def click(widget):
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton)


def click_tool(window, action):
    click(next(it for it in window.findChildren(QToolButton) if it.defaultAction() is action))


def click_cell(view, row, column):
    index = view.model().index(row, column)
    view.scrollTo(index)
    QTest.mouseClick(
        view.viewport(), Qt.MouseButton.LeftButton, pos=view.visualRect(index).center()
    )


def type_keys(*keys):
    """Text and keys, each to whatever has the focus by then."""
    for key in keys:
        for each in key if isinstance(key, str) else [key]:
            QTest.keyClick(QApplication.focusWidget(), each)
            QApplication.processEvents()


def wait_for_files(qtbot, window):
    qtbot.waitUntil(lambda: not window.activity.is_busy, timeout=PATIENCE)


def show_table(qtbot, window, page):
    """Results open on the summary, and most tests want the main table."""
    if page is window.workspace.results and page.choice.currentIndex() == 0:
        page.choice.setCurrentIndex(1)
    window.workspace.tabs.setCurrentWidget(page)
    qtbot.waitUntil(lambda: page.table.table is not None, timeout=PATIENCE)
    return page.table


def column_texts(view, title):
    model = view.model()
    titles = [model.headerData(i, Qt.Orientation.Horizontal) for i in range(model.columnCount())]
    titles = [each.replace("\n", " ") for each in titles]
    return [model.index(row, titles.index(title)).data() for row in range(model.rowCount())]


def curves(plot):
    return [item.getData() for item in plot.plotItem.items if hasattr(item, "getData")]


def action_named(window, text):
    return next(it for it in window.findChildren(QAction) if it.text().replace("&", "") == text)
