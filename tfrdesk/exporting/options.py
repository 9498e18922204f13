"""What tables and figures depend on, besides the run itself."""

from dataclasses import dataclass
from typing import Self

from tfrdesk.boundaries import Boundaries
from tfrdesk.fertility.references import References
from tfrdesk.project.document import Project
from tfrdesk.sampling.fertility.run import FertilityRun


@dataclass(frozen=True)
class Options:
    percentiles: tuple[float, ...]
    threshold: float
    references: References
    boundaries: Boundaries | None
    other_run: FertilityRun | None
    """To compare with."""

    @classmethod
    def of(cls, project: Project, run: FertilityRun, other_id: str | None = None) -> Self:
        others = [each for each in project.finished_runs if each.id != run.id]
        other = next(
            (each for each in others if each.id == other_id), others[-1] if others else None
        )
        return cls(
            project.percentiles, project.threshold, project.references, project.boundaries, other
        )


@dataclass(frozen=True)
class Focus:
    """What the user is looking at."""

    population: int = 0
    subject: tuple[str, int] = ("tfr", 0)
    """A parameter, and an entry of it."""
    rival: int = 0
    """The population to compare the others with."""
