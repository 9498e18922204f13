"""How large a file may be. The largest that offices publish are well inside these."""

from tfrdesk.core.errors import InputError

BYTES = 2_000_000_000
"""Of the file, and of all that is unpacked from it."""
LINE_BYTES = 4_000_000
ROWS = 10_000_000
COLUMNS = 20_000
CELLS = 250_000_000
SPREADSHEET_CELLS = 50_000_000
SHEETS = 300
POPULATIONS = 500_000


def check(amount: int, limit: int, what: str) -> None:
    if amount > limit:
        raise InputError(f"The file has more than {limit:,} {what}. Split it, or download less.")
