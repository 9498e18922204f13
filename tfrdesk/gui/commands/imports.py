"""Import, join and the template: what happens before and after the dialog."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from tfrdesk.core.sheet import NAME, Sheet
from tfrdesk.gui import dialogs
from tfrdesk.gui.commands.context import Commands, Context
from tfrdesk.gui.commands.files import FileCommands
from tfrdesk.gui.importing.dialog import APPEND, FILES, JOIN, NEW, ImportDialog
from tfrdesk.importing.joining import Joined, join
from tfrdesk.importing.kinds import Kind, likely_kind
from tfrdesk.project.analysis import kinds_of
from tfrdesk.project.document import Project
from tfrdesk.project.file import SUFFIX
from tfrdesk.project.study import Study
from tfrdesk.results.sheets import write_sheet


class ImportCommands(Commands):
    def __init__(self, context: Context, files: FileCommands) -> None:
        super().__init__(context)
        self._files = files

    def open_any(self, path: Path) -> None:
        """Open a project, or import any other file."""
        if path.suffix.lower() == SUFFIX:
            self._files.open(path)
        else:
            self.start(path)

    def choose_and_start(self, kind: Kind | None = None) -> None:
        folder = self._preferences.folder
        if path := dialogs.choose_file_to_open(self._window, "Import", folder, FILES):
            self._preferences.folder = path.parent
            self.start(path, kind)

    def start(self, path: Path, kind: Kind | None = None) -> None:
        project = self._document.project
        kind = kind or likely_kind(
            path, kinds_of(project.analyses), self._document.analysis.kinds[0]
        )
        dialog = ImportDialog(self._window, path, kind, project)
        dialog.imported.connect(partial(self._use, path))
        dialog.open()

    def _use(self, path: Path, use: str, kind: Kind, sheet: Sheet) -> None:
        project = self._document.project
        if use in (NEW, APPEND):
            if use == NEW:
                about = f"Imported from {path.name}."
                project = replace(project.started_afresh(), title=path.stem, description=about)
            then = self._start_project if use == NEW else partial(self._add, kind)
            work, failure = partial(project.with_table, kind, sheet), f"{path.name} wasn't added."
            self._activity.start("Adding", lambda _: work(), then, failure, locks=True)
        elif use == JOIN:
            study = project.study(project.importer_of(kind).study)
            then, failure = partial(self._joined, study), "The figures weren't added."
            self._activity.start(
                "Matching", lambda _: join(study.sheet, sheet), then, failure, locks=True
            )
        else:
            self._context.save_file(
                f"{path.stem} tidy.csv", "CSV file", partial(write_sheet, sheet)
            )

    def _start_project(self, project: Project) -> None:
        def start() -> None:
            self._document.open(project, None, is_saved=False)
            self._show()

        self._files.when_safe(start)

    def _add(self, kind: Kind, project: Project) -> None:
        self._document.show_analysis(project.importer_of(kind))
        self._document.adopt("import", project)
        self._show()

    def _show(self) -> None:
        self._context.cell_wanted.emit(0, NAME)
        if lack := self._document.study.still_needed:
            advice = f"Import its file next, and choose “{APPEND}”."
            dialogs.show_information(self._window, lack, advice)

    def _joined(self, study: Study, joined: Joined) -> None:
        project = self._document.project.with_study(study.with_sheet(joined.sheet))
        self._document.adopt("add figures from a file", project)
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
