"""Offers back the unsaved work of windows that are no longer running."""

import shutil
from functools import partial
from pathlib import Path

from tfrdesk.core import locations
from tfrdesk.core.errors import FileError
from tfrdesk.core.files import stamp_of
from tfrdesk.core.progress import Report
from tfrdesk.gui import dialogs
from tfrdesk.gui.commands.autosave import Autosave
from tfrdesk.gui.commands.claims import Claim, remove_stale_claims
from tfrdesk.gui.commands.context import Commands, Context
from tfrdesk.gui.commands.files import FileCommands
from tfrdesk.project.file import Opened
from tfrdesk.project.snapshots import Index, Snapshots
from tfrdesk.version import APP_NAME

RECOVER, DELETE = "Recover", "Delete for good"


class RecoveryCommands(Commands):
    def __init__(self, context: Context, files: FileCommands, autosave: Autosave) -> None:
        super().__init__(context)
        self._files, self._autosave = files, autosave
        self._claims: list[Claim] = []

    def offer(self) -> bool:
        """Ask about each, newest first, until one is chosen. Whether one was."""
        self._claim_abandoned()
        while self._claims:
            claim = self._claims[0]
            answer = self._ask_about(Snapshots(claim.subject))
            if answer == RECOVER:
                self._release(self._claims[1:])
                self._files.when_safe(partial(self._recover, claim))
                return True
            if answer == DELETE:
                shutil.rmtree(claim.subject, ignore_errors=True)
            self._release([claim])
        return False

    def offer_on_request(self) -> None:
        self._claim_abandoned()
        if self._claims:
            self.offer()
        else:
            text = f"If {APP_NAME} ever closes without asking, your unsaved work will be here."
            dialogs.show_information(self._window, "There is nothing to recover.", text)

    def shut_down(self) -> None:
        self._release(list(self._claims))

    def _claim_abandoned(self) -> None:
        self._release(list(self._claims))
        remove_stale_claims()
        for folder in sorted(locations.recovery_folder().glob("*/"), key=_age):
            if (claim := Claim(folder)).is_contested:
                continue
            if Snapshots(folder).exists:
                self._claims.append(claim)
            else:
                shutil.rmtree(folder, ignore_errors=True)
                claim.release()

    def _release(self, claims: list[Claim]) -> None:
        for claim in claims:
            claim.release()
            self._claims.remove(claim)

    def _ask_about(self, snapshots: Snapshots) -> str | None:
        try:
            index = snapshots.read_index()
        except FileError as error:
            headline = "Some unsaved work can't be recovered whole."
            return dialogs.ask(self._window, headline, str(error), "Keep it", DELETE)
        return dialogs.ask(
            self._window,
            f"Recover the unsaved work on “{index.path.stem if index.path else index.title}”?",
            f"{APP_NAME} closed before it was saved. {_described(index)}\n\n"
            "“Not now” keeps it for the next start, and under File > Recover unsaved work.",
            RECOVER,
            DELETE,
            cancel="Not now",
        )

    def _recover(self, claim: Claim) -> None:
        snapshots, analyses = Snapshots(claim.subject), self._document.project.analyses

        def show(found: tuple[Opened, Path | None]) -> None:
            self._files.show_recovered(*found)
            if not found[0].losses:  # What couldn't be read may yet be, such as with more memory.
                self._claims.remove(claim)
                self._autosave.supersede(claim)

        def read(report: Report) -> tuple[Opened, Path | None]:
            return snapshots.read(analyses, report), snapshots.read_index().path

        self._activity.start("Recovering", read, show, "The work wasn't recovered.", locks=True)


def _age(folder: Path) -> int:
    stamp = stamp_of(folder)
    return -stamp.modified if stamp else 0


def _described(index: Index) -> str:
    runs, when = len(index.run_names), index.written.astimezone()
    with_runs = f", with {runs} run{'s' * (runs != 1)}" if runs else ""
    return f"It is as it was on {when.day} {when:%B %Y} at {when:%H:%M}{with_runs}."
