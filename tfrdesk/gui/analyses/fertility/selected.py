"""The priors as they fall on the selected row, for the panels to draw."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from tfrdesk.analyses.fertility.inputs import counts
from tfrdesk.analyses.fertility.model.assumptions import Assumptions, assumptions_of
from tfrdesk.analyses.fertility.model.priors import Priors, Refinements
from tfrdesk.analyses.fertility.study import FertilityStudy
from tfrdesk.core.form import USE
from tfrdesk.core.sheet import NAME, Row, Sheet
from tfrdesk.gui.document import Document


class Selected(NamedTuple):
    """The selected row, or failing that the first."""

    row: Row
    priors: Priors

    @classmethod
    def of(cls, document: Document) -> "Selected":
        study = document.project.study(FertilityStudy)
        return cls(study.counts.row(document.selection.row_in(study.counts) or 0), study.priors)

    @property
    def name(self) -> str:
        return self.row[NAME][:40] or "this row"

    @property
    def assumed(self) -> Assumptions:
        """Of it alone, however little of it has been typed."""
        return _assumed(self)


@lru_cache(maxsize=8)
def _assumed(selected: Selected) -> Assumptions:
    cells = list(selected.row)
    cells[USE] = ""
    if counts.children_and_women(selected.row) is None:
        cells[counts.CHILDREN : counts.WOMEN.stop] = ["100"] * (1 + len(counts.WOMEN))
    # Blanking one wrong cell can leave another, such as q5 low, without its partner.
    while wrong := counts.row_problems(tuple(cells)):
        is_filled = any(cells[column] for column in wrong)
        for column in wrong if is_filled else (counts.Q5_LOW, counts.Q5_HIGH):
            cells[column] = ""
    populations = counts.to_populations(Sheet(counts.FIELDS, (tuple(cells),)))
    return assumptions_of(populations, replace(selected.priors, refinements=Refinements()))
