"""One analysis's part of a project."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

from tfrdesk.core.form import Form, is_used, leaving_out
from tfrdesk.core.identities import name_some
from tfrdesk.core.progress import Report, ignore
from tfrdesk.core.sheet import NAME, CellError, Sheet
from tfrdesk.running.run import AnyRun


@dataclass(frozen=True)
class Study(ABC):
    """A subclass has a field, with a default, for each of its sheets, priors and settings."""

    sheet_name: ClassVar[str]
    """The field that the Data tab shows."""
    can_skip_rows: ClassVar[bool] = True
    is_live: ClassVar[bool] = False
    """Whether its results take so little time that they follow the typing, in ``live_run``."""
    to_refresh: ClassVar[str] = "Press Run."
    """What to do about a run that is out of date."""

    @classmethod
    def for_new_project(cls) -> Self:
        """In the window. Its plain defaults are those of the command line, which never change."""
        return cls()

    @property
    def sheet(self) -> Sheet:
        sheet: Sheet = getattr(self, self.sheet_name)
        return sheet

    @property
    @abstractmethod
    def form(self) -> Form: ...

    @property
    def view(self) -> Any:
        """What tables and figures depend on, besides their run."""
        return None

    @property
    def still_needed(self) -> str:
        """What to tell the user after an import, if it isn't enough for a run."""
        return ""

    @abstractmethod
    def plan(self, runs: Sequence[AnyRun], report: Report = ignore) -> list[AnyRun]:
        """The checked, waiting runs that a press of Run adds to the project's ``runs``."""

    @abstractmethod
    def changes(self, spec: Any) -> dict[str, bool]:
        """For each thing that a run was given, whether it has changed since."""

    def source_of(self, spec: Any) -> str:
        """The id of the run that this one was made from, if any. It goes out of date with that."""
        return ""

    def live_run(self) -> AnyRun:
        raise NotImplementedError

    def with_sheet(self, sheet: Sheet) -> Self:
        return replace(self, **{self.sheet_name: sheet})

    def with_table(self, table: Sheet) -> Self:
        """With an imported table added to its sheet."""
        return self.with_sheet(replace(table, rows=self.sheet.rows + table.rows))

    def problems(self) -> list[CellError]:
        """One for each row that would stop a run."""
        return list(self.form.problems(self.sheet))

    def can_leave_out(self, wrong: Sequence[CellError]) -> bool:
        return self.can_skip_rows and 0 < len(wrong) < sum(map(is_used, self.sheet.rows))

    def without_invalid_rows(self) -> tuple[Self, str]:
        """With the rows that can't be run marked as left out; and which and why, if any."""
        if not self.can_leave_out(wrong := self.problems()):
            return self, ""
        names = [self.sheet.rows[each.row][NAME] or f"row {each.row + 1}" for each in wrong]
        return (
            self.with_sheet(leaving_out(self.sheet, (each.row for each in wrong))),
            f"Left out: {name_some(names, 10)}. The first: {wrong[0].without_row}",
        )
