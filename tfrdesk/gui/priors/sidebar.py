"""The panels, stacked so that one is open and the rest show their values in brief."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QRect, QSize, Qt, QTimer
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QFrame, QScrollArea, QWidget

from tfrdesk.gui import theme, widgets
from tfrdesk.gui.document import Document
from tfrdesk.gui.priors.panel import Panel


class Sidebar(QScrollArea):
    def __init__(
        self, document: Document, panels: Sequence[type[Panel]], first: type[Panel] | None
    ) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.panels = {kind.field: kind(document) for kind in panels}
        self._first = first.field if first else ""
        self._advanced = [kind.field for kind in panels if kind.is_advanced and kind is not first]
        self._headings = {
            field: _Heading(panel.title, panel.summary, is_inner=field in self._advanced)
            for field, panel in self.panels.items()
        }

        def parts(fields: Sequence[str]) -> list[QWidget]:
            return [part for each in fields for part in (self._headings[each], self.panels[each])]

        self.advanced = _Heading("Advanced", self._count_changes)
        folded = widgets.holder(widgets.column(*parts(self._advanced), spacing=0))
        basic = parts([field for field in self.panels if field not in self._advanced])
        every = widgets.column(*basic, self.advanced, folded, None, spacing=0)
        self.setWidget(widgets.holder(every))
        folded.hide()
        self.advanced.setVisible(bool(self._advanced))
        self.advanced.toggled.connect(folded.setVisible)
        self.advanced.clicked.connect(lambda opened: self.open("" if opened else self._first))
        document.changed.connect(self.advanced.update)
        for field, heading in self._headings.items():
            heading.clicked.connect(lambda opened, field=field: self.open(field if opened else ""))
            document.changed.connect(heading.update)
        self.open(self._first)
        widest = max((panel.minimumSizeHint().width() for panel in self.panels.values()), default=0)
        self.setMinimumWidth(widest + self.verticalScrollBar().sizeHint().width())

    def open(self, field: str) -> None:
        if field in self._advanced:
            self.advanced.setChecked(True)
        for each, panel in self.panels.items():
            self._headings[each].setChecked(each == field)
            panel.setVisible(each == field)
        if field in self._advanced:
            QTimer.singleShot(0, self, lambda: self._scroll_to(field))

    def _scroll_to(self, field: str) -> None:
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        self.ensureWidgetVisible(self.panels[field], 0, 0)
        self.ensureWidgetVisible(self._headings[field], 0, 0)

    def _count_changes(self) -> str:
        """What is folded away must not shape the results unseen."""
        panels = (self.panels[field] for field in self._advanced)
        count = sum(panel.value != panel.default() for panel in panels)
        return f"{count} changed" if count else "defaults"


class _Heading(QAbstractButton):
    def __init__(self, title: str, summary: Callable[[], str], is_inner: bool = False) -> None:
        super().__init__(text=title, checkable=True)
        self._summary, self._is_inner = summary, is_inner
        self._arrows = theme.icon("folded", "muted"), theme.icon("unfolded", "muted")
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def sizeHint(self) -> QSize:
        return QSize(100, self.fontMetrics().height() + (14 if self._is_inner else 18))

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, indent = theme.colours(), 18 if self._is_inner else 6
        area = self.rect().adjusted(indent + 20, 0, -10, 0)
        is_bold = self.isChecked() or not self._is_inner
        with QPainter(self) as painter:
            if self.underMouse() or self.hasFocus():
                painter.fillRect(self.rect(), QColor(colours.hover))
            if not self._is_inner:
                painter.fillRect(0, 0, self.width(), 1, QColor(colours.line))
            self._arrows[self.isChecked()].paint(
                painter, QRect(indent, self.height() // 2 - 8, 16, 16)
            )
            widgets.write(painter, area, self.text(), colours.text, bold=is_bold)
            area.setLeft(area.left() + painter.fontMetrics().horizontalAdvance(self.text()) + 8)
            widgets.write(painter, area, self._summary(), colours.muted, widgets.RIGHT)
            if self.hasFocus():
                painter.fillRect(0, 0, 3, self.height(), QColor(colours.accent))
