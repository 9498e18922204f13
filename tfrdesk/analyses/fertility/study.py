"""Fertility's part of a project."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

from pydantic import FiniteFloat

from tfrdesk.analyses.fertility.inputs.counts import EMPTY_SHEET
from tfrdesk.analyses.fertility.inputs.counts_form import COUNTS_FORM
from tfrdesk.analyses.fertility.model.priors import ModelChoice, Priors
from tfrdesk.analyses.fertility.model.references import References
from tfrdesk.analyses.fertility.run.spec import FertilitySpec
from tfrdesk.core.errors import require
from tfrdesk.core.form import Form
from tfrdesk.core.progress import Report, ignore
from tfrdesk.core.sheet import CellError, Sheet
from tfrdesk.project.study import Study
from tfrdesk.running.run import AnyRun, Run, new_run
from tfrdesk.running.settings import SamplerSettings

STANDARD_PERCENTILES = (2.5, 10.0, 25.0, 50.0, 75.0, 90.0, 97.5)


def tidy_percentiles(percentiles: Iterable[float]) -> tuple[float, ...]:
    """In order, once each, and always with the median."""
    tidy = tuple(sorted({50.0, *(round(float(each), 3) for each in percentiles)}))
    require(all(0 < each < 100 for each in tidy), "A percentile must lie between 0 and 100.")
    require(len(tidy) <= 99, "Choose at most 99 percentiles.")
    return tidy


class View(NamedTuple):
    percentiles: tuple[float, ...]
    threshold: float
    references: References


@dataclass(frozen=True)
class FertilityStudy(Study):
    counts: Sheet = EMPTY_SHEET
    priors: Priors = field(default_factory=Priors)
    settings: SamplerSettings = field(default_factory=SamplerSettings)
    percentiles: tuple[float, ...] = STANDARD_PERCENTILES
    threshold: FiniteFloat = 2.1
    """Results give the chance that TFR is above this."""
    references: References = field(default_factory=References)

    sheet_name = "counts"

    def __post_init__(self) -> None:
        object.__setattr__(self, "percentiles", tidy_percentiles(self.percentiles))

    @classmethod
    def for_new_project(cls) -> Self:
        return cls(priors=Priors(model=ModelChoice("recommended")))

    @property
    def form(self) -> Form:
        return COUNTS_FORM

    @property
    def view(self) -> View:
        return View(self.percentiles, self.threshold, self.references)

    @property
    def spec(self) -> FertilitySpec:
        return FertilitySpec(self.counts, self.priors, self.settings)

    def plan(self, runs: Sequence[AnyRun], report: Report = ignore) -> list[Run[Any, Any]]:
        (spec := self.spec).check()
        return [new_run(runs, spec)]

    def changes(self, spec: FertilitySpec) -> dict[str, bool]:
        return {
            "counts": not spec.counts.is_like(self.counts),
            "priors": spec.priors != self.priors,
        }

    def problems(self) -> list[CellError]:
        return self.spec.problems()
