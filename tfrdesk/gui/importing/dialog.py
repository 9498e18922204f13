"""Shows a file beside the table that it gives, and reads it again whenever a choice changes."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QProgressBar,
    QPushButton,
    QSplitter,
    QWidget,
)

from tfrdesk.core.progress import Progress, Report
from tfrdesk.core.sheet import Row
from tfrdesk.gui import dialogs, widgets
from tfrdesk.gui.importing.controls import Guesses, Labels, Picker
from tfrdesk.gui.importing.fates import Legend
from tfrdesk.gui.importing.previews import FilePreview, ResultPreview
from tfrdesk.gui.tasks import Task, end_tasks
from tfrdesk.importing.choices import Choices, Doubt, Findings
from tfrdesk.importing.kinds import Kind
from tfrdesk.importing.reading import Reading
from tfrdesk.project.document import Project
from tfrdesk.running.verdict import Level
from tfrdesk.running.worker import Worker

NEW, APPEND, SAVE = "Start a new project", "Add to this project", "Save as CSV…"
JOIN = "Add to the {}"
FILES = (
    "Tables (*.csv *.tsv *.txt *.xlsx *.xls *.ods *.px *.json *.jsonstat *.dta *.sav *.zsav "
    "*.parquet *.zip *.gz);;All files (*)"
)
_ADD_WOMEN = "Add a file of women…"
_MOST_NOTES = 5


class ImportDialog(QDialog):
    imported = Signal(str, object, object)
    """The button that was pressed, the ``Kind`` of table, and the whole sheet."""

    def __init__(self, parent: QWidget, path: Path, kind: Kind, project: Project) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import {path.name}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._path, self._project = path, project
        self._has_data = any(study.sheet.rows for study in project.studies)
        self.choices = Choices()
        self.reading: Reading | None = None
        self._worker = Worker()
        self._task: Task | None = None

        self.kind = widgets.named(QComboBox(), "What the file holds")
        self._kinds = [
            each
            for it in project.analyses
            for each in it.kinds[: None if project.study(it.study).sheet.rows else 1]
        ]
        for each in self._kinds:
            self.kind.addItem(each.title, each.name)
        self.kind.setCurrentIndex(self.kind.findData(kind.name))
        self.women = QPushButton(_ADD_WOMEN, autoDefault=False)
        self.women.setToolTip(
            "If this file has births, a file of women by age turns them into rates."
        )
        self.banner, self.legend = widgets.Banner(), Legend()
        self.file, self.result_table = FilePreview(), ResultPreview()
        self.guesses, self.labels = Guesses(), Labels()
        self.periods = Picker("periods", searchable=False)
        self.areas = Picker("areas", searchable=True)
        self._result_title, self._stage = widgets.Label(bold=True), widgets.Label(muted=True)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setMaximumSize(160, 12)
        box = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        role = QDialogButtonBox.ButtonRole.ActionRole
        self.buttons = {use: box.addButton(use, role) for use in (NEW, APPEND, JOIN, SAVE)}
        self._lay_out(box)

        # Enter ends the typing of a label or a search, so it must neither cancel nor import.
        box.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        box.rejected.connect(self.reject)
        for use, button in self.buttons.items():
            button.setAutoDefault(False)
            button.clicked.connect(lambda _=False, use=use: self._fetch(use))
        for control in (self.guesses, self.labels, self.periods, self.areas):
            control.changed.connect(self.choose)
        self.file.role_chosen.connect(self._choose_role)
        self.kind.currentIndexChanged.connect(self._change_kind)
        self.women.clicked.connect(self._add_or_remove_women)
        self._read()

    @property
    def is_busy(self) -> bool:
        return self._task is not None

    def choose(self, name: str, value: Any) -> None:
        self.choices = replace(self.choices, **{name: value})
        if self._task:
            self._task.stop()  # It reads again when it has ended.
        else:
            self._read()

    def done(self, result: int) -> None:
        end_tasks(self)
        self._worker.close()
        super().done(result)

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        def titled(title: QWidget | str, content: QWidget) -> QWidget:
            heading = widgets.Label(title, bold=True) if isinstance(title, str) else title
            return widgets.holder(widgets.column(heading, (content, 1), spacing=4))

        file = widgets.holder(widgets.column((self.file, 1), self.legend, spacing=4))
        tables = QSplitter(childrenCollapsible=False, handleWidth=10)
        tables.addWidget(titled("The file. Click a column's heading to change its use.", file))
        tables.addWidget(titled(self._result_title, self.result_table))
        tables.setSizes([500, 680])
        controls = widgets.row(
            (titled("How it was read", self.guesses), 7),
            (titled("Ages, sexes and headings", self.labels), 8),
            (self.periods, 3),
            (self.areas, 5),
            spacing=14,
        )
        lower = widgets.holder(controls)
        lower.setFixedHeight(16 * self.fontMetrics().height())
        prompt = widgets.Label("The file holds")
        prompt.setWordWrap(False)
        self.setLayout(
            widgets.column(
                widgets.row(prompt, self.kind, self.women, None),
                self.banner,
                (tables, 1),
                lower,
                widgets.row(self._bar, (self._stage, 1), buttons),
                margin=10,
                spacing=8,
            )
        )
        self.resize(QSize(1240, 760).boundedTo(self.screen().availableSize() - QSize(20, 50)))

    def _change_kind(self) -> None:
        self.choices = replace(self.choices, women_file=None)
        self.choose("unit", None)

    def _add_or_remove_women(self) -> None:
        if self.choices.women_file:
            self.choose("women_file", None)
        elif path := dialogs.choose_file_to_open(self, "Women by age", self._path.parent, FILES):
            self.choose("women_file", path)

    def _choose_role(self, letter: str, role: str) -> None:
        # Age, sex and period each have one column, so the role leaves any other that had it.
        is_sole = role in ("age", "sex", "period")
        others = {
            name: each
            for name, each in self.choices.columns.items()
            if not (is_sole and each == role)
        }
        self.choose("columns", others | {letter: role})

    def _start(
        self,
        function: str,
        arguments: tuple[Any, ...],
        hear: Report | None,
        then: Callable[[Task], None],
    ) -> None:
        def work(report: Report) -> Any:
            name = f"tfrdesk.importing.session:{function}"
            return self._worker.call(name, arguments, hear or report, task.is_stopping)

        task = self._task = Task(self, work)
        task.reported.connect(self._show_progress)
        task.ended.connect(partial(self._finish, then))
        self._show_progress(Progress("Reading the file"))
        self._update_buttons()
        task.start()

    def _finish(self, then: Callable[[Task], None], task: Task) -> None:
        self._task = None
        self._bar.hide()
        self._stage.clear()
        if task.is_stopping():
            self._read()
        else:
            then(task)

    def _read(self) -> None:
        self._start("preview", (self._path, self._kind, self.choices), None, self._show)

    @property
    def _kind(self) -> Kind:
        return self._kinds[self.kind.currentIndex()]

    def _show_progress(self, progress: Progress) -> None:
        widgets.show_progress(self._bar, self._stage, progress)
        self._bar.show()

    def _show(self, task: Task) -> None:
        reading, count = task.value or (Reading(Findings(), problem=task.error), 0)  # type: ignore[arg-type]
        self.reading, findings = reading, reading.findings
        self.file.show_file(findings)
        self.legend.show_account(findings.account)
        self.result_table.show_sheet(reading.sheet)
        self._result_title.setText(f"The result: {count:,} row{'s' * (count != 1)}")
        self.guesses.show_guesses(self._kind, self.choices, findings, reading.sheet is None)
        self.labels.show_meanings(self.choices, findings)
        self.periods.offer(findings.periods, tuple(self.choices.periods))
        self.areas.offer(findings.areas, tuple(self.choices.areas))
        self.banner.say(*_message(reading))
        self._update_buttons()

    def _update_buttons(self) -> None:
        is_ready = not self.is_busy and bool(self.reading and self.reading.sheet)
        analysis = self._project.importer_of(self._kind)
        uses = (NEW, APPEND, SAVE) if self._kind == analysis.kinds[0] else (JOIN,)
        self.women.setVisible(self._kind.takes_women)
        name = Path(self.choices.women_file or "").name.replace("&", "&&")
        self.women.setText(f"Remove {name[:50]}" if name else _ADD_WOMEN)
        self.buttons[JOIN].setText(JOIN.format(analysis.study.sheet_name))
        for use, button in self.buttons.items():
            button.setVisible(use in uses and (use != APPEND or self._has_data))
            button.setEnabled(is_ready)

    def _fetch(self, use: str) -> None:
        rows: list[Row] = []

        def deliver(task: Task) -> None:
            if task.error or not self.reading:
                self._read()
                return
            sheet = replace(self.reading.require_sheet(), rows=tuple(rows))
            self.accept()
            self.imported.emit(use, self._kind, sheet)

        self._start("send_rows", (), rows.extend, deliver)  # type: ignore[arg-type]


def _message(reading: Reading) -> tuple[str, Level]:
    if isinstance(reading.problem, Doubt):
        place = "above" if "--women-file" in reading.problem.flag else "below"
        return f"{reading.problem.question} You can settle it {place}.", Level.DOUBTFUL
    if reading.problem:
        return str(reading.problem), Level.BAD
    notes = [text for text, _ in reading.findings.notes]
    layout = reading.findings.layout or "one figure for each area"
    lines = [
        *(f"• {note}" for note in notes[:_MOST_NOTES]),
        *[" ".join(notes[_MOST_NOTES:])] * (len(notes) > _MOST_NOTES),
    ]
    said = " ".join([f"Understood: {layout}.", *dict.fromkeys(reading.findings.account.remarks)])
    return "\n".join([said, *lines]), Level.DOUBTFUL if notes else Level.GOOD
