"""Adds reference schedules and boundaries to a project, as the command line's options ask."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from tfrdesk.analyses.fertility.inputs.readers.schedules import (
    read_fertility_schedules,
    read_life_tables,
)
from tfrdesk.analyses.fertility.model.references import centred_on
from tfrdesk.core.errors import require
from tfrdesk.core.places.boundaries import read_boundaries
from tfrdesk.project.document import Project
from tfrdesk.project.references import (
    with_fertility_schedules,
    with_life_tables,
    with_refitted_mortality,
    with_refitted_pattern,
)


def with_extras(
    project: Project,
    fertility_schedules: Path | None = None,
    life_tables: Path | None = None,
    boundaries: Path | None = None,
    *,
    refit: bool,
    hiv_prevalence: float | None,
    age_pattern: Iterable[float] | None,
) -> Project:
    if fertility_schedules:
        rates = read_fertility_schedules(fertility_schedules)
        project = with_fertility_schedules(project, rates, fertility_schedules.name)
    if life_tables:
        project = with_life_tables(project, read_life_tables(life_tables), life_tables.name)
    known = project.references
    if hiv_prevalence is not None:
        known = replace(known, hiv_prevalence=hiv_prevalence)
    require(
        not refit or bool(known.fertility_schedules or known.life_tables),
        "Refitting needs fertility schedules or life tables.",
    )
    if refit and known.fertility_schedules:
        project = with_refitted_pattern(project)
    if refit and known.life_tables:
        project = with_refitted_mortality(project)
    priors = project.priors
    if age_pattern is not None:
        priors = replace(priors, age_pattern=centred_on(priors.age_pattern, tuple(age_pattern)))
    outlines = read_boundaries(boundaries) if boundaries else project.boundaries
    return replace(project, references=known, priors=priors, boundaries=outlines)
