import re

import pytest
from PySide6.QtCore import QUrl

from tfrdesk.core.locations import MANUAL
from tfrdesk.gui.help.manual import PAGES, Manual, anchor_of

README = MANUAL.parent / "README.md"


def test_every_page_is_in_the_manual_and_in_the_readme():
    assert set(PAGES) == {path.name for path in MANUAL.glob("*.md")}
    assert set(PAGES) <= set(re.findall(r"\(docs/([\w.-]+)", README.read_text("utf-8")))


@pytest.mark.parametrize(
    "page", [README, *(MANUAL / name for name in PAGES)], ids=lambda it: it.name
)
def test_every_link_leads_somewhere(page):
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            assert anchor in map(
                anchor_of, re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            )


def test_help_opens_it_and_its_links_and_search_work(window):
    window.menus.manual.trigger()
    manual = window.findChild(Manual)
    assert "Georgia 2010" in manual.page.toPlainText()
    manual.follow(QUrl("importing.md#limits"))
    assert manual.contents.currentItem().text() == "Importing"
    assert manual.page.verticalScrollBar().value() > 0
    manual.search.setText("mahalanobis")
    manual.search.returnPressed.emit()
    assert manual.page.textCursor().selectedText() == "Mahalanobis"
