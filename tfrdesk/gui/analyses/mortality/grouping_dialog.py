"""Lists the areas that are too small, and lets the user group each with a neighbour."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QProgressBar,
    QPushButton,
    QSpinBox,
    QWidget,
)

from tfrdesk.analyses.mortality.inputs.grouping import Grouping
from tfrdesk.analyses.mortality.inputs.profiles import TRAITS, profiles_of, shapes_of
from tfrdesk.analyses.mortality.outputs.group_map import map_of_groups
from tfrdesk.core.errors import require
from tfrdesk.core.identities import name_some
from tfrdesk.core.places.boundaries import Boundaries
from tfrdesk.core.places.gis_files import FILE_FILTER
from tfrdesk.core.progress import Progress, Report
from tfrdesk.core.sheet import Sheet
from tfrdesk.gui import dialogs, widgets
from tfrdesk.gui.analyses.mortality import grouping_table
from tfrdesk.gui.analyses.mortality.grouping_table import GroupingTable, whole_number
from tfrdesk.gui.grid import Grid
from tfrdesk.gui.plots.figure_plot import FigurePlot
from tfrdesk.gui.preferences import Preferences
from tfrdesk.gui.tasks import Latest, Task, end_tasks
from tfrdesk.results.figures.figure import Figure
from tfrdesk.running.verdict import Level
from tfrdesk.running.worker import call_once

BOUNDARIES = "Boundaries"
ADJACENCY = "Adjacency table"
FIGURES = "Density or farm employment"
MATCHING = "Matching file"
_READERS = {
    BOUNDARIES: "tfrdesk.core.places.boundaries:read_boundaries",
    ADJACENCY: "tfrdesk.analyses.mortality.inputs.readers.area_tables:read_neighbours",
    FIGURES: "tfrdesk.analyses.mortality.inputs.readers.area_tables:read_figures",
    MATCHING: "tfrdesk.analyses.mortality.inputs.readers.area_tables:read_groups",
}
_LARGEST_THRESHOLD = 10_000_000


@dataclass(frozen=True)
class _State:
    grouping: Grouping
    areas: Sheet
    boundaries: Boundaries | None
    news: str = ""
    """What came of the last file."""


class GroupingDialog(QDialog):
    chosen = Signal(object, object, int)
    """The sheet of areas, the boundaries or None, and the threshold."""

    def __init__(
        self,
        parent: QWidget,
        deaths: Sheet,
        areas: Sheet,
        boundaries: Boundaries | None,
        threshold: int,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Group small areas")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._state: _State | None = None
        self._task: Task | None = None

        self.threshold = widgets.named(QSpinBox(), "The smallest population")
        self.threshold.setRange(0, max(_LARGEST_THRESHOLD, threshold))
        self.threshold.setSingleStep(1000)
        self.threshold.setGroupSeparatorShown(True)
        self.threshold.setKeyboardTracking(False)
        self.threshold.setValue(threshold)
        self.banner, self.status = widgets.Banner(), widgets.Label(muted=True)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setMaximumSize(160, 12)
        self.rows, self.table = GroupingTable(self), Grid("Small areas")
        self.table.setModel(self.rows)
        self.map, self.map_work = FigurePlot(), Latest(self, self._show_map)
        self.map.hide()
        self.partner = widgets.named(QComboBox(), "Group the selected area with")
        self.load_buttons = {
            what: _button(f"{what}…", partial(self._load, what)) for what in _READERS
        }
        self.accept_button = _button("&Accept suggestion", self._accept_selected)
        self.accept_all_button = _button("Accept a&ll", self._accept_all)
        self.ungroup_button = _button("&Ungroup", self._ungroup_selected)
        self.use_button = _button("Use these groups", self._deliver)
        self._lay_out()

        self.threshold.valueChanged.connect(self._set_threshold)
        self.map.picked.connect(self._pick)
        self.partner.activated.connect(self._move_selected)
        self.table.selectionModel().selectionChanged.connect(self._update_controls)

        def begin(report: Report) -> _State:
            grouping = Grouping.of(profiles_of(deaths, report), areas, boundaries, threshold)
            return _State(grouping, areas, boundaries)

        self._start("Adding up the population", begin, "The areas can't be grouped yet.")

    @property
    def is_busy(self) -> bool:
        return self._task is not None

    def done(self, result: int) -> None:
        end_tasks(self)
        super().done(result)

    def _lay_out(self) -> None:
        def caption(text: str) -> QWidget:
            label = widgets.Label(text)
            label.setWordWrap(False)
            return label

        self.table.setSelectionBehavior(Grid.SelectionBehavior.SelectRows)
        self.table.setTabKeyNavigation(False)
        self.table.verticalHeader().hide()
        for column in range(self.rows.columnCount()):
            self.table.fit_column(column, ["0,000,000"], padding=24)
        for column in (grouping_table.AREA, grouping_table.SUGGESTION, grouping_table.PARTNERS):
            header = self.table.horizontalHeader()
            header.setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)
        policy = QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        self.partner.setSizeAdjustPolicy(policy)
        box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        # With the accepting role, Enter in the threshold would close the dialog.
        box.addButton(self.use_button, QDialogButtonBox.ButtonRole.ActionRole)
        box.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        box.rejected.connect(self.reject)
        size, load = caption("Smallest population"), caption("Load")
        above = widgets.row(size, self.threshold, None, load, *self.load_buttons.values())
        by_hand = caption("or group with"), (self.partner, 1), self.ungroup_button
        below = widgets.row(self.accept_button, *by_hand, self.accept_all_button)
        middle = widgets.column((self.table, 1), (self.map, 1))
        self._controls = widgets.holder(widgets.column(above, (middle, 1), below, spacing=8))
        bottom = widgets.row(self._bar, (self.status, 1), box)
        self.setLayout(widgets.column(self.banner, (self._controls, 1), bottom, margin=10))
        self.resize(QSize(1100, 720).boundedTo(self.screen().availableSize() - QSize(20, 50)))

    def _start(self, stage: str, work: Callable[[Report], _State], failure: str) -> None:
        self._task = Task(self, work)
        self._task.reported.connect(self._show_progress)
        self._task.ended.connect(partial(self._finish, failure))
        self._show_progress(Progress(stage))
        self._bar.show()
        self._update_controls()
        self._task.start()

    def _show_progress(self, progress: object) -> None:
        if isinstance(progress, Progress):
            widgets.show_progress(self._bar, self.status, progress)

    def _finish(self, failure: str, task: Task) -> None:
        self._task = None
        self._bar.hide()
        self.status.clear()
        if state := task.value or self._state:
            self._show(state)
            self.table.setFocus()
        if task.error:
            self.banner.say(f"{failure} {task.error}", Level.BAD)

    def _show(self, state: _State) -> None:
        self._state, grouping = state, state.grouping
        self.rows.show_grouping(grouping)
        self.table.setColumnHidden(grouping_table.REGION, len(grouping.regions) < 2)
        if not self._selected():
            self.table.selectRow(0)
        summary, level = _summary(grouping)
        self.banner.say(f"{state.news}\n{summary}".strip(), level)
        self.status.setText(_basis(grouping))
        self._update_controls()

    def _change(self, change: Callable[[Grouping], Grouping]) -> None:
        if self._state:
            self._show(replace(self._state, grouping=change(self._state.grouping), news=""))

    def _selected(self) -> list[int]:
        return [self.rows.places[row] for row in self.table.selected_rows()]

    def _update_controls(self) -> None:
        for control in (self._controls, self.use_button):
            control.setEnabled(self._state is not None and not self.is_busy)
        if self._state:
            grouping, places = self._state.grouping, self._selected()
            self.accept_button.setEnabled(any(map(grouping.suggestion, places)))
            self.accept_all_button.setEnabled(any(map(grouping.suggestion, grouping.small)))
            self.ungroup_button.setEnabled(any(grouping.groups[place] for place in places))
            self.partner.clear()
            self.partner.setEnabled(len(places) == 1)
            for text, place in _partners(grouping, places[0]) if len(places) == 1 else ():
                self.partner.addItem(text, place)
            region, boundaries = grouping.area(next(iter(places), 0)).region, self._state.boundaries
            self.map_work.start(lambda _: map_of_groups(grouping, region, boundaries))

    def _show_map(self, figure: Figure | None, error: Exception | None) -> None:
        self.map.setVisible(bool(figure and figure.marks))
        if figure and figure.marks:
            self.map.show_figure(figure, next(iter(self._selected()), -1))

    def _pick(self, place: int) -> None:
        if place in self.rows.places:
            self.table.selectRow(self.rows.places.index(place))

    def _set_threshold(self, threshold: int) -> None:
        self._change(lambda grouping: replace(grouping, threshold=threshold))

    def _move_selected(self) -> None:
        if (to := self.partner.currentData()) is not None:
            self._change(lambda grouping: grouping.moved(self._selected()[0], to))

    def _accept_selected(self) -> None:
        self._change_each(self._selected(), Grouping.accepted)

    def _ungroup_selected(self) -> None:
        self._change_each(self._selected(), partial(Grouping.moved, to=None))

    def _change_each(self, places: list[int], change: Callable[[Grouping, int], Grouping]) -> None:
        def in_turn(grouping: Grouping, report: Report) -> Grouping:
            for place in places:
                grouping = change(grouping, place)
                report(None)
            return grouping

        self._regroup(in_turn)

    def _accept_all(self) -> None:
        self._regroup(Grouping.all_accepted)

    def _regroup(self, change: Callable[[Grouping, Report], Grouping]) -> None:
        if state := self._state:

            def work(report: Report) -> _State:
                return replace(state, grouping=change(state.grouping, report), news="")

            self._start("Grouping", work, "The areas can't be grouped.")

    def _load(self, what: str) -> None:
        kinds = FILE_FILTER if what == BOUNDARIES else "All files (*)"
        path = dialogs.choose_file_to_open(self, what, Preferences().folder, kinds)
        if path and self._state:
            work = partial(_with_file, self._state, what, path, self._is_stopping)
            self._start("Reading the file", work, f"{path.name} can't be used.")

    def _is_stopping(self) -> bool:
        return self._task is None or self._task.is_stopping()

    def _deliver(self) -> None:
        widgets.commit_typing()
        if state := self._state:
            self.accept()
            areas = state.grouping.written_to(state.areas)
            self.chosen.emit(areas, state.boundaries, state.grouping.threshold)


def _button(text: str, effect: Callable[[], None]) -> QPushButton:
    button = QPushButton(text, autoDefault=False)
    button.clicked.connect(lambda: effect())
    return button


def _with_file(
    state: _State, what: str, path: Path, is_stopping: Callable[[], bool], report: Report
) -> _State:
    grouping, boundaries = state.grouping, state.boundaries
    own = [each.area for each in grouping.profiles]
    arguments: tuple[Any, ...] = (path,) if what == BOUNDARIES else (path, own)
    content = call_once(_READERS[what], arguments, report, is_stopping)
    report(Progress("Finding the neighbours"))
    areas = grouping.written_to(state.areas)
    if what == BOUNDARIES:
        boundaries, found = content, len(shapes_of(own, content))
        require(found > 0, "None of its outlines has the code or the name of one of these areas.")
        news = f"{found:,} of {len(own):,} areas have an outline."
    else:
        areas, news = content.added_to(areas), content.summary
    grouping = Grouping.of(grouping.profiles, areas, boundaries, grouping.threshold)
    return _State(grouping, areas, boundaries, f"{path.name}: {news}")


def _partners(grouping: Grouping, place: int) -> list[tuple[str, int | None]]:
    """The neighbours from most to least similar, and then the rest of the region."""
    near = {each.place: f"{each.distance:.2f}" for each in grouping.candidates(place)}
    rest = set(grouping.regions[grouping.area(place).region]) - {*near, *grouping.members(place)}

    def described(other: int) -> str:
        size = f"{whole_number(grouping.smallest_as_grouped(other))} people"
        group = f" in {grouping.groups[other]}" if grouping.groups[other] else ""
        distance = f", neighbour at {widgets.localised(near[other])}" if other in near else ""
        return f"{grouping.area(other).label} ({size}{group}{distance})"

    in_order = [*near, *sorted(rest, key=lambda other: grouping.area(other).label)]
    return [("Choose an area…", None), *((described(other), other) for other in in_order)]


def _summary(grouping: Grouping) -> tuple[str, Level]:
    threshold = whole_number(grouping.threshold)
    if not (short := [place for place in grouping.small if grouping.falls_short(place)]):
        return f"Every area or group has at least {threshold} people in every year.", Level.GOOD
    areas = "One area is" if len(short) == 1 else f"{len(short):,} areas are"
    text = f"{areas} under {threshold} people in some year, alone or as grouped."
    if not any(grouping.neighbours):
        text += " For suggestions, load boundaries or an adjacency table."
    elif alone := [grouping.area(place).label for place in short if not grouping.neighbours[place]]:
        text += f" No neighbour is known for {name_some(alone)}."
    return text, Level.DOUBTFUL


def _basis(grouping: Grouping) -> str:
    traits = [name for n, name in enumerate(TRAITS) if np.isfinite(grouping.traits[:, n]).any()]
    return f"Neighbours are compared by {name_some(traits)}." if traits else ""
