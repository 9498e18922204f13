"""What an imported table itself says of the range that its suppressed counts stand for."""

from dataclasses import replace

from tfrdesk.analyses.mortality.inputs.deaths import DEATHS, NOTE, SUPPRESSED, Hidden, deaths_in
from tfrdesk.analyses.mortality.model.priors import Suppression
from tfrdesk.core.sheet import Sheet

_FROM_ONE = Suppression(1, 9)
_NOTE_OF_WONDER = f"{SUPPRESSED} {_FROM_ONE.fewest}-{_FROM_ONE.most}"


def with_range_apart(table: Sheet, earlier: Sheet) -> tuple[Sheet, Suppression | None]:
    """CDC WONDER hides 1 to 9, and so does any office that prints zeros beside hidden counts.

    That range becomes the project's setting, where it can be seen and changed. But if the
    ``earlier`` rows have suppressed counts too, theirs must stay, so the new rows keep their own.
    """
    cells = {(row[DEATHS], row[NOTE]) for row in table.rows}
    counts = {deaths_in(*cell) for cell in cells}
    is_implied = ("", _NOTE_OF_WONDER) in cells or counts >= {Hidden(), 0}
    if not is_implied or any(deaths_in(row[DEATHS], row[NOTE]) == Hidden() for row in earlier.rows):
        return table, None
    rows = (
        (*row[:NOTE], SUPPRESSED, *row[NOTE + 1 :]) if row[NOTE] == _NOTE_OF_WONDER else row
        for row in table.rows
    )
    return replace(table, rows=tuple(rows)), _FROM_ONE
