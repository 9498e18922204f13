"""The pages of docs/, read inside the app with no connection."""

import re
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QImage, QKeySequence, QTextDocument
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QTextBrowser, QWidget

from tfrdesk.core.locations import MANUAL
from tfrdesk.gui import theme, widgets

_ORDER = (
    "tutorial.md",
    "window.md",
    "importing.md",
    "file-types.md",
    "results.md",
    "maps.md",
    "method.md",
    "reproduction.md",
    "mortality-inputs.md",
    "mortality.md",
    "mortality-model.md",
    "safety.md",
    "command-line.md",
    "file-format.md",
    "validation.md",
    "installing.md",
    "architecture.md",
)
_FOUND = sorted(path.name for path in MANUAL.glob("*.md"))
PAGES = tuple(name for name in dict.fromkeys([*_ORDER, *_FOUND]) if name in _FOUND)
_PICTURE_WIDTH = 760
_STYLE = """
p, li {{ line-height: 125% }}
table {{ border-collapse: collapse; margin: 8px 0 }}
th, td {{ border: 1px solid {line}; padding: 4px 8px }}
th {{ background: {window}; text-align: left }}
pre {{ background: {window}; white-space: pre-wrap }}
"""


def anchor_of(heading: str) -> str:
    """As GitHub names it, so that one link serves both."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def as_html(markdown: str) -> str:
    from markdown_it import MarkdownIt  # noqa: PLC0415  (slow, and start-up needs none)

    html: str = MarkdownIt("commonmark", {"html": False}).enable("table").render(markdown)
    html = html.replace("<img ", f'<img width="{_PICTURE_WIDTH}" ')
    html = html.replace("<p><img ", '<p style="line-height: 100%"><img ')
    return re.sub(
        r"<(h\d)>(.*?)</h", lambda it: f'<{it[1]}><a name="{anchor_of(it[2])}"></a>{it[2]}</h', html
    )


class _Page(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        path = MANUAL / Path(QUrl(name).path())
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return None
        # Qt's own scaling of a picture is coarse.
        width = round(_PICTURE_WIDTH * self.devicePixelRatioF())
        return QImage(str(path)).scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)


class Manual(QDialog):
    def __init__(self, parent: QWidget, page: str = PAGES[0]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Manual")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._texts = [(MANUAL / name).read_text("utf-8") for name in PAGES]
        self.contents = widgets.named(QListWidget(), "Pages")
        self.contents.setObjectName("plain")
        self.contents.addItems([text.partition("\n")[0].lstrip("# ") for text in self._texts])
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 36)
        self.search = widgets.named(QLineEdit(placeholderText="Find, then press Enter"), "Find")
        self.search.setFixedWidth(self.contents.width())
        self.page = widgets.named(_Page(openLinks=False), "Page")
        self.page.document().setDocumentMargin(16)
        left = widgets.column(self.search, (self.contents, 1))
        self.setLayout(widgets.row(left, (self.page, 1), margin=8))
        self.resize(QSize(1100, 760).boundedTo(self.screen().availableSize() - QSize(20, 50)))
        self.contents.currentRowChanged.connect(self._show_page)
        self.page.anchorClicked.connect(self.follow)
        self.search.returnPressed.connect(self._find)
        self.addAction(
            widgets.action(self, "Find", self.search.setFocus, QKeySequence.StandardKey.Find)
        )
        self.follow(QUrl(page))

    def follow(self, link: QUrl) -> None:
        if link.path() in PAGES:
            self.contents.setCurrentRow(PAGES.index(link.path()))
        if link.hasFragment():
            self.page.scrollToAnchor(link.fragment())

    def _show_page(self, number: int) -> None:
        self.page.document().setDefaultStyleSheet(_STYLE.format(**vars(theme.colours())))
        self.page.setHtml(as_html(self._texts[number]))

    def _find(self) -> None:
        """On from here, and then through the other pages."""
        text, first = self.search.text(), self.contents.currentRow()
        if not text or self.page.find(text):
            return
        for number in (*range(first + 1, len(PAGES)), *range(first + 1)):
            if text.lower() in self._texts[number].lower():
                self.contents.setCurrentRow(number)
                self._show_page(number)
                if self.page.find(text):
                    return
