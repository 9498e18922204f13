"""What became of each of a file's numbers. Light enough for the window to import."""

from collections import Counter
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

_MOST_REASONS = 5


class Fate(Enum):
    USED = "used"
    TOTAL = "totals"
    DUPLICATE = "duplicates"
    METADATA = "labels or metadata"
    LEFT_OUT = "left out"
    IN_DOUBT = "in doubt"


class Entry(NamedTuple):
    fate: Fate
    reason: str = ""


@dataclass
class Account:
    tally: dict[Entry, int] = field(default_factory=dict)
    """How many numbers had each fate, for each reason."""
    remarks: list[str] = field(default_factory=list)
    """What was done or checked, and is no cause for a warning."""
    flags: dict[str, str] = field(default_factory=dict)
    """For some of the remarks, the flag that would change what was done."""
    preview: dict[tuple[int, int], Entry] = field(default_factory=dict)
    """For the numbers in the preview, by its rows and columns."""

    @property
    def by_fate(self) -> dict[Fate, int]:
        counts = Counter[Fate]()
        for entry, count in self.tally.items():
            counts[entry.fate] += count
        return {fate: counts[fate] for fate in Fate if counts[fate]}

    def remark(self, text: str, flag: str) -> None:
        self.remarks.append(text)
        self.flags[text] = flag

    def lines(self) -> list[str]:
        if not self.tally:
            return []
        fates = ", ".join(f"{count:,} {fate.value}" for fate, count in self.by_fate.items())
        left_out = Counter({x.reason: n for x, n in self.tally.items() if x.fate is Fate.LEFT_OUT})
        reasons = [f"{reason} ({count:,})" for reason, count in left_out.most_common()]
        if len(reasons) > _MOST_REASONS:
            reasons[_MOST_REASONS:] = [f"and {len(reasons) - _MOST_REASONS} more kinds"]
        return [
            f"The file has {sum(self.tally.values()):,} numbers: {fates}.",
            *([f"Left out: {'; '.join(reasons)}."] if reasons else []),
            *(
                f"{text} To change that: {self.flags[text]}." if text in self.flags else text
                for text in dict.fromkeys(self.remarks)
            ),
        ]
