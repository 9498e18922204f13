"""The file as it is, and the table that it gives."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, QPoint, Qt, Signal
from PySide6.QtWidgets import QMenu

from tfrdesk.core import numerals
from tfrdesk.core.sheet import Sheet
from tfrdesk.gui import theme, widgets
from tfrdesk.gui.grid import Grid
from tfrdesk.gui.importing.fates import TITLES, tint
from tfrdesk.gui.widgets import NO_PARENT, Index
from tfrdesk.importing.account import Entry
from tfrdesk.importing.choices import Findings, Role, column_letter

_Role = Qt.ItemDataRole
_ROLE_TITLES = {
    Role.CODE: "Area's code",
    Role.NAME: "Area's name",
    Role.PERIOD: "Period",
    Role.AGE: "Age",
    Role.SEX: "Sex",
    Role.GROUP: "Breakdown",
    Role.VALUE: "Numbers",
    Role.IGNORE: "Not used",
}


class _TextModel(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.titles: Sequence[str] = ()
        self.rows: Sequence[tuple[int, Sequence[str]]] = ()
        self.faint: set[int] = set()
        self.numeric: set[int] = set()
        self.fates: Mapping[tuple[int, int], Entry] = {}

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.titles)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        text = self.rows[index.row()][1][index.column()]
        if role == _Role.DisplayRole:
            return text
        entry = self.fates.get((index.row(), index.column()))
        if role in (_Role.ToolTipRole, _Role.AccessibleDescriptionRole):
            fate = ": ".join(filter(None, [TITLES[entry.fate], entry.reason])) if entry else ""
            return (
                widgets.tooltip(f"{text} — {fate}" if fate else text)
                if role == _Role.ToolTipRole
                else fate
            )
        if role == _Role.BackgroundRole:
            return tint(entry.fate) if entry else None
        if role == _Role.TextAlignmentRole:
            return widgets.RIGHT if index.column() in self.numeric else widgets.LEFT
        is_faint = role == _Role.ForegroundRole and index.column() in self.faint and not entry
        return theme.faded(theme.colours().muted, 170) if is_faint else None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if role != _Role.DisplayRole:
            return None
        is_column = orientation == Qt.Orientation.Horizontal
        return self.titles[section] if is_column else str(self.rows[section][0])


class _Preview(Grid):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self.cells = _TextModel(self)
        self.setModel(self.cells)
        self.setTabKeyNavigation(False)

    def _fill(
        self,
        titles: list[str],
        rows: Sequence[tuple[int, Sequence[str]]],
        numeric: set[int],
        faint: set[int],
    ) -> None:
        cells = self.cells
        cells.beginResetModel()
        cells.titles, cells.rows, cells.numeric, cells.faint = titles, rows, numeric, faint
        cells.endResetModel()
        for column in range(len(titles)):
            # Not the first rows, where a title would make its column far too wide.
            self.fit_column(
                column, (row[column][:22] for _, row in rows[len(rows) // 15 :]), padding=12
            )


class FilePreview(_Preview):
    role_chosen = Signal(str, str)
    """A column's letter, and its new role."""

    def __init__(self) -> None:
        super().__init__("The file")
        self.setAlternatingRowColors(False)  # Stripes would muddle the tints.
        self.horizontalHeader().sectionClicked.connect(self._offer_roles)
        self.activated.connect(lambda index: self._offer_roles(index.column()))

    def show_file(self, findings: Findings) -> None:
        width = len(findings.preview[0][1]) if findings.preview else 0
        roles = [findings.roles.get(column, Role.IGNORE) for column in range(width)]
        titles = [f"{column_letter(i)} ▾\n{_ROLE_TITLES[role]}" for i, role in enumerate(roles)]
        having = {role: {i for i, each in enumerate(roles) if each is role} for role in Role}
        self.cells.fates = findings.account.preview
        self._fill(titles, findings.preview, set(), having[Role.IGNORE])

    def roles_menu(self, column: int) -> QMenu:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for role, title in _ROLE_TITLES.items():
            choose = partial(self.role_chosen.emit, column_letter(column), role.value)
            menu.addAction(widgets.action(menu, title, choose))
        return menu

    def _offer_roles(self, column: int) -> None:
        header = self.horizontalHeader()
        corner = QPoint(header.sectionViewportPosition(column), header.height())
        self.roles_menu(column).popup(header.mapToGlobal(corner))


class ResultPreview(_Preview):
    def __init__(self) -> None:
        super().__init__("The resulting table")

    def show_sheet(self, sheet: Sheet | None) -> None:
        fields, rows = (sheet.fields, sheet.rows) if sheet else ((), ())
        shown = [
            i for i, field in enumerate(fields) if field.required or any(row[i] for row in rows)
        ]
        numeric = {place for place, i in enumerate(shown) if fields[i].numeric}

        def text(cell: str, is_numeric: bool) -> str:
            value = numerals.parse(cell) if is_numeric else None
            if value is None:
                return cell
            return widgets.localised(f"{value:,.{5 if abs(value) < 10 else 12}g}")

        texts = [[text(row[i], fields[i].numeric) for i in shown] for row in rows]
        titles = [fields[i].title.replace(" ", "\n") for i in shown]
        self._fill(titles, list(enumerate(texts, start=1)), numeric, set())
