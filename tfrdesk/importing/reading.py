"""What came of reading a file. Light enough for the window to import."""

from dataclasses import dataclass

from tfrdesk.core.errors import TfrDeskError
from tfrdesk.core.sheet import Sheet
from tfrdesk.importing.choices import Findings


@dataclass(frozen=True, eq=False)
class Reading:
    findings: Findings
    sheet: Sheet | None = None
    problem: TfrDeskError | None = None
    """Why there is no sheet."""
    lines: tuple[int, ...] = ()
    """The line that each row came from, if the file was already in the app's own columns."""

    def require_sheet(self) -> Sheet:
        if self.sheet is None:
            raise self.problem or ValueError("Nothing was read")
        return self.sheet
