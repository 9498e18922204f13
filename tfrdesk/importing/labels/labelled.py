"""What a set of rows, or of columns, says about its numbers."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from tfrdesk.core.age import UNKNOWN_AGE, Age
from tfrdesk.importing.choices import Choices, Findings
from tfrdesk.importing.grids import dimension
from tfrdesk.importing.grids.dimension import Dimension
from tfrdesk.importing.grids.grid import Ints, Mask
from tfrdesk.importing.words import ages
from tfrdesk.importing.words.ages import Spelling

UNSAID = -1


@dataclass(eq=False)
class Facets:
    """Each array has an entry for each of ``places``: the rows, or the columns, of the grid."""

    places: Ints
    ages: list[Age]
    age: Ints
    """A place in ``ages``, or ``UNSAID``."""
    sex: Ints
    measure: Ints
    period: Dimension
    others: list[Dimension] = field(default_factory=list)
    """Areas and breakdowns."""

    def where(self, keep: Mask) -> "Facets":
        return replace(
            self,
            places=self.places[keep],
            age=self.age[keep],
            sex=self.sex[keep],
            measure=self.measure[keep],
            period=self.period.where(keep),
            others=[each.where(keep) for each in self.others],
        )

    def key(self, dimensions: Sequence[Dimension]) -> Ints:
        parts = [self.age, self.sex, self.measure, self.period.codes]
        return dimension.crossed([*parts, *(each.codes for each in dimensions)], len(self.places))


def settle_ages(
    spellings: Sequence[Spelling | None], choices: Choices, findings: Findings
) -> tuple[list[Age], Ints]:
    """The distinct ages that these labels mean, and each label's place among them."""
    found = [spelling for spelling in spellings if spelling and spelling.age != UNKNOWN_AGE]
    as_starts = choices.ages == "starts" if choices.ages else ages.are_group_starts(found)
    if found and not any(spelling.form == "range" for spelling in found):
        findings.guesses["ages"] = "starts" if as_starts else "single"
    meanings = dict(zip(found, ages.settle(found, as_starts), strict=True))
    return index_ages([meanings.get(each, each.age) if each else None for each in spellings])


def index_ages(meant: Sequence[Age | None]) -> tuple[list[Age], Ints]:
    known = sorted({age for age in meant if age})
    places = {age: place for place, age in enumerate(known)}
    return known, np.array([places[age] if age else UNSAID for age in meant], np.int32)
