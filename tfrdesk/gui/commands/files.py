"""New, open and save. None of them blocks the window or drops unsaved work."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal

from tfrdesk.analyses.samples import is_sample
from tfrdesk.core.files import Stamp, as_file_name, stamp_of
from tfrdesk.gui import dialogs, widgets
from tfrdesk.gui.commands.claims import Claim
from tfrdesk.gui.commands.context import Commands, Context
from tfrdesk.project.document import Project
from tfrdesk.project.file import DAMAGED, SUFFIX, Opened, open_project, save_project
from tfrdesk.version import APP_NAME

_UNTITLED = Project.title
_LOSSES_SHOWN = 3


class FileCommands(Commands):
    recent_changed = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.stamp: Stamp | None = None
        """Of the document's file, when this window last read or wrote it."""
        self._claim: Claim | None = None
        self._document.replaced.connect(self._follow_path)

    def when_safe(self, proceed: Callable[[], object]) -> None:
        """Call ``proceed`` once the open project can be left, unless the user cancels."""
        widgets.commit_typing()
        document = self._document
        if self._activity.is_busy:
            self._context.announced.emit("Wait for the file to finish, or cancel it.")
            return
        active = sum(run.state.is_active for run in document.project.runs)
        runs = "A run hasn't" if active == 1 else f"{active} runs haven't"
        warning = f"{runs} finished, and will be stopped." if active else ""
        if document.is_modified:
            question = f"Save the changes to “{document.project.title}”?"
            answer = dialogs.ask(self._window, question, warning, "Save", "Don't save")
            if answer == "Save":
                self.save(then=proceed)
            elif answer:
                proceed()
        elif not active or dialogs.ask(self._window, warning, "", "Stop and go on"):
            proceed()

    def new(self) -> None:
        self.when_safe(lambda: self._document.open(self._document.project.started_afresh(), None))

    def choose_and_open(self) -> None:
        kinds = f"{APP_NAME} projects (*{SUFFIX})"
        folder = self._preferences.folder
        if path := dialogs.choose_file_to_open(self._window, "Open a project", folder, kinds):
            self.open(path)

    def open(self, path: Path) -> None:
        self.when_safe(partial(self._start_opening, path))

    def save(self, then: Callable[[], object] | None = None) -> None:
        path = self._document.path
        if path is None:
            self.save_as(then)
        elif stamp_of(path) not in (self.stamp, None):
            self._save_over_changes(path, then)
        else:
            self._write_project(path, then)

    def save_as(self, then: Callable[[], object] | None = None) -> None:
        path = self.ask_where("Save the project", SUFFIX, f"{APP_NAME} project")
        if path and is_sample(path):
            dialogs.show_error(self._window, "That folder holds the samples.", "Choose another.")
        elif path:
            if self._document.project.title == _UNTITLED:
                self._document.apply(title=path.stem)
            self._write_project(path, then)

    def ask_where(self, title: str, ending: str, kind: str) -> Path | None:
        document = self._document
        stem = as_file_name(document.project.title) or _UNTITLED
        place = document.path or self._preferences.folder / f"{stem}{SUFFIX}"
        suggestion = place.with_name(place.stem + ending)
        if path := dialogs.choose_file_to_write(self._window, title, suggestion, kind):
            self._preferences.folder = path.parent
        return path

    def show_recovered(self, opened: Opened, path: Path | None) -> None:
        self._document.open(opened.project, path, is_saved=False)
        self.stamp = opened.stamp
        self._context.announced.emit("The work is recovered. Save it to keep it.")
        if opened.losses:
            self._tell_of_losses("Only part of the work was recovered.", opened.losses, "")

    def shut_down(self) -> None:
        if self._claim:
            self._claim.release()

    def _save_over_changes(self, path: Path, then: Callable[[], object] | None) -> None:
        elsewhere = "Save under another name…"
        headline = f"{path.name} has changed since this window opened or saved it."
        risk = "Another window or person may have saved it. Replacing it loses their changes."
        answer = dialogs.ask(self._window, headline, risk, elsewhere, "Replace")
        if answer == elsewhere:
            self.save_as(then)
        elif answer:
            self._write_project(path, then)

    def _write_project(self, path: Path, then: Callable[[], object] | None) -> None:
        widgets.commit_typing()
        project = self._document.project

        def saved(_: None) -> None:
            self._document.mark_saved(project, path)
            self._follow_path()
            self._remember(path)
            self._context.announced.emit(f"Saved {path}")
            if then:
                self.when_safe(then) if _has_more(self._document.project, project) else then()

        work = partial(save_project, project, path)
        self._activity.start("Saving", work, saved, "The project wasn't saved.")

    def _start_opening(self, path: Path) -> None:
        if stamp_of(path) is None:
            self._preferences.forget_project(path)
            self.recent_changed.emit()
        work = partial(open_project, path, self._document.project.analyses)
        then = partial(self._opened, path)
        self._activity.start("Opening", work, then, f"{path.name} wasn't opened.", locks=True)

    def _opened(self, path: Path, opened: Opened) -> None:
        # A sample has no path of its own, so saving it asks for one.
        self._document.open(opened.project, None if is_sample(path) else path)
        self.stamp = opened.stamp
        if not is_sample(path):
            self._remember(path)
        if opened.losses:
            copy = f"{path.stem} ({DAMAGED}){SUFFIX}"
            advice = f"The rest is whole. If you save, the original is kept as {copy}."
            self._tell_of_losses(f"Part of {path.name} is damaged.", opened.losses, advice)
        elif self._claim and self._claim.is_contested:
            dialogs.show_information(
                self._window,
                f"{path.name} is open in another window too.",
                "Neither shows the other's changes. Saving asks before it would replace them.",
            )

    def _tell_of_losses(self, headline: str, losses: tuple[str, ...], advice: str) -> None:
        text = "\n\n".join([*losses[:_LOSSES_SHOWN], advice])
        details = "\n".join(losses) if losses[_LOSSES_SHOWN:] else ""
        dialogs.show_information(self._window, headline, text, details)

    def _follow_path(self) -> None:
        if self._claim:
            self._claim.release()
        path = self._document.path
        self._claim, self.stamp = (Claim(path), stamp_of(path)) if path else (None, None)

    def _remember(self, path: Path) -> None:
        self._preferences.remember_project(path)
        self._preferences.folder = path.parent
        self.recent_changed.emit()


def _has_more(now: Project, saved: Project) -> bool:
    """Whether anything was edited, or any run finished, during the save."""
    results = [{run.result for run in each.runs if run.result} for each in (now, saved)]
    return replace(now, runs=saved.runs) != saved or results[0] != results[1]
