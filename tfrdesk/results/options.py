"""What tables and figures depend on, besides the run itself."""

from dataclasses import dataclass
from typing import Any, Self

from tfrdesk.analyses.fertility.model.references import References
from tfrdesk.core.places.boundaries import Boundaries
from tfrdesk.project.document import Project
from tfrdesk.running.run import AnyRun


@dataclass(frozen=True)
class Options:
    percentiles: tuple[float, ...]
    threshold: float
    references: References
    boundaries: Boundaries | None
    other_run: Any
    """Another run of the same analysis to compare with, or None."""
    hide_counts: bool = False
    """Whether counts of deaths under 10 must not be shown."""

    @classmethod
    def of(cls, project: Project, run: AnyRun, other_id: str | None = None) -> Self:
        others = [each for each in project.finished_runs(run.spec.analysis) if each.id != run.id]
        other = next(
            (each for each in others if each.id == other_id), others[-1] if others else None
        )
        return cls(
            project.percentiles,
            project.threshold,
            project.references,
            project.boundaries,
            other,
            project.small_numbers.hide_counts,
        )


@dataclass(frozen=True)
class Focus:
    """What the user is looking at."""

    population: int = 0
    subject: tuple[str, int] = ("tfr", 0)
    """A parameter, and an entry of it."""
    choice: str = ""
    """What the figure's own menu is set to, such as a sex or an index. "" is its default."""
