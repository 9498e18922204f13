"""The tint of each fate that a number may have, and a legend that counts them."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from tfrdesk.gui import theme, widgets
from tfrdesk.importing.account import Account, Fate

TITLES = {
    Fate.USED: "Used",
    Fate.TOTAL: "Total",
    Fate.DUPLICATE: "Duplicate",
    Fate.METADATA: "Label or metadata",
    Fate.LEFT_OUT: "Left out",
    Fate.IN_DOUBT: "In doubt",
}
# From Okabe and Ito's palette, and unlike in strength too, for colour-blind readers.
_TINTS = {
    Fate.USED: ("#009e73", 85),
    Fate.TOTAL: ("#56b4e9", 60),
    Fate.DUPLICATE: ("#cc79a7", 70),
    Fate.METADATA: ("#f0e442", 65),
    Fate.LEFT_OUT: ("#808080", 50),
    Fate.IN_DOUBT: ("#d55e00", 160),
}
_IN_A_ROW = 3


def tint(fate: Fate) -> QColor:
    return theme.faded(*_TINTS[fate])


class _Key(widgets.Label):
    def __init__(self, fate: Fate) -> None:
        super().__init__()
        self._fate = fate
        self.setWordWrap(False)
        self.setContentsMargins(self.fontMetrics().height() + 4, 0, 0, 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        side = self.fontMetrics().height() - 3
        square = QRectF(0, (self.height() - side) / 2, side, side)
        with QPainter(self) as painter:
            painter.fillRect(square, QColor(theme.colours().base))
            painter.setPen(QColor(theme.colours().line))
            painter.setBrush(tint(self._fate))
            painter.drawRect(square)
        super().paintEvent(event)


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("What became of the file's numbers")
        self.keys = {fate: _Key(fate) for fate in Fate}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        for place, key in enumerate(self.keys.values()):
            grid.addWidget(key, *divmod(place, _IN_A_ROW))
        self.show_account(Account())

    def show_account(self, account: Account) -> None:
        """The counts are of the whole file, and so are known only once it is read to its end."""
        counts = account.by_fate
        for fate, key in self.keys.items():
            key.setText(TITLES[fate] + (f": {counts[fate]:,}" if fate in counts else ""))
            reasons = [
                f"{x.reason} ({n:,})"
                for x, n in account.tally.items()
                if x.fate is fate and x.reason
            ]
            key.setToolTip(widgets.tooltip("; ".join(reasons)))
