"""A project as a value: inputs, priors, settings and runs."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Self

from tfrdesk.boundaries import Boundaries
from tfrdesk.errors import require
from tfrdesk.fertility.counts import EMPTY_SHEET
from tfrdesk.fertility.priors import Priors
from tfrdesk.fertility.references import References
from tfrdesk.sampling.fertility.run import FertilitySpec as RunSpec
from tfrdesk.sampling.run import Run
from tfrdesk.sampling.settings import SamplerSettings
from tfrdesk.sheet import Sheet

STANDARD_PERCENTILES = (2.5, 10.0, 25.0, 50.0, 75.0, 90.0, 97.5)


def tidy_percentiles(percentiles: Iterable[float]) -> tuple[float, ...]:
    """In order, once each, and always with the median."""
    tidy = tuple(sorted({50.0, *(round(float(each), 3) for each in percentiles)}))
    require(all(0 < each < 100 for each in tidy), "A percentile must lie between 0 and 100.")
    require(len(tidy) <= 99, "Choose at most 99 percentiles.")
    return tidy


@dataclass(frozen=True)
class Project:
    title: str = "Untitled"
    description: str = ""
    """What the data are and where they come from."""
    counts: Sheet = EMPTY_SHEET
    priors: Priors = field(default_factory=Priors)
    settings: SamplerSettings = field(default_factory=SamplerSettings)
    percentiles: tuple[float, ...] = STANDARD_PERCENTILES
    runs: tuple[Run, ...] = ()
    threshold: float = 2.1
    """Results give the chance that TFR is above this."""
    references: References = field(default_factory=References)
    boundaries: Boundaries | None = None

    @property
    def spec(self) -> RunSpec:
        """What a run would be given now."""
        return RunSpec(self.counts, self.priors, self.settings)

    @property
    def finished_runs(self) -> tuple[Run, ...]:
        return tuple(run for run in self.runs if run.result)

    def find_run(self, run_id: str | None) -> Run | None:
        return next((run for run in self.runs if run.id == run_id), None)

    def new_run(self, spec: RunSpec) -> Run:
        """A waiting run, with a name that no other has."""
        taken = {run.name for run in self.runs}
        names = (f"Run {number}" for number in count(len(self.runs) + 1))
        return Run(next(name for name in names if name not in taken), spec)

    def with_run(self, run: Run) -> Self:
        """The project with this run in place of its earlier self, or else added last."""
        if self.find_run(run.id) is None:
            return replace(self, runs=(*self.runs, run))
        return replace(self, runs=tuple(run if each.id == run.id else each for each in self.runs))

    def changes_since(self, run: Run) -> str:
        """What makes the run out of date: "counts", "priors", both, or "" for nothing."""
        changed = {
            "counts": run.spec.counts != self.counts,
            "priors": run.spec.priors != self.priors,
        }
        return " and ".join(name for name, differs in changed.items() if differs)
