"""The panes around the tabs."""

from collections.abc import Sequence

from PySide6.QtCore import QSize
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDockWidget, QToolBar, QWidget

from tfrdesk.gui import widgets


class Dock(QDockWidget):
    """Its commands stand in its title bar, which saves a row."""

    def __init__(self, title: str, content: QWidget, commands: Sequence[QAction] = ()) -> None:
        super().__init__(title)
        self.setObjectName(title)
        feature = QDockWidget.DockWidgetFeature
        self.setFeatures(feature.DockWidgetClosable | feature.DockWidgetMovable)
        self.setWidget(content)
        buttons = QToolBar(iconSize=QSize(14, 14))
        buttons.addActions([*commands, widgets.action(self, "Hide", self.close, icon="close")])
        label = widgets.Label(title, bold=True, muted=True)
        label.setWordWrap(False)
        bar = widgets.row(label, None, buttons, margin=3)
        bar.setContentsMargins(10, 3, 3, 1)
        self.setTitleBarWidget(widgets.holder(bar))
