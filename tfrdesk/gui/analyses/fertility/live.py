"""Each row's exact estimate, worked out in the background as counts and priors change."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from tfrdesk.analyses.fertility.model.exact.posterior import ExactPosterior, exact_posterior
from tfrdesk.analyses.fertility.run.spec import FertilitySpec
from tfrdesk.analyses.fertility.study import FertilityStudy
from tfrdesk.core.arrays import Floats
from tfrdesk.core.form import is_used, leaving_out
from tfrdesk.core.progress import Report
from tfrdesk.core.sheet import IDENTITY
from tfrdesk.gui import widgets
from tfrdesk.gui.document import Document
from tfrdesk.gui.tasks import Latest
from tfrdesk.importing import pasting

MOST_TO_POOL = 10_000
_PAGE = 200


class Estimates(NamedTuple):
    spec: FertilitySpec
    places: dict[int, int]
    """From a row of the sheet to its place in ``posterior``."""
    posterior: ExactPosterior
    points: Floats
    """10%, 50% and 90%."""


class LiveEstimates(QObject):
    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.estimates: Estimates | None = None
        self.work = Latest(self, self._finish)
        self._typing: dict[tuple[int, int], str] = {}
        self._pages = (0, 0)
        self._request: object = None

    @property
    def has_too_many_to_pool(self) -> bool:
        return self._needs_every_row and len(self._study.counts.rows) > MOST_TO_POOL

    @property
    def _needs_every_row(self) -> bool:
        priors = self._study.priors
        return priors.pooling.enabled or bool(priors.refinements.total_tfr)

    @property
    def _study(self) -> FertilityStudy:
        return self._document.project.study(FertilityStudy)

    def place_of(self, row: int) -> int | None:
        """None for a row that has no estimate, or whose estimate is another row's after a move."""
        known, sheet = self.estimates, self._study.counts
        if known is None or (
            not self._typing and known.spec.counts.row(row)[IDENTITY] != sheet.row(row)[IDENTITY]
        ):
            return None
        return known.places.get(row)

    def look_at(self, top_row: int, current_row: int, typing: dict[tuple[int, int], str]) -> None:
        """Unpooled rows are worked out only where they can be seen."""
        self._pages = (top_row // _PAGE, max(current_row, 0) // _PAGE)
        self._typing = typing
        self._update()

    def _update(self) -> None:
        spec = self._study.spec
        is_pooled = self._needs_every_row
        request = (spec.counts, spec.priors, self._typing, None if is_pooled else self._pages)
        if request == self._request:
            return
        self._request = request
        if self._typing:
            spec = replace(
                spec, counts=pasting.entered(spec.counts, self._typing, widgets.decimal_mark())
            )
        top, current = self._pages
        near = {
            *range(top * _PAGE, (top + 2) * _PAGE),
            *range(current * _PAGE, (current + 1) * _PAGE),
        }
        everywhere = range(0 if self.has_too_many_to_pool else len(spec.counts.rows))
        rows = list(everywhere) if is_pooled else sorted(near)
        self.work.start(partial(_estimate, spec, rows), stop_older=len(rows) > 4 * _PAGE)
        self.changed.emit()

    def _finish(self, estimates: Estimates | None, error: Exception | None) -> None:
        self.estimates = estimates
        self.changed.emit()


def _estimate(spec: FertilitySpec, rows: list[int], report: Report) -> Estimates | None:
    some = replace(spec, counts=replace(spec.counts, rows=tuple(map(spec.counts.row, rows))))
    sheet = leaving_out(some.counts, (problem.row for problem in some.problems()))
    if not any(map(is_used, sheet.rows)):
        return None
    valid = some if sheet == some.counts else replace(some, counts=sheet)
    valid.check()
    posterior = exact_posterior(valid.assumed, report=report).posterior
    places = {rows[row]: place for place, row in enumerate(valid.populations.rows)}
    return Estimates(spec, places, posterior, posterior.summary((10, 50, 90))[2:])
