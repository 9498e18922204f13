"""The list of runs, and what can be done to each."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QAbstractListModel, QRect, QSize, Qt
from PySide6.QtGui import QAction, QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QListView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from tfrdesk.gui import theme, widgets
from tfrdesk.gui.document import Document
from tfrdesk.gui.queue.runner import RunQueue
from tfrdesk.gui.queue.status import status_of
from tfrdesk.gui.widgets import NO_PARENT, Index
from tfrdesk.running.run import AnyRun, RunState

_Role = Qt.ItemDataRole


class RunsView(QWidget):
    def __init__(self, document: Document, queue: RunQueue) -> None:
        super().__init__()
        self._document = document
        self._is_following = False
        self.list = widgets.named(_RunList(), "Runs")
        self.model = _RunsModel(document, queue)
        self.list.setModel(self.model)
        self.list.setItemDelegate(_RunDelegate(self.list, document, queue))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

        self.stop = self._action("S&top this run", queue.stop, "stop")
        self.retry = self._action("Retr&y", queue.retry, "retry")
        self.move_up = self._action("Move &up", lambda run: self._move(run, -1), "up")
        self.move_down = self._action("Move do&wn", lambda run: self._move(run, 1), "down")
        self.rename = self._action("Re&name", self._start_renaming, "rename")
        self.delete = self._action("&Delete run", document.delete_run, "delete")
        self.delete.setShortcut("Del")
        self.delete.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.list.setObjectName("plain")
        self.setLayout(widgets.column(self.list, margin=4))

        self.list.selectionModel().selectionChanged.connect(self._choose)
        self.list.clicked.connect(self._choose)
        document.selection_changed.connect(self._follow_document)
        document.changed.connect(self._follow_document)
        queue.progressed.connect(self.list.viewport().update)
        self._follow_document()

    def _action(self, text: str, effect: Callable[[AnyRun], None], icon: str) -> QAction:
        def on_selected_run() -> None:
            if run := self._document.selected_run:
                effect(run)

        action = widgets.action(self, text, on_selected_run, icon=icon)
        self.list.addAction(action)
        return action

    def _move(self, run: AnyRun, by: int) -> None:
        self._document.move_run(run, self._document.project.runs.index(run) + by)

    def _start_renaming(self, run: AnyRun) -> None:
        self.list.edit(self.list.currentIndex())

    def _choose(self) -> None:
        for index in [] if self._is_following else self.list.selectionModel().selectedIndexes():
            self._document.select(run_id=self.model.runs[index.row()].id)

    def _follow_document(self) -> None:
        runs = self._document.project.runs
        run = self._document.project.find_run(self._document.selection.run_id)
        place = runs.index(run) if run else -1
        if place != self.list.currentIndex().row():
            # The list may still hold the last project's runs, and must not select one of those.
            self._is_following = True
            self.list.setCurrentIndex(self.model.index(place))
            self._is_following = False
        self.list.viewport().update()
        self.stop.setEnabled(bool(run and run.state.is_active))
        self.retry.setEnabled(bool(run and run.state in (RunState.STOPPED, RunState.FAILED)))
        self.move_up.setEnabled(place > 0)
        self.move_down.setEnabled(0 <= place < len(runs) - 1)
        self.rename.setEnabled(bool(run))
        self.delete.setEnabled(bool(run))


class _RunList(QListView):
    def sizeHint(self) -> QSize:
        return QSize(200, 7 * self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.model().rowCount():
            with QPainter(self.viewport()) as painter:
                area, muted = self.viewport().rect(), theme.colours().muted
                widgets.write(painter, area, "Press Run to add one.", muted, widgets.CENTRE)


class _RunsModel(QAbstractListModel):
    def __init__(self, document: Document, queue: RunQueue) -> None:
        super().__init__(document)
        self._document, self._queue = document, queue
        self.runs = document.project.runs
        document.runs_changed.connect(self._follow_document)

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.runs)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        run = self.runs[index.row()]
        if role in (_Role.DisplayRole, _Role.EditRole):
            return run.name
        if role in (_Role.ToolTipRole, _Role.AccessibleDescriptionRole):
            status, _ = status_of(run, self._document.project, self._queue)
            parts, settings = [f"{run.spec.analysis.title()}, {run.spec.kind}"], run.spec.settings
            if run.spec.needs_sampler:
                parts += [
                    f"{settings.chains} chains of {settings.draws:,} draws; seed {settings.seed}"
                ]
            made = f"made {run.created.astimezone():%Y-%m-%d %H:%M}"
            text = f"{status.rstrip('.…')}. {'; '.join([*parts, made])}."
            return widgets.tooltip(text) if role == _Role.ToolTipRole else text
        return None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        run, name = self.runs[index.row()], str(value).strip()
        if name and name != run.name:
            self._document.put_run(replace(run, name=name))
        return True

    def _follow_document(self) -> None:
        runs = self._document.project.runs
        # A reset would throw away a name that is being typed, so keep it for a change of order.
        if [run.id for run in runs] == [run.id for run in self.runs]:
            self.runs = runs
        else:
            self.beginResetModel()
            self.runs = runs
            self.endResetModel()


class _RunDelegate(QStyledItemDelegate):
    """Two lines for each run: its name and its status, over a bar while it runs."""

    def __init__(self, view: QListView, document: Document, queue: RunQueue) -> None:
        super().__init__(view)
        self._document, self._queue = document, queue

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, 2 * option.fontMetrics.height() + 15)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        colours, project = theme.colours(), self._document.project
        run = project.runs[index.row()]
        status, level = status_of(run, project, self._queue)
        is_mixed = len({each.spec.analysis for each in project.runs}) > 1
        kind = run.spec.analysis if is_mixed else run.spec.kind
        area, line = option.rect.adjusted(8, 6, -8, -2), option.fontMetrics.height()
        painter.save()
        if option.state & QStyle.StateFlag.State_Selected:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colours.selection))
            painter.drawRoundedRect(option.rect, 5, 5)
        first = QRect(area.left(), area.top(), area.width(), line)
        widgets.write(painter, first, kind, colours.muted, widgets.RIGHT)
        status_colour = colours.muted if level is None else colours.levels[level]
        widgets.write(painter, first.translated(0, line + 1), status, status_colour)
        taken = option.fontMetrics.horizontalAdvance(kind) + 8
        widgets.write(painter, first.adjusted(0, 0, -taken, 0), run.name, colours.text, bold=True)
        if run.state is RunState.RUNNING:
            bar = QRect(area.left(), area.bottom() - 2, area.width(), 4)
            painter.fillRect(bar, theme.faded(colours.muted, 70))
            bar.setWidth(round(bar.width() * (self._queue.progress.fraction or 0)))
            painter.fillRect(bar, QColor(colours.accent))
        painter.restore()
