"""The rows of the grouping dialog: each small area, its group and its suggestion."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtGui import QColor

from tfrdesk.analyses.mortality.inputs.grouping import Grouping
from tfrdesk.core.identities import name_some
from tfrdesk.gui import theme, widgets
from tfrdesk.gui.widgets import NO_PARENT, Index
from tfrdesk.running.verdict import Level

_COLUMNS = {
    "Region": "A group never crosses regions.",
    "Area": "",
    "Fewest people": "The area's population in the year when it was least. One sex counts double.",
    "Suggestion": "The most similar area among those that border this one or its group.",
    "Distance": "The Mahalanobis distance to the suggested area. The nearer to 0, the more alike.",
    "Grouped with": "",
    "Fewest together": "The group's population in the year when it was least.",
    "Large enough": "Whether the area, or its group, reaches the threshold in every year.",
}
REGION, AREA, ALONE, SUGGESTION, DISTANCE, PARTNERS, TOGETHER, ENOUGH = range(len(_COLUMNS))
_Role = Qt.ItemDataRole


def whole_number(count: float) -> str:
    """Rounded down, so that a population just under the threshold doesn't seem to reach it."""
    return widgets.localised(f"{int(count):,}")


class GroupingTable(QAbstractTableModel):
    def __init__(self, owner: QObject) -> None:
        super().__init__(owner)
        self.places: list[int] = []
        """Each row's area."""
        self._grouping: Grouping | None = None
        self._texts: dict[int, tuple[str, ...]] = {}

    def show_grouping(self, grouping: Grouping) -> None:
        """Groups without a small area, as a matching file may have, are listed too."""
        small = set(grouping.small)
        places = [
            place
            for place, group in enumerate(grouping.groups)
            if place in small or (group and small.isdisjoint(grouping.members(place)))
        ]
        self._grouping, self._texts = grouping, {}
        if places != self.places:
            self.beginResetModel()
            self.places = places
            self.endResetModel()
        elif places:
            self.dataChanged.emit(self.index(0, 0), self.index(len(places) - 1, ENOUGH))

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.places)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(_COLUMNS)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation is not Qt.Orientation.Horizontal:
            return None
        title, explanation = list(_COLUMNS.items())[section]
        shown: dict[int, str] = {_Role.DisplayRole: title, _Role.ToolTipRole: explanation}
        return shown.get(role)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if not self._grouping:
            return None
        place, column = self.places[index.row()], index.column()
        if role == _Role.TextAlignmentRole:
            return widgets.RIGHT if column in (ALONE, DISTANCE, TOGETHER) else widgets.LEFT
        if role == _Role.BackgroundRole and column == ENOUGH:
            level = Level.DOUBTFUL if self._grouping.falls_short(place) else Level.GOOD
            return QColor(theme.colours().tints[level])
        if role not in (_Role.DisplayRole, _Role.ToolTipRole):
            return None
        if place not in self._texts:
            self._texts[place] = _texts(self._grouping, place)
        text = self._texts[place][column]
        return text if role == _Role.DisplayRole else widgets.tooltip(text)


def _texts(grouping: Grouping, place: int) -> tuple[str, ...]:
    area, suggestion = grouping.area(place), grouping.suggestion(place)
    others = [grouping.area(each).label for each in grouping.members(place) if each != place]
    return (
        area.region,
        area.label,
        whole_number(grouping.smallest_alone(place)),
        grouping.area(suggestion.place).label if suggestion else "",
        widgets.localised(f"{suggestion.distance:.2f}") if suggestion else "",
        f"{name_some(others, most=8)} ({grouping.groups[place]})" if others else "",
        whole_number(grouping.smallest_as_grouped(place)) if others else "",
        "No" if grouping.falls_short(place) else "Yes",
    )
