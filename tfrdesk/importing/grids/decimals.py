"""Settles whether 1.286 is a thousand or so, or little more than one."""

from collections.abc import Sequence

import numpy as np

from tfrdesk.core import numerals
from tfrdesk.importing.choices import Choices, Doubt, Findings
from tfrdesk.importing.grids.grid import Grid, Ints
from tfrdesk.importing.words import cells


def settle_decimal_mark(
    grid: Grid, rows: Ints, columns: Sequence[int], choices: Choices, findings: Findings
) -> numerals.DecimalMark:
    codes = grid.codes[np.ix_(rows, np.array(columns))]
    used = (grid.texts[code] for code in np.flatnonzero(np.bincount(codes.ravel())).tolist())
    texts = {text: cells.without_flag(text) for text in used if text not in grid.typed}
    marked = {text: bare for text, bare in texts.items() if "." in bare or "," in bare}
    mark: numerals.DecimalMark | None = {"point": ".", "comma": ","}.get(choices.decimal or "")  # type: ignore[assignment]
    if mark is None:
        unsure = [text for text, bare in marked.items() if numerals.is_ambiguous(bare)]
        mark = _evident_mark(list(marked.values()), bool(unsure))
        if mark is None and unsure:
            mark = _likely_mark(unsure, list(texts.values()), grid.guesses.get("separator"))
        if mark is None and unsure:
            row, column = np.argwhere(codes == grid.texts.index(unsure[0]))[0]
            raise Doubt(
                f"“{unsure[0]}” at {grid.place(rows[row], columns[column])} could be thousands "
                "or a decimal, and the other numbers don't tell.",
                "--decimal point or --decimal comma",
            )
    findings.guesses["decimal"] = "comma" if mark == "," else "point"
    return mark or "."


def _evident_mark(numbers: list[str], needs_unanimity: bool) -> numerals.DecimalMark | None:
    if not needs_unanimity:
        return numerals.evident_mark(numbers[:: len(numbers) // 5000 + 1])
    marks = {numerals.evident_mark([text]) for text in numbers} - {None}
    return marks.pop() if len(marks) == 1 else None


def _likely_mark(
    unsure: list[str], numbers: list[str], separator: str | None
) -> numerals.DecimalMark | None:
    digits = "".join(text for text in numbers if cells.classify(text) == cells.NUMBER)
    signs = set(digits) & set(".,")
    if signs == {","} and separator == "comma":
        return "."  # A file that parts cells with commas doesn't use them for decimals too.
    whole = [int(text) for text in numbers if text.isdecimal() and len(text) < 16]
    # Numbers under 1,000 that have no decimals show that the others' three digits are a group.
    # So do semicolons, which are the separator where the comma is the decimal mark.
    is_hinted = any(whole) or (signs == {"."} and separator == "semicolon")
    if len(signs) == 1 and len(unsure) >= 5 and is_hinted and max(whole, default=0) < 1000:
        return "," if signs == {"."} else "."
    return None
