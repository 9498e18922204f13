"""The panels, stacked so that one is open and the rest show their values in brief."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QFrame, QScrollArea, QStyle, QStyleOption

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
        self._headings = {field: _Heading(panel) for field, panel in self.panels.items()}
        parts = (
            part for field in self.panels for part in (self._headings[field], self.panels[field])
        )
        self.setWidget(widgets.holder(widgets.column(*parts, None, spacing=0)))
        for field, heading in self._headings.items():
            heading.clicked.connect(lambda opened, field=field: self.open(field if opened else ""))
            document.changed.connect(heading.update)
        self.open(first.field if first else "")
        widest = max((panel.minimumSizeHint().width() for panel in self.panels.values()), default=0)
        self.setMinimumWidth(widest + self.verticalScrollBar().sizeHint().width())

    def open(self, field: str) -> None:
        for each, panel in self.panels.items():
            self._headings[each].setChecked(each == field)
            panel.setVisible(each == field)


class _Heading(QAbstractButton):
    def __init__(self, panel: Panel) -> None:
        super().__init__(text=panel.title, checkable=True)
        self._panel = panel
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def sizeHint(self) -> QSize:
        return QSize(100, self.fontMetrics().height() + 14)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, area = theme.colours(), self.rect().adjusted(24, 0, -8, 0)
        is_lit = self.isChecked() or self.underMouse() or self.hasFocus()
        element = QStyle.PrimitiveElement
        arrow = (
            element.PE_IndicatorArrowDown if self.isChecked() else element.PE_IndicatorArrowRight
        )
        option = QStyleOption()
        option.initFrom(self)
        option.rect = QRect(6, 0, 12, self.height())
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.selection if is_lit else colours.window))
            painter.fillRect(0, 0, self.width(), 1, QColor(colours.line))
            self.style().drawPrimitive(arrow, option, painter, self)
            widgets.write(painter, area, self._panel.summary(), colours.muted, widgets.RIGHT)
            widgets.write(painter, area, self.text(), colours.text, bold=True)
            if self.hasFocus():
                painter.fillRect(0, 0, 3, self.height(), QColor(colours.accent))
