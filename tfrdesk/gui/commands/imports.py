"""Import, join and the template: what happens before and after the dialog."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from tfrdesk.analyses.catalogue import KINDS
from tfrdesk.analyses.mortality.inputs import deaths
from tfrdesk.analyses.mortality.inputs.kinds import DEATHS
from tfrdesk.core.progress import Report
from tfrdesk.core.sheet import Sheet
from tfrdesk.gui import dialogs
from tfrdesk.gui.activity import Activity
from tfrdesk.gui.analyses.catalogue import LOOKS
from tfrdesk.gui.commands.files import FileCommands
from tfrdesk.gui.document import Document
from tfrdesk.gui.importing.dialog import APPEND, JOIN, NEW, ImportDialog
from tfrdesk.gui.preferences import Preferences
from tfrdesk.importing.joining import Joined, join
from tfrdesk.importing.kinds import Kind, likely_kind
from tfrdesk.project.additions import ANALYSIS_OF, with_table
from tfrdesk.project.document import Project
from tfrdesk.project.file import SUFFIX
from tfrdesk.results.sheets import write_sheet

_KINDS_OF_FILE = "Tables (*.csv *.tsv *.txt *.xlsx *.xls *.ods *.zip *.gz);;All files (*)"


class ImportCommands(QObject):
    imported = Signal()

    def __init__(
        self,
        window: QWidget,
        document: Document,
        activity: Activity,
        preferences: Preferences,
        files: FileCommands,
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._activity = window, document, activity
        self._preferences, self._files = preferences, files

    def open_any(self, path: Path) -> None:
        """Open a project, or import any other file."""
        if path.suffix.lower() == SUFFIX:
            self._files.open(path)
        else:
            self.start(path)

    def choose_and_start(self, kind: Kind | None = None) -> None:
        folder = self._preferences.folder
        if path := dialogs.choose_file_to_open(self._window, "Import", folder, _KINDS_OF_FILE):
            self._preferences.folder = path.parent
            self.start(path, kind)

    def start(self, path: Path, kind: Kind | None = None) -> None:
        kind = kind or likely_kind(path, KINDS.values(), LOOKS[self._document.analysis].file_kind)
        dialog = ImportDialog(self._window, path, kind, self._document.project)
        dialog.imported.connect(partial(self._use, path))
        dialog.open()

    def save_template(self) -> None:
        def write(path: Path, report: Report) -> None:
            from tfrdesk.analyses.fertility.inputs.template import write_template  # noqa: PLC0415  (slow to import)

            write_template(path)

        self._write("Counts template.xlsx", "Excel workbook", write)

    def _use(self, path: Path, use: str, kind: Kind, sheet: Sheet) -> None:
        project, counts = self._document.project, self._document.project.counts
        if use in (NEW, APPEND):
            if use == NEW:
                project = Project(title=path.stem, description=f"Imported from {path.name}.")
            self._activity.start(
                "Adding",
                lambda _: with_table(project, kind, sheet),
                partial(self._start_project if use == NEW else self._add, kind),
                f"{path.name} wasn't added.",
                locks=True,
            )
        elif use == JOIN:
            failure = "The figures weren't added."
            self._activity.start(
                "Matching", lambda _: join(counts, sheet), self._joined, failure, locks=True
            )
        else:
            self._write(f"{path.stem} tidy.csv", "CSV file", lambda out, _: write_sheet(sheet, out))

    def _start_project(self, kind: Kind, project: Project) -> None:
        def start() -> None:
            self._document.open(project, None, is_saved=False)
            self._show(kind)

        self._files.when_safe(start)

    def _add(self, kind: Kind, project: Project) -> None:
        self._document.show_analysis(ANALYSIS_OF[kind])
        self._document.adopt("import", project)
        self._show(kind)

    def _show(self, kind: Kind) -> None:
        self.imported.emit()
        rows = self._document.project.deaths.rows
        if kind == DEATHS and not any(row[deaths.POPULATION] for row in rows):
            advice = f"Import its file next, and choose “{APPEND}”."
            dialogs.show_information(self._window, "These deaths have no population yet.", advice)

    def _joined(self, joined: Joined) -> None:
        self._document.edit("add figures from a file", counts=joined.sheet)
        lists = {
            "Rows that got no figure": joined.without_figure,
            "Areas of the file that matched no row": joined.unused,
        }
        summary = "\n".join(f"{title}: {len(names):,}." for title, names in lists.items())
        details = "\n\n".join(
            "\n".join([f"{title}:", *names]) for title, names in lists.items() if names
        )
        dialogs.show_information(
            self._window, f"{joined.matched:,} rows got a figure.", summary, details
        )

    def _write(self, name: str, kind: str, write: Callable[[Path, Report], None]) -> None:
        suggestion = self._preferences.folder / name
        if path := dialogs.choose_file_to_write(self._window, "Save", suggestion, kind):
            done = partial(self._files.announced.emit, f"Saved {path}")
            self._activity.start(
                "Saving", partial(write, path), lambda _: done(), "It wasn't saved."
            )
