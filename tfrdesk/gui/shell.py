"""The parts of the window, and the commands that involve several. ``Menus`` offers them."""

from PySide6.QtWidgets import QMainWindow, QStackedWidget

from tfrdesk.core.form import leaving_out
from tfrdesk.core.sheet import CellError
from tfrdesk.gui import dialogs, theme, widgets
from tfrdesk.gui.activity import Activity
from tfrdesk.gui.commands.autosave import Autosave
from tfrdesk.gui.commands.context import Context
from tfrdesk.gui.commands.exports import ExportCommands
from tfrdesk.gui.commands.files import FileCommands
from tfrdesk.gui.commands.imports import ImportCommands
from tfrdesk.gui.commands.recovery import RecoveryCommands
from tfrdesk.gui.document import Document
from tfrdesk.gui.look import Looks
from tfrdesk.gui.preferences import Preferences
from tfrdesk.gui.queue.runner import RunQueue
from tfrdesk.gui.start_page import StartPage
from tfrdesk.gui.workspace import Workspace


class Shell(QMainWindow):
    def __init__(self, looks: Looks) -> None:
        super().__init__()
        self.looks, self.preferences = looks, Preferences()
        theme.apply_colours(self.preferences.theme)
        self.document = Document(list(looks), self)
        self.queue = RunQueue(self.document, self)
        self.activity = Activity()
        self.context = Context(self, self.document, self.activity, self.preferences)
        self.files = FileCommands(self.context)
        self.autosave = Autosave(self.document, self.files, self)
        self.recovery = RecoveryCommands(self.context, self.files, self.autosave)
        self.imports = ImportCommands(self.context, self.files)
        self.exports = ExportCommands(self.context, self.files)
        self.start_page = StartPage(self.files, self.imports, self.preferences)
        self.workspace = Workspace(self.context, self.queue, looks)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(self.workspace)
        self.setCentralWidget(self._pages)
        self.context.import_wanted.connect(self.imports.choose_and_start)
        self.queue.refused.connect(self._explain_refusal)

    @property
    def has_project(self) -> bool:
        return self._pages.currentWidget() is self.workspace

    def run(self) -> None:
        widgets.commit_typing()
        self.queue.add()

    def close_project(self) -> None:
        def show_start_page() -> None:
            self.document.open(self.document.project.emptied(), None)
            self._pages.setCurrentWidget(self.start_page)

        self.files.when_safe(show_start_page)

    def choose_theme(self, name: str) -> None:
        self.preferences.theme = name
        theme.apply_theme(name)

    def export_csv(self) -> None:
        own = self.looks[self.document.analysis].export_csv
        own(self.context) if own else self.exports.csv()

    def _explain_refusal(self, errors: list[Exception]) -> None:
        first, headline = errors[0], "The run can't start yet."
        wrong = [error for error in errors if isinstance(error, CellError)]
        if wrong:
            self.workspace.show_cell(wrong[0].row, wrong[0].column)
        if not self.document.study.can_leave_out(wrong):
            dialogs.show_error(self, headline, str(first))
            return
        leave_out = (
            f"Leave out {len(wrong):,} such rows and run" if wrong[1:] else "Leave it out and run"
        )
        if dialogs.ask(self, headline, str(first), "Put it right", leave_out) == leave_out:
            sheet = leaving_out(self.document.sheet, (error.row for error in wrong))
            self.document.edit_sheet("leave out rows", sheet)
            self.run()
