"""Adds reference schedules and boundaries to a project, as the command line's options ask."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from tfrdesk.boundaries import read_boundaries
from tfrdesk.errors import require
from tfrdesk.fertility.references import centred_on, refitted_mortality, refitted_pattern
from tfrdesk.importing.schedules import read_fertility_schedules, read_life_tables
from tfrdesk.project.document import Project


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
    known, priors = project.references, project.priors
    if fertility_schedules:
        rates = read_fertility_schedules(fertility_schedules)
        known = replace(known, fertility_schedules=rates, fertility_source=fertility_schedules.name)
    if life_tables:
        known = replace(
            known, life_tables=read_life_tables(life_tables), life_table_source=life_tables.name
        )
    if hiv_prevalence is not None:
        known = replace(known, hiv_prevalence=hiv_prevalence)
    require(
        not refit or bool(known.fertility_schedules or known.life_tables),
        "Refitting needs fertility schedules or life tables.",
    )
    if refit and known.fertility_schedules:
        priors = replace(
            priors, age_pattern=refitted_pattern(known.fertility_schedules, known.fertility_source)
        )
    if refit and known.life_tables:
        priors = replace(
            priors, adult_mortality=refitted_mortality(known.life_tables, known.life_table_source)
        )
    if age_pattern is not None:
        priors = replace(priors, age_pattern=centred_on(priors.age_pattern, tuple(age_pattern)))
    outlines = read_boundaries(boundaries) if boundaries else project.boundaries
    return replace(project, references=known, priors=priors, boundaries=outlines)
